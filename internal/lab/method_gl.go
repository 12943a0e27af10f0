package lab

import (
	"errors"
	"fmt"
	"slices"

	"tesslab/geom"
	"tesslab/gpu"
)

// detailKeys are the options that choose the level, in the order of gpu's rules.
var detailKeys = []string{gpu.Uniform: "level", gpu.ByLength: "lod", gpu.ByError: "error"}

var spacings = []string{gpu.Equal: "equal", gpu.FractionalOdd: "odd", gpu.FractionalEven: "even"}

func glOptions(displaceWords ...string) []Option {
	return []Option{
		{Key: "level", Help: "segments along every edge", Default: "8", Min: 1, Max: 64},
		{Key: "lod", Help: "pixels that a segment should span", Min: 0.25, Max: 10000},
		{Key: "error", Help: "pixels of error allowed", Min: 0.001, Max: 10000},
		{Key: "spacing", Help: "how segments are spread", Default: "equal", Words: spacings},
		{Key: "cull", Help: "drop patches out of view", Default: "on", Words: []string{"on", "off"}},
		{Key: "displace", Help: "the height map's span, in bounding radii", Default: "0", Words: displaceWords, Min: -2, Max: 2},
		{Key: "seams", Help: "who samples the map along a seam", Default: "dominant", Words: []string{"dominant", "naive"}},
		{Key: "mip", Help: "the height map's mip level", Default: "auto", Words: []string{"auto"}, Max: 16},
	}
}

var (
	bezierOptions   = glOptions()
	triangleOptions = append(glOptions("bake"), Option{Key: "base", Help: "quads along a patch in the base mesh", Default: "2", Min: 1, Max: 256, Whole: true})
	pnOptions       = slices.Concat(triangleOptions, []Option{{Key: "normals", Help: "how normals are blended", Default: "linear", Words: []string{"linear", "quadratic"}}})
)

func planBezier(m *model, method Method, _ geom.View) (plan, error) {
	input, err := m.input("patches", func() (*input, error) { return &input{patches: m.surface(), seams: m.patchSeams}, nil })
	return planGL(m, method, m.planOnPatches(input)), err
}

func planTriangles(technique geom.Technique) func(*model, Method, geom.View) (plan, error) {
	return func(m *model, method Method, _ geom.View) (p plan, err error) {
		p.tessellator = gpu.Tessellator{Technique: technique, QuadraticNormals: method.Value("normals") == "quadratic"}
		bake := method.Value("displace") == "bake"
		if m.Mesh == nil {
			p.input, err = m.baseInput(int(method.Number("base")), technique, bake)
			p.truth = m.truth(geom.PNAEN)
			return planGL(m, method, p), err
		}
		if bake {
			return plan{}, errors.New("displace=bake needs patches to bake from, and this model is a mesh")
		}
		if method.Has("base") {
			p.warnings = append(p.warnings, "base= does nothing here: the model is a mesh already")
		}
		p.input, err = m.input("mesh", func() (*input, error) { return meshInput(m.mesh(), geom.Source.OnPatch), nil })
		p.truth = m.truth(technique)
		return planGL(m, method, p), err
	}
}

// planGL adds the options that all GL methods share.
func planGL(m *model, method Method, p plan) plan {
	t := &p.tessellator
	t.Rule = gpu.Rule(max(slices.IndexFunc(detailKeys, method.Has), 0))
	t.Detail = method.Number(detailKeys[t.Rule])
	t.Spacing = gpu.Spacing(slices.Index(spacings, method.Value("spacing")))
	t.Cull = method.Value("cull") == "on"
	t.Displacement = gpu.Displacement{NaiveSeams: method.Value("seams") == "naive", FixedMip: method.Value("mip") != "auto", Mip: method.Number("mip")}
	if amount := method.Number("displace"); amount != 0 {
		t.Displacement.Amount = amount * m.Bounds.Radius * m.outwards()
		if m.Mesh != nil && m.Mesh.UVs == nil {
			p.warnings = append(p.warnings, fmt.Sprintf("the mesh has no UVs, so the height map is projected along %c", "XYZ"[thinnestAxis(m.Mesh)]))
		}
	}
	if t.Rule == gpu.ByError && method.Value("displace") != "0" {
		p.warnings = append(p.warnings, "error= bounds the surface before it is displaced; lod= follows displacement better")
	}
	return p
}
