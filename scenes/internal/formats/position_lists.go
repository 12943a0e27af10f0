package formats

import (
	"slices"
)

// positionLists is a linked list of items for each position, newest first, in two flat arrays. Items are numbered in
// the order in which they are added, and a list ends with absent.
type positionLists struct {
	latest  []int32 // by position: the head of its list
	earlier []int32 // by item: the next in its list
}

func newPositionLists(positions, expectedItems int) positionLists {
	return positionLists{
		latest:  slices.Repeat([]int32{absent}, positions),
		earlier: make([]int32, 0, expectedItems),
	}
}

func (c *positionLists) add(position int32) (item int32) {
	item = int32(len(c.earlier))
	c.earlier = append(c.earlier, c.latest[position])
	c.latest[position] = item
	return item
}

// skip uses up an item number without adding it to any list.
func (c *positionLists) skip() { c.earlier = append(c.earlier, absent) }
