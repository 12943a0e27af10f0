package lab

import (
	"cmp"
	"fmt"
	"math"

	"tesslab/gpu"
	"tesslab/scenes"
)

// Setup is what a scene says, parsed.
type Setup struct {
	Methods [2]Method // A, then B
	Heat    string
	Look    Look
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

	look := LookAt(scene, scene.Size)
	look.Show = show
	look.Wireframe = scene.Wireframe
	return Setup{Methods: [2]Method{a, b}, Heat: heat, Look: look}, nil
}

// DefaultMethods returns the two methods that a scene names, or those that suit its model.
func DefaultMethods(scene *scenes.Scene) (a, b string) {
	a, b = "n64", "bezier"
	if mesh := scene.Model.Mesh; mesh != nil && !scene.Subdivision {
		option := levelOptionFor(mesh.Triangles())
		a, b = "pn"+option, "pn-aen"+option
	}
	return cmp.Or(scene.A, a), cmp.Or(scene.B, b)
}

// levelOptionFor lowers the level for a mesh so fine that the default would bring nothing but a long wait.
func levelOptionFor(triangles int) string {
	const (
		roomyTriangles = 4e6

		lowestLevelThatBends = 2
	)
	level := int(math.Sqrt(roomyTriangles / trianglesPerSquaredLevel / float64(triangles)))
	if level >= defaultLevel {
		return ""
	}
	return fmt.Sprint(":level=", max(level, lowestLevelThatBends))
}
