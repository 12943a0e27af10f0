package lab

import (
	"cmp"
	"image"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/canvas"
	"tesslab/scenes"
)

// Look is how a scene is looked at.
type Look struct {
	View      geom.View
	LOD       *geom.View // the camera that levels follow, if it is not View
	Show      gpu.Show
	Wireframe bool
	Draft     bool // no anti-aliasing, for speed
	Lines     []gpu.Lines
}

// LookAt is the plain look through a scene's own camera.
func LookAt(scene *scenes.Scene, size image.Point) Look {
	return Look{View: scene.Camera.View(scene.Model.Bounds, scene.Up, size.X, size.Y)}
}

func (look *Look) lod() geom.View {
	if look.LOD != nil {
		return *look.LOD
	}
	return look.View
}

// Shows names the lit surface, the model's own look and the debugging views.
var Shows = []string{
	gpu.ShowLit: "lit", gpu.ShowBarycentric: "barycentric", gpu.ShowLevel: "level",
	gpu.ShowNormals: "normals", gpu.ShowUV: "uv", gpu.ShowSmall: "small", gpu.ShowMaterial: "material",
}

// ParseShow reads one of Shows, or "" for the lit surface.
func ParseShow(name string) (gpu.Show, error) {
	i, err := choose("view", cmp.Or(name, Shows[0]), Shows)
	return gpu.Show(i), err
}

// shot is the look in gpu's terms.
func (look *Look) shot(light scenes.Light) gpu.Shot {
	sinYaw, cosYaw := math.Sincos(light.Yaw * math.Pi / 180)
	sinPitch, cosPitch := math.Sincos(light.Pitch * math.Pi / 180)
	return gpu.Shot{
		View:       look.View,
		Light:      r3.Vec{X: sinYaw * cosPitch, Y: sinPitch, Z: cosYaw * cosPitch},
		Ambient:    light.Ambient,
		Background: canvas.Background,
		Show:       look.Show,
		Wireframe:  look.Wireframe,
		Draft:      look.Draft,
		Lines:      look.Lines,
	}
}

// CrackLines returns the overlay that shows cracks.
func CrackLines(cracks []geom.Crack, width float64) gpu.Lines {
	lines := gpu.Lines{Colour: canvas.Danger, Width: width}
	for _, crack := range cracks {
		lines.Segments = append(lines.Segments, crack.Open...)
	}
	return lines
}
