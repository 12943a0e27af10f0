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

// layer is the patches that share a texture, or have none.
type layer struct {
	sampler material.Sampler
	texture *image.RGBA // cut down to fit TMEM
	patches []int
}

var clay = material.PrimitiveMaterial{
	Colours: [4]material.Linear(slices.Repeat([]material.Linear{{0.80, 0.62, 0.44}}, 4)),
	Sampler: material.Sampler{Texture: material.NoTexture},
}

func (s *Shot) coat(patch int) *material.PrimitiveMaterial {
	if s.Coats == nil {
		return &clay
	}
	return &s.Coats[patch]
}

func (s *Shot) layers(patches int) (layers []*layer) {
	bySampler := map[material.Sampler]*layer{}
	for p := range patches {
		sampler := s.coat(p).Sampler
		if bySampler[sampler] == nil {
			l := &layer{sampler: sampler}
			if sampler.Texture != material.NoTexture {
				l.texture = fittedToTMEM(s.Textures[sampler.Texture])
			}
			bySampler[sampler] = l
			layers = append(layers, l)
		}
		bySampler[sampler].patches = append(bySampler[sampler].patches, p)
	}
	return layers
}

// fittedToTMEM has sides that are powers of two, as only those repeat.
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

// setUp prepares the RDP for a layer's triangles. Its texels are at an address.
func (l *layer) setUp(texels uint32) (list rdp.List) {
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

func (l *layer) texels() (data []byte) {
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

// colourOf is the mean of a coat's corners in sRGB, from 0 to 255.
func colourOf(coat *material.PrimitiveMaterial) (colour [3]float64) {
	for _, corner := range coat.Colours {
		for channel, linear := range corner {
			colour[channel] += math.MaxUint8 * math.Sqrt(min(float64(linear), 1)) / float64(len(coat.Colours))
		}
	}
	return colour
}

// textureCorners gives s and t at a patch's corners, in 32nds of a texel, moved by whole repeats to be near 0.
func (l *layer) textureCorners(coat *material.PrimitiveMaterial) (corners [2][4]float64) {
	if l.texture == nil {
		return corners
	}
	const perTexel, mirroredRepeat = 32, 2
	for axis, texels := range []int{l.texture.Rect.Dx(), l.texture.Rect.Dy()} {
		var moved float64
		for k, uv := range coat.UVs {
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
