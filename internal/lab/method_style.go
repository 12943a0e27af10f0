package lab

import (
	"image/color"

	"tesslab/internal/canvas"
)

// The ways to choose a Bézier patch's level are each other's closest rivals, so each has a colour of its own.
var (
	byLengthColour = canvas.RGB(0x9a9cff)
	byErrorColour  = canvas.RGB(0x7ce096)
)

// Colour is the method's in every chart, sheet and slide.
func (m Method) Colour() color.RGBA {
	switch {
	case m.Name == "bezier" && m.Has("lod"):
		return byLengthColour
	case m.Name == "bezier" && m.Has("error"):
		return byErrorColour
	}
	return m.colour
}

// PlainName names the method's family for an audience.
func (m Method) PlainName() string {
	switch {
	case m.Name == "exact" && m.Reduction() > 0:
		return "A plain mesh"
	case m.Has("ucode") && m.Has("lod"):
		return m.title + " with LOD"
	case m.Has("ucode"):
		return m.title + ", " + m.Value("ucode")
	case m.Value("displace") == "bake":
		return m.title + " with a baked map"
	case m.Has("lod"):
		return m.title + " by edge length"
	case m.Has("error"):
		return m.title + " by curvature"
	}
	return m.title + " cut evenly"
}
