package gpu

import (
	"fmt"
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Visible returns the geometry under each pixel of a view.
func (c *Context) Visible(d Drawing, view geom.View) (*geom.Visible, error) {
	return c.VisibleRows(d, view, 0, view.Height)
}

// VisibleRows is Visible for the rows from top on. The result's view is sheared so that it has only those.
func (c *Context) VisibleRows(d Drawing, view geom.View, top, rows int) (*geom.Visible, error) {
	if err := c.checkSize(view); err != nil {
		return nil, err
	}
	if top < 0 || rows < 1 || top+rows > view.Height {
		return nil, fmt.Errorf("a picture of %d rows has no %d from row %d on", view.Height, rows, top)
	}
	part := view
	part.Height = rows
	rowsBelowMiddle := float64(top) + float64(rows-view.Height)/2
	part.Back = r3.Add(view.Back, r3.Scale(rowsBelowMiddle/view.Focal, view.Up))
	if err := checkPictureMemory(part, int(unsafe.Sizeof(geom.Fragment{}))); err != nil {
		return nil, err
	}

	v := d.variant()
	v.gBuffer = true
	p, err := c.begin(&d, v)
	if err != nil {
		return nil, err
	}

	setCamera(p.program, d.Geometry.frame.view(view), false)
	fragments := make([]geom.Fragment, view.Width*rows)
	for _, b := range c.bandsOf(part) {
		into := fragments[b.top*view.Width:][:b.rows*view.Width]
		b.top += top
		b.picture.Y = view.Height
		c.targets.gBuffer.bindBand(b, singleSample, gl.RGBA32F, gl.RGBA32F)
		clearTo(0, 0, 0, 0)
		if _, err := p.run(c.chunkTriangles(true), nil); err != nil {
			return nil, err
		}
		readFragments(b, into, float32(d.Geometry.frame.unit))
	}
	return &geom.Visible{View: part, Fragments: fragments}, c.failed("reading depth and normals")
}

func readFragments(b rowBand, fragments []geom.Fragment, unit float32) {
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
