package lab

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"tesslab/geom"
	"tesslab/internal/mesh/bake"
	"tesslab/scenes"
)

var mapOption = Option{
	Key: "map", Help: "texels along a side of the baked map", Default: "auto",
	Words: []string{"auto"}, Min: bake.LeastSize, Max: bake.MostSize, Whole: true,
}

var shadeOption = Option{
	Key: "shade", Help: "light by its own normals, or by the truth's from a baked map", Default: "own",
	Words: []string{"own", "bake"},
}

// BakesNormals reports whether the method has shade=bake.
func (m Method) BakesNormals() bool { return m.Value(shadeOption.Key) == "bake" }

var (
	errNothingToBake = errors.New("a baked map needs a truth to bake from, and this model is a mesh with none; " +
		howToGiveATruth)
	errTwoMaps = errors.New("shade=bake cannot light a surface that the scene's height map displaces")
)

const howToGiveATruth = "give --reference FILE, --surface subdivision, or reduce=N"

// bakedInput returns a base mesh, with a baked height map that displaces it onto the true surface.
func (m *model) bakedInput(ctx context.Context, method Method, technique geom.Technique) (*glInput, error) {
	if m.givenTruth == nil && m.Mesh != nil {
		return nil, errNothingToBake
	}
	base := m.Mesh
	if base == nil {
		cut, err := m.cutBase(int(method.Number("base")))
		if err != nil {
			return nil, err
		}
		base = &cut.Mesh
	}

	size := m.mapSize(method, base.Triangles())
	return m.input(fmt.Sprint("heights ", technique, base.Triangles(), size), func() (*glInput, error) {
		if m.cage != nil {
			base = m.stored(m.cage.Shrunk()) // from the cage itself, rays would miss what is thin
		}
		baked, err := bake.Bake(ctx, bake.Request{
			Base:      base,
			Technique: technique,
			Detailed:  m.truthOrOwnShape().Mesh(),
			Tree:      m.truthOrOwnShape().Tree(),
			Size:      size,
			Progress:  m.reporter("baking"),
		})
		if err != nil {
			return nil, err
		}
		input := meshInput(baked.Base, nil)
		input.unbaked = base
		input.heights = baked
		return input, nil
	})
}

func (m *model) mapSize(method Method, baseTriangles int) int {
	if method.Has("map") && method.Value("map") != "auto" {
		return int(method.Number("map"))
	}
	if method.BakesNormals() && method.Value("displace") != "bake" {
		return bake.SizeFor(float64(m.truthOrOwnShape().Mesh().Triangles()))
	}
	const levelUnderLOD = 16
	level := method.Number("level")
	if method.Has("lod") || method.Has("error") {
		level = levelUnderLOD
	}
	return bake.SizeFor(TrianglesPerSquaredLevel * level * level * float64(baseTriangles))
}

// applyBakedMap makes a plan sample its own map, at full size: a mip would mix the charts.
func (p *drawPlan) applyBakedMap(method Method) {
	displacement := &p.tessellator.Displacement
	if method.Value("displace") == "bake" {
		displacement.Amount = p.heights.Span
	}
	displacement.MidLevel = p.heights.MidLevel
	displacement.Tiling = 1
	if method.Has("mapping") {
		p.warn("mapping= does nothing here: a baked map has UVs of its own")
	}
	displacement.FixedMip = true
	p.warnings = append(p.warnings, bakeWarnings(p.heights, method)...)
}

func bakeWarnings(baked *bake.Map, method Method) (warnings []string) {
	const worrying = 0.1
	if baked.Missed > worrying {
		const form = "%.0f%% of the baking rays missed the truth; the base may be too coarse, or out of place"
		warnings = append(warnings, fmt.Sprintf(form, 100*baked.Missed))
	}
	if asked := int(method.Number("map")); asked > 0 && baked.Heights.Width > asked {
		const form = "map=%d has no room for the base's new UVs, so the map is %d a side"
		warnings = append(warnings, fmt.Sprintf(form, asked, baked.Heights.Width))
	}
	return warnings
}

// Baked is a height map, with the option that applies it to its base mesh when both are loaded afresh.
type Baked struct {
	*bake.Map
	Displace float64
	NewBase  bool // the map does not fit the model's own file
	Warnings []string
}

// Displaces reports whether the method can take baked heights.
func (d *Definition) Displaces() bool {
	displace := d.Option("displace")
	return displace != nil && slices.Contains(displace.Words, "bake")
}

// Bake bakes for a triangle method, whatever its displace= says.
func (l *Lab) Bake(ctx context.Context, scene *scenes.Scene, method Method) (*Baked, error) {
	if !method.Displaces() {
		return nil, fmt.Errorf("%s takes no baked map; flat, phong, pn and pn-aen do", method.Name)
	}
	method, _ = method.With("displace", "bake") // Displaces says that it takes this.
	m, err := l.modelFor(ctx, scene, method)
	if err != nil {
		return nil, err
	}
	input, err := m.facingAlike().bakedInput(ctx, method, method.technique)
	if err != nil {
		return nil, failed(scene, method, err)
	}

	mesh := input.heights.Base
	reloaded := newModel(&scenes.Model{Mesh: mesh, Bounds: geom.BoundingSphere(mesh.Positions)})
	return &Baked{
		Map:      input.heights,
		Displace: input.heights.Span / reloaded.Bounds.Radius * reloaded.outwards(),
		NewBase:  mesh != scene.Model.Mesh,
		Warnings: bakeWarnings(input.heights, method),
	}, nil
}
