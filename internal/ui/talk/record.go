package talk

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"image"
	"image/gif"
	"image/png"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"tesslab/internal/files/atomicfile"
	"tesslab/internal/lab"
	"tesslab/internal/ui/viewer"
)

// Recording is how to record a talk.
type Recording struct {
	Path     string // .gif, .mp4, or a folder for PNG frames
	Size     image.Point
	FPS      int
	Progress func(done, total int)
	Warn     func(string)
}

// frameSink takes a frame that is to be shown so many times. The picture is reused afterwards.
type frameSink func(frame *image.RGBA, times int) error

// Record plays the talk with no display.
func (t *Talk) Record(ctx context.Context, r Recording) error {
	if info, err := os.Stat(r.Path); err == nil && info.IsDir() {
		return t.writePNGFrames(ctx, r)
	}
	switch strings.ToLower(filepath.Ext(r.Path)) {
	case ".gif":
		return atomicfile.Write(r.Path, func(w io.Writer) error { return t.encodeGIF(ctx, r, w) })
	case ".mp4":
		if _, err := exec.LookPath("ffmpeg"); err != nil {
			return fmt.Errorf("%s: MP4 needs ffmpeg, which is not installed; a .gif or a folder does not", r.Path)
		}
		return atomicfile.Write(r.Path, func(w io.Writer) error { return t.encodeMP4(ctx, r, w) })
	case "":
		return t.writePNGFrames(ctx, r)
	}
	return fmt.Errorf("%s: record to a .gif, an .mp4, or a folder for PNG frames", r.Path)
}

func (t *Talk) encodeGIF(ctx context.Context, r Recording, to io.Writer) error {
	// Delays are whole hundredths of a second. They are taken from the running time, so that rounding does not add up.
	hundredthsAt := func(frames int) int { return 100 * frames / r.FPS }

	var animation gif.GIF
	shown := 0
	err := t.play(ctx, r, func(frame *image.RGBA, times int) error {
		animation.Image = append(animation.Image, quantise(frame))
		animation.Delay = append(animation.Delay, hundredthsAt(shown+times)-hundredthsAt(shown))
		shown += times
		return nil
	})
	if err != nil {
		return err
	}
	return gif.EncodeAll(to, &animation)
}

func (t *Talk) writePNGFrames(ctx context.Context, r Recording) error {
	if err := os.MkdirAll(r.Path, 0o755); err != nil {
		return err
	}

	written := 0
	nextPath := func() string { return filepath.Join(r.Path, fmt.Sprintf("frame-%05d.png", written)) }
	err := t.play(ctx, r, func(frame *image.RGBA, times int) error {
		var data bytes.Buffer
		if err := png.Encode(&data, frame); err != nil {
			return err
		}
		for range times {
			if err := atomicfile.WriteBytes(nextPath(), data.Bytes()); err != nil {
				return err
			}
			written++
		}
		return nil
	})
	if _, absent := os.Stat(nextPath()); absent == nil && err == nil {
		r.Warn(nextPath() + " and those after it are of an earlier recording")
	}
	return err
}

func ffmpegCommand(r Recording) *exec.Cmd {
	return exec.Command("ffmpeg",
		"-loglevel", "error",
		"-f", "rawvideo",
		"-pixel_format", "rgba",
		"-video_size", fmt.Sprintf("%dx%d", r.Size.X, r.Size.Y),
		"-framerate", strconv.Itoa(r.FPS),
		"-i", "-",
		"-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2", // 4:2:0 needs even sides
		"-pix_fmt", "yuv420p",
		"-movflags", "frag_keyframe+delay_moov", // a fragmented MP4 needs no seeking, so it can be piped
		"-f", "mp4",
		"-",
	)
}

func (t *Talk) encodeMP4(ctx context.Context, r Recording, to io.Writer) error {
	var stderr bytes.Buffer
	ffmpeg := ffmpegCommand(r)
	ffmpeg.Stdout = to
	ffmpeg.Stderr = &stderr
	input, err := ffmpeg.StdinPipe()
	if err != nil {
		return err
	}
	if err := ffmpeg.Start(); err != nil {
		return err
	}

	playErr := t.play(ctx, r, func(frame *image.RGBA, times int) error {
		for range times {
			if _, err := input.Write(frame.Pix); err != nil {
				return err
			}
		}
		return nil
	})

	input.Close()
	if err := ffmpeg.Wait(); err != nil && ctx.Err() == nil { // a terminal's Ctrl+C ends ffmpeg too
		return fmt.Errorf("ffmpeg failed: %s", strings.TrimSpace(stderr.String()))
	}
	return cmp.Or(ctx.Err(), playErr)
}

func (t *Talk) play(ctx context.Context, r Recording, sink frameSink) error {
	var l lab.Lab
	defer l.Close()
	p := &player{chapters: t.chapters}
	stage, err := viewer.Offscreen(ctx, p, &l)
	if err != nil {
		return err
	}

	for i := t.first; i <= t.last; i++ {
		r.Progress(i-t.first, t.last+1-t.first)
		p.show(stage, i)
		if err := p.recordChapter(stage, r, sink); err != nil {
			return err
		}
	}
	return nil
}

func (p *player) recordChapter(stage *viewer.Stage, r Recording, sink frameSink) error {
	fps := float64(r.FPS)
	moveFrames := int(math.Ceil(p.chapter().Move * fps))
	holdFrames := int(math.Ceil(p.chapter().Hold * fps))

	for n := range moveFrames + 1 {
		p.seek(stage, float64(n)/fps)
		draw := stage.Frame
		times := 1
		switch n {
		case moveFrames:
			draw = stage.MeasuredFrame
			times = holdFrames
		case 0:
			draw = stage.MeasuredFrame // finds the cracks to draw during the move
		}

		frame, err := draw(r.Size)
		if err != nil {
			return err
		}
		if problem := stage.Problem(); problem != "" {
			return fmt.Errorf("chapter %d: %s", p.index+1, problem)
		}
		if err := sink(frame, times); err != nil {
			return err
		}
	}
	return nil
}
