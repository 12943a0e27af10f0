package worker

import (
	"fmt"
	"image"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

// Pace is how much time a request's pictures may take.
type Pace int

// The paces, each of which adds to the one before.
const (
	Moving   Pace = iota // the panes and a rough heat, with nothing large read back
	Still                // the exact heat
	Measured             // error and cracks
)

// Subject is what the pictures are of.
type Subject struct {
	Scene  *scenes.Scene
	Camera geom.Orbit
	Size   image.Point
	// LODSize, if it is set, is the size of picture that levels and errors are for.
	LODSize image.Point

	Show                          gpu.Show
	Wireframe, ControlNet, Cracks bool
	FrozenLOD                     *geom.Orbit // the camera that levels follow, if it is not Camera
	Pick                          *r3.Vec     // a point on the primitive to light up
	LineScale                     float64

	Heat      string  // "" for none
	HeatLimit float64 // 0 is automatic
	Probed    bool    // the geometry under each pixel is wanted
	Lenient   bool    // a method that fails costs only its own pane
}

// Request is pictures to make.
type Request struct {
	Subject
	Methods []lab.Method
	Pace    Pace
	// Hurried lets a moving picture go without anti-aliasing, if that is slow.
	Hurried bool
	// EveryFrame rules out a coarse picture, and one that is left unfinished while the camera moves.
	EveryFrame bool
	// Whole has only the last stage shown, and that is reached whatever newer request there is.
	Whole bool
	// CracksOnly leaves error unmeasured.
	CracksOnly bool
}

// SameAs reports whether two requests are for the same pictures, at whatever pace.
func (r *Request) SameAs(other *Request) bool {
	return r.Subject == other.Subject && r.methodNames() == other.methodNames()
}

func (r *Request) methodNames() string { return fmt.Sprint(r.Methods) }

// View is the camera's.
func (s *Subject) View() geom.View { return s.through(s.Camera, s.Size) }

func (s *Subject) through(camera geom.Orbit, size image.Point) geom.View {
	return camera.View(s.Scene.Model.Bounds, s.Scene.Up, size.X, size.Y)
}

// Pictures is what has been made of a request so far. It does not change once it is shown.
type Pictures struct {
	Request
	Reached Pace
	Coarse  bool // the panes are only a rough likeness of the model
	Panes   []Pane
	Heats   []Heat
	Remark  string   // on why the sides hardly differ, if they do
	Files   []string // that they come from
}

// Pane is one method's picture. What is not known yet is nil.
type Pane struct {
	Layer    *gpu.Layer
	Method   lab.Method
	Problem  error
	Result   *lab.Result // with an Image from Still on
	Measures *lab.Measures
	Seen     *lab.Seen
	Picked   *lab.Picked
}

// Heat has a Field from Still on.
type Heat struct {
	lab.Heat
	Layer *gpu.Layer
}

func (p *Pictures) layers() (layers []*gpu.Layer) {
	for _, pane := range p.Panes {
		layers = append(layers, pane.Layer)
	}
	for _, heat := range p.Heats {
		layers = append(layers, heat.Layer)
	}
	return slices.DeleteFunc(layers, func(layer *gpu.Layer) bool { return layer == nil })
}

// Copy returns pictures that hold the same layers, and that later stages leave alone.
func (p *Pictures) Copy() *Pictures {
	copied := *p
	copied.Panes = slices.Clone(p.Panes)
	copied.Heats = slices.Clone(p.Heats)
	for i, pane := range p.Panes {
		if pane.Result != nil {
			copied.Panes[i].Result = new(*pane.Result)
		}
	}
	for _, layer := range p.layers() {
		layer.Hold()
	}
	return &copied
}

// Release is called by whoever has shown the pictures, in their own context. Nil pictures hold nothing.
func (p *Pictures) Release(user *gpu.Context) {
	if p == nil {
		return
	}
	for _, layer := range p.layers() {
		layer.Release(user)
	}
}
