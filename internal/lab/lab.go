// Package lab is the one path that everything takes: a scene and a method give a result.
package lab

import (
	"fmt"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/scenes"
)

// Lab runs methods. It belongs to one goroutine, like the GL context that it uses.
// The zero Lab opens a context of its own when it first needs one.
type Lab struct {
	context     *gpu.Context
	ownsContext bool
	model       *model
	heights     *geom.HeightMap
	heightsOnGL *gpu.Map
}

// In returns a lab that works in an open context.
func In(context *gpu.Context) *Lab { return &Lab{context: context} }

// GL returns the lab's context.
func (l *Lab) GL() (*gpu.Context, error) {
	if l.context != nil {
		return l.context, nil
	}
	context, err := gpu.Open()
	if err != nil {
		return nil, err
	}
	l.context = context
	l.ownsContext = true
	return context, nil
}

// Renderer names the driver, or is "" if nothing has needed GL.
func (l *Lab) Renderer() string {
	if l.context == nil {
		return ""
	}
	return l.context.Driver().Renderer
}

// Forget drops all that is kept, so that changed microcode files are read again.
func (l *Lab) Forget() {
	l.forgetModel()
	l.forgetHeights()
}

func (l *Lab) forgetModel() {
	if l.model != nil {
		l.model.inputs.release()
	}
	l.model = nil
}

func (l *Lab) forgetHeights() {
	if l.heightsOnGL != nil {
		l.heightsOnGL.Delete()
	}
	l.heights = nil
	l.heightsOnGL = nil
}

// Close frees what the lab made.
func (l *Lab) Close() {
	l.Forget()
	if l.ownsContext {
		l.context.Close()
	}
}

func (l *Lab) modelOf(scene *scenes.Scene) *model {
	if l.model == nil || l.model.Model != scene.Model {
		l.forgetModel()
		l.model = newModel(scene.Model)
	}
	return l.model
}

func (l *Lab) uploadHeights(heights *geom.HeightMap) (*gpu.Map, error) {
	if heights == l.heights {
		return l.heightsOnGL, nil
	}
	uploaded, err := l.context.UploadHeights(heights)
	if err != nil {
		return nil, err
	}
	l.forgetHeights()
	l.heights = heights
	l.heightsOnGL = uploaded
	return uploaded, nil
}

// failed says in an error, if there is one, what was being tried.
func failed(scene *scenes.Scene, method Method, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s with %s: %w", scene.Name, method, err)
}
