// Package formats reads and writes model files. A file is recognised by its content.
package formats

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Limits, above what people bring.
const (
	MaxFileSize  = 2 << 30
	MaxTriangles = 20_000_000
	MaxPatches   = 300_000
	maxMagnitude = 1e30 // of a coordinate, so that its products stay finite
)

// Options are the reader's choices.
type Options struct {
	CreaseAngle  float64 // degrees
	AllowOutside bool
	Progress     func(done, total int)
}

// Model is what a file holds: patches or a mesh.
type Model struct {
	Format   string
	Patches  []geom.Patch
	Degrees  []string // of the patches as the file has them, such as "3,3"
	Mesh     *geom.Mesh
	Polygons [][]uint32 // each face's vertices, or nil if all are triangles
	Up       r3.Vec     // what the format is known for
	SureOfUp bool
	Files    []string // others that it refers to
	Warnings []string
}

// reader is one file being read.
type reader struct {
	Model
	Options
	path string
	nets []net
	mesh meshBuilder
}

// Read reads the content of the file at path.
func Read(path string, data []byte, options Options) (*Model, error) {
	r := &reader{Options: options, path: path}
	r.Up = r3.Vec{Z: 1}
	err := r.parse(data)
	if err == nil {
		err = r.finish()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	model := r.Model // a copy, which lets the reader's buffers go
	for i, warning := range model.Warnings {
		model.Warnings[i] = path + ": " + warning
	}
	return &model, nil
}

func (r *reader) finish() error {
	if len(r.nets) > 0 {
		if len(r.mesh.corners) > 0 {
			r.warn(fmt.Sprintf("it has both patches and polygons; the %d triangles are left out", r.mesh.triangles()))
		}
		return r.makeBicubic()
	}
	if len(r.mesh.corners) == 0 {
		return fmt.Errorf("this %s file has no surface: no face and no patch", r.Format)
	}

	r.Mesh = r.mesh.build(r.CreaseAngle)
	r.Polygons = r.mesh.faces(r.Mesh.Indices)
	for t := range r.Mesh.Triangles() {
		if r3.Triangle(r.Mesh.Corners(t)).Normal() != (r3.Vec{}) {
			return nil
		}
	}
	triangles := r.Mesh.Triangles()
	return fmt.Errorf("this %s file has no surface: none of its %d triangles has any area", r.Format, triangles)
}

func (r *reader) warn(warning string) { r.Warnings = append(r.Warnings, warning) }

// progressInterval is how many lines or items pass between reports.
const progressInterval = 1 << 16

func (r *reader) progress(done, total int) {
	if r.Progress != nil {
		r.Progress(done, total)
	}
}

func sane(p r3.Vec) bool { return r3.Norm2(p) <= maxMagnitude*maxMagnitude }

func saneUV(uv r2.Vec) bool { return sane(r3.Vec{X: uv.X, Y: uv.Y}) }

var (
	errNotFinite = errors.New("a coordinate is NaN, infinite or above 1e30")
	errTruncated = errors.New("the file ends too soon")
)
