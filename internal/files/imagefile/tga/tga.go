// Package tga reads Truevision TGA pictures: grey, true colour and mapped, plain or run-length coded.
package tga

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"tesslab/internal/files/raster"
)

// Kinds of picture.
const (
	mapped     = 1
	trueColour = 2
	grey       = 3
	runLength  = 8 // added to any of them
)

// Bits of header.Descriptor.
const (
	alphaBits   = 0x0f
	fromRight   = 0x10
	fromTop     = 0x20
	interleaved = 0xc0
)

const (
	repeatBit  = 0x80 // in the first byte of a packet
	longestRun = 128
)

var (
	colourDepths = []uint8{15, 16, 24, 32}
	indexDepths  = []uint8{8, 16} // also grey, without and with alpha
)

// header is the 18 bytes at the start of a TGA file.
type header struct {
	IDBytes, HasMap, Kind uint8
	MapFirst, MapLength   uint16
	MapDepth              uint8
	_, _, Width, Height   uint16
	Depth, Descriptor     uint8
}

// Recognise reports whether data begins with a header that makes sense. The format has no signature.
func Recognise(data []byte) bool {
	_, valid := readHeader(data)
	return valid
}

func readHeader(data []byte) (h header, valid bool) {
	_, err := binary.Decode(data, binary.LittleEndian, &h)
	if err != nil || h.HasMap > 1 || h.Width == 0 || h.Height == 0 || h.Descriptor&interleaved != 0 {
		return h, false
	}
	switch h.Kind &^ runLength {
	case mapped:
		return h, h.HasMap == 1 && slices.Contains(colourDepths, h.MapDepth) && slices.Contains(indexDepths, h.Depth)
	case trueColour:
		return h, slices.Contains(colourDepths, h.Depth)
	case grey:
		return h, slices.Contains(indexDepths, h.Depth)
	}
	return h, false
}

// Decode gives an opaque picture unless the header counts bits of alpha.
func Decode(data []byte) (image.Image, error) {
	h, valid := readHeader(data)
	if !valid {
		return nil, errors.New("its header is not a TGA's")
	}
	width, height := int(h.Width), int(h.Height)
	if err := raster.CheckSize(width, height, len(data)); err != nil {
		return nil, err
	}
	mapStart := binary.Size(h) + int(h.IDBytes)
	mapEnd := mapStart + int(h.HasMap)*int(h.MapLength)*bytesOf(h.MapDepth)
	if mapEnd > len(data) {
		return nil, fmt.Errorf("it is cut short before its pixels, which begin at byte %d", mapEnd)
	}

	pixels := data[mapEnd:]
	pixelBytes := bytesOf(h.Depth)
	need := width * height * pixelBytes
	if h.Kind&runLength != 0 {
		pixels = expand(pixels, pixelBytes, need)
	}
	if len(pixels) < need {
		return nil, fmt.Errorf("it is cut short after %d of its %d rows", len(pixels)/pixelBytes/width, height)
	}

	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := range width * height {
		x, y := h.place(i)
		colour, err := h.colour(pixels[i*pixelBytes:][:pixelBytes], data[mapStart:mapEnd])
		if err != nil {
			return nil, fmt.Errorf("pixel (%d, %d): %w", x, y, err)
		}
		if h.Descriptor&alphaBits == 0 {
			colour.A = math.MaxUint8
		}
		picture.SetNRGBA(x, y, colour)
	}
	return picture, nil
}

// expand undoes run-length coding, until it has need bytes or the packets run out.
func expand(packets []byte, pixelBytes, need int) []byte {
	pixels := make([]byte, 0, min(need, longestRun*len(packets)))
	for len(pixels) < need && len(packets) > 0 {
		count := int(packets[0]&^repeatBit) + 1
		stored, repeats := count*pixelBytes, 1
		if packets[0]&repeatBit != 0 {
			stored, repeats = pixelBytes, count
		}
		packets = packets[1:]
		if stored > len(packets) {
			break
		}
		for range repeats {
			pixels = append(pixels, packets[:stored]...)
		}
		packets = packets[stored:]
	}
	return pixels
}

// place says where the pixel that is stored at an index goes.
func (h *header) place(index int) (x, y int) {
	x, y = index%int(h.Width), index/int(h.Width)
	if h.Descriptor&fromRight != 0 {
		x = int(h.Width) - 1 - x
	}
	if h.Descriptor&fromTop == 0 {
		y = int(h.Height) - 1 - y
	}
	return x, y
}

func (h *header) colour(pixel, colourMap []byte) (color.NRGBA, error) {
	switch h.Kind &^ runLength {
	case grey:
		colour := color.NRGBA{R: pixel[0], G: pixel[0], B: pixel[0], A: math.MaxUint8}
		if len(pixel) > 1 {
			colour.A = pixel[1]
		}
		return colour, nil
	case mapped:
		index := int(pixel[0])
		if len(pixel) > 1 {
			index = int(binary.LittleEndian.Uint16(pixel))
		}
		entry := index - int(h.MapFirst)
		if entry < 0 || entry >= int(h.MapLength) {
			return color.NRGBA{}, fmt.Errorf("colour %d is not among the %d of its map", index, h.MapLength)
		}
		entryBytes := bytesOf(h.MapDepth)
		pixel = colourMap[entry*entryBytes:][:entryBytes]
	}
	return unpackColour(pixel), nil
}

// unpackColour reads blue, green, red and perhaps alpha. Writers disagree on the spare bit of two bytes.
func unpackColour(stored []byte) color.NRGBA {
	const packedBytes, withAlphaBytes = 2, 4
	if len(stored) == packedBytes {
		const bits, full = 5, 1<<5 - 1
		packed := binary.LittleEndian.Uint16(stored)
		widen := func(field uint16) uint8 { return uint8((field&full*math.MaxUint8 + full/2) / full) }
		return color.NRGBA{R: widen(packed >> (2 * bits)), G: widen(packed >> bits), B: widen(packed), A: math.MaxUint8}
	}
	colour := color.NRGBA{R: stored[2], G: stored[1], B: stored[0], A: math.MaxUint8}
	if len(stored) == withAlphaBytes {
		colour.A = stored[3]
	}
	return colour
}

func bytesOf(bits uint8) int {
	return (int(bits) + 7) / 8
}
