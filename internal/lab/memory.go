package lab

import (
	"fmt"
	"image"

	"tesslab/gpu"
	"tesslab/internal/base/memory"
)

// Bytes that a pixel takes, as measured.
const (
	pictureBytes = 4
	heatBytes    = 12  // its field, its picture, and its sorted values
	gBufferBytes = 110 // The G-buffers of both sides, with the driver's framebuffers.
)

// CheckMemory returns an error if so many pictures, with a heatmap for each after the first, would not fit in memory.
// heat is the kind of heatmap, or "" for none.
func (l *Lab) CheckMemory(size image.Point, pictures int, heat string, onASheet bool) error {
	if _, err := l.GL(); err != nil { // Open GL first, as its driver takes memory too.
		return err
	}
	pixels := size.X * size.Y
	heats, driverBytes := pictures-1, gpu.TargetBytes(size)
	switch {
	case heat == "":
		heats = 0
	case PictureHeatOf(heat) == nil:
		driverBytes += gBufferBytes * min(pixels, gBufferPixels)
	}
	if heat == "error" {
		heats *= 2
	}
	perPixel := pictureBytes*pictures + heatBytes*heats
	if onASheet {
		perPixel += pictureBytes * (pictures + heats + 1)
	}
	if err := memory.Check(fmt.Sprintf("at %d×%d this", size.X, size.Y), driverBytes+pixels*perPixel); err != nil {
		return fmt.Errorf("%w; give a smaller --size", err)
	}
	return nil
}

// checkMemoryForGrid checks that there is memory to make triangles on the CPU or RSP, and to upload and measure them.
func checkMemoryForGrid(triangles int) error {
	const bytesPerTriangle = 150
	return memory.Check(fmt.Sprintf("making %d triangles", triangles), bytesPerTriangle*triangles)
}

// checkMemory checks that there is memory to prepare the input and for the driver's copy of it.
func (in *glInput) checkMemory() error {
	const ofMesh, ofPatch = 500, 100 // bytes for a vertex, with its two triangles, and for a control point
	bytesPerVertex := ofMesh
	if in.patches != nil {
		bytesPerVertex = ofPatch
	}
	if in.geometry != nil || in.finished != nil {
		return nil
	}
	return memory.Check("preparing the model", bytesPerVertex*in.vertices())
}

// checkMemoryToMeasure checks that there is memory for the patches of a mesh's limit surface, and their index.
func (p *drawPlan) checkMemoryToMeasure() error {
	const bytesPerPatch = 1700 // with the capture that runs meanwhile
	if p.errorReference.Against != OwnLimit || p.errorReference.truth.IsIndexed() {
		return nil
	}
	return memory.Check("measuring error", bytesPerPatch*p.model.patchCount())
}
