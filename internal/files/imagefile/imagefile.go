// Package imagefile reads and writes pictures.
package imagefile

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	_ "image/gif" // formats that image.Decode recognises
	_ "image/jpeg"
	"os"
	"strings"

	_ "golang.org/x/image/bmp"
	_ "golang.org/x/image/tiff"

	"tesslab/internal/files/imagefile/exr"
	"tesslab/internal/files/imagefile/pgm"
	"tesslab/internal/files/imagefile/tga"
	"tesslab/internal/files/imagefile/tiffgrid"
	"tesslab/internal/files/raster"
)

const maxFileBytes = 8*raster.MaxPixels + 1<<20 // four 16-bit channels, and room for headers

const convertAdvice = "convert it with `magick IN OUT.png`"

var errUnknownFormat = errors.New("it is not a PNG, JPEG, TIFF, GIF, BMP, WebP, PGM or TGA")

// Read reads a file with Decode.
func Read(path string) (image.Image, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	return Decode(path, data)
}

func readFile(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && (!info.Mode().IsRegular() || info.Size() > maxFileBytes) {
		return nil, fmt.Errorf("%s: it is not a file, or larger than any picture within the limits", path)
	}
	return os.ReadFile(path)
}

// Decode recognises a PNG, JPEG, TIFF, GIF, BMP, WebP, PGM or TGA by its content; name is for errors.
// It refuses a picture that is too large before it makes room for it.
func Decode(name string, data []byte) (image.Image, error) {
	picture, err := decodePicture(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return picture, nil
}

func decodePicture(data []byte) (image.Image, error) {
	picture, err := decodeBySignature(data)
	if errors.Is(err, errUnknownFormat) && tga.Recognise(data) {
		picture, err = tga.Decode(data)
		return picture, inFormat("TGA", err)
	}
	return picture, err
}

// decodeBySignature reads the formats that begin with a signature.
func decodeBySignature(data []byte) (image.Image, error) {
	switch {
	case len(data) == 0:
		return nil, errors.New("it is empty")
	case bytes.HasPrefix(data, []byte("DDS ")):
		return nil, errors.New("DDS textures are not read: convert it with `texconv -ft png IN` or `magick IN OUT.png`")
	case bytes.HasPrefix(data, []byte("\xabKTX 20")):
		return nil, errors.New("KTX 2 textures are not read: convert it with `ktx extract IN OUT.png`")
	case bytes.HasPrefix(data, []byte("\xabKTX ")):
		return nil, errors.New("KTX textures are not read: convert it with `ktx2ktx2`, and then `ktx extract`")
	case exr.Recognise(data):
		return nil, errors.New("OpenEXR is read only as a height map: " + convertAdvice)
	case isWebP(data):
		return decodeWebP(data)
	case pgm.Recognise(data):
		grid, err := pgm.Decode(data)
		if err != nil {
			return nil, inFormat("PGM", err)
		}
		return grid.Picture(), nil
	}
	data, err := withoutBMPRuns(data)
	if err != nil {
		return nil, inFormat("BMP", err)
	}
	return decodeRegistered(data)
}

func decodeRegistered(data []byte) (image.Image, error) {
	config, format, err := image.DecodeConfig(bytes.NewReader(data))
	switch {
	case errors.Is(err, image.ErrFormat) && tiffgrid.Recognise(data):
		return nil, errors.New("BigTIFF is read only as a height map: " + convertAdvice)
	case errors.Is(err, image.ErrFormat):
		return nil, errUnknownFormat
	case err != nil:
		return nil, unreadable(strings.ToUpper(format), err)
	}
	if err := raster.CheckSize(config.Width, config.Height, len(data)); err != nil {
		return nil, err
	}
	picture, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, unreadable(strings.ToUpper(format), err)
	}
	return picture, nil
}

// unreadable explains the error of a library, which may be as bare as "EOF".
func unreadable(format string, err error) error {
	return fmt.Errorf("it is not a whole %s, or of a kind that is not read (%w); if other programs open it, %s",
		format, err, convertAdvice)
}

// inFormat says what a file was taken for, if there is an error.
func inFormat(format string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", format, err)
}
