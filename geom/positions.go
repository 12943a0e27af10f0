package geom

import (
	"cmp"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/spatial/r3"
)

// PositionIDs returns, for each position, the lowest index that has an equal one.
func PositionIDs(positions []r3.Vec) []uint32 {
	// An open-addressed table, at most two thirds full, of indices + 1.
	slotBits := bits.Len(uint(len(positions) + len(positions)/2))
	table := make([]uint32, 1<<slotBits)
	lastSlot := uint64(len(table) - 1)

	ids := make([]uint32, len(positions))
	for i, p := range positions {
		slot := hashPosition(p) >> (64 - slotBits)
		for table[slot] != 0 && positions[table[slot]-1] != p {
			slot = (slot + 1) & lastSlot
		}
		if table[slot] == 0 {
			table[slot] = uint32(i + 1)
		}
		ids[i] = table[slot] - 1
	}
	return ids
}

func hashPosition(p r3.Vec) uint64 {
	// Any odd numbers with well-mixed bits would do: these are the fractions of π and the golden ratio.
	const seed, multiplier = 0x243f6a8885a308d3, 0x9e3779b97f4a7c15
	mix := func(hash uint64, value float64) uint64 {
		high, low := bits.Mul64(hash^math.Float64bits(value+0), multiplier) // +0 makes -0 hash as 0
		return high ^ low
	}
	return mix(mix(mix(seed, p.X), p.Y), p.Z) * multiplier
}

func comparePositions(a, b r3.Vec) int {
	switch {
	case a.X != b.X:
		return cmp.Compare(a.X, b.X)
	case a.Y != b.Y:
		return cmp.Compare(a.Y, b.Y)
	}
	return cmp.Compare(a.Z, b.Z)
}
