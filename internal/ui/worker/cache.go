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

// cache is what a worker keeps from one piece of work to the next.
type cache struct {
	lab            *lab.Lab
	gl             *gpu.Context
	backgroundSlot chan struct{} // A semaphore, held while inBackground's work runs.

	preview    previewModel
	net        controlNet
	heatRow    *gpu.Layer // The colour map of the quick heatmap, as one row of pixels.
	heatLimits map[string]float64

	stats     methodStats
	lastShown viewKey
}

func newCache(l *lab.Lab) *cache {
	return &cache{lab: l, backgroundSlot: make(chan struct{}, 1), heatLimits: map[string]float64{}}
}

// Forget drops what is cached, so that changed files are read again.
func (j *Job) Forget() {
	j.lab.Forget()
	j.stats = methodStats{}
}

// previewModel is the simplified stand-in that is shown while a slow model is drawn.
type previewModel struct {
	of    *scenes.Model
	scene *scenes.Scene
	lab   *lab.Lab // A lab caches one model, so the preview needs a lab of its own.
}

// viewKey identifies a view. When it changes, a preview is better than the last picture.
type viewKey struct {
	model  *scenes.Model
	camera geom.Orbit
	size   image.Point
	panes  int
}

func (r *Request) viewKey() viewKey {
	return viewKey{model: r.Scene.Model, camera: r.Camera, size: r.Size, panes: len(r.Methods)}
}

// methodStats is what is known about the current methods on the current scene, whatever the camera.
type methodStats struct {
	scene   *scenes.Scene
	methods string
	files   []string

	drawingTime time.Duration // The time with anti-aliasing, or 0 if it is not known yet.
	isHeavy     bool
	measures    []*lab.Measures // Only the cracks are kept.
	picked      []*lab.Picked
	pickedFor   Params
}

// trackMethods resets the stats if a request has another scene or other methods.
func (c *cache) trackMethods(r *Request) {
	if c.stats.scene == r.Scene && c.stats.methods == r.methodNames() {
		return
	}
	// While a point or a slider is dragged, a scene that was quick to draw will be quick again.
	wasQuick := c.stats.drawingTime > 0 && !c.stats.isHeavy && r.Quality == Moving
	c.stats = methodStats{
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
	pixels := a.Result.Settings.View.Width * a.Result.Settings.View.Height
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
