package lab

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/faces"
	"tesslab/internal/mesh/material"
	"tesslab/internal/mesh/repair"
	"tesslab/internal/mesh/simplify"
	"tesslab/internal/mesh/subdivision"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

// paintedGlobe has another material and object on each side of x = 0, and is redder further up.
func paintedGlobe() *geom.Mesh {
	mesh := shapes.Globe(12, shapes.Round(1))
	for t := range mesh.Triangles() {
		mesh.Parts = append(mesh.Parts, partAt(r3.Triangle(mesh.Corners(t)).Centroid()))
		for _, p := range mesh.Corners(t) {
			mesh.Colours = append(mesh.Colours, material.FromLinear(rednessAt(p), 0, 0))
		}
	}
	return mesh
}

func partAt(p r3.Vec) geom.Part {
	if p.X > 0 {
		return geom.Part{Material: 1, Object: 2}
	}
	return geom.Part{}
}

func rednessAt(p r3.Vec) float64 { return (p.Z + 1) / 2 }

func TestPartsAndColoursStayWithTheirFaces(t *testing.T) {
	faulty := paintedGlobe()
	faulty = faces.Rewind(faulty, []bool{5: true, 700: true})
	faulty.Indices = slices.Concat(faulty.Indices[:3], faulty.Indices)
	faulty.Parts = slices.Concat(faulty.Parts[:1], faulty.Parts)
	faulty.Colours = slices.Concat(faulty.Colours[:3], faulty.Colours)

	// One triangle is halved, which leaves a T-junction in its neighbour.
	cut := paintedGlobe()
	a, b, c := cut.Indices[0], cut.Indices[1], cut.Indices[2]
	middle := uint32(len(cut.Positions))
	cut.Positions = append(cut.Positions, geom.Lerp(cut.Positions[a], cut.Positions[b], 0.5))
	cut.Normals = append(cut.Normals, cut.Normals[a])
	between := material.FromLinear(rednessAt(cut.Positions[middle]), 0, 0)
	cut.Indices = append(cut.Indices, middle, b, c)
	cut.Parts = append(cut.Parts, cut.Parts[0])
	cut.Colours = append(cut.Colours, between, cut.Colours[1], cut.Colours[2])
	cut.Indices[1] = middle
	cut.Colours[1] = between
	closed := repair.CloseJunctions(cut, geom.MeshSeams(cut))
	if closed.Triangles() != cut.Triangles()+1 {
		t.Fatalf("%d triangles became %d", cut.Triangles(), closed.Triangles())
	}

	cage := must.Get(subdivision.NewCage(faulty, nil))
	corners, _, _ := cage.Patches().Tessellate(geom.Direct, 1)
	surface := cage.Patches()
	for index, vertex := range corners.Indices {
		corners.Colours = append(corners.Colours, surface.Colours[vertex])
		if index%3 == 0 {
			corners.Parts = append(corners.Parts, surface.Parts[corners.Sources[vertex].Primitive])
		}
	}

	for name, mesh := range map[string]*geom.Mesh{
		"repaired":          repair.Manifold(faulty),
		"closed":            closed,
		"simplified":        must.Get(simplify.Reduce(t.Context(), paintedGlobe(), 400, func(int, int) {})),
		"subdivided":        cage.Mesh(),
		"made into patches": &corners.Mesh,
	} {
		for i := range mesh.Triangles() {
			const nearTheBorder, colourError = 0.2, 0.02
			centre := r3.Triangle(mesh.Corners(i)).Centroid()
			if math.Abs(centre.X) > nearTheBorder && mesh.Parts[i] != partAt(centre) {
				t.Fatalf("%s: the triangle at %v has %+v", name, centre, mesh.Parts[i])
			}
			for k, p := range mesh.Corners(i) {
				if red := material.LinearOf(mesh.Colours[3*i+k])[0]; math.Abs(float64(red)-rednessAt(p)) > colourError {
					t.Fatalf("%s: the corner at %v has a red of %g", name, p, red)
				}
			}
		}
	}
}
