package gpu

import (
	"maps"
	"slices"
	"testing"
)

func TestAGPUIsPreferredToSoftware(t *testing.T) {
	for _, c := range []struct {
		displays     []string
		onlySoftware bool
		want         string
	}{
		{displays: []string{"llvmpipe", "software device", "GPU"}, want: "GPU"},
		{displays: []string{"GPU", "second GPU"}, want: "GPU"},
		{displays: []string{"llvmpipe", "broken", "software device"}, want: "llvmpipe"},
		{displays: []string{"broken", "software device", "GPU"}, want: "GPU"},
		{displays: []string{"broken", "software device"}, want: "software device"},
		{displays: []string{"llvmpipe", "GPU"}, onlySoftware: true, want: "llvmpipe"},
		{displays: []string{"GPU", "second GPU", "software device"}, onlySoftware: true, want: "software device"},
		{displays: []string{"GPU", "second GPU"}, onlySoftware: true, want: "GPU"},
	} {
		current, alive := "", map[string]bool{}
		var displays []eglDisplay
		for _, name := range c.displays {
			open := func() (*binding, bool) {
				if name == "broken" {
					return nil, false
				}
				current = name
				alive[name] = true
				return &binding{
					enter:   func() { current = name },
					leave:   func() { current = "" },
					destroy: func() { delete(alive, name) },
				}, name == "llvmpipe" || name == "software device"
			}
			displays = append(displays, eglDisplay{knownAsSoftware: name == "software device", open: open})
		}

		openBest(displays, c.onlySoftware)
		if left := slices.Collect(maps.Keys(alive)); current != c.want || !slices.Equal(left, []string{c.want}) {
			t.Errorf("of %q, %q is current and %q are open, want %s", c.displays, current, left, c.want)
		}
	}
}
