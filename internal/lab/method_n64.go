package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/n64"
	"tesslab/rspemu"
	"tesslab/scenes"
)

var n64Options = append([]Option{
	{Key: "ucode", Help: "the microcode", Default: "article", Words: n64.Names(), Extension: ".s"},
	{
		Key: "lod", Help: "a console's pixels that a segment should span", Default: "off",
		Words: []string{"off"}, Min: 0.25, Max: 10000,
	},
	{
		Key: "scale", Help: "fixed-point units for each of the model's", Default: "auto",
		Words: []string{"auto"}, Min: 1e-12, Max: 1e12,
	},
	{Key: "dma", Help: "the speed of DMA: ideal, or a console's", Default: "ideal", Words: rspemu.DMANames()},
	{
		Key: "look", Help: "clean, GL's likeness of a console, or the RDP's own pixels", Default: "clean",
		Words: []string{"clean", "console", "rdp"},
	},
	{Key: "sides", Help: "which sides the console draws", Default: "front", Words: []string{"front", "both"}},
}, baseOptions...)

var errFixedGrid = errors.New("lod needs ucode=draw, as the other microcodes make 9×9 vertices for every patch")

// MakesOnlyPositions reports whether the method runs one of our microcodes that take no camera.
func (m Method) MakesOnlyPositions() bool {
	return slices.Contains(n64.BuiltinNames(), m.Value("ucode"))
}

// n64Job is a microcode, with the model to run it on and the fixed-point scale.
type n64Job struct {
	*n64.Microcode
	model *model
	scale float64
}

func newN64Job(m *model, method Method) (n64Job, error) {
	microcode, loadErr := m.inputs.microcode(method.Value("ucode"))
	dma, dmaErr := rspemu.ParseDMA(method.Value("dma"))
	switch err := cmp.Or(loadErr, dmaErr); {
	case err != nil:
		return n64Job{}, err
	case !microcode.Draws() && method.Number("lod") > 0:
		return n64Job{}, errFixedGrid
	}
	if culls := microcode.Draws() || method.Value("look") == "rdp"; culls && method.Value("sides") == "front" {
		m = m.facingAlike()
	}
	return n64Job{Microcode: microcode.WithDMA(dma), model: m, scale: method.Number("scale")}, nil
}

func planN64(_ context.Context, m *model, method Method, view geom.View) (drawPlan, error) {
	job, err := newN64Job(m, method)
	if err != nil {
		return drawPlan{}, err
	}
	m = job.model
	var shot n64.Shot
	stored := m.patchStorage(fixedPointBytes)
	if job.Draws() {
		shot = consoleShot(m, method, view)
		stored.bytes = n64.RecordBytes * m.patchCount()
	}
	key := fmt.Sprint("n64 ", job.Name, " ", job.scale, " ", method.Value("dma"), shot)
	input, err := m.input(key, func() (*glInput, error) { return job.run(shot) })
	if err != nil {
		return drawPlan{}, err
	}
	plan := m.planOnPatches(input)
	plan.model = m
	plan.storage = stored
	plan.warnings = slices.Clone(input.n64.Warnings)
	return plan, nil
}

func (j n64Job) run(shot n64.Shot) (*glInput, error) {
	m := j.model
	if !FitsN64(m.patchCount()) {
		return nil, gpu.ErrTooManyTriangles
	}
	err := checkMemoryForGrid(GridTriangles(m.patchCount(), n64.Level))
	input := &glInput{seams: m.patchSeams}
	switch {
	case err != nil:
	case j.Draws():
		input.n64, err = j.Draw(m.surface(), j.scale, shot)
	default:
		input.level = n64.Level
		input.n64, err = j.Tessellate(m.surface(), j.scale)
	}
	if err != nil {
		return nil, err
	}
	input.finished = &input.n64.Tessellation
	return input, nil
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
func Task(ctx context.Context, scene *scenes.Scene, method Method) (*n64.Task, error) {
	if method.Name != "n64" {
		return nil, fmt.Errorf("%s does not run on the RSP; n64 does", method)
	}
	m, err := new(Lab).modelFor(ctx, scene, method)
	if err != nil {
		return nil, err
	}
	job, err := newN64Job(m, method)
	if err != nil {
		return nil, err
	}
	surface := job.model.surface()
	if !job.Draws() {
		return job.NewTask(surface.Patches, job.Place(surface.Patches, job.scale)), nil
	}
	r := &Result{Scene: scene, Method: method}
	return job.NewDrawTask(surface, job.scale, r.litShot(job.model, DefaultView(scene, scene.Size).View))
}

// FitsN64 reports whether so many patches or triangles stay within the limit on triangles out.
func FitsN64(primitives int) bool { return GridTriangles(primitives, n64.Level) <= gpu.MaxTriangles }
