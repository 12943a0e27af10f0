package rdp

import "encoding/binary"

// A word is 64 bits of a command.
type word uint64

const wordBytes = 8

// wordAt returns the word with the given index.
func wordAt(command []byte, index int) word {
	return word(binary.BigEndian.Uint64(command[index*wordBytes:]))
}

// field returns the bits from high down to low, both included. A field of 32 bits comes out signed.
func (w word) field(high, low uint) int32 {
	return int32(w >> low & (1<<(high-low+1) - 1))
}

// signedField is field for a two's complement number.
func (w word) signedField(high, low uint) int32 {
	return signExtend(w.field(high, low), high-low+1)
}

func (w word) flag(bit uint) bool {
	return w>>bit&1 != 0
}

// signExtend reads the low bits of value as a two's complement number.
func signExtend(value int32, width uint) int32 {
	return value << (32 - width) >> (32 - width)
}

// trim clears the low bits of value.
func trim(value int32, count uint) int32 {
	return value &^ (1<<count - 1)
}

func clamp(value, low, high int32) int32 {
	return min(max(value, low), high)
}

// saturate limits a sum that the chip keeps with one spare bit to the given width. The lower half of the spare range
// is taken for an overflow, and the upper half for a negative number.
func saturate(value int32, width uint) int32 {
	limit := int32(1) << width
	value = (value+limit/2)&(2*limit-1) - limit/2
	return clamp(value, 0, limit-1)
}
