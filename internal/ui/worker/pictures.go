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

// Quality is how complete a request's pictures must be. Higher qualities take longer.
type Quality int

// The qualities, each of which adds to the one before.
const (
	Moving   Quality = iota // The panes and a quick heatmap, with nothing large read back.
	Still                   // Adds the exact heatmap.
	Measured                // Adds the error and the cracks.
)

// Params is the scene, camera and display options of a request. Unlike a Request, it can be compared with ==.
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

// Request asks a worker to draw a scene with some methods.
type Request struct {
	Params
	Methods []lab.Method
	Quality Quality
	// AllowDraft lets a moving picture go without anti-aliasing, if that is slow.
	AllowDraft bool
	// EveryFrame forbids previews, and has each picture finished even while the camera moves.
	EveryFrame bool
	// FinalOnly shows only the fully measured pictures, and finishes them even if a newer request comes.
	FinalOnly bool
	// CracksOnly leaves error unmeasured.
	CracksOnly bool
}

// SameAs reports whether two requests are for the same pictures, at whatever quality.
func (r *Request) SameAs(other *Request) bool {
	return r.Params == other.Params && r.methodNames() == other.methodNames()
}

func (r *Request) methodNames() string { return fmt.Sprint(r.Methods) }

// View returns the camera's view at the pictures' size.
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
	Remark    string   // A hint for the user, such as why the sides hardly differ.
	Files     []string // The files that the pictures were made from.
}

// Pane is one method's picture and measurements. Fields that are not known yet are nil.
type Pane struct {
	Layer    *gpu.Layer
	Method   lab.Method
	Problem  error
	Result   *lab.Result // Its Image is set from the quality Still on.
	Measures *lab.Measures
	GBuffer  *lab.GBuffer
	Picked   *lab.Picked
}

// Heat is a heatmap and its layer on the GPU. Its Field is set from the quality Still on.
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

// Release gives up the pictures' layers. The caller passes the context that showed them. p may be nil.
func (p *Pictures) Release(user *gpu.Context) {
	if p == nil {
		return
	}
	for _, layer := range p.layers() {
		layer.Release(user)
	}
}
