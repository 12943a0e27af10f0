package viewer

import (
	"errors"
	"fmt"
	"image"
	"io/fs"
	"os"

	"tesslab/internal/figure/canvas"
	"tesslab/internal/files/imagefile"
)

// A small window's screenshot is drawn larger, within these limits.
const (
	minScreenshotHeight = 1080
	maxEnlargedWidth    = 4096
)

func (a *app) saveScene() {
	a.saveAsNew("scene", ".toml", a.currentScene().Save)
}

// saveScreenshot saves the panes alone.
func (a *app) saveScreenshot() {
	size := a.frame.Rect.Size()
	if size.Y < minScreenshotHeight {
		width := size.X * minScreenshotHeight / size.Y
		size = image.Pt(min(width, maxEnlargedWidth), minScreenshotHeight)
	}

	// A copy draws it, so that the frame in progress is left alone.
	bare := *a
	bare.showPanel = false
	bare.showProbe = false
	bare.showHelp = false
	bare.notice = ""
	bare.pointer = pointer{}
	bare.viewports = nil
	bare.frame = canvas.Canvas{}
	bare.pictures = newPictures()

	a.saveAsNew("screenshot", ".png", func(path string) error {
		return imagefile.WritePNG(path, bare.drawMeasured(size))
	})
}

func (a *app) saveAsNew(kind, extension string, write func(path string) error) {
	path, err := freeName(kind, extension)
	if err == nil {
		err = write(path)
	}
	if err != nil {
		a.report(err)
		return
	}
	a.announce("Saved " + path)
}

// freeName returns the first numbered name that the working folder does not have.
func freeName(kind, extension string) (string, error) {
	for number := 1; ; number++ {
		path := fmt.Sprintf("tesslab-%s-%d%s", kind, number, extension)
		_, err := os.Lstat(path)
		if errors.Is(err, fs.ErrNotExist) {
			return path, nil
		}
		if err != nil {
			return "", err
		}
	}
}
