//go:build unix || windows

package rspemu

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
)

// The vector constants of translated code follow its first instruction.
const constantSize = entryAlignment

// The constants' indices.
const (
	selectorShuffles = 0                                // one for each selector
	rotatingShuffles = selectorShuffles + selectorCount // swap each lane's bytes, and rotate by 0 to 7 lanes
)

const (
	lowFlagBits = rotatingShuffles + laneCount + iota
	highFlagBits
	ones
	// The rest have lanes of 32 bits.
	zeros
	lowHalves
	halfUnit // rounds a product of fractions, before that is doubled
	highestShort
	belowShorts

	constantCount
)

func constantAt(index int) x86Operand {
	return x86Operand{base: codeBase, memory: true, offset: entryAlignment + constantSize*index}
}

var constants = func() (data []byte) {
	// Each is the same in both halves of a host register.
	for _, half := range constantHalves() {
		for _, lane := range slices.Repeat(half[:], constantSize/vectorBytes) {
			data = binary.LittleEndian.AppendUint16(data, lane)
		}
	}
	return data
}()

func constantHalves() (halves [constantCount]Vector) {
	// shuffleFrom is the two byte indices that make pshufb fetch a lane.
	shuffleFrom := func(lane int) uint16 { return uint16((2*lane+1)<<8 | 2*lane) }
	for n := range laneCount {
		for selector, lanes := range selected {
			halves[selectorShuffles+selector][n] = shuffleFrom(int(lanes[n]))
		}
		for by := range laneCount {
			halves[rotatingShuffles+by][n] = bits.ReverseBytes16(shuffleFrom((n + by) % laneCount))
		}
		halves[lowFlagBits][n] = flags(n, true, false)
		halves[highFlagBits][n] = flags(n, false, true)
	}

	for index, value := range map[int]int32{
		ones:         -1,
		zeros:        0,
		lowHalves:    math.MaxUint16,
		halfUnit:     roundingHalf / 2,
		highestShort: math.MaxInt16,
		belowShorts:  math.MinInt16 - 1,
	} {
		low, high := uint16(value), uint16(value>>16)
		halves[index] = Vector{low, high, low, high, low, high, low, high}
	}
	return halves
}
