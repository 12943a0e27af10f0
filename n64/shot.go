package n64

import (
	"fmt"
	"image"
	"image/color"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/material"
)

// Shot is a frame for a console to draw.
type Shot struct {
	View       geom.View // in the console's pixels, at most LargestFrame a side
	Light      r3.Vec    // the direction to the light, in the camera's axes
	Ambient    float64   // from 0 to 1
	Background color.RGBA

	// LOD is the longest, in pixels, that a segment of an edge should be. With 0, all edges have eight.
	LOD float64
	// InsideOut draws the sides that the normals point away from, and BothSides adds them in a second pass.
	InsideOut, BothSides bool

	// Coats has each patch's material, or is nil for plain clay. Coats and Textures are for tesslab's own use.
	Coats    []material.PrimitiveMaterial
	Textures []*image.RGBA
}

// LargestFrame is the most pixels along a side of a Shot.
const LargestFrame = 640

func (s *Shot) check() error {
	if min(s.View.Width, s.View.Height) < 1 || max(s.View.Width, s.View.Height) > LargestFrame {
		return fmt.Errorf("a console's frame has 1 to %d pixels a side, not %d×%d",
			LargestFrame, s.View.Width, s.View.Height)
	}
	return nil
}

// faceSign selects the side of a surface to draw: 1 for the side that the normals point to, and -1 for the other.
type faceSign float64

func (s *Shot) faceSigns() []faceSign {
	switch {
	case s.BothSides:
		return []faceSign{1, -1}
	case s.InsideOut:
		return []faceSign{-1}
	}
	return []faceSign{1}
}

// The terms of a channel's light, in the order of draw_shade.inc.
const (
	ambientTerm = iota
	keyTerm
	keySquaredTerm
	skyTerm
	lightTerms
)

// lighting is a sum of terms that the RSP can afford, fitted to the light of shaders/light.glsl.
type lighting struct {
	key, sky, halfway r3.Vec
	weights           [3][lightTerms]float64 // by channel
}

// shine is what a highlight adds, in levels of 255.
const shine = 46

func (l *lighting) terms(normal r3.Vec) [lightTerms]float64 {
	key := max(r3.Dot(normal, l.key), 0)
	return [...]float64{
		ambientTerm:    1,
		keyTerm:        key,
		keySquaredTerm: key * key,
		skyTerm:        r3.Dot(normal, l.sky),
	}
}

// shade is a colour, from 0 to 255, under the light. The RDP clamps what goes above.
func (l *lighting) shade(normal r3.Vec, colour [3]float64) (levels [3]float64) {
	const glossWidth = 8
	gloss := max(1-glossWidth*r3.Norm2(r3.Sub(normal, l.halfway)), 0)
	terms := l.terms(normal)
	for channel, weights := range l.weights {
		var light float64
		for term, weight := range weights {
			light += weight * terms[term]
		}
		levels[channel] = colour[channel]*light + shine*gloss*gloss*gloss*gloss
	}
	return levels
}

// fittedLight fits the RSP's lighting terms to the GL pane's light by least squares. Its directions are in the
// camera's axes.
func (s *Shot) fittedLight() lighting {
	l := lighting{
		key:     geom.UnitOrZero(s.Light),
		sky:     r3.Unit(r3.Vec{Y: 1, Z: 0.6}),
		halfway: geom.UnitOrZero(r3.Add(geom.UnitOrZero(s.Light), r3.Vec{Z: 1})),
	}
	fill := r3.Unit(r3.Vec{X: -math.Copysign(1, s.Light.X), Y: -0.25, Z: 0.15})
	keyColour := [3]float64{1, 0.97, 0.92}
	fillColour := [3]float64{0.55, 0.75, 1.3}
	skyColour := [3]float64{0.8, 0.9, 1.1}
	const fillStrength, skyAtHorizon, skyContrast = 0.14, 0.42, 0.32

	// The samples are normals spread evenly over the picture of a sphere. Damping keeps every weight determined.
	const samples, goldenAngle, damping = 200, 2.399963229728653, 0.05
	terms, wanted := mat.NewDense(samples+lightTerms, lightTerms, nil), mat.NewDense(samples+lightTerms, 3, nil)
	for i := range samples {
		radius := math.Sqrt((float64(i) + 0.5) / samples)
		sin, cos := math.Sincos(goldenAngle * float64(i))
		normal := r3.Vec{X: radius * cos, Y: radius * sin, Z: math.Sqrt(1 - radius*radius)}
		t := l.terms(normal)
		terms.SetRow(i, t[:])
		for c := range 3 {
			linear := (1-s.Ambient)*t[keyTerm]*keyColour[c] +
				fillStrength*max(r3.Dot(normal, fill), 0)*fillColour[c] +
				s.Ambient*(skyAtHorizon+skyContrast*t[skyTerm])*skyColour[c]
			wanted.Set(i, c, math.Sqrt(linear))
		}
	}
	for term := range lightTerms {
		terms.Set(samples+term, term, damping)
	}
	var weights mat.Dense
	_ = weights.Solve(terms, wanted) // the damping gives it full rank
	for c := range l.weights {
		mat.Col(l.weights[c][:], c, &weights)
	}
	return l
}

// inModelSpace returns the light in the model's axes, for normals on one side.
func (l lighting) inModelSpace(view *geom.View, side faceSign) lighting {
	for _, d := range []*r3.Vec{&l.key, &l.sky, &l.halfway} {
		inPicture := r3.Add(r3.Scale(d.X, view.Right), r3.Scale(d.Y, view.Up))
		*d = r3.Scale(float64(side), r3.Add(inPicture, r3.Scale(d.Z, view.Back)))
	}
	return l
}
