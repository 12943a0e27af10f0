package lab

import (
	"context"
	"fmt"
	"time"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/n64"
	"tesslab/scenes"
)

// Result is the outcome of running a method on a scene with some view settings: its picture and its cost.
type Result struct {
	Scene          *scenes.Scene
	Method         Method
	Settings       ViewSettings
	N64            *n64.Result  // Set if the RSP made the triangles.
	RDP            *n64.Picture // Set if the RDP drew the picture.
	Cost           *geom.Cost   // Set if a CPU algorithm made the triangles.
	Bytes          int          // The size of the data that the method must store.
	Patches        int          // The number of input patches, for a patch method.
	Warnings       []string
	ErrorReference ErrorReference
	gpu.Picture    // set by Draw

	lab *Lab
}

// Prepare does the work that needs no GL.
func (l *Lab) Prepare(ctx context.Context, scene *scenes.Scene, method Method, settings ViewSettings) (*Result, error) {
	plan, err := l.plan(ctx, scene, method, settings.lod())
	if err != nil {
		return nil, err
	}
	if settings.Show == gpu.ShowMaterial {
		plan.warnings = append(plan.warnings, appearanceWarnings(scene, plan.model)...)
	}
	r := &Result{
		Scene:          scene,
		Method:         method,
		Settings:       settings,
		N64:            plan.n64,
		Cost:           plan.cost,
		Bytes:          plan.bytes + plan.mapBytes,
		Patches:        plan.patchCount,
		Warnings:       plan.warnings,
		ErrorReference: plan.errorReference,
		lab:            l,
	}
	return r, failed(scene, method, r.runRDP(&plan))
}

// Run is Prepare and Draw.
func (l *Lab) Run(ctx context.Context, scene *scenes.Scene, method Method, settings ViewSettings) (*Result, error) {
	r, err := l.Prepare(ctx, scene, method, settings)
	if err != nil {
		return nil, err
	}
	return r, r.Draw(ctx)
}

// plan plans again, which is cheap, as the lab may have let go of this result's geometry.
func (r *Result) plan(ctx context.Context) (drawPlan, error) {
	return r.lab.plan(ctx, r.Scene, r.Method, r.Settings.lod())
}

// onGL uploads the result's geometry and calls use. stage names the work in progress reports.
func (r *Result) onGL(ctx context.Context, stage string, use func(drawPlan, gpu.Drawing) error) error {
	plan, err := r.plan(ctx)
	if err != nil {
		return err
	}
	if _, err := r.lab.GL(); err != nil {
		return err
	}
	r.lab.gl.OnProgress(func(done, total int) { r.lab.report(stage+" "+r.Method.String(), done, total) })
	defer r.lab.gl.OnProgress(nil)
	r.lab.gl.CancelWith(ctx)
	defer r.lab.gl.CancelWith(context.Background())
	drawing, err := r.lab.upload(r.Scene, plan, r.Settings.lod())
	if err == nil && r.Settings.Show == gpu.ShowMaterial {
		err = r.lab.paint(r.Scene, plan, &drawing)
	}
	if err == nil {
		err = use(plan, drawing)
	}
	return failed(r.Scene, r.Method, err)
}

// Retime draws again, so that Time leaves out shader compilation. It skips a draw so slow that this hardly matters.
func (r *Result) Retime(ctx context.Context) error {
	const longerThanAnyCompile = 750 * time.Millisecond
	if r.Time > longerThanAnyCompile {
		return nil
	}
	return r.Draw(ctx)
}

// Draw takes the picture.
func (r *Result) Draw(ctx context.Context) error {
	if r.RDP != nil && len(r.Settings.Lines) == 0 {
		r.Picture = r.rdpPicture()
		return nil
	}
	return r.onGL(ctx, "drawing", func(_ drawPlan, drawing gpu.Drawing) (err error) {
		r.Picture, err = r.lab.gl.Draw(drawing, r.shot())
		return err
	})
}

// DrawLayer takes the picture and leaves it on the GPU. The caller holds the layer.
func (r *Result) DrawLayer(ctx context.Context) (layer *gpu.Layer, err error) {
	err = r.onGL(ctx, "drawing", func(_ drawPlan, drawing gpu.Drawing) (err error) {
		r.Picture, layer, err = r.lab.gl.DrawLayer(drawing, r.shot())
		return err
	})
	return layer, err
}

// CheckLevels adds a warning if the driver's top level falls short of what the method asks for.
func (r *Result) CheckLevels(ctx context.Context) error {
	if r.N64 != nil || !r.Method.Has("error") && !r.Method.Has("lod") {
		return nil
	}
	return r.onGL(ctx, "checking the levels of", func(_ drawPlan, drawing gpu.Drawing) error {
		short, err := r.lab.gl.TooFine(drawing)
		if short > 0 {
			const form = "%s cannot be reached on %d primitives: they need more than the driver's top level, %d"
			r.Warnings = append(r.Warnings, fmt.Sprintf(form, r.Method, short, r.lab.gl.Driver().MaxLevel))
		}
		return err
	})
}

// Stored returns what the method starts from: a mesh or patches, and the other is nil.
func (r *Result) Stored(ctx context.Context) (*geom.Mesh, []geom.Patch, error) {
	plan, err := r.plan(ctx)
	switch {
	case err != nil:
		return nil, nil, err
	case plan.mesh != nil:
		return plan.mesh, nil, nil
	}
	return nil, plan.model.surface().Patches, nil
}
