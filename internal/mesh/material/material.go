// Package material is a model's own appearance: base colours, textures and vertex colours.
package material

import (
	"image"
	"image/color"
	"math"
	"slices"

	"tesslab/geom"

	"golang.org/x/image/draw"
	"gonum.org/v1/gonum/spatial/r2"
)

// Appearance is what a file says of its model's colours, apart from those of the mesh's own corners.
type Appearance struct {
	// Library opens the files that the materials need, the first time that it is called.
	Library func() *Library
}

// Library is a model's materials.
type Library struct {
	Materials []Material
	Textures  []*image.RGBA // sRGB
	Files     []string      // that were read
	Warnings  []string
}

// Of returns a part's material. A library of one material, as a scene's texture makes, gives it to every part.
func (l *Library) Of(part geom.Part) *Material {
	return &l.Materials[min(int(part.Material), len(l.Materials)-1)]
}

// Linear is a colour in linear light.
type Linear [3]float32

// Material multiplies a colour by a texture.
type Material struct {
	Colour Linear
	Sampler
	// A UV is looked up at Origin + u × AlongU + v × AlongV.
	Origin, AlongU, AlongV r2.Vec
}

// Sampler names a texture, and says how it wraps in u and in v.
type Sampler struct {
	Texture int // into the library's, or NoTexture
	Wraps   [2]Wrap
}

// NoTexture is the Texture of an untextured material.
const NoTexture = -1

// Wrap continues a texture along an axis. shaders/material.glsl has the same numbers.
type Wrap int

// The ways to wrap.
const (
	Repeat Wrap = iota
	Clamp
	Mirror
)

// Plain is a material of one colour.
func Plain(colour Linear) Material {
	return Material{Colour: colour, Sampler: Sampler{Texture: NoTexture}, AlongU: r2.Vec{X: 1}, AlongV: r2.Vec{Y: 1}}
}

// White changes no colour that it multiplies.
var White = Linear{1, 1, 1}

// Place returns where a UV lies in the texture.
func (m *Material) Place(uv r2.Vec) r2.Vec {
	return r2.Add(m.Origin, r2.Add(r2.Scale(uv.X, m.AlongU), r2.Scale(uv.Y, m.AlongV)))
}

// Limits on textures. A larger one is shrunk.
const (
	MostTextures   = 256 // as many layers as GL promises
	LargestTexture = 2048
	mostTexels     = 1 << 28 // in a library
)

// HasRoom reports whether the library can take another texture.
func (l *Library) HasRoom() bool {
	texels := 0
	for _, texture := range l.Textures {
		texels += texture.Rect.Dx() * texture.Rect.Dy()
	}
	return len(l.Textures) < MostTextures && texels < mostTexels
}

// AddTexture adds a picture, made opaque and shrunk if need be, and returns its index.
func (l *Library) AddTexture(picture image.Image) int {
	makeOpaque(picture)
	size := picture.Bounds().Size()
	size = image.Pt(min(size.X, LargestTexture), min(size.Y, LargestTexture))
	l.Textures = append(l.Textures, Resized(picture, size))
	return len(l.Textures) - 1
}

// makeOpaque sets alpha to full, as it is not shown and must not darken the colours. It changes only pictures with
// straight alpha.
func makeOpaque(picture image.Image) {
	switch p := picture.(type) {
	case *image.NRGBA:
		for pixel := range slices.Chunk(p.Pix, 4) {
			pixel[3] = math.MaxUint8
		}
	case *image.NRGBA64:
		for pixel := range slices.Chunk(p.Pix, 8) {
			pixel[6], pixel[7] = math.MaxUint8, math.MaxUint8
		}
	case *image.NYCbCrA:
		for i := range p.A {
			p.A[i] = math.MaxUint8
		}
	case *image.Paletted:
		for i, entry := range p.Palette {
			straight := color.NRGBAModel.Convert(entry).(color.NRGBA)
			straight.A = math.MaxUint8
			p.Palette[i] = straight
		}
	}
}

// Resized returns a copy of a picture, scaled to a size.
func Resized(picture image.Image, size image.Point) *image.RGBA {
	resized := image.NewRGBA(image.Rectangle{Max: size})
	if picture.Bounds().Size() == size {
		draw.Draw(resized, resized.Rect, picture, picture.Bounds().Min, draw.Src)
	} else {
		draw.BiLinear.Scale(resized, resized.Rect, picture, picture.Bounds(), draw.Src, nil)
	}
	return resized
}

// gamma turns sRGB into linear light. It is the curve of shaders/light.glsl, so a lit colour comes back as it was.
const gamma = 2

// FromSRGB makes a colour of channels from 0 to 1. NaN counts as 0.
func FromSRGB(red, green, blue float64) color.RGBA {
	level := func(value float64) uint8 {
		if !(value > 0) {
			return 0
		}
		return uint8(math.Round(min(value, 1) * math.MaxUint8))
	}
	return color.RGBA{R: level(red), G: level(green), B: level(blue), A: math.MaxUint8}
}

// FromLinear is FromSRGB for linear light.
func FromLinear(red, green, blue float64) color.RGBA {
	return FromSRGB(math.Pow(red, 1.0/gamma), math.Pow(green, 1.0/gamma), math.Pow(blue, 1.0/gamma))
}

// LinearOf undoes FromLinear.
func LinearOf(colour color.RGBA) (linear Linear) {
	for i, level := range [3]uint8{colour.R, colour.G, colour.B} {
		linear[i] = float32(math.Pow(float64(level)/math.MaxUint8, gamma))
	}
	return linear
}

// Mix blends two colours in linear light.
func Mix(a, b color.RGBA, t float64) color.RGBA {
	from, to := LinearOf(a), LinearOf(b)
	channel := func(i int) float64 { return (1-t)*float64(from[i]) + t*float64(to[i]) }
	return FromLinear(channel(0), channel(1), channel(2))
}
