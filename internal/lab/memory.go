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
	gBufferBytes = 110 // of two sides, with the driver's targets
)

// CheckMemory refuses, before any is drawn, so many pictures with a heatmap for each after the first,
// if they cannot fit in memory. A heat of "" is none.
func (l *Lab) CheckMemory(size image.Point, pictures int, heat string, onASheet bool) error {
	if _, err := l.GL(); err != nil { // whose driver takes memory too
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

// checkMemoryForGrid is for triangles that are made on the CPU or the RSP, then uploaded and measured.
func checkMemoryForGrid(triangles int) error {
	const bytesPerTriangle = 150
	return memory.Check(fmt.Sprintf("making %d triangles", triangles), bytesPerTriangle*triangles)
}

// checkMemory is for the pre-passes and the driver's copy.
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

// checkMemoryToMeasure is for the patches that stand for a mesh's limit surface, and their index.
func (p *drawPlan) checkMemoryToMeasure() error {
	const bytesPerPatch = 1700 // with the capture that runs meanwhile
	if p.errorReference.Against != OwnLimit || p.errorReference.truth.IsIndexed() {
		return nil
	}
	return memory.Check("measuring error", bytesPerPatch*p.model.patchCount())
}
