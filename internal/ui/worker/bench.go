package worker

import (
	"fmt"
	"image"
	"slices"
	"time"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/lab"
	"tesslab/n64"
	"tesslab/scenes"
)

// bench is what a studio keeps from one piece of work to the next.
type bench struct {
	lab       *lab.Lab
	context   *gpu.Context
	asideTurn chan struct{}

	coarse     coarseModel
	net        controlNet
	heatRow    *gpu.Layer // the colours of a rough heat
	heatLimits map[string]float64

	known     knowledge
	lastShown framing
}

func newBench(l *lab.Lab) *bench {
	return &bench{lab: l, asideTurn: make(chan struct{}, 1), heatLimits: map[string]float64{}}
}

// Forget has changed files read again.
func (w *Work) Forget() {
	w.lab.Forget()
	w.known = knowledge{}
}

type coarseModel struct {
	of    *scenes.Model
	scene *scenes.Scene
	lab   *lab.Lab // another, so that the two models do not turn each other out
}

// framing is what makes a picture worse than a coarse one, if it is out of date.
type framing struct {
	model  *scenes.Model
	camera geom.Orbit
	size   image.Point
	panes  int
}

func (r *Request) framing() framing {
	return framing{model: r.Scene.Model, camera: r.Camera, size: r.Size, panes: len(r.Methods)}
}

// knowledge is what has been learnt of some methods on a scene, and holds from any camera.
type knowledge struct {
	scene   *scenes.Scene
	methods string
	files   []string

	drawingTime time.Duration // with anti-aliasing; 0 if it is not known
	isHeavy     bool
	measures    []*lab.Measures // only their cracks
	picked      []*lab.Picked
	pickedFor   Subject
}

// learn makes known that of a request.
func (b *bench) learn(r *Request) {
	if b.known.scene == r.Scene && b.known.methods == r.methodNames() {
		return
	}
	// While a point or a slider is dragged, what was quick will be again.
	wasQuick := b.known.drawingTime > 0 && !b.known.isHeavy && r.Pace == Moving
	b.known = knowledge{
		scene:    r.Scene,
		methods:  r.methodNames(),
		files:    sourceFiles(r),
		isHeavy:  !wasQuick && looksHeavy(r),
		measures: make([]*lab.Measures, len(r.Methods)),
		picked:   make([]*lab.Picked, len(r.Methods)),
	}
}

func looksHeavy(r *Request) bool {
	const manyPrimitives = 3000
	model := r.Scene.Model
	primitives := len(model.Patches)
	if model.Mesh != nil {
		primitives = model.Mesh.Triangles()
	}
	prepares := func(method lab.Method) bool { return method.Reduction() > 0 || method.Value("displace") == "bake" }
	return primitives > manyPrimitives || slices.ContainsFunc(r.Methods, prepares)
}

// sourceFiles returns the files that the pictures come from.
func sourceFiles(r *Request) []string {
	files := append(slices.Clone(r.Scene.Files), r.Scene.HeightMap.Path, r.Scene.Texture.Path)
	for _, method := range r.Methods {
		path := method.Value("ucode")
		if path == "" || slices.Contains(n64.Names(), path) {
			continue
		}
		files = append(files, path)
		if microcode, err := n64.Load(path); err == nil {
			files = append(files, microcode.Files...)
		}
	}
	return slices.DeleteFunc(files, func(path string) bool { return path == "" })
}

// remarkOn says why two sides look the same, and what would tell them apart.
func remarkOn(a, b *Pane) string {
	const start = "A and B hardly differ: "
	names := fmt.Sprint(min(a.Method.Name, b.Method.Name), " ", max(a.Method.Name, b.Method.Name))
	isUncut := func(p *Pane) bool { return p.Method.Has("level") && p.Method.Number("level") == 1 }
	pixels := a.Result.Look.View.Width * a.Result.Look.View.Height
	switch {
	case a.Method.String() == b.Method.String():
		return start + "they are the same method. Press B for another."
	case isUncut(a) && isUncut(b):
		return start + "at level 1 nothing is curved. Zoom in and press ], or set reduce."
	case names == "pn pn-aen" && a.Measures.Cracks == nil && b.Measures.Cracks == nil:
		return start + "pn and pn-aen part only at hard edges, and here are none. Try flat as A, or the barrel."
	case min(a.Result.Triangles, b.Result.Triangles) > pixels/4:
		return start + "their triangles are as small as pixels. Zoom in, or press [ for a lower level."
	}
	return start + "both are within a pixel of one shape. Zoom in, or press H for the depth heatmap."
}
