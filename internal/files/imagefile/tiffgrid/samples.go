package tiffgrid

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/x448/float16"
)

// Values of tagSampleFormat.
const (
	formatUnsigned = 1
	formatSigned   = 2
	formatFloat    = 3
)

// Values of tagPredictor.
const (
	predictNothing  = 1
	predictIntegers = 2
	predictFloats   = 3
)

const (
	halfBits   = 16
	singleBits = 32
	doubleBits = 64
)

var bitsOfFormat = map[int][]int{
	formatUnsigned: {8, 16, 32},
	formatSigned:   {8, 16, 32},
	formatFloat:    {halfBits, singleBits, doubleBits},
}

// coding is how numbers are stored in a row.
type coding struct {
	order        binary.ByteOrder
	format, bits int
	predictor    int
	marksNoData  bool
	noData       float64 // NaN, which equals nothing, if there is none
}

func readCoding(d directory) (coding, error) {
	c := coding{
		order:     d[tagWidth].order,
		format:    d.number(tagSampleFormat, formatUnsigned),
		bits:      d.number(tagBits, 1),
		predictor: d.number(tagPredictor, predictNothing),
		noData:    math.NaN(),
	}
	switch {
	case !d.isUniform(tagBits) || !d.isUniform(tagSampleFormat):
		return c, fmt.Errorf("its channels differ in type: %s", convertAdvice)
	case !slices.Contains(bitsOfFormat[c.format], c.bits):
		return c, fmt.Errorf("its samples have %d bits and format %d, which is not read: %s",
			c.bits, c.format, convertAdvice)
	case c.predictor < predictNothing || c.predictor > predictFloats:
		return c, fmt.Errorf("its predictor, %d, is not read: %s", c.predictor, convertAdvice)
	}
	if text := d.text(tagNoData); text != "" {
		noData, err := strconv.ParseFloat(text, doubleBits)
		if err != nil {
			return c, fmt.Errorf("its GDAL_NODATA, %.40q, is not a number", text)
		}
		c.marksNoData = true
		c.noData = c.asStored(noData)
	}
	return c, nil
}

// asStored rounds a number as the writer did when it stored it.
func (c *coding) asStored(number float64) float64 {
	switch {
	case c.format != formatFloat || c.bits == doubleBits:
		return number
	case c.bits == halfBits:
		return float64(float16.Fromfloat32(float32(number)).Float32())
	}
	return float64(float32(number))
}

func (c *coding) isNoData(number float64) bool {
	const nearlyLargest = 3.4e38 // the largest float32 is a common mark, and tags often give few of its digits
	if math.Abs(c.noData) > nearlyLargest && math.Abs(number) > nearlyLargest {
		return math.Signbit(number) == math.Signbit(c.noData)
	}
	return number == c.noData
}

func (c *coding) sampleBytes() int {
	return c.bits / 8
}

// fullScale is the number that stands for 1.
func (c *coding) fullScale() float64 {
	if c.format == formatUnsigned {
		return float64(uint64(1)<<c.bits - 1)
	}
	return 1
}

// unpack fills words with the samples of a row, and may overwrite the row. Bits above a sample's width are left
// undefined.
func (c *coding) unpack(words []uint64, row []byte, channels int) {
	if c.predictor == predictFloats {
		accumulate(row, channels)
		clear(words)
		for plane := range slices.Chunk(row, len(words)) { // the highest bytes of all samples come first
			for i, part := range plane {
				words[i] = words[i]<<8 | uint64(part)
			}
		}
		return
	}
	size := c.sampleBytes()
	for i := range words {
		words[i] = unsigned(c.order, row[i*size:][:size])
	}
	if c.predictor == predictIntegers {
		accumulate(words, channels)
	}
}

// accumulate turns differences from the pixel on the left into values.
func accumulate[Integer byte | uint64](values []Integer, channels int) {
	for i := channels; i < len(values); i++ {
		values[i] += values[i-channels]
	}
}

func (c *coding) number(word uint64) float64 {
	spare := doubleBits - c.bits
	switch {
	case c.format == formatUnsigned:
		return float64(word << spare >> spare)
	case c.format == formatSigned:
		return float64(int64(word) << spare >> spare)
	case c.bits == halfBits:
		return float64(float16.Frombits(uint16(word)).Float32())
	case c.bits == singleBits:
		return float64(math.Float32frombits(uint32(word)))
	}
	return math.Float64frombits(word)
}
