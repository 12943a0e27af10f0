package exr

import (
	"encoding/binary"
	"errors"
	"math/bits"
)

const (
	wordBytes   = 2
	bitmapBytes = 1 << 16 / 8 // a bit for each value of a word
)

// unpackPIZ undoes three steps. The writer numbered the 16-bit words that occur, took a wavelet transform
// of each channel, and Huffman-coded the result.
func unpackPIZ(rows, packed []byte, h *header) error {
	in := cursor{rest: packed}
	occurring, err := readOccurring(&in)
	if err != nil {
		return err
	}
	words := make([]uint16, len(rows)/wordBytes)
	if err := decodeHuffman(words, in.take(in.int32())); err != nil {
		return err
	}

	const smallValues = 1 << 14 // these cannot overflow the plain transform
	merge := mergeWrapping
	if len(occurring) <= smallValues {
		merge = mergePlain
	}
	rowBytes := h.width * h.pixelBytes
	height := len(rows) / rowBytes
	for _, c := range h.channels {
		sampleWords := c.sampleBytes() / wordBytes
		rowWords := h.width * sampleWords
		ofChannel := words[c.before/wordBytes*h.width*height:][:rowWords*height]
		for part := range sampleWords {
			plane{words: ofChannel[part:], width: h.width, height: height, step: sampleWords, merge: merge}.invert()
		}
		for y := range height {
			row := rows[y*rowBytes+c.before*h.width:]
			for i, number := range ofChannel[y*rowWords:][:rowWords] {
				if int(number) >= len(occurring) {
					return errors.New("it uses a value that it does not list")
				}
				binary.LittleEndian.PutUint16(row[i*wordBytes:], occurring[number])
			}
		}
	}
	return nil
}

// readOccurring lists, in order, the words that a bitmap marks. Zero always counts.
func readOccurring(in *cursor) ([]uint16, error) {
	first, last := in.uint16(), in.uint16()
	bitmap := in.take(max(last-first+1, 0))
	if in.failed || last >= bitmapBytes {
		return nil, errors.New("its list of values is out of bounds")
	}
	occurring := []uint16{0}
	for i, marks := range bitmap {
		for ; marks != 0; marks &= marks - 1 {
			if word := (first+i)*8 + bits.TrailingZeros8(marks); word != 0 {
				occurring = append(occurring, uint16(word))
			}
		}
	}
	return occurring, nil
}

// plane is a 2D array that PIZ's wavelet transform works on: one 16-bit word of each sample of a channel.
type plane struct {
	words         []uint16
	width, height int
	step          int // between the words of neighbours
	merge         func(mean, difference uint16) (first, second uint16)
}

// invert undoes a Haar transform, from its coarsest level. A row or column left over has pairs but no squares.
func (p plane) invert() {
	coarsest := 1 << bits.Len(uint(min(p.width, p.height))) / 4
	for gap := coarsest; gap >= 1; gap /= 2 {
		cell := 2 * gap
		evenWidth, evenHeight := p.width/cell*cell, p.height/cell*cell
		for y := 0; y < evenHeight; y += cell {
			for x := 0; x+gap <= p.width; x += gap {
				p.mergeAt(x, y, x, y+gap)
			}
		}
		for y := 0; y+gap <= p.height; y += gap {
			for x := 0; x < evenWidth; x += cell {
				p.mergeAt(x, y, x+gap, y)
			}
		}
	}
}

func (p plane) mergeAt(x0, y0, x1, y1 int) {
	first := &p.words[(y0*p.width+x0)*p.step]
	second := &p.words[(y1*p.width+x1)*p.step]
	*first, *second = p.merge(*first, *second)
}

func mergePlain(mean, difference uint16) (first, second uint16) {
	roundedUpHalf := (int(int16(difference)) + 1) >> 1
	first = mean + uint16(roundedUpHalf)
	return first, first - difference
}

func mergeWrapping(mean, difference uint16) (first, second uint16) {
	const offset = 1 << 15
	second = mean - difference>>1
	return second + difference - offset, second
}
