package viewer

import (
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/gpu"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

// The defaults of flags, which a command line leaves unsaid.
const (
	defaultTiling   = 1
	defaultMidLevel = 0.5
)

func (a *app) copyCommandLine() {
	line := a.commandLine()
	a.host.copyText(line)
	a.announce(line)
}

// commandLine is the command that opens the window as it is now.
func (a *app) commandLine() string {
	camera := a.camera
	words := []string{
		"view", a.config.Source,
		"-a", a.methods[sideA].String(),
		"-b", a.methods[sideB].String(),
		"--heat", a.Heat,
		"--layout", a.Layout,
		fmt.Sprintf("--camera=%.5g,%.5g,%.5g", camera.Yaw, camera.Pitch, camera.Distance),
		"--up=" + scenes.AxisName(a.scene.Up),
	}
	addIf := func(needed bool, word string) {
		if needed {
			words = append(words, word)
		}
	}

	target := camera.Target
	offCentre := target != r3.Vec{} || a.scene.Camera.Target != r3.Vec{}
	addIf(offCentre, fmt.Sprintf("--target=%.5g,%.5g,%.5g", target.X, target.Y, target.Z))
	addIf(a.heatLimit != 0, fmt.Sprint("--range=", a.heatLimit))
	texture := a.scene.Texture.Path
	addIf(a.Show != gpu.ShowLit || texture != "", "--show="+lab.Shows[a.Show])
	addIf(texture != "", "--texture="+texture)
	addIf(a.Wireframe, "--wireframe")

	addIf(a.scene.Reference.Source != "", "--reference="+a.scene.Reference.Source)
	addIf(a.scene.Subdivision, "--surface="+scenes.SurfaceSubdivision)
	mayBeACage := a.scene.Model.Mesh != nil && isSceneFile(a.config.Source)
	addIf(mayBeACage && !a.scene.Subdivision, "--surface="+scenes.SurfacePolygons)

	heights := a.scene.HeightMap
	addIf(heights.Path != "", "--height-map="+heights.Path)
	addIf(heights.Invert, "--invert")
	addIf(heights.TerrainRGB, "--terrain-rgb")
	addIf(heights.Tiling != defaultTiling, fmt.Sprint("--tiling=", heights.Tiling))
	addIf(heights.MidLevel != defaultMidLevel, fmt.Sprint("--mid-level=", heights.MidLevel))

	options := a.config.Options
	addIf(options.CreaseAngle != 0, fmt.Sprint("--crease-angle=", options.CreaseAngle))
	addIf(options.AllowOutside, "--allow-outside")
	return lab.CommandLine(words...)
}
