package lab

import (
	"image/color"
	"slices"

	"tesslab/geom"
	"tesslab/internal/canvas"
)

// Definition is a row of the table of methods.
type Definition struct {
	Name, Summary string
	Options       []Option
	title         string // for an audience
	colour        color.RGBA
	plan          planner
	technique     geom.Technique // of a triangle method
}

// Methods is the table of methods.
var Methods = []*Definition{
	{
		Name: "n64", Summary: "microcode on the emulated RSP",
		title: "N64", colour: canvas.RGB(0xffb454),
		Options: n64Options, plan: planN64,
	},
	{
		Name: "cpu", Summary: "the article's algorithms in float64",
		title: "Patches on the CPU", colour: canvas.RGB(0xc8966e),
		Options: cpuOptions, plan: planCPU,
	},
	{
		Name: "exact", Summary: "the true surface, finer than a pixel can tell",
		title: "The true surface", colour: canvas.RGB(0xfff5c8),
		Options: exactOptions, plan: planExact,
	},
	{
		Name: "bezier", Summary: "16-point patches in GL tessellation shaders",
		title: "Patches", colour: canvas.RGB(0x5cc8ff),
		Options: bezierOptions, plan: planBezier,
	},
	{
		Name: "flat", Summary: "flat dicing in GL tessellation shaders",
		title: "Flat dicing", colour: canvas.RGB(0xd2e65a),
		Options: triangleOptions, plan: planTriangles, technique: geom.Flat,
	},
	{
		Name: "phong", Summary: "Phong tessellation in GL tessellation shaders",
		title: "Phong", colour: canvas.RGB(0xff8cc8),
		Options: triangleOptions, plan: planTriangles, technique: geom.Phong,
	},
	{
		Name: "pn", Summary: "PN triangles in GL tessellation shaders",
		title: "PN triangles", colour: canvas.RGB(0xcf94ff),
		Options: pnOptions, plan: planTriangles, technique: geom.PN,
	},
	{
		Name: "pn-aen", Summary: "PN triangles with adjacent edge normals, in GL",
		title: "PN-AEN", colour: canvas.RGB(0x46dcd7),
		Options: pnOptions, plan: planTriangles, technique: geom.PNAEN,
	},
}

// MethodNames returns the names in the table's order.
func MethodNames() []string {
	var names []string
	for _, definition := range Methods {
		names = append(names, definition.Name)
	}
	return names
}

// Option returns the option with this key, or nil.
func (d *Definition) Option(key string) *Option {
	if i := slices.IndexFunc(d.Options, func(o Option) bool { return o.Key == key }); i >= 0 {
		return &d.Options[i]
	}
	return nil
}
