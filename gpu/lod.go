package gpu

import (
	"math"

	"github.com/go-gl/gl/v4.1-core/gl"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// The shares of the allowed error that ByError aims for, leaving a margin for what the second
// derivative misses. Outside strips odd spacing needs more, as no two of its levels line up.
const (
	stripErrorShare = 0.99
	errorShare      = 0.9
	oddErrorShare   = 0.5
)

var lowestFractionalLevels = map[Spacing]float64{FractionalOdd: 1, FractionalEven: 2}

// targetDetail returns the control shader's uniform "detail": Detail, less a safety margin under ByError.
func (t *Tessellator) targetDetail(inStrips bool) float64 {
	switch {
	case t.Rule != ByError:
		return t.Detail
	case inStrips:
		return stripErrorShare * t.Detail
	case t.Spacing == FractionalOdd:
		return oddErrorShare * t.Detail
	default:
		return errorShare * t.Detail
	}
}

// setLODCamera sets the camera that decides levels, and culls what lies more than padding out of its view.
func setLODCamera(p *program, view geom.View, padding float64) {
	// The margin keeps a patch that only rounding, or an anti-aliasing sample, brings into view.
	const marginPixels = 1
	tanAcross := (float64(view.Width)/2 + marginPixels) / view.Focal
	tanDown := (float64(view.Height)/2 + marginPixels) / view.Focal
	p.setMatrix("lodToEye", view.ToEye())
	p.setFloat("lodFocal", view.Focal)
	p.setFloat("lodNear", view.Near)
	p.setFloat("lodCone", 1/math.Sqrt(1+tanAcross*tanAcross+tanDown*tanDown))

	const roundingSlack = 1e-5
	forward := r3.Scale(-1, view.Back)
	var planes []texel
	addPlane := func(inward r3.Vec, offset float64) {
		inward = r3.Unit(inward)
		distance := offset + padding + roundingSlack - r3.Dot(inward, view.Eye)
		planes = append(planes, texel{float32(inward.X), float32(inward.Y), float32(inward.Z), float32(distance)})
	}
	for _, sign := range []float64{-1, 1} {
		addPlane(r3.Add(r3.Scale(tanAcross, forward), r3.Scale(sign, view.Right)), 0)
		addPlane(r3.Add(r3.Scale(tanDown, forward), r3.Scale(sign, view.Up)), 0)
	}
	addPlane(forward, -view.Near)
	addPlane(view.Back, view.Far)
	gl.Uniform4fv(p.location("frustum"), int32(len(planes)), &planes[0][0])
}

// TooFine returns how many primitives in view ask for a level above the driver's highest.
func (c *Context) TooFine(d Drawing) (int, error) {
	if d.Geometry.input == triangleInput {
		return 0, nil
	}
	p, err := c.begin(&d, d.variant())
	if err != nil {
		return 0, err
	}

	// The control shader drops all other primitives, and gives these level 1, which even spacing makes 2.
	p.setBool("findTooFine", true)
	p.mostPerPrimitive = d.Geometry.trianglesAt(2)
	perPrimitive := d.Geometry.trianglesAt(1)
	if d.Tessellator.Spacing == FractionalEven {
		perPrimitive = d.Geometry.trianglesAt(2)
	}
	triangles, err := p.runWithoutPicture(MaxTriangles, nil)
	return triangles / perPrimitive, err
}
