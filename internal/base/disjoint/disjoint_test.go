package disjoint

import "testing"

func TestASetsRootIsItsLowestItem(t *testing.T) {
	sets := New(6)
	sets.Join(5, 3)
	sets.Join(4, 1)
	sets.Join(5, 4)
	for item, want := range []uint32{0, 1, 2, 1, 1, 1} {
		if root := sets.Root(uint32(item)); root != want {
			t.Errorf("%d has the root %d, want %d", item, root, want)
		}
	}
}
