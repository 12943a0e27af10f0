package lab

import (
	"slices"

	"tesslab/geom"
)

// Definition describes a tessellation method: its name, its options and its implementation.
type Definition struct {
	Name, Summary string
	Options       []Option
	plan          planner
	takesPatches  bool
	technique     geom.Technique // Used only by the methods that take triangles.
}

// Methods is the table of methods.
var Methods = []*Definition{
	{
		Name: "n64", Summary: "microcode on the emulated RSP",
		Options: n64Options, plan: planN64, takesPatches: true,
	},
	{
		Name: "cpu", Summary: "the article's algorithms in float64",
		Options: cpuOptions, plan: planCPU, takesPatches: true,
	},
	{
		Name: "exact", Summary: "the true surface, finer than a pixel can tell",
		Options: exactOptions, plan: planExact, technique: geom.Flat,
	},
	{
		Name: "bezier", Summary: "16-point patches in GL tessellation shaders",
		Options: bezierOptions, plan: planBezier, takesPatches: true,
	},
	{
		Name: "flat", Summary: "flat dicing in GL tessellation shaders",
		Options: triangleOptions, plan: planTriangles, technique: geom.Flat,
	},
	{
		Name: "phong", Summary: "Phong tessellation in GL tessellation shaders",
		Options: triangleOptions, plan: planTriangles, technique: geom.Phong,
	},
	{
		Name: "pn", Summary: "PN triangles in GL tessellation shaders",
		Options: pnOptions, plan: planTriangles, technique: geom.PN,
	},
	{
		Name: "pn-aen", Summary: "PN triangles with adjacent edge normals, in GL",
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
