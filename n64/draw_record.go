package n64

import (
	"encoding/binary"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// patchRecord is a patch as draw.s reads it. docs/draw.md describes each field.
type patchRecord struct {
	Points  [3][controlPoints]int16
	Texture [2][4]int16
	Colour  [8]int16
	Poles   [2][2]int16 // for u and v: how far inside 0 and 1 tangents are taken
	Scales  [2][2]int16 // for u and v: the scale of tangents, and its negative
}

// RecordBytes is what a microcode that Draws needs of RDRAM for each patch.
const RecordBytes = 144

const pointsPerRow = 4

// longestSteps gives, for each row (0) or column (1) of a net, the longest way from one of its points to the next.
func longestSteps(patch *geom.Patch, direction int) (longest [pointsPerRow]float64) {
	along, across := 1, pointsPerRow
	if direction == 1 {
		along, across = across, along
	}
	for line := range longest {
		for i := range pointsPerRow - 1 {
			from := line*across + i*along
			longest[line] = max(longest[line], r3.Norm(r3.Sub(patch[from+along], patch[from])))
		}
	}
	return longest
}

func longestStep(patches []geom.Patch) (longest float64) {
	for p := range patches {
		for direction := range 2 {
			steps := longestSteps(&patches[p], direction)
			longest = max(longest, steps[0], steps[1], steps[2], steps[3])
		}
	}
	return longest
}

// setPoints stores the control points, and the Poles and Scales that follow from them.
func (r *patchRecord) setPoints(n net) {
	var points geom.Patch
	for i := range points {
		points[i] = r3.Vec{X: float64(n[0][i]), Y: float64(n[1][i]), Z: float64(n[2][i])}
		for axis := range n {
			r.Points[axis][i] = int16(n[axis][i])
		}
	}

	pole := func(edge, inner float64) int16 {
		const atAPole, elsewhere = 4096, 16 // in 32,768ths of the patch
		const rounding, tinyShare = 4, 1.0 / 128
		if edge <= max(rounding, tinyShare*inner) && edge < inner {
			return atAPole
		}
		return elsewhere
	}
	for direction := range 2 {
		steps := longestSteps(&points, direction)
		r.Poles[1-direction] = [2]int16{pole(steps[0], steps[1]), pole(steps[3], steps[2])}
		scale := int16(max(math.MaxInt16/max(steps[0], steps[1], steps[2], steps[3], 1), 1))
		r.Scales[direction] = [2]int16{scale, -scale}
	}
}

// setTexture stores the corners' texture coordinates as bilinear coefficients, and reports whether any was clamped.
func (r *patchRecord) setTexture(corners [2][4]float64) (clamped bool) {
	for axis, c := range corners {
		alongU, alongV, twist := c[1]-c[0], c[2]-c[0], c[3]-c[2]-c[1]+c[0]
		for i, value := range [4]float64{c[0], 2 * alongU, 2 * alongV, 4 * twist} {
			clamped = clamped || math.Abs(value) > math.MaxInt16
			r.Texture[axis][i] = fraction(value / (1 << 15))
		}
	}
	return clamped
}

// records encodes patches for draw.s, and reports whether any texture coordinates had to be clamped.
func (d *drawing) records(shot *Shot, l *textureGroup, patches []int) (data []byte, clamped bool) {
	for _, p := range patches {
		var record patchRecord
		record.setPoints(d.placement.quantise(&d.surface.Patches[p], coordinateBits))
		primitive := shot.patchMaterial(p)
		clamped = record.setTexture(l.textureCorners(primitive)) || clamped
		for channel, level := range colourOf(primitive) {
			record.Colour[channel] = int16(math.Round(2 * level))
		}
		data, _ = binary.Append(data, binary.BigEndian, &record) // it has a fixed size
	}
	return data, clamped
}
