package repair

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

func junctionsOf(mesh *geom.Mesh) int { return MeshJunctions(mesh, geom.MeshSeams(mesh)) }

func TestSeededJunctionsAreCountedAndClosed(t *testing.T) {
	random := shapes.Random(1)
	for range 20 {
		mesh := shapes.Globe(3, shapes.Round(1))
		want := 0
		// Cutting up an edge on one side only makes them. These triangles have no edge in common.
		for triangle := 0; triangle < 108; triangle += 2 * (1 + random.IntN(9)) {
			want += shapes.AddJunctions(mesh, triangle, 1+random.IntN(3), 1e-6)
		}
		closed := CloseJunctions(mesh, geom.MeshSeams(mesh))
		if got := junctionsOf(mesh); got != want || shapes.OpenEdges(closed) != 0 || junctionsOf(closed) != 0 {
			t.Fatalf("%d of %d are found, and %d edges stay open", got, want, shapes.OpenEdges(closed))
		}
		for _, face := range FacesOf(closed) {
			if face.Contrary || r3.Dot(face.Area, face.Centre) <= 0 {
				t.Fatalf("%+v is turned over", face)
			}
		}
	}
}

func TestJunctionsAreFoundOnBothSidesOfASheet(t *testing.T) {
	mesh := floors([4]float64{0, 0, 4, 4}, [4]float64{1, 4, 2, 5})
	shapes.AddDoubles(mesh)
	closed := CloseJunctions(mesh, geom.MeshSeams(mesh))
	found, left := junctionsOf(mesh), junctionsOf(closed)
	if found != 4 || left != 0 {
		t.Errorf("%d are found, and %d left", found, left)
	}
}

func TestJunctionsFarFromTheOriginMayBeRounded(t *testing.T) {
	mesh := floors([4]float64{1000, 1000, 1002, 1002}, [4]float64{1001, 1002.0005, 1001.5, 1002.5})
	if found := junctionsOf(mesh); found != 2 {
		t.Errorf("%d are found", found)
	}
}

// floors are quads in one plane, each from one corner to another.
func floors(corners ...[4]float64) *geom.Mesh {
	mesh := new(geom.Mesh)
	for _, c := range corners {
		first := uint32(len(mesh.Positions))
		mesh.Positions = append(mesh.Positions,
			r3.Vec{X: c[0], Y: c[1]}, r3.Vec{X: c[2], Y: c[1]}, r3.Vec{X: c[2], Y: c[3]}, r3.Vec{X: c[0], Y: c[3]})
		mesh.Indices = append(mesh.Indices, first, first+1, first+2, first, first+2, first+3)
	}
	mesh.Normals = slices.Repeat([]r3.Vec{{Z: 1}}, len(mesh.Positions))
	return mesh
}

func TestWhatIsAJunction(t *testing.T) {
	room := [4]float64{0, 0, 4, 4}
	pointed := floors(room, [4]float64{1, 4, 2, 5})
	pointed.Positions[5].Y = 4.5
	for name, c := range map[string]struct {
		mesh             *geom.Mesh
		junctions, edges int
	}{
		"a doorway":         {mesh: floors(room, [4]float64{1, 4, 2, 5}), junctions: 2, edges: 8},
		"staggered":         {mesh: floors(room, [4]float64{2, 4, 6, 5}), junctions: 2, edges: 8},
		"a gap":             {mesh: floors(room, [4]float64{1, 4.01, 2, 5}), edges: 8},
		"a corner touching": {mesh: pointed, edges: 8},
	} {
		closed := CloseJunctions(c.mesh, geom.MeshSeams(c.mesh))
		got := junctionsOf(c.mesh)
		if got != c.junctions || shapes.OpenEdges(closed) != c.edges || (closed == c.mesh) != (got == 0) {
			t.Errorf("%s: %d junctions, and %d open edges", name, got, shapes.OpenEdges(closed))
		}
	}
}

