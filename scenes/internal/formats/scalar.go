package formats

import (
	"encoding/binary"
	"math"
)

// scalarType is the format of a binary number in PLY or glTF.
type scalarType struct {
	size          int // in bytes
	signed, float bool
}

var (
	int8Type    = scalarType{size: 1, signed: true}
	uint8Type   = scalarType{size: 1}
	int16Type   = scalarType{size: 2, signed: true}
	uint16Type  = scalarType{size: 2}
	int32Type   = scalarType{size: 4, signed: true}
	uint32Type  = scalarType{size: 4}
	float32Type = scalarType{size: 4, signed: true, float: true}
	float64Type = scalarType{size: 8, signed: true, float: true}
)

func (t scalarType) read(data []byte, order binary.ByteOrder) float64 {
	var bits uint64
	switch t.size {
	case 1:
		bits = uint64(data[0])
	case 2:
		bits = uint64(order.Uint16(data))
	case 4:
		bits = uint64(order.Uint32(data))
		if t.float {
			return float64(math.Float32frombits(uint32(bits)))
		}
	default:
		return math.Float64frombits(order.Uint64(data))
	}
	if t.signed {
		spare := 64 - 8*t.size
		return float64(int64(bits<<spare) >> spare)
	}
	return float64(bits)
}

// isIndex reports whether value is a whole number from 0 to below count.
func isIndex(value float64, count int) bool {
	return value >= 0 && value < float64(count) && value == math.Trunc(value)
}

// normalize maps whole numbers of this type onto 0 to 1, or -1 to 1 if it is signed.
func (t scalarType) normalize(values []float64) {
	if t.float {
		return
	}
	largest := int64(1)<<(8*t.size) - 1
	if t.signed {
		largest >>= 1
	}
	for i, value := range values {
		values[i] = max(value/float64(largest), -1)
	}
}
