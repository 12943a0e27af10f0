package viewer

import (
	"fmt"
	"image"
	"slices"
	"time"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

const (
	// restTime is how long the view must be still before the costly figures are measured.
	restTime = 180 * time.Millisecond
	// draftAbove is the drawing time above which moving pictures go without anti-aliasing.
	draftAbove = 8 * time.Millisecond
)

// shotKey is everything that the pictures depend on.
type shotKey struct {
	settings
	scene   *scenes.Scene
	camera  geom.Orbit
	methods string
	size    image.Point
}

// shots is the last good pictures, and how far their figures have settled.
type shots struct {
	key      shotKey // last tried
	changed  time.Time
	results  []*lab.Result
	heats    []lab.Heat
	seen     []lab.Seen
	measures []*lab.Measures
	slow     bool

	settled, measuring bool
	measured           chan measured
}

type measured struct {
	key      shotKey
	measures []*lab.Measures
}

func (a *app) shownMethods() []lab.Method {
	if a.layout != "grid" {
		return a.methods
	}
	var all []lab.Method
	for _, definition := range lab.Methods {
		method := lab.Method{Definition: definition}
		if i := slices.IndexFunc(a.methods, func(m lab.Method) bool { return m.Definition == definition }); i >= 0 {
			method = a.methods[i]
		}
		all = append(all, method)
	}
	return all
}

// refresh brings the pictures up to date, at a size.
func (a *app) refresh(size image.Point) {
	s := &a.shots
	key := shotKey{a.settings, a.scene, a.camera, fmt.Sprint(a.shownMethods()), size}
	if key == s.key {
		return
	}
	if key.scene != s.key.scene || key.methods != s.key.methods {
		s.measures, a.problem = nil, ""
	}
	// Cracks stay drawn while the camera moves, but an error in pixels is out of date.
	for i, m := range s.measures {
		s.measures[i] = &lab.Measures{Cracks: m.Cracks}
	}
	s.key, s.changed, s.settled = key, a.now, false
	if err := a.shoot(s.slow && a.pointer.dragging != notDragging); err != nil {
		s.settled = true
		a.report(err)
	}
}

func (a *app) shoot(draft bool) (err error) {
	s := &a.shots
	look := lab.Look{View: a.view(), LOD: a.frozen, Show: a.show, Wireframe: a.wireframe, Draft: draft}
	var results []*lab.Result
	var spent time.Duration
	heated := a.layout == "side" || a.layout == "heat"
	for i, method := range a.shownMethods() {
		if look.Lines = a.overlays(i); heated {
			look.Lines = nil // they are no difference between the methods, so they come after the heat
		}
		r, err := a.lab.Run(a.scene, method, look)
		if err != nil {
			return err
		}
		results, spent = append(results, r), spent+r.Time
	}
	var heats []lab.Heat
	if heated {
		limit := a.limit
		if limit == 0 && a.pointer.dragging == orbiting && s.heats != nil {
			limit = s.heats[0].Limit // a scale that jumps about cannot be read
		}
		if heats, err = lab.Heats(a.heat, results[0], results[1], limit); err != nil {
			return err
		}
		for i, r := range results {
			if r.Look.Lines = a.overlays(i); r.Look.Lines != nil {
				if err := r.Draw(); err != nil {
					return err
				}
			}
		}
	}
	if s.results, s.heats, s.seen = results, heats, nil; !draft {
		s.slow = spent > draftAbove
	}
	return nil
}

func (a *app) overlays(pane int) (lines []gpu.Lines) {
	if a.net {
		lines = append(lines, gpu.Lines{Segments: controlNet(a.scene.Model), Colour: canvas.SideB, Width: 1.3 * float64(a.scale)})
	}
	if a.cracks && pane < len(a.shots.measures) {
		lines = append(lines, lab.CrackLines(a.shots.measures[pane].Cracks, 2.2*float64(a.scale)))
	}
	return lines
}

func (a *app) view() geom.View {
	return a.camera.View(a.scene.Model.Bounds, a.scene.Up, a.shots.key.size.X, a.shots.key.size.Y)
}

// restsIn is how long until the figures are due, if they are.
func (a *app) restsIn() (time.Duration, bool) {
	s := &a.shots
	return s.changed.Add(restTime).Sub(a.now), !s.settled && !s.measuring && s.results != nil && a.pointer.dragging == notDragging
}

// settle captures the triangles, and has them measured in the background.
func (a *app) settle() {
	s := &a.shots
	s.settled = true
	var outputs []*lab.Output
	for _, r := range s.results {
		output, err := r.Output()
		if err != nil {
			a.report(err)
			return
		}
		outputs = append(outputs, output)
	}
	s.measuring = true
	go func(key shotKey) {
		var measures []*lab.Measures
		for _, output := range outputs {
			measures = append(measures, output.Measure())
		}
		s.measured <- measured{key, measures}
		a.host.wake()
	}(s.key)
}

// accept draws the pictures at their best, now that their cracks are known.
func (a *app) accept(m measured) {
	s := &a.shots
	if s.measuring = false; m.key != s.key {
		return
	}
	s.measures = m.measures
	a.report(a.shoot(false))
	for _, r := range s.results {
		a.report(r.CheckLevels())
	}
	for i := range s.heats {
		s.heats[i].Summarise()
	}
}

// finish draws a frame with all its figures, and waits for them.
func (a *app) finish(size image.Point) *image.RGBA {
	if a.draw(size); a.shots.measuring {
		a.accept(<-a.shots.measured)
	}
	if !a.shots.settled && a.shots.results != nil {
		if a.settle(); a.shots.measuring {
			a.accept(<-a.shots.measured)
		}
	}
	return a.draw(size)
}

// maxNetPoints keeps a huge model's net from burying it, and the frame rate.
const maxNetPoints = 200_000

func controlNet(model *scenes.Model) (net []geom.Segment) {
	if mesh := model.Mesh; mesh != nil {
		for t := range min(mesh.Triangles(), maxNetPoints/3) {
			c := mesh.Corners(t)
			net = append(net, geom.Segment{c[0], c[1]}, geom.Segment{c[1], c[2]}, geom.Segment{c[2], c[0]})
		}
	}
	for _, patch := range model.Patches[:min(len(model.Patches), maxNetPoints/16)] {
		for k := range 12 {
			net = append(net, geom.Segment{patch[k+k/3], patch[k+k/3+1]}, geom.Segment{patch[k], patch[k+4]})
		}
	}
	return net
}
