package figure

import (
	"image/color"
	"strings"

	"tesslab/internal/canvas"
	"tesslab/internal/lab"
)

// methodStyles has a row for each of lab.Methods.
var methodStyles = map[string]struct {
	title  string // for an audience
	colour color.RGBA
}{
	"n64":    {title: "N64", colour: canvas.RGB(0xffb454)},
	"cpu":    {title: "Patches on the CPU", colour: canvas.RGB(0xc8966e)},
	"exact":  {title: "The true surface", colour: canvas.RGB(0xfff5c8)},
	"bezier": {title: "Patches", colour: canvas.RGB(0x5cc8ff)},
	"flat":   {title: "Flat dicing", colour: canvas.RGB(0xd2e65a)},
	"phong":  {title: "Phong", colour: canvas.RGB(0xff8cc8)},
	"pn":     {title: "PN triangles", colour: canvas.RGB(0xcf94ff)},
	"pn-aen": {title: "PN-AEN", colour: canvas.RGB(0x46dcd7)},
}

// The ways to choose a Bézier patch's level are each other's closest rivals, so each has a colour of its own.
var (
	byLengthColour = canvas.RGB(0x9a9cff)
	byErrorColour  = canvas.RGB(0x7ce096)
)

// MethodColour returns the colour that stands for a method in every chart, sheet and slide.
func MethodColour(m lab.Method) color.RGBA {
	switch {
	case m.Name == "bezier" && m.Has("lod"):
		return byLengthColour
	case m.Name == "bezier" && m.Has("error"):
		return byErrorColour
	}
	return methodStyles[m.Name].colour
}

// PlainName names the method's family for an audience.
func PlainName(m lab.Method) string {
	title := methodStyles[m.Name].title
	if m.Name == "exact" && m.Reduction() > 0 {
		title = "A plain mesh"
	}
	if m.Fits() {
		title += ", fitted,"
	}
	switch {
	case m.BakesNormals():
		return title + " with a normal map"
	case m.Name == "exact":
		return strings.TrimSuffix(title, ",")
	case m.Has("ucode") && m.Has("lod"):
		return title + " with LOD"
	case m.Has("ucode"):
		return strings.TrimSuffix(title, ",") + ", " + m.Value("ucode")
	case m.Value("displace") == "bake":
		return title + " with a baked map"
	case m.Has("lod"):
		return title + " by edge length"
	case m.Has("error"):
		return title + " by curvature"
	}
	return title + " cut evenly"
}
