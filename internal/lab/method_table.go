package lab

import (
	"slices"

	"tesslab/geom"
)

// Definition is a row of the table of methods.
type Definition struct {
	Name, Summary string
	Options       []Option
	plan          func(*model, Method, geom.View) (plan, error)
}

// Methods is the table of methods.
var Methods = []*Definition{
	{"n64", "microcode on the emulated RSP", n64Options, planN64},
	{"cpu", "the article's algorithms in float64", cpuOptions, planCPU},
	{"exact", "the reference, finer than a pixel can tell", nil, planExact},
	{"bezier", "16-point patches in GL tessellation shaders", bezierOptions, planBezier},
	{"flat", "flat dicing in GL tessellation shaders", triangleOptions, planTriangles(geom.Flat)},
	{"phong", "Phong tessellation in GL tessellation shaders", triangleOptions, planTriangles(geom.Phong)},
	{"pn", "PN triangles in GL tessellation shaders", pnOptions, planTriangles(geom.PN)},
	{"pn-aen", "PN triangles with adjacent edge normals, in GL", pnOptions, planTriangles(geom.PNAEN)},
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
