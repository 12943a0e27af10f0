package geom

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// View is a perspective camera and the picture that it takes, in the model's coordinates.
// Pixels count from the top left corner, so the first pixel's centre is (0.5, 0.5).
type View struct {
	Eye             r3.Vec
	Right, Up, Back r3.Vec  // orthonormal; the camera looks against Back
	Focal           float64 // pixels that one unit spans at depth 1
	Near, Far       float64 // depths of the clipping planes
	Width, Height   int
}

// Depth returns how far p is in front of the eye.
func (v *View) Depth(p r3.Vec) float64 { return r3.Dot(r3.Sub(v.Eye, p), v.Back) }

// Project returns the pixel position of p, which means something only where depth is positive.
func (v *View) Project(p r3.Vec) (x, y, depth float64) {
	offset := r3.Sub(p, v.Eye)
	depth = v.Depth(p)
	x = float64(v.Width)/2 + v.Focal*r3.Dot(offset, v.Right)/depth
	y = float64(v.Height)/2 - v.Focal*r3.Dot(offset, v.Up)/depth
	return x, y, depth
}

// Unproject undoes Project.
func (v *View) Unproject(x, y, depth float64) r3.Vec {
	right := r3.Scale((x-float64(v.Width)/2)/v.Focal, v.Right)
	up := r3.Scale((float64(v.Height)/2-y)/v.Focal, v.Up)
	return r3.Add(v.Eye, r3.Scale(depth, r3.Sub(r3.Add(right, up), v.Back)))
}

// PixelsPerUnit returns how many pixels one unit spans at p, or 0 if p is out of the picture.
func (v *View) PixelsPerUnit(p r3.Vec) float64 {
	x, y, depth := v.Project(p)
	if depth < v.Near || depth > v.Far || x < 0 || y < 0 || x > float64(v.Width) || y > float64(v.Height) {
		return 0
	}
	return v.Focal / depth
}

// ToEye returns the matrix from the model's coordinates to the camera's.
func (v *View) ToEye() Mat4 {
	r, u, b := v.Right, v.Up, v.Back
	return Mat4{
		r.X, u.X, b.X, 0,
		r.Y, u.Y, b.Y, 0,
		r.Z, u.Z, b.Z, 0,
		-r3.Dot(r, v.Eye), -r3.Dot(u, v.Eye), -r3.Dot(b, v.Eye), 1,
	}
}

// Projection returns the matrix from the camera's coordinates to GL's clip space.
func (v *View) Projection() Mat4 {
	return Mat4{
		2 * v.Focal / float64(v.Width), 0, 0, 0,
		0, 2 * v.Focal / float64(v.Height), 0, 0,
		0, 0, (v.Far + v.Near) / (v.Near - v.Far), -1,
		0, 0, 2 * v.Far * v.Near / (v.Near - v.Far), 0,
	}
}

// Orbit is a camera that circles a model. Angles are in degrees, lengths in bounding radii.
type Orbit struct {
	Yaw, Pitch float64 // 0, 0 looks at the front; pitch 90 looks down
	Distance   float64 // from Target
	FOV        float64 // across the picture's shorter side, so that any shape of picture frames alike
	Target     r3.Vec  // from the model's centre, along the model's axes
}

// The clipping planes, in bounding radii.
const (
	unclippedReach = 3 // nothing this near the centre is clipped, which allows for displacement and saturation
	// For a camera closer than that, the near plane is at this fraction of max(target distance, closestTarget).
	nearPlanesToTarget = 50
	closestTarget      = 0.02
)

// View places the camera around a model whose upward direction is up, one of the six axes.
func (o Orbit) View(model Sphere, up r3.Vec, width, height int) View {
	side := r3.Vec{X: 1}
	if up.X != 0 {
		side = r3.Vec{Y: 1}
	}
	front := r3.Cross(side, up)
	sinYaw, cosYaw := math.Sincos(o.Yaw * math.Pi / 180)
	sinPitch, cosPitch := math.Sincos(o.Pitch * math.Pi / 180)
	level := r3.Add(r3.Scale(cosYaw, front), r3.Scale(sinYaw, side))
	back := r3.Add(r3.Scale(cosPitch, level), r3.Scale(sinPitch, up))
	right := r3.Cross(up, level)

	fromCentre := r3.Add(o.Target, r3.Scale(o.Distance, back))
	nearest := min(max(o.Distance, closestTarget), 1) / nearPlanesToTarget
	return View{
		Eye:    r3.Add(model.Centre, r3.Scale(model.Radius, fromCentre)),
		Right:  right,
		Up:     r3.Cross(back, right),
		Back:   back,
		Focal:  float64(min(width, height)) / 2 / math.Tan(o.FOV*math.Pi/360),
		Near:   model.Radius * max(r3.Dot(fromCentre, back)-unclippedReach, nearest),
		Far:    model.Radius * (norm(fromCentre) + unclippedReach),
		Width:  width,
		Height: height,
	}
}
