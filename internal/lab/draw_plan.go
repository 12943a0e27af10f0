package lab

import (
	"cmp"
	"context"
	"fmt"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/scenes"
)

// drawPlan is what a method makes of a model: what to give GL, and how to tessellate and judge it.
type drawPlan struct {
	*glInput
	model          *model // The model that glInput was made from.
	tessellator    gpu.Tessellator
	cost           *geom.Cost
	errorReference ErrorReference
	storage
	patchCount int
	warnings   []string
}

func (p *drawPlan) warn(warning string) { p.warnings = append(p.warnings, warning) }

// planner implements a method: it turns a model into a drawPlan. It is called for every frame, so it must cache
// costly work with model.input.
type planner func(context.Context, *model, Method, geom.View) (drawPlan, error)

func (l *Lab) plan(ctx context.Context, scene *scenes.Scene, method Method, view geom.View) (drawPlan, error) {
	if err := ctx.Err(); err != nil {
		return drawPlan{}, err
	}
	m, err := l.modelFor(ctx, scene, method)
	if err != nil {
		return drawPlan{}, err
	}
	plan, err := method.plan(ctx, m, method, view)
	if err != nil {
		return drawPlan{}, failed(scene, method, err)
	}

	plan.model = cmp.Or(plan.model, m)

	if junctions := m.patchJunctions(); junctions > 0 {
		plan.warn(fmt.Sprintf("T-junctions between its patches (%d) may leave hairline gaps, "+
			"which are not closed or counted as cracks", junctions))
	}
	plan.warnings = append(plan.warnings, l.model.baseWarnings(m, method)...)
	if plan.usesSceneHeights() {
		plan.mapBytes += heightBytes * len(scene.HeightMap.Data().Values)
	}
	return plan, nil
}

func (p *drawPlan) usesSceneHeights() bool {
	return p.tessellator.Displacement.Amount != 0 && p.heights == nil
}

// planOnPatches plans to draw an input that was made from the model's surface.
func (m *model) planOnPatches(input *glInput) drawPlan {
	return drawPlan{
		glInput:        input,
		errorReference: m.errorReference(geom.PNAEN, nil),
		storage:        m.patchStorage(vectorBytes),
		patchCount:     m.patchCount(),
	}
}

// upload sends a plan's geometry and maps to the GL context, and returns what to draw.
func (l *Lab) upload(scene *scenes.Scene, plan drawPlan, lod geom.View) (gpu.Drawing, error) {
	if err := plan.checkMemory(); err != nil {
		return gpu.Drawing{}, err
	}
	if err := plan.upload(l.gl, scene.Model.Bounds); err != nil {
		return gpu.Drawing{}, err
	}
	drawing := gpu.Drawing{Geometry: plan.geometry, Tessellator: plan.tessellator, LOD: lod}
	displacement := &drawing.Tessellator.Displacement
	if !plan.usesSceneHeights() {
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
