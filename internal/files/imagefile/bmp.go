package imagefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"

	"tesslab/internal/files/raster"
)

// bmpHeader is the part that all Windows BMPs share.
type bmpHeader struct {
	Signature                       [2]byte
	FileBytes, _, PixelsAt, Version uint32
	Width, Height                   int32
	Planes, Depth                   uint16
	Compression                     uint32
}

const (
	bmpPlain = 0
	bmpRLE8  = 1
)

// What follows a count of zero in RLE8. Any higher code counts pixels that are stored as they are.
const (
	endOfRow = iota
	endOfPicture
	jump
)

var errRunsCutShort = errors.New("its runs are cut short")

// withoutBMPRuns rewrites a BMP in RLE8 as a plain one, and leaves any other file alone.
// ImageMagick writes grey pictures that way, and golang.org/x/image/bmp cannot read them.
func withoutBMPRuns(data []byte) ([]byte, error) {
	const depth, rowAlignment = 8, 4
	var h bmpHeader
	headerBytes, err := binary.Decode(data, binary.LittleEndian, &h)
	if err != nil || string(h.Signature[:]) != "BM" || h.Compression != bmpRLE8 || h.Depth != depth {
		return data, nil
	}
	if err := raster.CheckSize(int(h.Width), int(h.Height), len(data)); err != nil {
		return nil, err
	}
	if int(h.PixelsAt) < headerBytes || int(h.PixelsAt) > len(data) {
		return nil, fmt.Errorf("its pixels cannot begin at byte %d", h.PixelsAt)
	}
	rowBytes := (int(h.Width) + rowAlignment - 1) / rowAlignment * rowAlignment
	plain := make([]byte, int(h.PixelsAt)+rowBytes*int(h.Height))
	copy(plain, data[:h.PixelsAt])
	h.Compression = bmpPlain
	if _, err := binary.Encode(plain, binary.LittleEndian, h); err != nil {
		return nil, err
	}
	return plain, expandBMPRuns(plain[h.PixelsAt:], rowBytes, data[h.PixelsAt:])
}

func expandBMPRuns(rows []byte, rowBytes int, runs []byte) error {
	const pairBytes = 2
	var x, y int
	for y*rowBytes < len(rows) {
		if len(runs) < pairBytes {
			return errRunsCutShort
		}
		count, code := int(runs[0]), int(runs[1])
		runs = runs[pairBytes:]
		var pixels []byte
		switch {
		case count > 0:
			pixels = bytes.Repeat([]byte{byte(code)}, count)
		case code == endOfPicture:
			return nil
		case code == endOfRow:
			x, y = 0, y+1
			continue
		case len(runs) < code+code%pairBytes:
			return errRunsCutShort
		case code == jump:
			x, y = x+int(runs[0]), y+int(runs[1])
			runs = runs[pairBytes:]
			continue
		default:
			pixels, runs = runs[:code], runs[code+code%pairBytes:]
		}
		if x+len(pixels) > rowBytes {
			return fmt.Errorf("a run passes the end of row %d from the bottom", y)
		}
		x += copy(rows[y*rowBytes+x:], pixels)
	}
	return nil
}
