// Package disjoint gathers numbered items into sets.
package disjoint

// Sets is a union-find forest: it holds each item's parent.
type Sets []uint32

// New puts each item in a set of its own.
func New(items int) Sets {
	s := make(Sets, items)
	for i := range s {
		s[i] = uint32(i)
	}
	return s
}

// Root returns the lowest item of a set.
func (s Sets) Root(item uint32) uint32 {
	for s[item] != item {
		s[item] = s[s[item]]
		item = s[item]
	}
	return item
}

// Join makes one set of two.
func (s Sets) Join(a, b uint32) {
	a, b = s.Root(a), s.Root(b)
	s[max(a, b)] = min(a, b)
}
