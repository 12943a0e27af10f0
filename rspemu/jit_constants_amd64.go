//go:build unix || windows

package rspemu

import "encoding/binary"

// The vector constants of translated code follow its first instruction.
const constantSize = 32

const (
	selectorShuffles = 0  // one for each selector
	rotatingShuffles = 16 // swap each lane's bytes, and rotate by 0 to 7 lanes
)

const (
	lowFlagBits = 24 + iota
	highFlagBits
	ones
	// The rest have lanes of 32 bits.
	zeros
	lowHalves
	halfUnit // of a product of fractions, before it is doubled
	highestShort
	belowShorts
)

func constantAt(index int) place {
	return place{base: codeBase, memory: true, offset: constantSize * (1 + index)}
}

var constants = func() (data []byte) {
	add := func(lane func(n uint16) uint16) {
		for n := range uint16(constantSize / 2) {
			data = binary.LittleEndian.AppendUint16(data, lane(n%8))
		}
	}
	for _, lanes := range selected {
		add(func(n uint16) uint16 { return uint16(lanes[n])*0x202 + 0x100 })
	}
	for by := range uint16(8) {
		add(func(n uint16) uint16 { return (n+by)&7*0x202 + 1 })
	}
	add(func(n uint16) uint16 { return 1 << n })
	add(func(n uint16) uint16 { return 0x100 << n })
	for _, value := range []int32{-1, 0, 0xffff, 0x4000, 32767, -32769} {
		add(func(n uint16) uint16 { return uint16(value >> (n % 2 * 16)) })
	}
	return data
}()
