// Package lab runs a tessellation method on a scene, and draws and measures the result. The window, the commands and
// the screenshot tests all go through it.
package lab

import (
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/mesh/material"
	"tesslab/scenes"
)

// Lab runs methods. It belongs to one goroutine, like the GL context that it uses.
// The zero Lab opens a context of its own when it first needs one.
type Lab struct {
	// Progress, if not nil, hears how far long work has got. Such work ends when its context is cancelled.
	Progress func(stage string, done, total int)

	gl          *gpu.Context
	ownsGL      bool
	model       *model
	modelKey    modelKey
	heights     *geom.HeightMap
	heightsOnGL *gpu.Map
	truth       truthPicture
	textures    map[*material.Library]*gpu.Textures
}

// In returns a lab that works in an open context.
func In(gl *gpu.Context) *Lab { return &Lab{gl: gl} }

// GL returns the lab's context.
func (l *Lab) GL() (*gpu.Context, error) {
	if l.gl != nil {
		return l.gl, nil
	}
	gl, err := gpu.Open()
	if err != nil {
		return nil, err
	}
	l.gl = gl
	l.ownsGL = true
	return gl, nil
}

// Renderer names the driver, or is "" if nothing has needed GL.
func (l *Lab) Renderer() string {
	if l.gl == nil {
		return ""
	}
	return l.gl.Driver().Renderer
}

// Forget drops all that is kept, so that changed microcode files are read again.
func (l *Lab) Forget() {
	l.forgetModel()
	l.forgetHeights()
	l.forgetTextures()
}

func (l *Lab) forgetModel() {
	if l.model != nil {
		l.model.inputs.release()
	}
	l.model = nil
	l.truth = truthPicture{}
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
	if l.ownsGL {
		l.gl.Close()
	}
}

// modelKey is all of a scene that its model depends on.
type modelKey struct {
	model, reference *scenes.Model
	subdivision      bool
	up               r3.Vec
}

func (l *Lab) modelOf(scene *scenes.Scene) (*model, error) {
	key := modelKey{model: scene.Model, reference: scene.Reference.Model, subdivision: scene.Subdivision, up: scene.Up}
	if l.model != nil && l.modelKey == key {
		return l.model, nil
	}
	m, err := newSceneModel(scene)
	if err != nil {
		return nil, err
	}
	m.progress = l.report
	l.forgetModel()
	l.model = m
	l.modelKey = key
	return m, nil
}

func (l *Lab) report(stage string, done, total int) {
	if l.Progress != nil {
		l.Progress(stage, done, total)
	}
}

func (l *Lab) uploadHeights(heights *geom.HeightMap) (*gpu.Map, error) {
	if heights == l.heights {
		return l.heightsOnGL, nil
	}
	uploaded, err := l.gl.UploadHeights(heights)
	if err != nil {
		return nil, err
	}
	l.forgetHeights()
	l.heights = heights
	l.heightsOnGL = uploaded
	return uploaded, nil
}

// failed adds the scene and the method to an error. It returns nil for nil.
func failed(scene *scenes.Scene, method Method, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s with %s: %w", scene.Name, method, err)
}
