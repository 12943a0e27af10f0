package scenes_test

import (
	"fmt"

	"tesslab/scenes"
)

func Example() {
	scene, err := scenes.Load("torus", scenes.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(len(scene.Model.Patches), "patches,", scene.Model.Facts().OpenEdges, "open edges")
	// Output: 16 patches, 0 open edges
}
