package n64

import (
	"encoding/binary"
	"image"
	"math"
	"math/bits"
	"slices"

	"tesslab/internal/mesh/material"
	"tesslab/n64/internal/rdp"
)

// A textureGroup is the patches that share a texture and its wrap modes, or that have no texture.
type textureGroup struct {
	sampler material.Sampler
	texture *image.RGBA // cut down to fit TMEM
	patches []int
}

var defaultMaterial = material.PrimitiveMaterial{
	Colours: [4]material.Linear(slices.Repeat([]material.Linear{{0.80, 0.62, 0.44}}, 4)),
	Sampler: material.Sampler{Texture: material.NoTexture},
}

func (s *Shot) patchMaterial(patch int) *material.PrimitiveMaterial {
	if s.Coats == nil {
		return &defaultMaterial
	}
	return &s.Coats[patch]
}

func (s *Shot) textureGroups(patches int) (textureGroups []*textureGroup) {
	bySampler := map[material.Sampler]*textureGroup{}
	for p := range patches {
		sampler := s.patchMaterial(p).Sampler
		if bySampler[sampler] == nil {
			l := &textureGroup{sampler: sampler}
			if sampler.Texture != material.NoTexture {
				l.texture = fittedToTMEM(s.Textures[sampler.Texture])
			}
			bySampler[sampler] = l
			textureGroups = append(textureGroups, l)
		}
		bySampler[sampler].patches = append(bySampler[sampler].patches, p)
	}
	return textureGroups
}

// fittedToTMEM resizes a texture to fit the RDP's texture memory. Its sides become powers of two, so that it can
// repeat.
func fittedToTMEM(texture *image.RGBA) *image.RGBA {
	const tmemTexels, narrowest, longest = 2048, 4, 256
	powerOfTwo := func(n int) int { return min(1<<bits.Len(uint(max(n, narrowest)-1)), longest) }
	size := image.Pt(powerOfTwo(texture.Rect.Dx()), powerOfTwo(texture.Rect.Dy()))
	for size.X*size.Y > tmemTexels {
		if size.X > size.Y {
			size.X /= 2
		} else {
			size.Y /= 2
		}
	}
	return material.Resized(texture, size)
}

// setUp returns the RDP commands that come before a group's triangles. texels is the texture's RDRAM address.
func (l *textureGroup) setUp(texels uint32) (list rdp.List) {
	var texture *rdp.Texture
	if l.texture != nil {
		texture = &rdp.Texture{Address: texels, Size: l.texture.Rect.Size()}
		for axis, wrap := range l.sampler.Wraps {
			texture.Clamp[axis] = wrap == material.Clamp
			texture.Mirror[axis] = wrap == material.Mirror
		}
	}
	list.StartSurface(texture)
	return list
}

func (l *textureGroup) texels() (data []byte) {
	if l.texture == nil {
		return nil
	}
	for y := range l.texture.Rect.Dy() {
		for x := range l.texture.Rect.Dx() {
			data = binary.BigEndian.AppendUint16(data, rdp.RGBA16(l.texture.RGBAAt(x, y)))
		}
	}
	return data
}

// colourOf is the mean of a material's corner colours in sRGB, from 0 to 255.
func colourOf(primitive *material.PrimitiveMaterial) (colour [3]float64) {
	for _, corner := range primitive.Colours {
		for channel, linear := range corner {
			colour[channel] += math.MaxUint8 * math.Sqrt(min(float64(linear), 1)) / float64(len(primitive.Colours))
		}
	}
	return colour
}

// textureCorners gives s and t at a patch's corners, in 32nds of a texel, moved by whole repeats to be near 0.
func (l *textureGroup) textureCorners(primitive *material.PrimitiveMaterial) (corners [2][4]float64) {
	if l.texture == nil {
		return corners
	}
	const perTexel, mirroredRepeat = 32, 2
	for axis, texels := range []int{l.texture.Rect.Dx(), l.texture.Rect.Dy()} {
		var moved float64
		for k, uv := range primitive.UVs {
			repeats := []float64{uv.X, 1 - uv.Y}[axis]
			if k == 0 && l.sampler.Wraps[axis] != material.Clamp {
				moved = mirroredRepeat * math.Floor(repeats/mirroredRepeat)
			}
			// The RDP has a texel's middle at its whole coordinate.
			corners[axis][k] = perTexel * ((repeats-moved)*float64(texels) - 0.5)
		}
	}
	return corners
}
