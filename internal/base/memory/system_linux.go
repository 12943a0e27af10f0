package memory

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
)

func systemRoom() room { return roomIn(os.DirFS("/")) }

// roomIn heeds the machine's memory, the limits of ulimit, and those of each control group that the process is in.
func roomIn(root fs.FS) room {
	const kilobyte = 1024
	read := func(name string) string {
		text, _ := fs.ReadFile(root, name) // what is absent sets no limit
		return string(text)
	}
	left := unlimited

	machine := read("proc/meminfo")
	if available, known := numberAfter(machine, "MemAvailable:"); known {
		swap, _ := numberAfter(machine, "SwapFree:")
		left.resident = kilobyte * (available + swap)
	}

	limits, status := read("proc/self/limits"), read("proc/self/status")
	for limitName, usedName := range map[string]string{"Max address space": "VmSize:", "Max data size": "VmData:"} {
		if limit, known := numberAfter(limits, limitName); known {
			used, _ := numberAfter(status, usedName)
			left.mapped = min(left.mapped, limit-kilobyte*used)
		}
	}

	for line := range strings.Lines(read("proc/self/cgroup")) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		files, isForMemory := groupFiles[controllers]
		for folder := path.Join(files.top, group); isForMemory && strings.HasPrefix(folder, files.top); {
			if limit, known := numberAfter(read(path.Join(folder, files.limit)), ""); known {
				used, _ := numberAfter(read(path.Join(folder, files.used)), "")
				cached, _ := numberAfter(read(path.Join(folder, "memory.stat")), files.cached)
				left.resident = min(left.resident, limit-used+cached)
			}
			folder = path.Dir(folder)
		}
	}
	return left
}

// groupFiles are those of control groups of versions 2 and 1, by how /proc names their controllers.
var groupFiles = map[string]struct{ top, limit, used, cached string }{
	"": {top: "sys/fs/cgroup", limit: "memory.max", used: "memory.current", cached: "inactive_file "},
	"memory": {
		top:    "sys/fs/cgroup/memory",
		limit:  "memory.limit_in_bytes",
		used:   "memory.usage_in_bytes",
		cached: "total_inactive_file ",
	},
}

// numberAfter reads the first line that starts with a label. "max" and "unlimited" are no numbers.
func numberAfter(text, label string) (number float64, known bool) {
	for line := range strings.Lines(text) {
		rest, found := strings.CutPrefix(line, label)
		if words := strings.Fields(rest); found && len(words) > 0 {
			number, err := strconv.ParseFloat(words[0], 64)
			return number, err == nil
		}
	}
	return 0, false
}
