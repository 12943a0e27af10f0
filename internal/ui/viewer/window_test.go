package viewer

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"runtime/pprof"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/pprof/profile"
	"gonum.org/v1/gonum/spatial/r2"

	"tesslab/gpu"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	"tesslab/internal/testutil/testshapes"
	"tesslab/internal/testutil/xvfbtest"
	"tesslab/internal/ui/worker"
	"tesslab/scenes"
)

// inTestWindow is View, with the event loop left to run.
func inTestWindow(model string, size image.Point, run func(*app, *gpu.Window)) {
	a := newApp(context.Background(), Config{Source: model, Size: size, Output: io.Discard})
	a.read = a.loaderOf(model)
	defer lowerGCTarget()()
	a.loadFirstScene()
	must.Do(a.inWindow(0, func(window *gpu.Window) { run(a, window) }))
}

// runUntil is the event loop. It returns the longest time for which that took no events.
func (a *app) runUntil(window *gpu.Window, done func() bool) (longestPause time.Duration) {
	deadline := time.Now().Add(5 * time.Minute)
	for {
		began := time.Now()
		wait := a.tick(window)
		longestPause = max(longestPause, time.Since(began))
		if a.problem != "" || a.fatal != nil || began.After(deadline) {
			panic(fmt.Sprintf("the problem is %q, the error %v, and the work %v", a.problem, a.fatal, a.work()))
		}
		if done() {
			return longestPause
		}
		waitForEvents(min(wait, time.Second))
	}
}

func (s *Stage) isMeasured() bool {
	current := s.pictures.current()
	return current != nil && current.Reached == worker.Measured
}

func TestAnImpatientUserLeavesTheWindowWhole(t *testing.T) {
	longtest.Skip(t)
	t.Setenv("DISPLAY", xvfbtest.Start(t))
	t.Chdir(t.TempDir())
	keys := strings.Fields("1 2 3 4 5 A B H V M U W N C L P K Z [ Left Up + Esc Esc Esc Ctrl+Z Tab")
	random := testshapes.Random(1)
	inTestWindow("barrel", image.Pt(640, 360), func(a *app, window *gpu.Window) {
		a.runUntil(window, a.isMeasured)
		for range 200 {
			a.keys(keys[random.IntN(len(keys))])
			if random.IntN(4) == 0 {
				at := image.Pt(random.IntN(300)+200, random.IntN(300))
				a.drag(at, at.Add(image.Pt(9*random.IntN(2), 0)))
			}
			waitForEvents(min(a.tick(window), time.Duration(random.IntN(60))*time.Millisecond))
		}

		a.question = nil
		a.pictures.worker.Stop()
		a.openScene("patch")
		for a.loading != nil {
			waitForEvents(min(a.tick(window), time.Second))
		}
		a.runUntil(window, a.isMeasured)
		if got := a.result(sideA).Triangles; got != 128 {
			t.Errorf("the patch has %d triangles", got)
		}
	})
}

// cpuOutsideTheDriver profiles work. All C is the driver, or a few calls of GLFW.
func cpuOutsideTheDriver(work func()) (total time.Duration) {
	var recorded bytes.Buffer
	must.Do(pprof.StartCPUProfile(&recorded))
	work()
	pprof.StopCPUProfile()

	isInC := func(at *profile.Location) bool {
		return slices.ContainsFunc(at.Line, func(line profile.Line) bool {
			return line.Function.Name == "runtime.cgocall" || line.Function.Name == "runtime._ExternalCode"
		})
	}
	const nanoseconds = 1 // a sample's value, after its count
	for _, sample := range must.Get(profile.Parse(&recorded)).Sample {
		if !slices.ContainsFunc(sample.Location, isInC) {
			total += time.Duration(sample.Value[nanoseconds])
		}
	}
	return total
}

// BenchmarkOrbitTheTeapot counts only frames that have new pictures.
func BenchmarkOrbitTheTeapot(b *testing.B) {
	b.Setenv("DISPLAY", xvfbtest.Start(b))
	for _, size := range []image.Point{DesignSize, image.Pt(3840, 2160)} {
		b.Run(fmt.Sprintf("%dx%d", size.X, size.Y), func(b *testing.B) {
			inTestWindow(sharedtest.Path(b, "models/patches/teapot32.bpt"), size, func(a *app, window *gpu.Window) {
				a.runUntil(window, a.isMeasured)
				a.move(middleOf(a.viewports[sideA].area))
				a.press(mainButton)
				nudge := func() { a.move(a.pointer.at.Add(image.Pt(a.scale.Px(clickReach)+1, 0))) }
				nudge()
				cpu := cpuOutsideTheDriver(func() {
					for b.Loop() {
						last := a.pictures.shown
						a.runUntil(window, func() bool { nudge(); return a.pictures.shown != last })
					}
				})
				b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "frames/s")
				b.ReportMetric(milliseconds(cpu)/float64(b.N), "own-cpu-ms/frame")
			})
		})
	}
}

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1000 }

// BenchmarkAMillionTriangles opens a mesh, waits until all is measured, orbits, and waits again.
func BenchmarkAMillionTriangles(b *testing.B) {
	const cellsPerCubeEdge = 289
	b.Setenv("DISPLAY", xvfbtest.Start(b))
	model := filepath.Join(b.TempDir(), "million.obj")
	globe := testshapes.Globe(cellsPerCubeEdge, testshapes.Rippled)
	for _, p := range globe.Positions {
		globe.UVs = append(globe.UVs, r2.Vec{X: p.X, Y: p.Y})
	}
	must.Do(scenes.WriteMesh(model, globe))

	for _, layout := range Layouts {
		b.Run(layout, func(b *testing.B) {
			for b.Loop() {
				forgetPeakMemory()
				began := time.Now()
				inTestWindow(model, DesignSize, func(a *app, window *gpu.Window) {
					a.Layout = layout
					var pause time.Duration
					reach := func(what string, done func() bool) {
						pause = max(pause, a.runUntil(window, done))
						b.ReportMetric(time.Since(began).Seconds(), what+"-s")
					}
					reach("first-frame", a.hasFrame)
					reach("first-picture", func() bool { return a.pictures.shown != nil })
					reach("measured", a.isMeasured)
					began = time.Now()
					a.keys("Left")
					a.dirty = true
					reach("turned", func() bool { return a.pictures.shown.Camera == a.camera })
					reach("measured-again", a.isMeasured)
					b.ReportMetric(milliseconds(pause), "longest-pause-ms")
					b.ReportMetric(peakMegabytes(), "peak-MB")
				})
			}
		})
	}
}

// forgetPeakMemory needs Linux, as Xvfb does in practice.
func forgetPeakMemory() {
	const resetPeak = "5"
	debug.FreeOSMemory()
	writeFile("/proc/self/clear_refs", resetPeak)
}

func peakMegabytes() float64 {
	status := must.Get(os.ReadFile("/proc/self/status"))
	kilobytes := regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]
	return must.Get(strconv.ParseFloat(string(kilobytes), 64)) * 1024 / 1e6
}