func TestAClosedJunctionLeavesTheTextureWhereItWas(t *testing.T) {
	mesh := floors([4]float64{0, 0, 4, 4}, [4]float64{1, 4, 2, 5})
	for _, p := range mesh.Positions {
		mesh.UVs = append(mesh.UVs, r2.Vec{X: p.X, Y: p.Y})
	}
	closed := CloseJunctions(mesh, geom.MeshSeams(mesh))
	if added := len(closed.Positions) - len(mesh.Positions); added != 2 {
		t.Fatalf("%d vertices are added, want 2", added)
	}
	for i, p := range closed.Positions {
		if uv := closed.UVs[i]; shapes.Distance(r3.Vec{X: uv.X, Y: uv.Y}, p) > 1e-12 {
			t.Errorf("%v has the UV %v", p, uv)
		}
	}
}

func TestJunctionsBetweenPatches(t *testing.T) {
	count := func(patches []geom.Patch) int {
		return PatchJunctions(patches, geom.PatchSeams(patches), geom.Sphere{Radius: 1})
	}
	ball := shapes.Ball()
	halved := append([]geom.Patch{ball[0].Part(0, 0.3, 0, 1), ball[0].Part(0.3, 1, 0, 1)}, ball[1:]...)
	if count(ball) != 0 || count(halved) == 0 || count(halved) > 2 {
		t.Errorf("the ball has %d, and with a patch cut in two %d", count(ball), count(halved))
	}
}

func TestEveryClosedShellFacesTheSameWay(t *testing.T) {
	mesh := shapes.Globe(2, shapes.Round(1))
	if MeshFacingAlike(mesh, 1) != mesh {
		t.Error("a good mesh was changed")
	}
	shapes.AddInsideOut(mesh, r3.Vec{X: 3})
	for _, outwards := range []float64{1, -1} {
		alike := MeshFacingAlike(mesh, outwards)
		for i, p := range alike.Positions {
			if p.X > 1.5 {
				p.X -= 3
			}
			if outwards*r3.Dot(alike.Normals[i], p) < 0.99 {
				t.Fatalf("outwards %g: the normal at %v is %v", outwards, alike.Positions[i], alike.Normals[i])
			}
		}
	}
	if sheet := shapes.Grid(3); MeshFacingAlike(sheet, -1) != sheet {
		t.Error("a sheet was turned over")
	}
}

func TestASheetFacesTheWayOfMostOfItsArea(t *testing.T) {
	// One wide quad faces up, and two narrow ones down.
	mesh := floors([4]float64{0, 0, 4, 1}, [4]float64{4, 0, 5, 1}, [4]float64{5, 0, 6, 1})
	want := slices.Clone(mesh.Normals)
	for i := 4; i < len(mesh.Normals); i++ {
		mesh.Normals[i].Z = -1
	}
	if got := MeshFacingAlike(mesh, 1).Normals; !slices.Equal(got, want) {
		t.Errorf("the normals are %v, want all up", got)
	}
}

func TestAFlippedFaceDoesNotTurnTheVerticesThatItShares(t *testing.T) {
	up := r3.Vec{Z: 1}
	// The sliver is folded back over its neighbour, so its normals point against its winding.
	face, sliver := []uint32{0, 1, 2}, []uint32{2, 1, 3}
	for _, indices := range [][]uint32{slices.Concat(face, sliver), slices.Concat(sliver, face)} {
		mesh := &geom.Mesh{
			Positions: []r3.Vec{{}, {X: 4}, {Y: 4}, {X: 1.9, Y: 1.9}},
			Normals:   []r3.Vec{up, up, up, up},
			Indices:   indices,
		}
		want := []r3.Vec{up, up, up, {Z: -1}}
		if got := MeshFacingAlike(mesh, 1).Normals; !slices.Equal(got, want) {
			t.Errorf("with the indices %v the normals are %v, want %v", indices, got, want)
		}
	}
}

func TestPatchesAreTurnedToFaceOut(t *testing.T) {
	patches := shapes.Ball()
	for row := range slices.Chunk(patches[2][:], 4) {
		slices.Reverse(row)
	}
	for _, patch := range PatchesFacingAlike(patches, 1)[:len(patches)] {
		if r3.Dot(patch.Normal(0.5, 0.5), patch.Point(0.5, 0.5)) <= 0 {
			t.Errorf("%v faces in", patch)
		}
	}
	if PatchesFacingAlike(shapes.Ball(), 1) != nil {
		t.Error("a good ball was changed")
	}
}
