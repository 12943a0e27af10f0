package gpu_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/gpu"
)

func Example() {
	context, err := gpu.Open()
	if err != nil {
		log.Fatal(err)
	}
	defer context.Close()

	var patch geom.Patch
	for i := range patch {
		patch[i] = r3.Vec{X: float64(i % 4), Y: float64(i / 4)}
	}
	bounds := geom.BoundingSphere(patch[:])
	geometry, err := context.UploadPatches(&geom.Surface{Patches: []geom.Patch{patch}}, bounds)
	if err != nil {
		log.Fatal(err)
	}

	triangles, err := context.Capture(gpu.Drawing{
		Geometry:    geometry,
		Tessellator: gpu.Tessellator{Detail: 8},
		LOD:         geom.Orbit{Distance: 4, FOV: 30}.View(bounds, r3.Vec{Y: 1}, 640, 480),
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(triangles.Triangles())
	// Output: 128
}
