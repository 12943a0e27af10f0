package lab

import (
	"context"
	"errors"
	"math"

	"tesslab/geom"
	"tesslab/internal/lab/truth"
	"tesslab/internal/mesh/fit"
	"tesslab/n64"
)

var errNothingToFit = errors.New("fit=on needs a truth to fit to, and this model is a mesh with none; " +
	howToGiveATruth)

// fitting is all of a method that a fit depends on. The zero fitting is none.
type fitting struct {
	isFitted, isPatches bool
	technique           geom.Technique
	level               int // 0 for the limit surface
	quads               int // along a patch, if the base is cut from patches
}

func fittingOf(method Method) fitting {
	f := fitting{isFitted: true, isPatches: method.takesPatches, technique: method.technique}
	isAdaptive := method.Has("lod") || method.Has("error")
	switch level := method.Number("level"); {
	case method.Name == "n64":
		f.level = n64.Level
	case f.technique == geom.Flat && !f.isPatches:
		f.level = 1
	case !isAdaptive && method.Value("displace") != "bake":
		f.level = int(math.Ceil(level))
	}
	if !f.isPatches && f.level > fit.FinestTriangleLevel || f.level > fit.FinestPatchLevel {
		f.level = 0
	}
	return f
}

// whyNoFit says why fit=on has nothing to do for a method, or is "".
func (m *model) whyNoFit(method Method) string {
	switch {
	case method.Reduction() > 0:
		return ""
	case method.Name == "exact":
		return "exact is the truth itself, unless it has reduce=N"
	case method.takesPatches && m.Mesh == nil:
		return "the model is patches already; with reduce=N, it fits N new ones"
	}
	return ""
}

// fittedFor returns the model fitted to its truth, as a method will draw it.
func (m *model) fittedFor(ctx context.Context, method Method) (*model, error) {
	key := derivation{of: m.shapeToReduce(method), most: method.Reduction(), fitting: fittingOf(method)}
	if key.most == 0 && m.Mesh == nil {
		key.quads = int(method.Number("base"))
	}
	switch {
	case key.most == 0 && m.Mesh != nil && m.givenTruth == nil:
		return nil, errNothingToFit
	case key.isPatches:
		return m.derive(key, func() (*model, error) { return m.fitPatches(ctx, key) })
	}
	return m.fittedMesh(ctx, key)
}

func (m *model) fitRequest(base *geom.Mesh, level int) fit.Request {
	target := m.truthOrOwnShape()
	return fit.Request{
		Base: base, Detailed: target.Mesh(), Tree: target.Tree(), Level: level, Progress: m.reporter("fitting"),
	}
}

func (m *model) fittedMesh(ctx context.Context, key derivation) (*model, error) {
	return m.derive(key, func() (*model, error) {
		start, err := m.startOfFit(ctx, key)
		if err != nil {
			return nil, err
		}
		mesh, err := fit.Mesh(ctx, m.fitRequest(start, key.level), key.technique, key.most)
		if err != nil {
			return nil, err
		}
		return m.approximation(key.of, mesh), nil
	})
}

// startOfFit is the model's own mesh if that is small enough. A simplified one leaves room for the fit to split the
// triangles that are far off.
func (m *model) startOfFit(ctx context.Context, key derivation) (*geom.Mesh, error) {
	const simplifiedShare = 0.8
	simplified := func(shape *truth.Truth) (*geom.Mesh, error) {
		reduced, err := m.reducedFrom(ctx, shape, int(max(simplifiedShare*float64(key.most), ReduceOption.Min)))
		if err != nil {
			return nil, err
		}
		return reduced.Mesh, nil
	}
	switch {
	case key.quads > 0:
		cut, err := m.cutBase(key.quads)
		if err != nil {
			return nil, err
		}
		return &cut.Mesh, nil
	case m.Mesh == nil || key.of != m.ownShape() || key.most > 0 && m.Mesh.Triangles() > key.most:
		return simplified(key.of)
	case m.isBetterRemade(key.most):
		mesh, err := simplified(m.givenTruth)
		if err != nil {
			return nil, err
		}
		// A model that was smooth must not gain edges that pn would crack at.
		if fit.HasHardEdges(m.Mesh) && m.cage == nil || !fit.HasHardEdges(mesh) {
			return &geom.Mesh{Positions: mesh.Positions, Normals: mesh.Normals, Indices: mesh.Indices}, nil
		}
	}
	if m.cage != nil {
		return m.cage.Shrunk(), nil
	}
	return m.Mesh, nil
}

// isBetterRemade is true of a mesh that would have to be split many times over, and has nothing but its shape to keep.
// The truth, simplified, has its edges along the detail, and so fits far better.
func (m *model) isBetterRemade(triangles int) bool {
	const manyTimes = 3
	isBare := m.Mesh.UVs == nil && m.Mesh.Parts == nil && m.Mesh.Colours == nil
	return isBare && m.givenTruth != nil && triangles > manyTimes*m.Mesh.Triangles()
}

func (m *model) fitPatches(ctx context.Context, key derivation) (*model, error) {
	base, faces, err := m.facesToFit(ctx, key)
	if err != nil {
		return nil, err
	}
	surface, err := fit.Patches(ctx, m.fitRequest(base.mesh(), key.level), faces)
	if err != nil {
		return nil, err
	}
	fitted := m.approximation(key.of, base.Mesh)
	fitted.fittedPatches = surface
	fitted.facingAlike = func() *model { return fitted }
	return fitted, nil
}

// facesToFit returns a cage's own faces if they are few enough. Otherwise it pairs the triangles of a mesh that is
// fitted first, as patches that start far off are apt to fold.
func (m *model) facesToFit(ctx context.Context, key derivation) (*model, fit.Faces, error) {
	if m.cage != nil {
		base := m.approximation(key.of, m.cage.Shrunk()).facingAlike()
		if faces := fit.PairTriangles(base.Mesh, m.Polygons); key.most == 0 || len(faces) <= key.most {
			return base, faces, nil
		}
	}

	const (
		trianglesPerPatch = 1.75 // as some find no partner
		margin            = 0.97
		mostTries         = 4
	)
	ofMesh := derivation{of: key.of, most: int(trianglesPerPatch * float64(key.most))}
	ofMesh.fitting = fitting{isFitted: true, technique: geom.PNAEN}
	for try := 1; ; try++ {
		base, err := m.fittedMesh(ctx, ofMesh)
		if err != nil {
			return nil, nil, err
		}
		base = base.facingAlike()
		faces := fit.PairTriangles(base.Mesh, nil)
		if key.most == 0 || len(faces) <= key.most || base.Mesh.Triangles() > ofMesh.most || try == mostTries {
			return base, faces, nil
		}
		ofMesh.most = max(int(margin*float64(ofMesh.most*key.most)/float64(len(faces))), key.most)
	}
}
