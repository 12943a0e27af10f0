package gpu

import (
	"github.com/go-gl/gl/v4.1-core/gl"

	"tesslab/geom"
)

// Visible returns the geometry under each pixel of a view.
func (c *Context) Visible(d Drawing, view geom.View) (*geom.Visible, error) {
	if err := c.checkSize(view); err != nil {
		return nil, err
	}
	v := d.variant()
	v.geometry = true
	p, err := c.begin(&d, v)
	if err != nil {
		return nil, err
	}

	setCamera(p.program, d.Geometry.frame.view(view), false)
	fragments := make([]geom.Fragment, view.Width*view.Height)
	for _, b := range c.bandsOf(view) {
		c.targets.geometry.bindBand(b, singleSample, gl.RGBA32F, gl.RGBA32F)
		clearTo(0, 0, 0, 0)
		if _, err := p.run(drawChunkTriangles, nil); err != nil {
			return nil, err
		}
		readFragments(b, fragments[b.top*view.Width:][:b.rows*view.Width], float32(d.Geometry.frame.unit))
	}
	return &geom.Visible{View: view, Fragments: fragments}, c.failed("reading depth and normals")
}

func readFragments(b band, fragments []geom.Fragment, unit float32) {
	layer := make([]texel, len(fragments))
	readTexels(b, gl.COLOR_ATTACHMENT0, layer)
	for i, t := range layer {
		normal, depth := [3]float32(t[:3]), t[3]
		fragments[i].Normal = normal
		fragments[i].Depth = depth * unit
	}
	readTexels(b, gl.COLOR_ATTACHMENT1, layer)
	for i, t := range layer {
		u, v, primitive := t[0], t[1], t[2]
		fragments[i].Source = geom.Source{Primitive: uint32(primitive), U: min(max(u, 0), 1), V: min(max(v, 0), 1)}
	}
}
