package bake

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/bvh"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func bakeFrom(base, detailed *geom.Mesh, technique geom.Technique, size int) *Map {
	return must.Get(Bake(context.Background(), Request{
		Base:      base,
		Technique: technique,
		Detailed:  detailed,
		Tree:      bvh.NewTree(detailed),
		Size:      size,
		Progress:  func(int, int) {},
	}))
}

// heightAt filters the map as an engine would, and returns model units.
func (m *Map) heightAt(uv r2.Vec) float64 {
	size := m.Heights.Width
	x, y := uv.X*float64(size)-0.5, (1-uv.Y)*float64(size)-0.5
	var value float64
	for _, corner := range [4][2]float64{{0, 0}, {1, 0}, {0, 1}, {1, 1}} {
		column, row := math.Floor(x)+corner[0], math.Floor(y)+corner[1]
		weight := (1 - math.Abs(x-column)) * (1 - math.Abs(y-row))
		value += weight * float64(m.Heights.Values[min(max(int(row), 0), size-1)*size+min(max(int(column), 0), size-1)])
	}
	return (value - m.MidLevel) * m.Span
}

// eachDisplaced visits seeded points of the displaced base, a third of them on edges, by the documented formula.
func (m *Map) eachDisplaced(technique geom.Technique, visit func(p r3.Vec)) {
	random := shapes.Random(1)
	for i := range 3 * m.Base.Triangles() {
		triangle := i / 3
		u := random.Float64()
		v := (1 - u) * random.Float64() * float64(min(i%3, 1))
		var uv r2.Vec
		var direction r3.Vec
		for k, weight := range []float64{1 - u - v, u, v} {
			vertex := m.Base.Indices[3*triangle+k]
			uv = r2.Add(uv, r2.Scale(weight, m.Base.UVs[vertex]))
			direction = r3.Add(direction, r3.Scale(weight, m.Base.Normals[vertex]))
		}
		visit(r3.Add(shapes.Curved(m.Base, technique, triangle, u, v), r3.Scale(m.heightAt(uv), r3.Unit(direction))))
	}
}

func TestTheMapTakesEachTechniqueOntoAClosedForm(t *testing.T) {
	base, detailed := shapes.Globe(3, shapes.Round(1)), shapes.Globe(64, shapes.Rippled)
	insideOut := shapes.Globe(64, shapes.Rippled)
	slices.Reverse(insideOut.Indices)
	for _, truth := range []*geom.Mesh{detailed, insideOut} {
		for _, technique := range []geom.Technique{geom.Flat, geom.Phong, geom.PN} {
			baked := bakeFrom(base, truth, technique, 256)
			var worst float64
			baked.eachDisplaced(technique, func(p r3.Vec) {
				worst = max(worst, math.Abs(r3.Norm(p)-shapes.Rippled(r3.Unit(p))))
			})
			if worst > 0.005 || baked.Missed > 0 || baked.NewUVs != "it has no UVs" {
				t.Errorf("technique %d: off by %g, missed %g, %q", technique, worst, baked.Missed, baked.NewUVs)
			}
		}
	}
}

// sheet is a square at a height, which faces up, or down if facing is -1.
func sheet(halfWidth, height, facing float64) *geom.Mesh {
	mesh := &geom.Mesh{Indices: []uint32{0, 1, 2, 0, 2, 3}}
	for _, corner := range []r2.Vec{{X: -1, Y: -1}, {X: 1, Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}} {
		position := r3.Vec{X: facing * halfWidth * corner.X, Y: halfWidth * corner.Y, Z: height}
		mesh.Positions = append(mesh.Positions, position)
		mesh.Normals = append(mesh.Normals, r3.Vec{Z: facing})
		mesh.UVs = append(mesh.UVs, r2.Vec{X: 0.5 + 0.25*corner.X, Y: 0.5 + 0.25*corner.Y})
	}
	return mesh
}

func joined(a, b *geom.Mesh) *geom.Mesh {
	both := &geom.Mesh{
		Positions: slices.Concat(a.Positions, b.Positions),
		Normals:   slices.Concat(a.Normals, b.Normals),
		UVs:       slices.Concat(a.UVs, b.UVs),
		Indices:   slices.Clone(a.Indices),
	}
	for _, index := range b.Indices {
		both.Indices = append(both.Indices, index+uint32(len(a.Positions)))
	}
	return both
}

