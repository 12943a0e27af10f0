package worker

import (
	"fmt"
	"image"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/lab"
	"tesslab/internal/ui/figure"
	"tesslab/scenes"
)

// Quality is how much time a request's pictures may take.
type Quality int

// The qualities, each of which adds to the one before.
const (
	Moving   Quality = iota // the panes and a rough heat, with nothing large read back
	Still                   // the exact heat
	Measured                // error and cracks
)

// Params is what the pictures are of.
type Params struct {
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

	Heat          string  // "" for none
	HeatLimit     float64 // 0 is automatic
	Probed        bool    // the geometry under each pixel is wanted
	IsolateErrors bool    // a method that fails costs only its own pane
}

// Request is pictures to make.
type Request struct {
	Params
	Methods []lab.Method
	Quality Quality
	// AllowDraft lets a moving picture go without anti-aliasing, if that is slow.
	AllowDraft bool
	// EveryFrame rules out a preview, and one that is left unfinished while the camera moves.
	EveryFrame bool
	// FinalOnly has only the last stage shown, and that is reached whatever newer request there is.
	FinalOnly bool
	// CracksOnly leaves error unmeasured.
	CracksOnly bool
}

// SameAs reports whether two requests are for the same pictures, at whatever quality.
func (r *Request) SameAs(other *Request) bool {
	return r.Params == other.Params && r.methodNames() == other.methodNames()
}

func (r *Request) methodNames() string { return fmt.Sprint(r.Methods) }

// View is the camera's.
func (s *Params) View() geom.View { return s.through(s.Camera, s.Size) }

func (s *Params) through(camera geom.Orbit, size image.Point) geom.View {
	return camera.View(s.Scene.Model.Bounds, s.Scene.Up, size.X, size.Y)
}

// Pictures is what has been made of a request so far. It does not change once it is shown.
type Pictures struct {
	Request
	Reached   Quality
	IsPreview bool // the panes are only a rough likeness of the model
	Panes     []Pane
	Heats     []Heat
	Remark    string   // on why the sides hardly differ, if they do
	Files     []string // that they come from
}

// Pane is one method's picture. What is not stats yet is nil.
type Pane struct {
	Layer    *gpu.Layer
	Method   lab.Method
	Problem  error
	Result   *lab.Result // with an Image from Still on
	Measures *lab.Measures
	GBuffer  *lab.GBuffer
	Picked   *lab.Picked
}

// Heat has a Field from Still on.
type Heat struct {
	figure.Heat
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
