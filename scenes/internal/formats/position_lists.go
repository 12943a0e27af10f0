package formats

import (
	"slices"
)

// positionLists lists the items at each position, newest first, with no allocation for each list.
// Items are numbered in the order in which they come, and a list ends with absent.
type positionLists struct {
	latest  []int32 // by position
	earlier []int32 // by item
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

// skip spends an item's number, and lists it nowhere.
func (c *positionLists) skip() { c.earlier = append(c.earlier, absent) }