func TestAThinPartsFarWallIsPassedOver(t *testing.T) {
	// A thin plate lies above a thick base, whose top is nearer to the plate's underside than to its top.
	// Wide walls far away, which agree, outvote the two on which way the faces point.
	walls := joined(sheet(1, 5, 1), sheet(1, -5, -1))
	walls = joined(walls, walls)
	base := joined(joined(sheet(1, 0, 1), sheet(1, -0.1, -1)), walls)
	plate := joined(joined(sheet(2, 0.1, 1), sheet(2, 0.05, -1)), walls)
	bakeFrom(base, plate, geom.Flat, 64).eachDisplaced(geom.Flat, func(p r3.Vec) {
		if math.Abs(p.Z) < 1 && min(math.Abs(p.Z-0.1), math.Abs(p.Z-0.05)) > 1e-4 {
			t.Errorf("%v is on neither wall", p)
		}
	})
	caster := newRayCaster(base, geom.Flat, plate, bvh.NewTree(plate))
	if top := caster.cast(0, [3]float64{0.3, 0.3, 0.4}); math.Abs(top.height-0.1) > 1e-6 {
		t.Errorf("the top rises by %g, want 0.1", top.height)
	}
}

func TestARayThatSlipsPastARimRaisesNoSpike(t *testing.T) {
	detailed := joined(sheet(0.95, 0.01, 1), sheet(2, -0.8, 1))
	bakeFrom(sheet(1, 0, 1), detailed, geom.Flat, 128).eachDisplaced(geom.Flat, func(p r3.Vec) {
		if math.Abs(p.Z-0.01) > 1e-4 {
			t.Errorf("%v is not on the upper sheet", p)
		}
	})
}

func TestMissedRaysAreCountedAndTakeTheNearestHeight(t *testing.T) {
	baked := bakeFrom(sheet(1, 0, 1), sheet(0.5, 0.25, 1), geom.Flat, 256)
	if math.Abs(baked.Missed-0.75) > 0.02 || baked.NewUVs != "" {
		t.Errorf("%g missed, and the UVs went as %q", baked.Missed, baked.NewUVs)
	}
	// That holds in the padding too, which is three quarters of this map.
	for texel, value := range baked.Heights.Values {
		if height := (float64(value) - baked.MidLevel) * baked.Span; math.Abs(height-0.25) > 1e-4 {
			t.Fatalf("texel %d has the height %g", texel, height)
		}
		if normal := baked.Normals[texel]; normal != [3]float32{0, 0, 1} {
			t.Fatalf("texel %d has the normal %v", texel, normal)
		}
	}
}

func TestUVsThatCannotHoldAMapAreReplaced(t *testing.T) {
	withUVs := func(change func(r2.Vec) r2.Vec) *geom.Mesh {
		mesh := sheet(1, 0, 1)
		for i := range mesh.UVs {
			mesh.UVs[i] = change(mesh.UVs[i])
		}
		return mesh
	}
	for reason, base := range map[string]*geom.Mesh{
		"overlap":         joined(sheet(1, 0, 1), sheet(1, 3, 1)),
		"leave the unit":  withUVs(func(uv r2.Vec) r2.Vec { return r2.Scale(4, uv) }),
		"next to no room": withUVs(func(r2.Vec) r2.Vec { return r2.Vec{} }),
	} {
		baked := bakeFrom(base, joined(sheet(2, 0.1, 1), sheet(2, 2.8, 1)), geom.Flat, 64)
		if !strings.Contains(baked.NewUVs, reason) {
			t.Errorf("got %q, want %q", baked.NewUVs, reason)
		}
		baked.eachDisplaced(geom.Flat, func(p r3.Vec) {
			if min(math.Abs(p.Z-0.1), math.Abs(p.Z-2.8)) > 1e-4 {
				t.Errorf("%s: %v is on neither sheet", reason, p)
			}
		})
	}
}

func TestNewChartsGetMoreRoomIfTheyNeedIt(t *testing.T) {
	globe := shapes.Globe(6, shapes.Rippled)
	if size := bakeFrom(globe, globe, geom.Flat, LeastSize).Heights.Width; size <= LeastSize {
		t.Errorf("the size is %d", size)
	}
}
