package lab

import (
	"cmp"
	"fmt"
	"math"

	"tesslab/gpu"
	"tesslab/scenes"
)

// Setup is a scene's two methods, heatmap and view settings, parsed.
type Setup struct {
	Methods  [2]Method // A, then B
	Heat     string
	Settings ViewSettings
}

// SetUp parses a scene's methods, heatmap and view.
func SetUp(scene *scenes.Scene) (Setup, error) {
	textA, textB := DefaultMethods(scene)
	a, aErr := ParseMethod(textA)
	b, bErr := ParseMethod(textB)
	heat, heatErr := ParseHeat(scene.Heat)
	show, showErr := ParseShow(scene.Show)
	if err := cmp.Or(aErr, bErr, heatErr, showErr); err != nil {
		return Setup{}, fmt.Errorf("%s: %w", scene.Name, err)
	}

	if scene.Show == "" && scene.Texture.Path != "" {
		show = gpu.ShowMaterial
	}

	settings := DefaultView(scene, scene.Size)
	settings.Show = show
	settings.Wireframe = scene.Wireframe
	return Setup{Methods: [2]Method{a, b}, Heat: heat, Settings: settings}, nil
}

// DefaultMethods returns the two methods that a scene names, or those that suit its model.
func DefaultMethods(scene *scenes.Scene) (a, b string) {
	const roomyTriangles, lowestLevelThatBends = 4_000_000, 2
	return methodsWithin(scene, roomyTriangles, lowestLevelThatBends)
}

// MethodsForPixels is DefaultMethods for a window, which has no use for many more triangles than it has pixels.
func MethodsForPixels(scene *scenes.Scene, pixels int) (a, b string) {
	lowestLevel := 2
	if mesh := scene.Model.Mesh; mesh != nil && mesh.Triangles() > pixels {
		lowestLevel = 1
	}
	return methodsWithin(scene, pixels, lowestLevel)
}

// methodsWithin lowers the level for a mesh so fine that the default would bring nothing but a long wait.
func methodsWithin(scene *scenes.Scene, triangles, lowestLevel int) (a, b string) {
	a, b = "n64", "bezier"
	if mesh := scene.Model.Mesh; mesh != nil && !scene.Subdivision {
		a, b = "pn", "pn-aen"
		level := int(math.Sqrt(float64(triangles) / TrianglesPerSquaredLevel / float64(mesh.Triangles())))
		if level < defaultLevel {
			option := fmt.Sprint(":level=", max(level, lowestLevel))
			a, b = a+option, b+option
		}
	}
	return cmp.Or(scene.A, a), cmp.Or(scene.B, b)
}

// FitToPixels adds reduce= to a method if it would otherwise make far more triangles than there are pixels.
func FitToPixels(method Method, scene *scenes.Scene, pixels int) Method {
	const trianglesPerPixel, fewest = 2, 500
	most := max(trianglesPerPixel*pixels/GridTriangles(1, defaultLevel), fewest)
	if mesh := scene.Model.Mesh; mesh == nil || mesh.Triangles() <= most || scene.Subdivision {
		return method
	}
	if method.Name == "exact" {
		most *= GridTriangles(1, defaultLevel) // it then draws the mesh as it is
	}
	fitted, _ := method.With(ReduceOption.Key, fmt.Sprint(most)) // every method has it
	return fitted
}
