package rspemu

import (
	"math"
	"math/bits"
)

func init() {
	define(map[string]operation{
		"vrcp": division(reciprocal, false), "vrcpl": division(reciprocal, true), "vrcph": divideHigh,
		"vrsq": division(inverseRoot, false), "vrsql": division(inverseRoot, true), "vrsqh": divideHigh,
		"vmov": vmov,
	})
}

// The chip looks up 16 bits by the nine that follow the input's leading 1. These compute its tables' entries.

const (
	indexBits  = 9
	tableSize  = 1 << indexBits
	leadingOne = 1 << 16 // the implicit top bit of each entry
	entryShift = 14      // brings the leading one to bit 30
)

func reciprocal(index uint32, leadingZeros int) uint32 {
	mantissa := uint64(tableSize + index)
	entry := min((1<<34/mantissa+1)>>8, leadingOne|math.MaxUint16)
	exponent := 31 - leadingZeros
	return uint32(entry) << entryShift >> exponent
}

func inverseRoot(index uint32, leadingZeros int) uint32 {
	mantissa := uint64(tableSize+index&^1) >> (leadingZeros & 1)
	root := uint32(math.Sqrt(float64((1<<44 - 1) / mantissa))) // the largest with mantissa·root² below 2^44
	entry := leadingOne | root>>1&math.MaxUint16
	exponent := 31 - leadingZeros
	return entry << entryShift >> (exponent / 2)
}

// A divideTable computes an entry of the reciprocal or inverse square root ROM, shifted by the input's exponent.
type divideTable func(index uint32, leadingZeros int) uint32

func (lookUp divideTable) divide(input int32) uint32 {
	switch input {
	case 0:
		return math.MaxInt32
	case math.MinInt16:
		return 0xffff0000
	}

	sign := uint32(input >> 31)
	magnitude := uint32(input) ^ sign
	if input > math.MinInt16 { // below that, the chip makes do with the ones' complement
		magnitude -= sign
	}
	leadingZeros := bits.LeadingZeros32(magnitude)
	index := (magnitude << leadingZeros >> (31 - indexBits)) % tableSize
	return lookUp(index, leadingZeros) ^ sign
}

func division(table divideTable, doublePrecision bool) operation {
	return func(m *RSP, i *instruction) {
		low := m.V[i.rt][i.element%laneCount]
		input := signed(low)
		if doublePrecision && m.DivPending {
			input = int32(m.DivIn)<<16 | int32(low)
		}
		result := table.divide(input)
		m.DivPending = false
		m.DivOut = uint16(result >> 16)
		m.setLane(i, uint16(result))
	}
}

func divideHigh(m *RSP, i *instruction) {
	m.DivPending = true
	m.DivIn = m.V[i.rt][i.element%laneCount]
	m.setLane(i, m.DivOut)
}

func vmov(m *RSP, i *instruction) {
	lane := selected[i.element][i.rd%laneCount]
	m.setLane(i, m.V[i.rt][lane])
}

func (m *RSP) setLane(i *instruction, value uint16) {
	d, _, t := m.operands(i, new(Vector))
	m.AccLow = *t
	d[i.rd%laneCount] = value
}
