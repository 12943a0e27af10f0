package lab

import (
	"fmt"
	"slices"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/n64"
	"tesslab/rspemu"
	"tesslab/scenes"
)

var n64Options = []Option{
	{Key: "ucode", Help: "the microcode", Default: "article", Words: n64.BuiltinNames(), Extension: ".s"},
	{
		Key: "scale", Help: "fixed-point units for each of the model's", Default: "auto",
		Words: []string{"auto"}, Min: 1e-12, Max: 1e12,
	},
	{Key: "dma", Help: "the speed of DMA: ideal, or a console's", Default: "ideal", Words: rspemu.DMANames()},
	{
		Key: "look", Help: "clean, or as the console would show it", Default: "clean",
		Words: []string{"clean", "console"},
	},
	ReduceOption,
}

func planN64(m *model, method Method, _ geom.View) (drawPlan, error) {
	key := fmt.Sprintf("n64 %s %s %s", method.Value("ucode"), method.Value("scale"), method.Value("dma"))
	input, err := m.input(key, func() (*glInput, error) { return runMicrocode(m, method) })
	if err != nil {
		return drawPlan{}, err
	}
	plan := m.planOnPatches(input)
	plan.bytes = patchBytes(m.surface(), fixedPointBytes)
	plan.consoleLook = method.Value("look") == "console"
	plan.warnings = slices.Clone(input.n64.Warnings)
	return plan, nil
}

func microcodeOf(method Method) (*n64.Microcode, error) {
	microcode, err := n64.Load(method.Value("ucode"))
	if err != nil {
		return nil, err
	}
	model, err := rspemu.ParseDMA(method.Value("dma"))
	return microcode.WithDMA(model), err
}

func runMicrocode(m *model, method Method) (*glInput, error) {
	if !FitsN64(m.patchCount()) {
		return nil, gpu.ErrTooManyTriangles
	}
	if err := checkRoomForGrid(gridTriangles(m.patchCount(), n64.Level)); err != nil {
		return nil, err
	}
	microcode, err := microcodeOf(method)
	if err != nil {
		return nil, err
	}
	result, err := microcode.Tessellate(m.surface(), method.Number("scale"))
	if err != nil {
		return nil, err
	}
	return &glInput{finished: &result.Tessellation, level: n64.Level, n64: result, seams: m.patchSeams}, nil
}

// Patches returns what the patch methods work on: the scene's patches, its cage's, or its mesh's PN-AEN surface.
func Patches(scene *scenes.Scene) ([]geom.Patch, error) {
	m, err := newSceneModel(scene)
	if err != nil {
		return nil, err
	}
	return m.surface().Patches, nil
}

// Task returns a scene's first RSP task, loaded and not yet run.
func Task(scene *scenes.Scene, method Method) (*n64.Task, error) {
	if method.Name != "n64" {
		return nil, fmt.Errorf("%s does not run on the RSP; n64 does", method)
	}
	microcode, err := microcodeOf(method)
	if err != nil {
		return nil, err
	}
	m, err := new(Lab).modelFor(scene, method)
	if err != nil {
		return nil, err
	}
	patches := m.surface().Patches
	return microcode.NewTask(patches, microcode.Place(patches, method.Number("scale"))), nil
}

// FitsN64 reports whether so many patches or triangles stay within the limit on triangles out.
func FitsN64(primitives int) bool { return gridTriangles(primitives, n64.Level) <= gpu.MaxTriangles }

// CycleCaveat goes wherever cycles are shown.
const CycleCaveat = "RSP cycles come from a model that has not been checked on a console"
