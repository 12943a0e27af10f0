package n64

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Vtx is a vertex as gSPVertex loads it, without the unused flag and the alpha, which is always 255.
type Vtx struct {
	Position [3]int16
	Texture  [2]int16 // s10.5 texels of a 32×32 texture, from its top left
	Normal   [3]int8  // scaled to a length of 127
}

const (
	vtxBytes     = 16
	normalLength = 127
	repeatUnits  = 32 << 5 // one repeat of the texture, in s10.5 texels

	// The range of Texture, in repeats.
	lowestRepeat  = math.MinInt16 / repeatUnits
	highestRepeat = float64(math.MaxInt16) / repeatUnits
)

// roundSmall rounds a value that fits 16 bits, faster than math.Round does.
func roundSmall(value float64) int32 {
	const bias = 1 << 16 // makes it positive, so that truncating rounds down
	return int32(value+(bias+0.5)) - bias
}

func packNormal(n r3.Vec, scale float64) [3]int8 {
	return [3]int8{int8(roundSmall(n.X * scale)), int8(roundSmall(n.Y * scale)), int8(roundSmall(n.Z * scale))}
}

func unpackNormal(packed [3]int8) r3.Vec {
	n := r3.Vec{X: float64(packed[0]), Y: float64(packed[1]), Z: float64(packed[2])}
	return r3.Scale(1/math.Sqrt(r3.Norm2(n)), n)
}

func eighth(n int) float64 { return float64(n) / Level }

// setNormals gives a patch's vertices the normals of Surface.Shade.
func setNormals(surface *geom.Surface, patch int, vertices *[gridVertices]Vtx) {
	// A blend whose squared length lies outside these has no direction to trust.
	const tiny, huge = 1e-12, 1e12
	for j := range side {
		// Blending corner normals by rows is much cheaper than asking for each.
		var left, right r3.Vec
		if surface.Shading != nil {
			corners := &surface.Shading[patch].Normals
			left = geom.Lerp(corners[0], corners[2], eighth(j))
			right = geom.Lerp(corners[1], corners[3], eighth(j))
		}
		for i := range side {
			normal := geom.Lerp(left, right, eighth(i))
			squaredLength := r3.Norm2(normal)
			if !(squaredLength > tiny && squaredLength < huge) {
				normal, _ = surface.Shade(patch, eighth(i), eighth(j))
				squaredLength = 1
			}
			vertices[side*j+i].Normal = packNormal(normal, normalLength/math.Sqrt(squaredLength))
		}
	}
}

// setTexture gives a patch's vertices their texture coordinates. s10.5 reaches 32 repeats either way,
// so a patch beyond that is moved by whole repeats, which looks the same. One that spans more is
// clamped. uvAt turns the coordinates back.
func setTexture(surface *geom.Surface, patch int, vertices *[gridVertices]Vtx) (moved r2.Vec, clamped bool) {
	uvs := [4]r2.Vec{{}, {X: 1}, {Y: 1}, {X: 1, Y: 1}}
	if surface.Shading != nil {
		uvs = surface.Shading[patch].UVs
	}
	var s, t [4]float64
	for corner, uv := range uvs {
		s[corner] = uv.X
		t[corner] = 1 - uv.Y
	}

	movedS, clampedS := fitRepeats(&s)
	movedT, clampedT := fitRepeats(&t)
	blendTexture(vertices, 0, &s)
	blendTexture(vertices, 1, &t)
	return r2.Vec{X: movedS, Y: movedT}, clampedS || clampedT
}

// fitRepeats turns one coordinate of a patch's corners from repeats into s10.5 units.
func fitRepeats(corners *[4]float64) (moved float64, clamped bool) {
	low := min(corners[0], corners[1], corners[2], corners[3])
	high := max(corners[0], corners[1], corners[2], corners[3])
	if math.IsNaN(high-low) || math.IsInf(high-low, 0) {
		*corners = [4]float64{}
		return 0, true
	}
	if low < lowestRepeat || high > highestRepeat {
		moved = math.Round(low/2 + high/2)
	}

	for k, value := range corners {
		value -= moved
		clamped = clamped || value < lowestRepeat || value > highestRepeat
		corners[k] = min(max(value, lowestRepeat), highestRepeat) * repeatUnits
	}
	return moved, clamped
}

func blendTexture(vertices *[gridVertices]Vtx, axis int, corners *[4]float64) {
	for j := range side {
		left := corners[0] + (corners[2]-corners[0])*eighth(j)
		right := corners[1] + (corners[3]-corners[1])*eighth(j)
		for i := range side {
			vertices[side*j+i].Texture[axis] = int16(roundSmall(left + (right-left)*eighth(i)))
		}
	}
}

func uvAt(texture [2]int16, moved r2.Vec) r2.Vec {
	return r2.Vec{X: float64(texture[0])/repeatUnits + moved.X, Y: 1 - (float64(texture[1])/repeatUnits + moved.Y)}
}
