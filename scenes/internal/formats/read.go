// Package formats reads and writes model files. A file is recognised by its content.
package formats

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/material"
)

// Limits on a model file, set well above the size of real ones.
const (
	MaxFileSize  = 2 << 30
	MaxTriangles = 20_000_000
	MaxPatches   = 300_000
	maxMagnitude = 1e30 // of a coordinate, so that its products stay finite
)

// Options are the reader's choices.
type Options struct {
	CreaseAngle  float64 // degrees; 0 to choose one that suits the mesh
	AllowOutside bool
	Progress     func(done, total int)
}

// Model is what a file holds: patches or a mesh.
type Model struct {
	Format     string
	Patches    []geom.Patch
	Degrees    []string // of the patches as the file has them, such as "3,3"
	Mesh       *geom.Mesh
	Polygons   [][]uint32           // each face's vertices, or nil if all are triangles
	Appearance *material.Appearance // of the mesh, or nil
	Objects    []string             // the objects' names, indexed by geom.Part.Object, or nil
	Up         r3.Vec               // the format's usual up axis
	SureOfUp   bool
	// TowardsCamera is from the model to the file's own camera, or zero.
	TowardsCamera r3.Vec
	Files         []string // the other files that the model refers to
	Warnings      []string
}

// reader holds the state that all formats share while one file is read, and the model so far.
type reader struct {
	Model
	Options
	ctx    context.Context
	folder folder
	nets   []net
	mesh   meshBuilder

	fillLibrary func(*libraryBuilder) // loads the file's materials; nil if it has none
	converted   bool                  // assimp has already converted this file, so it is not run again
}

var zUp = r3.Vec{Z: 1}

// Read reads the content of the file at path.
func Read(ctx context.Context, path string, data []byte, options Options) (*Model, error) {
	r := &reader{ctx: ctx, Options: options, folder: folder{model: path, allowOutside: options.AllowOutside}}
	r.Up = zUp
	err := r.parse(data)
	if err == nil {
		err = r.finish()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	model := r.Model // a copy, which lets the reader's buffers go
	model.Files = r.folder.files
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

	r.Appearance = r.appearance()
	r.Objects = r.mesh.objects
	colours := r.mesh.cornerColours()
	r.Mesh = r.buildMesh()
	r.Mesh.Parts = r.mesh.parts()
	r.Mesh.Colours = colours
	r.Polygons = r.mesh.faces(r.Mesh.Indices)
	for t := range r.Mesh.Triangles() {
		if r3.Triangle(r.Mesh.Corners(t)).Normal() != (r3.Vec{}) {
			return nil
		}
	}
	triangles := r.Mesh.Triangles()
	return fmt.Errorf("this %s file has no surface: none of its %d triangles has any area", r.Format, triangles)
}

// buildMesh joins the triangles, and gives them the normals that they lack.
func (r *reader) buildMesh() *geom.Mesh {
	m := &r.mesh
	m.joinNeighbours()
	if bad := m.dropBadNormals(); bad > 0 {
		r.warn(fmt.Sprintf("normals that are zero or NaN are made afresh (at %d of %d corners)", bad, len(m.corners)))
	}
	if bad := m.zeroBadUVs(); bad > 0 {
		r.warn(fmt.Sprintf("UVs that are NaN, infinite or above 1e30 are taken as 0 (%d of %d)", bad, len(m.uvs)))
	}

	creaseAngle := cmp.Or(r.CreaseAngle, usualCrease)
	if m.analyseEdges(strings.HasSuffix(r.Format, "STL")) && r.CreaseAngle == 0 {
		creaseAngle = machinedCrease
		r.warn("it looks like a CAD part, so edges over 30° are kept hard; --crease-angle 60 would round them")
	}
	m.makeNormals(creaseAngle)
	return m.indexedMesh()
}

// mostWarnings keeps a file that is wrong all through from filling the screen.
const mostWarnings = 20

func (r *reader) warn(warning string) {
	if len(r.Warnings) < mostWarnings && !slices.Contains(r.Warnings, warning) {
		r.Warnings = append(r.Warnings, warning)
	}
}

// progressInterval is how many lines or items pass between reports.
const progressInterval = 1 << 16

// progress returns an error once the reading is cancelled.
func (r *reader) progress(done, total int) error {
	if r.Progress != nil {
		r.Progress(done, total)
	}
	return r.ctx.Err()
}

// isInRange reports whether a point is finite and within maxMagnitude of the origin.
func isInRange(p r3.Vec) bool { return r3.Norm2(p) <= maxMagnitude*maxMagnitude }

func isUVInRange(uv r2.Vec) bool { return isInRange(r3.Vec{X: uv.X, Y: uv.Y}) }

var (
	errNotFinite = errors.New("a coordinate is NaN, infinite or above 1e30")
	errTruncated = errors.New("the file ends too soon")
)
