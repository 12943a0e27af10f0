package talk

import (
	"image"
	"io"
	"os/exec"
	"testing"
	"time"

	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/xvfbtest"
	"tesslab/internal/ui/viewer"
)

// hastySpeaker goes on a second after each move has ended, and times what the audience sees.
type hastySpeaker struct {
	*player
	pressed, drawn, rested time.Time
	waits, longestFrames   []time.Duration
	frames                 []int
	hasFinished            bool
}

func (s *hastySpeaker) Draw(stage *viewer.Stage, page *viewer.Page) {
	s.player.Draw(stage, page)
	if len(s.waits) > s.index && s.rested.IsZero() {
		s.longestFrames[s.index] = max(s.longestFrames[s.index], time.Since(s.drawn))
		s.frames[s.index]++
	}
	s.drawn = time.Now()
}

func (s *hastySpeaker) Advance(stage *viewer.Stage, now time.Time) time.Duration {
	if len(s.waits) == s.index && s.isOnShow(stage) {
		s.waits = append(s.waits, now.Sub(s.pressed))
	}
	s.player.Advance(stage, now)
	switch {
	case s.progress() < 1 || s.hasFinished:
	case s.rested.IsZero():
		s.rested = now
	case now.Sub(s.rested) < time.Second:
	case s.index == len(s.chapters)-1:
		s.hasFinished = true
		must.Do(exec.Command("xdotool", "mousemove", "100", "100", "key", "q").Run())
	default:
		s.pressed, s.rested = now, time.Time{}
		s.next(stage)
	}
	return moveInterval
}

// BenchmarkWaitForAChapter runs from the key to the painting of the chapter's first whole slide. The first
// chapter's wait is from the start, and includes opening the window.
func BenchmarkWaitForAChapter(b *testing.B) {
	b.Setenv("DISPLAY", xvfbtest.Start(b))
	for _, size := range []image.Point{viewer.DesignSize, {X: 1920, Y: 1080}} {
		b.Run(size.String(), func(b *testing.B) {
			began := time.Now()
			chapters := must.Get(Load("")).chapters
			s := &hastySpeaker{
				player:        &player{chapters: chapters},
				pressed:       began,
				longestFrames: make([]time.Duration, len(chapters)),
				frames:        make([]int, len(chapters)),
			}
			must.Do(viewer.Present(b.Context(), s, size, io.Discard))

			var longest time.Duration
			for i, wait := range s.waits {
				b.Logf("chapter %2d: waited %4d ms; %3.0f frames a second, the longest %4d ms",
					i+1, wait.Milliseconds(), float64(s.frames[i])/chapters[i].Move, s.longestFrames[i].Milliseconds())
				if i > 0 {
					longest = max(longest, wait)
				}
			}
			b.ReportMetric(float64(longest.Milliseconds()), "longest-wait-ms")
		})
	}
}
