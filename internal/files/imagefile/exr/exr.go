// Package exr reads the heights in a scanline OpenEXR file.
package exr

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"

	"tesslab/internal/base/parallel"
	"tesslab/internal/files/raster"
)

const offsetBytes = 8

// Recognise reports whether data begins as an OpenEXR file does.
func Recognise(data []byte) bool {
	return bytes.HasPrefix(data, []byte(signature))
}

// Decode reads the data window of channel Y, or Z, or R, G and B mixed by colour, or else the only channel.
func Decode(data []byte, colour raster.Weights) (*raster.Grid, error) {
	h, err := readHeader(data)
	if err != nil {
		return nil, err
	}
	chosen, err := choose(h.channels)
	if err != nil {
		return nil, err
	}
	weights := raster.Grey
	if len(chosen) > 1 {
		weights = colour
	}
	chunks, err := h.findChunks(data)
	if err != nil {
		return nil, err
	}

	grid := raster.NewGrid(h.width, h.height)
	failures := make([]error, len(chunks))
	parallel.For(len(chunks), 1, func(i, _ int) {
		rows, err := h.unpack(chunks[i])
		if err != nil {
			failures[i] = fmt.Errorf("the chunk at row %d is damaged: %w", chunks[i].firstRow, err)
			return
		}
		h.mix(grid.Values[chunks[i].firstRow*h.width:], rows, chosen, weights)
	})
	if err := cmp.Or(failures...); err != nil {
		return nil, err
	}
	return grid, nil
}

// chunk is a block of scanlines that are compressed together.
type chunk struct {
	firstRow, rows int
	packed         []byte
}

func (h *header) findChunks(data []byte) ([]chunk, error) {
	var chunks []chunk
	table := cursor{rest: h.offsets}
	for row := 0; row < h.height; row += h.compression.rows {
		offset := table.take(offsetBytes)
		if table.failed {
			return nil, errors.New("it is cut short in its table of chunks")
		}
		in := cursor{rest: data}
		in.take(int(binary.LittleEndian.Uint64(offset)))
		statedRow := in.int32() - h.top
		packed := in.take(in.int32())
		if in.failed {
			return nil, fmt.Errorf("it is cut short: the chunk at row %d runs past its end", row)
		}
		if statedRow != row {
			return nil, fmt.Errorf("the chunk at row %d says that it is at row %d", row, statedRow)
		}
		chunks = append(chunks, chunk{firstRow: row, rows: min(h.compression.rows, h.height-row), packed: packed})
	}
	return chunks, nil
}

// unpack gives rows in which each channel follows the one before.
func (h *header) unpack(c chunk) ([]byte, error) {
	size := c.rows * h.width * h.pixelBytes
	switch {
	case len(c.packed) == size: // rows that would not shrink are stored as they are
		return c.packed, nil
	case len(c.packed) > size || h.compression.unpack == nil:
		return nil, fmt.Errorf("it has %d bytes for %d of samples", len(c.packed), size)
	}
	rows := make([]byte, size)
	return rows, h.compression.unpack(rows, c.packed, h)
}

func (h *header) mix(values []float64, rows []byte, chosen []channel, weights raster.Weights) {
	sum := weights.Sum()
	for len(rows) > 0 {
		for x := range h.width {
			var total float64
			for i, c := range chosen {
				total += weights[i] * c.value(rows[c.before*h.width:], x)
			}
			values[x] = total / sum
		}
		rows, values = rows[h.width*h.pixelBytes:], values[h.width:]
	}
}
