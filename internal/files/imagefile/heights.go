package imagefile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"math"
	"path/filepath"
	"strings"

	"tesslab/internal/files/imagefile/exr"
	"tesslab/internal/files/imagefile/pgm"
	"tesslab/internal/files/imagefile/tiffgrid"
	"tesslab/internal/files/raster"
)

// Heights is the content of a height map: either a Picture, or a Grid of numbers that no picture could hold.
type Heights struct {
	Picture image.Image
	Grid    *raster.Grid

	Turned       bool // the file asks to be turned or mirrored, which has not been done
	NoDataPixels int  // those of Picture that the file marks as having no data
}

// ReadHeights reads all that Read does, and also TIFFs of numbers, OpenEXR, and raw R16 by its extension.
// colour is how a Grid mixes red, green and blue.
func ReadHeights(path string, colour raster.Weights) (Heights, error) {
	data, err := readFile(path)
	if err != nil {
		return Heights{}, err
	}
	heights, err := decodeHeights(path, data, colour)
	if errors.Is(err, errUnknownFormat) {
		return Heights{}, fmt.Errorf("%s: %w, nor OpenEXR, nor raw R16 named .r16 or .raw", path, err)
	}
	if err != nil {
		return Heights{}, fmt.Errorf("%s: %w", path, err)
	}
	return heights, nil
}

func decodeHeights(name string, data []byte, colour raster.Weights) (Heights, error) {
	extension := strings.ToLower(filepath.Ext(name))
	if extension != ".r16" && extension != ".raw" {
		return heightsByContent(data, colour, decodePicture)
	}
	// Raw heights can begin like any signature, so another format counts only if it reads to the end.
	if heights, err := heightsByContent(data, colour, decodeBySignature); err == nil {
		return heights, nil
	}
	grid, err := decodeR16(data)
	return Heights{Grid: grid}, inFormat("raw R16", err)
}

func heightsByContent(data []byte, colour raster.Weights, other func([]byte) (image.Image, error)) (Heights, error) {
	switch {
	case tiffgrid.Recognise(data):
		traits := tiffgrid.Inspect(data)
		heights, err := tiffHeights(data, traits, colour)
		heights.Turned = traits.Turned
		return heights, err
	case exr.Recognise(data):
		grid, err := exr.Decode(data, colour)
		return Heights{Grid: grid}, inFormat("OpenEXR", err)
	case pgm.Recognise(data):
		grid, err := pgm.Decode(data)
		return Heights{Grid: grid}, inFormat("PGM", err)
	}
	picture, err := other(data)
	return Heights{Picture: picture}, err
}

// tiffHeights prefers a picture, so that a file has the same values here as in Read.
func tiffHeights(data []byte, traits tiffgrid.Traits, colour raster.Weights) (Heights, error) {
	if !traits.Planar {
		picture, err := decodeRegistered(data)
		if err == nil && traits.MarksNoData {
			return Heights{Picture: picture, NoDataPixels: countNoData(data)}, nil
		}
		if err == nil || traits.Indexed {
			return Heights{Picture: picture}, err
		}
	}
	grid, err := tiffgrid.Decode(data, colour)
	return Heights{Grid: grid}, inFormat("TIFF", err)
}

func countNoData(tiff []byte) int {
	grid, err := tiffgrid.Decode(tiff, raster.Luma)
	if err != nil { // a palette, say, whose mark is no height
		return 0
	}
	return grid.Survey().Holes
}

func decodeR16(data []byte) (*raster.Grid, error) {
	const sampleBytes = 2
	side := int(math.Sqrt(float64(len(data) / sampleBytes)))
	if side == 0 || side*side*sampleBytes != len(data) {
		return nil, fmt.Errorf("its %d bytes are not a square of 16-bit samples, and no header gives its size: "+
			"convert it with `magick -size WxH -depth 16 -endian LSB gray:IN OUT.png`", len(data))
	}
	if err := raster.CheckSize(side, side, len(data)); err != nil {
		return nil, err
	}
	grid := raster.NewGrid(side, side)
	for i := range grid.Values {
		grid.Values[i] = float64(binary.LittleEndian.Uint16(data[i*sampleBytes:])) / math.MaxUint16
	}
	return grid, nil
}
