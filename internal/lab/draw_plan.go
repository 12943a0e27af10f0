package lab

import (
	"tesslab/compare"
	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/scenes"
)

// drawPlan is what a method makes of a model: what to give GL, and how to tessellate and judge it.
type drawPlan struct {
	*glInput
	tessellator gpu.Tessellator
	consoleLook bool
	cost        *geom.Cost
	truth       func() *compare.Surface
	warnings    []string
}

func (p *drawPlan) warn(warning string) { p.warnings = append(p.warnings, warning) }

// planner is the heart of a method. It is called for every frame, so what is costly goes in the model's inputs.
type planner func(*model, Method, geom.View) (drawPlan, error)

func (l *Lab) plan(scene *scenes.Scene, method Method, view geom.View) (drawPlan, error) {
	plan, err := method.plan(l.modelOf(scene), method, view)
	return plan, failed(scene, method, err)
}

// upload gives the open context what a plan needs.
func (l *Lab) upload(scene *scenes.Scene, plan drawPlan, lod geom.View) (gpu.Drawing, error) {
	if err := plan.upload(l.context, scene.Model.Bounds); err != nil {
		return gpu.Drawing{}, err
	}
	drawing := gpu.Drawing{Geometry: plan.geometry, Tessellator: plan.tessellator, LOD: lod}
	displacement := &drawing.Tessellator.Displacement
	if displacement.Amount == 0 {
		displacement.Map = plan.baked
		return drawing, nil
	}

	heights, err := l.uploadHeights(scene.HeightMap.Data())
	if err != nil {
		return gpu.Drawing{}, err
	}
	displacement.Map = heights
	displacement.MidLevel = scene.HeightMap.MidLevel
	displacement.Tiling = scene.HeightMap.Tiling
	return drawing, nil
}
