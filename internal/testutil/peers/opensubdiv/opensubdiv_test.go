//go:build peers

package opensubdiv

import (
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/subdivision"
	"tesslab/internal/testutil/farthest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/scenes"
)

func checkCage(t *testing.T, mesh *geom.Mesh, polygons [][]uint32, steps int) {
	theirs := LimitPoints(mesh, polygons, steps)
	size := r3.Norm(geom.Bounds(theirs).Size())
	cage := must.Get(subdivision.NewCage(mesh, polygons))
	limit, patches := cage.Limit(), cage.Patches().Patches

	ofLimit, ofPatches := farthest.From(limit, theirs...)/size, farthest.From(patches, theirs...)/size
	t.Logf("%d points: %.2g of the size from our limit (%d pieces), and %.2g from our %d patches",
		len(theirs), ofLimit, len(limit), ofPatches, len(patches))
	if ofLimit > 1e-5 || ofPatches > 0.002 {
		t.Fail()
	}
}

func TestSpotAgreesWithOpenSubdiv(t *testing.T) {
	model := must.Get(scenes.Load(sharedtest.Path(t, "models/meshes/spot_control_mesh.obj"), scenes.Options{})).Model
	checkCage(t, model.Mesh, model.Polygons, 5)
}

func TestCagesWithBordersAgreeWithOpenSubdiv(t *testing.T) {
	random := shapes.Random(1)
	for range 3 {
		mesh, polygons := shapes.Cage(random)
		checkCage(t, mesh, polygons, 6)
	}
}
