package lab

import (
	"fmt"
	"time"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/n64"
	"tesslab/scenes"
)

// Result is a method on a scene, under one look.
type Result struct {
	Scene       *scenes.Scene
	Method      Method
	Look        Look
	N64         *n64.Result  // if the RSP made it
	RDP         *n64.Picture // if that drew it
	Cost        *geom.Cost   // if one of the article's algorithms did
	Bytes       int          // that the method must store
	Patches     int          // that it starts from, if it is a patch method
	Warnings    []string
	Yardstick   Yardstick
	gpu.Picture // set by Draw

	lab *Lab
}

// Prepare does the work that needs no GL.
func (l *Lab) Prepare(scene *scenes.Scene, method Method, look Look) (*Result, error) {
	plan, err := l.plan(scene, method, look.lod())
	if err != nil {
		return nil, err
	}
	if look.Show == gpu.ShowMaterial {
		plan.warnings = append(plan.warnings, lookWarnings(scene, plan.model)...)
	}
	r := &Result{
		Scene:     scene,
		Method:    method,
		Look:      look,
		N64:       plan.n64,
		Cost:      plan.cost,
		Bytes:     plan.bytes,
		Patches:   plan.patchCount,
		Warnings:  plan.warnings,
		Yardstick: plan.yardstick,
		lab:       l,
	}
	return r, failed(scene, method, r.runRDP(&plan))
}

// Run is Prepare and Draw.
func (l *Lab) Run(scene *scenes.Scene, method Method, look Look) (*Result, error) {
	r, err := l.Prepare(scene, method, look)
	if err != nil {
		return nil, err
	}
	return r, r.Draw()
}

// plan plans again, which is cheap, as the lab may have let go of this result's geometry.
func (r *Result) plan() (drawPlan, error) { return r.lab.plan(r.Scene, r.Method, r.Look.lod()) }

// onGL calls use with the result uploaded. The stage names that in reports of progress.
func (r *Result) onGL(stage string, use func(drawPlan, gpu.Drawing) error) error {
	plan, err := r.plan()
	if err != nil {
		return err
	}
	if _, err := r.lab.GL(); err != nil {
		return err
	}
	r.lab.context.OnProgress(func(done, total int) { r.lab.report(stage+" "+r.Method.String(), done, total) })
	defer r.lab.context.OnProgress(nil)
	drawing, err := r.lab.upload(r.Scene, plan, r.Look.lod())
	if err == nil && r.Look.Show == gpu.ShowMaterial {
		err = r.lab.paint(r.Scene, plan, &drawing)
	}
	if err == nil {
		err = use(plan, drawing)
	}
	return failed(r.Scene, r.Method, err)
}

// Retime draws again, to time it without the driver's first compile, unless that was a small part of it.
func (r *Result) Retime() error {
	const longerThanAnyCompile = 750 * time.Millisecond
	if r.Time > longerThanAnyCompile {
		return nil
	}
	return r.Draw()
}

// Draw takes the picture.
func (r *Result) Draw() error {
	if r.RDP != nil && len(r.Look.Lines) == 0 {
		r.Picture = r.rdpPicture()
		return nil
	}
	return r.onGL("drawing", func(_ drawPlan, drawing gpu.Drawing) (err error) {
		r.Picture, err = r.lab.context.Draw(drawing, r.shot())
		return err
	})
}

// DrawLayer takes the picture and leaves it on the GPU. The caller holds the layer.
func (r *Result) DrawLayer() (layer *gpu.Layer, err error) {
	err = r.onGL("drawing", func(_ drawPlan, drawing gpu.Drawing) (err error) {
		r.Picture, layer, err = r.lab.context.DrawLayer(drawing, r.shot())
		return err
	})
	return layer, err
}

// CheckLevels adds a warning if the driver's top level falls short of what the method asks for.
func (r *Result) CheckLevels() error {
	if r.N64 != nil || !r.Method.Has("error") && !r.Method.Has("lod") {
		return nil
	}
	return r.onGL("checking the levels of", func(_ drawPlan, drawing gpu.Drawing) error {
		short, err := r.lab.context.TooFine(drawing)
		if short > 0 {
			const form = "%s cannot be reached on %d primitives: they need more than the driver's top level, %d"
			r.Warnings = append(r.Warnings, fmt.Sprintf(form, r.Method, short, r.lab.context.Driver().MaxLevel))
		}
		return err
	})
}
