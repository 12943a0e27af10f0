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

// ViewSettings is the camera and display options that a result is drawn with.
type ViewSettings struct {
	View      geom.View
	LOD       *geom.View // the camera that levels follow, if it is not View
	Show      gpu.Show
	Wireframe bool
	Draft     bool // no anti-aliasing, for speed
	Lines     []gpu.Lines
}

// DefaultView returns the default settings, with the scene's own camera.
func DefaultView(scene *scenes.Scene, size image.Point) ViewSettings {
	return ViewSettings{View: scene.Camera.View(scene.Model.Bounds, scene.Up, size.X, size.Y)}
}

func (settings *ViewSettings) lod() geom.View {
	if settings.LOD != nil {
		return *settings.LOD
	}
	return settings.View
}

// Shows names the lit surface, the model's own materials and the debugging views.
var Shows = []string{
	gpu.ShowLit: "lit", gpu.ShowBarycentric: "barycentric", gpu.ShowLevel: "level",
	gpu.ShowNormals: "normals", gpu.ShowUV: "uv", gpu.ShowSmall: "small", gpu.ShowMaterial: "material",
}

// ParseShow reads one of Shows, or "" for the lit surface.
func ParseShow(name string) (gpu.Show, error) {
	i, err := choose("view", cmp.Or(name, Shows[0]), Shows)
	return gpu.Show(i), err
}

// shot converts the settings and a light to a gpu.Shot.
func (settings *ViewSettings) shot(light scenes.Light) gpu.Shot {
	sinYaw, cosYaw := math.Sincos(light.Yaw * math.Pi / 180)
	sinPitch, cosPitch := math.Sincos(light.Pitch * math.Pi / 180)
	return gpu.Shot{
		View:       settings.View,
		Light:      r3.Vec{X: sinYaw * cosPitch, Y: sinPitch, Z: cosYaw * cosPitch},
		Ambient:    light.Ambient,
		Background: canvas.Background,
		Show:       settings.Show,
		Wireframe:  settings.Wireframe,
		Draft:      settings.Draft,
		Lines:      settings.Lines,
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
