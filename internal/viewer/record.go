package viewer

import (
	"bytes"
	"fmt"
	"image"
	"image/gif"
	"image/png"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"tesslab/internal/files/atomicfile"
	"tesslab/internal/lab"
)

// Recording is how to record a talk.
type Recording struct {
	Path     string // .gif, .mp4, or a folder for PNG frames
	Size     image.Point
	FPS      int
	Progress func(done, total int)
}

// frameSink takes a frame that is to be shown so many times. The picture is reused afterwards.
type frameSink func(frame *image.RGBA, times int) error

// Record plays the talk with no display.
func (t *Talk) Record(r Recording) error {
	switch extension := strings.ToLower(filepath.Ext(r.Path)); extension {
	case ".gif":
		return atomicfile.Write(r.Path, func(w io.Writer) error {
			var film gif.GIF
			if err := t.play(r, func(frame *image.RGBA, times int) error {
				film.Image, film.Delay = append(film.Image, quantised(frame)), append(film.Delay, 100*times/r.FPS)
				return nil
			}); err != nil {
				return err
			}
			return gif.EncodeAll(w, &film)
		})
	case ".mp4":
		if _, err := exec.LookPath("ffmpeg"); err != nil {
			return fmt.Errorf("%s: MP4 needs ffmpeg, which is not installed; a .gif or a folder does not", r.Path)
		}
		return atomicfile.Write(r.Path, func(w io.Writer) error { return t.encodeMP4(r, w) })
	case "":
		if err := os.MkdirAll(r.Path, 0o755); err != nil {
			return err
		}
		count := 0
		return t.play(r, func(frame *image.RGBA, times int) error {
			var data bytes.Buffer
			err := png.Encode(&data, frame)
			for ; times > 0 && err == nil; times, count = times-1, count+1 {
				err = atomicfile.WriteBytes(filepath.Join(r.Path, fmt.Sprintf("frame-%05d.png", count)), data.Bytes())
			}
			return err
		})
	}
	return fmt.Errorf("%s: record to a .gif, an .mp4, or a folder for PNG frames", r.Path)
}

func (t *Talk) encodeMP4(r Recording, to io.Writer) error {
	// A fragmented MP4 needs no seeking, so it can come through a pipe.
	ffmpeg := exec.Command("ffmpeg", "-loglevel", "error", "-f", "rawvideo", "-pixel_format", "rgba", "-video_size", fmt.Sprintf("%dx%d", r.Size.X, r.Size.Y),
		"-framerate", fmt.Sprint(r.FPS), "-i", "-", "-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2", "-pix_fmt", "yuv420p", "-movflags", "frag_keyframe+delay_moov", "-f", "mp4", "-")
	var complaint bytes.Buffer
	ffmpeg.Stdout, ffmpeg.Stderr = to, &complaint
	frames, err := ffmpeg.StdinPipe()
	if err == nil {
		err = ffmpeg.Start()
	}
	if err != nil {
		return err
	}
	err = t.play(r, func(frame *image.RGBA, times int) (err error) {
		for ; times > 0 && err == nil; times-- {
			_, err = frames.Write(frame.Pix)
		}
		return err
	})
	if frames.Close(); ffmpeg.Wait() != nil {
		return fmt.Errorf("ffmpeg failed: %s", strings.TrimSpace(complaint.String()))
	}
	return err
}

func (t *Talk) play(r Recording, sink frameSink) error {
	var l lab.Lab
	defer l.Close()
	a := newApp(&l, Config{})
	a.demo = &demo{Talk: t}
	for i, s := range t.slides {
		r.Progress(i, len(t.slides))
		a.demo.show(a, i)
		moving := int(math.Ceil(s.Move * float64(r.FPS)))
		for n := 0; n <= moving; n++ {
			a.demo.seek(a, float64(n)/float64(r.FPS))
			draw, times := a.draw, 1
			if n == 0 || n == moving {
				draw = a.finish // the first finds the cracks to draw
			}
			if n == moving {
				times = int(math.Ceil(s.Hold * float64(r.FPS)))
			}
			frame := draw(r.Size)
			if a.problem != "" {
				return fmt.Errorf("chapter %d: %s", i+1, a.problem)
			} else if err := sink(frame, times); err != nil {
				return err
			}
		}
	}
	return nil
}
