// Package imagefile reads and writes pictures.
package imagefile

import (
	"bytes"
	"fmt"
	"image"
	_ "image/gif" // formats that Decode recognises
	_ "image/jpeg"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"strings"

	_ "golang.org/x/image/bmp"
	_ "golang.org/x/image/tiff"

	"tesslab/internal/files/atomicfile"
)

// Limits on a picture.
const (
	MaxSide   = 16384
	MaxPixels = 1 << 27
)

const (
	maxFileBytes     = 8*MaxPixels + 1<<20 // four 16-bit channels, and room for headers
	maxPixelsPerByte = 10_000              // a bit a pixel, deflated as far as that goes
)

// Read reads a PNG, JPEG, TIFF, GIF or BMP.
func Read(path string) (image.Image, error) {
	if info, err := os.Stat(path); err == nil && (!info.Mode().IsRegular() || info.Size() > maxFileBytes) {
		return nil, fmt.Errorf("%s: it is not a file, or larger than any picture within the limits", path)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	picture, err := Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return picture, nil
}

// Decode refuses a picture that is too large before it makes room for it.
func Decode(data []byte) (image.Image, error) {
	config, _, err := image.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("it is not a whole PNG, JPEG or TIFF: %w", err)
	}
	if err := checkSize(config.Width, config.Height, len(data)); err != nil {
		return nil, err
	}
	picture, _, err := image.Decode(bytes.NewReader(data))
	return picture, err
}

func checkSize(width, height, fileBytes int) error {
	pixels := width * height
	if min(width, height) < 1 || max(width, height) > MaxSide || pixels > MaxPixels {
		return fmt.Errorf("it is %d×%d, and the limits are %d a side and %d million pixels",
			width, height, MaxSide, MaxPixels/1_000_000)
	}
	if pixels > maxPixelsPerByte*fileBytes {
		return fmt.Errorf("it says that it is %d×%d, far more than its %d bytes can hold", width, height, fileBytes)
	}
	return nil
}

// CheckPNGName lets a command refuse a name before its long work.
func CheckPNGName(path string) error {
	if extension := filepath.Ext(path); extension != "" && !strings.EqualFold(extension, ".png") {
		return fmt.Errorf("%s: pictures are written as PNG, so the name must end in .png", path)
	}
	return nil
}

// WritePNG writes atomically.
func WritePNG(path string, picture image.Image) error {
	if err := CheckPNGName(path); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return png.Encode(w, picture) })
}
