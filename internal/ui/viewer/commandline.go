package viewer

import (
	"fmt"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/gpu"
	"tesslab/internal/base/shell"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

// The height map's flags are left out where they have these values.
const (
	defaultTiling   = 1
	defaultMidLevel = 0.5
)

func (a *app) copyCommandLine() {
	line := shell.CommandLine("tesslab", a.commandWords()...)
	a.host.copyText(line)
	a.announce(line)
	if a.hasUnsavedEdits() {
		a.notice = "Copied, without your edits: Ctrl+S saves those"
	}
}

func numbers(values ...float64) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", ",")
}

// commandWords is the command that opens the window as it is now.
func (a *app) commandWords() []string {
	camera, window := a.camera, a.currentScene().Window
	words := []string{
		"view", a.source,
		"-a", a.methods[sideA].String(),
		"-b", a.methods[sideB].String(),
		"--heat", a.Heat,
		"--layout", a.Layout,
		"--camera=" + numbers(camera.Yaw, camera.Pitch, camera.Distance),
		"--up=" + scenes.AxisName(a.scene.Up),
	}
	addIf := func(needed bool, word string) {
		if needed {
			words = append(words, word)
		}
	}
	// An option that the scene file turned on needs an explicit flag to turn it off.
	read := a.scene.Window
	addSwitch := func(flag string, on, wasOn bool) {
		addIf(on, flag)
		addIf(!on && wasOn, flag+"=false")
	}
	addList := func(flag string, values, was []float64) { addIf(len(values)+len(was) > 0, flag+"="+numbers(values...)) }

	target := camera.Target
	offCentre := target != r3.Vec{} || a.scene.Camera.Target != r3.Vec{}
	addIf(offCentre, "--target="+numbers(target.X, target.Y, target.Z))
	addIf(a.heatLimit != 0 || read.Range != 0, fmt.Sprint("--range=", a.heatLimit))
	texture := a.scene.Texture.Path
	addIf(a.Show != gpu.ShowLit || texture != "" || a.scene.Show != "", "--show="+lab.Shows[a.Show])
	addIf(texture != "", "--texture="+texture)
	addSwitch("--wireframe", a.Wireframe, a.scene.Wireframe)
	addSwitch("--cracks", a.Cracks, read.Cracks)
	addSwitch("--net", a.ControlNet, read.Net)
	addIf(window.Wipe != nil || read.Wipe != nil, fmt.Sprint("--wipe=", a.wipe))
	addList("--freeze-lod", window.FreezeLOD, read.FreezeLOD)
	addList("--magnify", window.Magnify, read.Magnify)
	addList("--pick", window.Pick, read.Pick)
	size := a.host.size()
	addIf(size != DesignSize, fmt.Sprintf("--size=%dx%d", size.X, size.Y))

	addIf(a.scene.Reference.Source != "", "--reference="+a.scene.Reference.Source)
	addIf(a.scene.Subdivision, "--surface="+scenes.SurfaceSubdivision)
	isBuiltinCage := a.scene.Model.Polygons != nil && a.scene.Files == nil
	mayBeACage := a.scene.Model.Mesh != nil && isSceneFile(a.source) || isBuiltinCage
	addIf(mayBeACage && !a.scene.Subdivision, "--surface="+scenes.SurfacePolygons)

	heights := a.scene.HeightMap
	addIf(heights.Path != "", "--height-map="+heights.Path)
	addIf(heights.Invert, "--invert")
	addIf(heights.TerrainRGB, "--terrain-rgb")
	addIf(heights.Tiling != defaultTiling, fmt.Sprint("--tiling=", heights.Tiling))
	addIf(heights.MidLevel != defaultMidLevel, fmt.Sprint("--mid-level=", heights.MidLevel))

	options := a.options
	addIf(options.CreaseAngle != 0, fmt.Sprint("--crease-angle=", options.CreaseAngle))
	addIf(options.AllowOutside, "--allow-outside")
	return words
}
