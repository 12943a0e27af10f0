package gpu

import "github.com/go-gl/gl/v4.1-core/gl"

// Each sampler has a texture unit of its own.
const (
	heightsUnit = iota
	bakedOffsetsUnit
	bakedNormalsUnit
	densitiesUnit
	bordersUnit
	edgeFlagsUnit
	materialsUnit
	texturesUnit
	shapesUnit
	glyphsUnit
	pictureUnit
	otherPictureUnit
	heatColoursUnit
)

var samplerNames = [...]string{
	heightsUnit:      "heights",
	bakedOffsetsUnit: "bakedOffsets",
	bakedNormalsUnit: "bakedNormals",
	densitiesUnit:    "densities",
	bordersUnit:      "borders",
	edgeFlagsUnit:    "edgeFlags",
	materialsUnit:    "materials",
	texturesUnit:     "textures",
	shapesUnit:       "shapes",
	glyphsUnit:       "glyphs",
	pictureUnit:      "picture",
	otherPictureUnit: "otherPicture",
	heatColoursUnit:  "heatColours",
}

func bindTexture(unit, target, texture uint32) {
	gl.ActiveTexture(gl.TEXTURE0 + unit)
	gl.BindTexture(target, texture)
}
