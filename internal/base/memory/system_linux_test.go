package memory

import (
	"math"
	"strings"
	"testing"
	"testing/fstest"
)

func TestTheTightestLimitCounts(t *testing.T) {
	none := math.Inf(1)
	for name, c := range map[string]struct {
		files map[string]string
		want  room
	}{
		"nothing known": {want: unlimited},
		"the machine": {
			files: map[string]string{"proc/meminfo": "MemTotal: 9 kB\nMemAvailable: 3 kB\nSwapFree: 1 kB\n"},
			want:  room{resident: 4096, mapped: none},
		},
		"ulimit": {
			files: map[string]string{
				"proc/self/limits": "Max data size unlimited unlimited bytes\nMax address space 5000 9000 bytes\n",
				"proc/self/status": "VmSize:\t2 kB\nVmData:\t1 kB\n",
			},
			want: room{resident: none, mapped: 5000 - 2048},
		},
		"a group above ours": {
			files: map[string]string{
				"proc/self/cgroup":               "0::/a/b\n",
				"sys/fs/cgroup/a/b/memory.max":   "max\n",
				"sys/fs/cgroup/a/memory.max":     "1000\n",
				"sys/fs/cgroup/a/memory.current": "700\n",
				"sys/fs/cgroup/a/memory.stat":    "active_file 9\ninactive_file 200\n",
			},
			want: room{resident: 500, mapped: none},
		},
		"an old container": {
			files: map[string]string{
				"proc/self/cgroup":                           "3:cpu:/x\n2:memory:/elsewhere\n",
				"sys/fs/cgroup/memory/memory.limit_in_bytes": "800\n",
				"sys/fs/cgroup/memory/memory.usage_in_bytes": "100\n",
			},
			want: room{resident: 700, mapped: none},
		},
	} {
		root := fstest.MapFS{}
		for file, text := range c.files {
			root[file] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := roomIn(root); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestWhatNoMachineHasIsRefused(t *testing.T) {
	if err := Check("it", 1<<60); err == nil || !strings.HasPrefix(err.Error(), "it needs about") {
		t.Errorf("got %v", err)
	}
	if err := Check("it", 2*minCheckedBytes); err != nil {
		t.Error(err)
	}
}
