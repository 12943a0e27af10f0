package imagefile

import (
	"fmt"
	"image"
	"image/png"
	"io"
	"path/filepath"
	"strings"

	"tesslab/internal/files/atomicfile"
)

// CheckPNGName returns an error unless a name suits a PNG, so that a command can refuse it before its long work.
func CheckPNGName(path string) error {
	if extension := filepath.Ext(path); extension != "" && !strings.EqualFold(extension, ".png") {
		return fmt.Errorf("%s: pictures are written as PNG, so the name must end in .png", path)
	}
	return nil
}

// WritePNG writes a picture as a PNG file, atomically.
func WritePNG(path string, picture image.Image) error {
	if err := CheckPNGName(path); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return png.Encode(w, picture) })
}
