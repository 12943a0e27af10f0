package gpu

import (
	"image"
	"image/color"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Rule is how the control shader chooses levels.
type Rule int

// What Tessellator.Detail means under each rule.
const (
	Uniform  Rule = iota // the level
	ByLength             // the pixels that a segment of an edge should span
	ByError              // the pixels by which triangles may miss the limit surface
)

// Spacing is how the tessellator spreads a level's segments along an edge.
type Spacing int

// GL's three spacings.
const (
	Equal Spacing = iota
	FractionalOdd
	FractionalEven
)

// Tessellator is the state of the tessellation stages.
type Tessellator struct {
	Technique        geom.Technique // for a mesh
	QuadraticNormals bool           // for a mesh
	Rule             Rule
	Detail           float64
	Spacing          Spacing
	Cull             bool
	Displacement     Displacement
}

// Displacement moves the tessellated surface by a texture.
type Displacement struct {
	Map        *Map // nil for none
	NaiveSeams bool // each side of a seam samples for itself, and cracks

	// For a height map:
	SmoothSeams bool // The mismatch at a seam is blended inwards, and leaves no cliff.
	// Triplanar, unless it is zero, is the upward axis of three projections that stand in for the UVs.
	Triplanar r3.Vec

	Amount   float64 // model units between heights 0 and 1
	MidLevel float64 // the height that stays in place
	Tiling   float64
	// FixedMip samples Mip everywhere. Otherwise the mip follows the camera as the levels do,
	// and uniform levels, whose vertices never slide, sample the full map.
	FixedMip bool
	Mip      float64
}

// Drawing is geometry and the way to tessellate it.
type Drawing struct {
	Geometry    *Geometry
	Tessellator Tessellator // unused for geometry that is triangles already
	LOD         geom.View   // the camera that decides levels, culling and mips
	Textures    *Textures   // for ShowMaterial
}

// Show is what a picture's colours mean.
type Show int

// The lit surface and the debugging views.
const (
	ShowLit         Show = iota
	ShowBarycentric      // the place in each primitive's domain
	ShowLevel            // each primitive's highest level, as in LevelColours
	ShowNormals
	ShowUV
	ShowSmall    // in red, triangles under 3 pixels a side
	ShowMaterial // the model's own colours; like ShowLit unless the geometry is painted and has Textures
)

// LevelColours returns the colours of ShowLevel for levels 1, 2, 4 … 64.
func LevelColours() [7]color.RGBA {
	return [7]color.RGBA{
		{R: 90, G: 70, B: 200, A: 255},
		{R: 60, G: 130, B: 245, A: 255},
		{R: 40, G: 200, B: 220, A: 255},
		{R: 90, G: 215, B: 110, A: 255},
		{R: 240, G: 225, B: 70, A: 255},
		{R: 250, G: 145, B: 45, A: 255},
		{R: 240, G: 60, B: 70, A: 255},
	}
}

// Shot is how to take a picture.
type Shot struct {
	View       geom.View
	Light      r3.Vec // towards the key light, along the camera's Right, Up and Back
	Ambient    float64
	Background color.RGBA
	Show       Show
	Wireframe  bool
	// Console is the look of an N64: 240 pixels across the shorter side, vertices on quarter
	// pixels, lighting per vertex, and dithered 16-bit colour.
	Console bool
	Draft   bool // no anti-aliasing, for speed
	Lines   []Lines
	// Pixels, if not nil, is stretched over the picture in place of the surface's colours. Lines go on top.
	Pixels *image.RGBA
}

// Lines is an overlay. Where the surface hides it, it is faint.
type Lines struct {
	Segments []geom.Segment
	Colour   color.RGBA
	Width    float64 // pixels
}
