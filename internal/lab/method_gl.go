package lab

import (
	"context"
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

// TrianglesPerSquaredLevel times the level squared is about how many triangles GL cuts one triangle into.
const TrianglesPerSquaredLevel = 1.5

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
			Words: []string{"dominant", "smooth", "naive"},
		},
		{Key: "mapping", Help: "how the height map is laid on", Default: "uv", Words: []string{"uv", "triplanar"}},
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

	bezierOptions   = slices.Concat(glOptions(), baseOptions)
	triangleOptions = slices.Concat(glOptions("bake"), []Option{shadeOption, mapOption, baseOption}, baseOptions)
	pnOptions       = slices.Concat(triangleOptions, []Option{normalsOption})
)

func planBezier(_ context.Context, m *model, method Method, _ geom.View) (drawPlan, error) {
	input, err := m.input("patches", func() (*glInput, error) {
		return &glInput{patches: m.surface(), seams: m.patchSeams}, nil
	})
	if err != nil {
		return drawPlan{}, err
	}
	plan := m.planOnPatches(input)
	plan.applyGLOptions(m, method)
	return plan, nil
}

func planTriangles(ctx context.Context, m *model, method Method, _ geom.View) (drawPlan, error) {
	input, err := m.triangleInput(ctx, method)
	if err != nil {
		return drawPlan{}, err
	}
	plan := drawPlan{glInput: input, errorReference: m.errorReference(method.technique, input.locate)}
	plan.tessellator.Technique = method.technique
	plan.tessellator.QuadraticNormals = method.Value("normals") == "quadratic"
	plan.applyGLOptions(m, method)
	plan.applyStorage(m, method)
	if (m.original.Mesh != nil || method.Reduction() > 0) && method.Has("base") {
		plan.warn("base= does nothing here: the model is a mesh already")
	}
	return plan, nil
}

// applyStorage applies a mesh's own map, if it has one, and counts the bytes of both.
func (p *drawPlan) applyStorage(m *model, method Method) {
	stored := p.mesh
	if m.Mesh != nil && p.heights == nil {
		stored = m.Mesh // UVs that withUVs generated do not count as stored.
	}
	isDisplaced := method.Number("displace") != 0 || method.Value("displace") == "bake"
	p.storage = meshStorage(stored, method.technique, isDisplaced)
	p.mapBytes = p.bakedBytes(isDisplaced)

	if p.heights != nil {
		p.applyBakedMap(method)
	} else if method.Has("map") {
		p.warn("map= does nothing here: it sizes what displace=bake or shade=bake takes from a given truth")
	}
}

func (m *model) triangleInput(ctx context.Context, method Method) (*glInput, error) {
	baked := method.Value("displace") == "bake"
	switch {
	case method.BakesNormals() && method.Number("displace") != 0:
		return nil, errTwoMaps
	case method.BakesNormals() || baked && (m.givenTruth != nil || m.Mesh != nil):
		return m.bakedInput(ctx, method, method.technique)
	case m.Mesh == nil:
		return m.baseInput(int(method.Number("base")), method.technique, baked)
	}
	return m.meshInput()
}

func (m *model) meshInput() (*glInput, error) {
	return m.input("mesh", func() (*glInput, error) { return meshInput(m.mesh(), geom.Source.OnPatch), nil })
}

// planPlainMesh draws the model's triangles as they are.
func (m *model) planPlainMesh(ctx context.Context, method Method) (drawPlan, error) {
	input, err := m.triangleInput(ctx, method)
	if err != nil {
		return drawPlan{}, err
	}
	plan := drawPlan{
		glInput:        input,
		tessellator:    gpu.Tessellator{Technique: geom.Flat, Detail: 1},
		errorReference: m.errorReference(geom.Flat, nil),
	}
	plan.applyStorage(m, method)
	return plan, nil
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
		NaiveSeams:  method.Value("seams") == "naive",
		SmoothSeams: method.Value("seams") == "smooth",
		FixedMip:    method.Value("mip") != "auto",
		Mip:         method.Number("mip"),
	}

	if amount := method.Number("displace"); amount != 0 {
		t.Displacement.Amount = amount * m.Bounds.Radius * m.outwards()
		p.applyMapping(m, method)
	}
	if t.Rule == gpu.ByError && method.Value("displace") != "0" {
		p.warn("error= bounds the surface before it is displaced; lod= follows displacement better")
	}
}
