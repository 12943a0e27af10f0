package lab

import (
	"errors"
	"fmt"
	"slices"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/n64"
)

// detailKeys are the options that choose the level, in the order of gpu's rules.
var detailKeys = []string{gpu.Uniform: "level", gpu.ByLength: "lod", gpu.ByError: "error"}

var spacings = []string{gpu.Equal: "equal", gpu.FractionalOdd: "odd", gpu.FractionalEven: "even"}

// defaultLevel gives every method the N64's grid.
const defaultLevel = n64.Level

func glOptions(displaceWords ...string) []Option {
	return []Option{
		{Key: "level", Help: "segments along every edge", Default: fmt.Sprint(defaultLevel), Min: 1, Max: 64},
		{Key: "lod", Help: "pixels that a segment should span", Min: 0.25, Max: 10000},
		{Key: "error", Help: "pixels of error allowed", Min: 0.001, Max: 10000},
		{Key: "spacing", Help: "how segments are spread", Default: "equal", Words: spacings},
		{Key: "cull", Help: "drop patches out of view", Default: "on", Words: []string{"on", "off"}},
		{
			Key: "displace", Help: "the height map's span, in bounding radii", Default: "0",
			Words: displaceWords, Min: -2, Max: 2,
		},
		{
			Key: "seams", Help: "who samples the map along a seam", Default: "dominant",
			Words: []string{"dominant", "naive"},
		},
		{Key: "mip", Help: "the height map's mip level", Default: "auto", Words: []string{"auto"}, Max: 16},
	}
}

var (
	baseOption = Option{
		Key: "base", Help: "quads along a patch in the base mesh", Default: "2", Min: 1, Max: 256, Whole: true,
	}
	normalsOption = Option{
		Key: "normals", Help: "how normals are blended", Default: "linear", Words: []string{"linear", "quadratic"},
	}

	bezierOptions   = glOptions()
	triangleOptions = append(glOptions("bake"), baseOption)
	pnOptions       = append(glOptions("bake"), baseOption, normalsOption)
)

func planBezier(m *model, method Method, _ geom.View) (drawPlan, error) {
	input, err := m.inputs.get("patches", func() (*glInput, error) {
		return &glInput{patches: m.surface(), seams: m.patchSeams}, nil
	})
	if err != nil {
		return drawPlan{}, err
	}
	plan := m.planOnPatches(input)
	plan.applyGLOptions(m, method)
	return plan, nil
}

func planTriangles(technique geom.Technique) planner {
	return func(m *model, method Method, _ geom.View) (drawPlan, error) {
		planBase := planOnMesh
		if m.Mesh == nil {
			planBase = planOnCutPatches
		}
		plan, err := planBase(m, method, technique)
		if err != nil {
			return drawPlan{}, err
		}
		plan.tessellator.Technique = technique
		plan.tessellator.QuadraticNormals = method.Value("normals") == "quadratic"
		plan.applyGLOptions(m, method)
		return plan, nil
	}
}

func planOnCutPatches(m *model, method Method, technique geom.Technique) (drawPlan, error) {
	input, err := m.baseInput(int(method.Number("base")), technique, method.Value("displace") == "bake")
	return m.planOnPatches(input), err
}

func planOnMesh(m *model, method Method, technique geom.Technique) (drawPlan, error) {
	if method.Value("displace") == "bake" {
		return drawPlan{}, errors.New("displace=bake needs patches to bake from, and this model is a mesh")
	}
	input, err := m.inputs.get("mesh", func() (*glInput, error) {
		return meshInput(m.mesh(), geom.Source.OnPatch), nil
	})
	plan := drawPlan{glInput: input, truth: m.limitSurfaces[technique]}
	if method.Has("base") {
		plan.warn("base= does nothing here: the model is a mesh already")
	}
	return plan, err
}

// applyGLOptions adds the options that all GL methods share.
func (p *drawPlan) applyGLOptions(m *model, method Method) {
	t := &p.tessellator
	t.Rule = gpu.Uniform
	if given := slices.IndexFunc(detailKeys, method.Has); given >= 0 {
		t.Rule = gpu.Rule(given)
	}
	t.Detail = method.Number(detailKeys[t.Rule])
	t.Spacing = gpu.Spacing(slices.Index(spacings, method.Value("spacing")))
	t.Cull = method.Value("cull") == "on"
	t.Displacement = gpu.Displacement{
		NaiveSeams: method.Value("seams") == "naive",
		FixedMip:   method.Value("mip") != "auto",
		Mip:        method.Number("mip"),
	}

	if amount := method.Number("displace"); amount != 0 {
		t.Displacement.Amount = amount * m.Bounds.Radius * m.outwards()
		if m.Mesh != nil && m.Mesh.UVs == nil {
			axis := thinnestProjection(geom.Bounds(m.Mesh.Positions)).axis
			p.warn("the mesh has no UVs, so the height map is projected along " + axis)
		}
	}
	if t.Rule == gpu.ByError && method.Value("displace") != "0" {
		p.warn("error= bounds the surface before it is displaced; lod= follows displacement better")
	}
}
