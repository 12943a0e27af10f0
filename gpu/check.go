package gpu

import (
	"errors"
	"fmt"
	"image"

	"tesslab/geom"
	"tesslab/internal/base/memory"
)

func (c *Context) checkSize(view geom.View) error {
	if min(view.Width, view.Height) < 1 || max(view.Width, view.Height) > c.driver.MaxImageSize {
		return fmt.Errorf("a picture cannot be %d×%d: %s allows 1 to %d a side",
			view.Width, view.Height, c.driver.Renderer, c.driver.MaxImageSize)
	}
	return nil
}

// checkPictureMemory checks that a large picture fits in memory. Window-sized ones skip this, to keep frames quick.
func checkPictureMemory(view geom.View, bytesPerPixel int) error {
	size := image.Pt(view.Width, view.Height)
	if size.X*size.Y <= wholePixels {
		return nil
	}
	work := fmt.Sprintf("a picture of %d×%d", size.X, size.Y)
	return memory.Check(work, TargetBytes(size)+bytesPerPixel*size.X*size.Y)
}

// checkMap enters the context, and keeps the driver from reading past the end of a map's values.
func (c *Context) checkMap(name string, width, height, values int) error {
	if err := c.enter(); err != nil {
		return err
	}
	switch {
	case min(width, height) < 1:
		return fmt.Errorf("the %s is %d×%d, and has no texels", name, width, height)
	case max(width, height) > c.driver.MaxImageSize:
		return fmt.Errorf("the %s is %d×%d, and %s allows %d a side",
			name, width, height, c.driver.Renderer, c.driver.MaxImageSize)
	case values < width*height:
		return fmt.Errorf("the %s is %d×%d, but has %d values", name, width, height, values)
	}
	return nil
}

func (c *Context) checkOwns(d *Drawing) error {
	displacement := d.Tessellator.Displacement.Map
	foreignMap := displacement != nil && displacement.context != c
	if d.Geometry.context != c || foreignMap || d.Textures != nil && d.Textures.context != c {
		return errForeign
	}
	return nil
}

func checkMesh(mesh *geom.Mesh) error {
	vertices := len(mesh.Positions)
	if len(mesh.Normals) < vertices {
		return fmt.Errorf("the mesh has %d vertices, but %d normals", vertices, len(mesh.Normals))
	}
	if mesh.UVs != nil && len(mesh.UVs) < vertices {
		return fmt.Errorf("the mesh has %d vertices, but %d UVs", vertices, len(mesh.UVs))
	}
	for i, index := range mesh.Indices {
		if int(index) >= vertices {
			return fmt.Errorf("the mesh has %d vertices, but triangle %d uses vertex %d", vertices, i/3, index)
		}
	}
	return nil
}

func (v variant) check() error {
	switch {
	case techniqueDefines[v.technique] == "":
		return fmt.Errorf("there is no technique %d", v.technique)
	case ruleDefines[v.rule] == "":
		return fmt.Errorf("there is no rule %d", v.rule)
	case spacingDefines[v.spacing] == "":
		return fmt.Errorf("there is no spacing %d", v.spacing)
	case showDefines[v.show] == "":
		return fmt.Errorf("there is no view %d to show", v.show)
	case v.displacing == byBake && v.input != meshInput:
		return errors.New("a baked map displaces meshes only")
	}
	return nil
}
