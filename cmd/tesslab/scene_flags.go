package main

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tesslab/gpu"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

// sceneFlags are the flags of every command that takes a scene. Each overrides what the scene says.
type sceneFlags struct {
	cmd                      *cobra.Command
	options                  scenes.Options
	size, camera, target, up string
	a, b, heat, show         string
	reference, surface       string
	texture                  string
	heightMap                scenes.HeightMap
	wireframe                bool
	limit                    float64

	progress func(done, total int) // If set, it gets the progress of loading, in place of the terminal.
}

func addSceneFlags(cmd *cobra.Command) *sceneFlags {
	f := &sceneFlags{cmd: cmd}
	flags := cmd.Flags()
	flags.StringVar(&f.size, "size", "", "`WxH` of the picture (default 800x600; of the window, 1280x720)")
	flags.StringVar(&f.camera, "camera", "", "`YAW,PITCH,DISTANCE` in degrees and bounding radii")
	flags.StringVar(&f.target, "target", "", "`X,Y,Z` that the camera circles, in bounding radii from the centre")
	flags.StringVar(&f.up, "up", "", "the model's upward `AXIS`: x, y, z, -x, -y or -z (default: a guess)")
	flags.StringVar(&f.heightMap.Path, "height-map", "", "the `FILE` for displace=: a picture, TIFF, EXR or R16")
	flags.BoolVar(&f.heightMap.Invert, "invert", false, "take the height map as depths")
	flags.BoolVar(&f.heightMap.TerrainRGB, "terrain-rgb", false, "take the height map's colours as Terrain-RGB")
	flags.Float64Var(&f.heightMap.Tiling, "tiling", 1, "times that the height map repeats")
	flags.Float64Var(&f.heightMap.MidLevel, "mid-level", 0.5, "the height that stays in place")
	flags.Float64Var(&f.options.CreaseAngle, "crease-angle", 60,
		"`DEGREES` above which a mesh without normals gets a hard edge; if not given, 30 for a CAD part")
	flags.StringVar(&f.reference, "reference", "", "the detailed model `FILE` that SCENE stands for")
	f.choice(&f.surface, "surface", "", "the `KIND` of surface that a mesh's polygons mean",
		[]string{scenes.SurfacePolygons, scenes.SurfaceSubdivision})
	addAllowOutsideFlag(cmd, &f.options)
	cmd.ValidArgsFunction = cobra.FixedCompletions(scenes.BuiltinNames(), cobra.ShellCompDirectiveDefault)
	return f
}

func addAllowOutsideFlag(cmd *cobra.Command, options *scenes.Options) {
	cmd.Flags().BoolVar(&options.AllowOutside, "allow-outside", false, "let a model refer to files outside its folder")
}

func (f *sceneFlags) choice(into *string, name, short, usage string, choices []string) {
	f.cmd.Flags().StringVarP(into, name, short, "", usage+": "+strings.Join(choices, ", "))
	completion := cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)
	_ = f.cmd.RegisterFlagCompletionFunc(name, completion) // the flag was just made
}

func (f *sceneFlags) withMethod() *sceneFlags {
	f.choice(&f.b, "method", "m", "`METHOD`, with any options (default: the scene's B)", lab.MethodNames())
	return f
}

func (f *sceneFlags) withViewFlags() *sceneFlags {
	f.cmd.Flags().BoolVar(&f.wireframe, "wireframe", false, "draw the triangles' edges")
	return f.withColours()
}

func (f *sceneFlags) withColours() *sceneFlags {
	f.choice(&f.show, "show", "", "the `VIEW`", lab.Shows)
	f.cmd.Flags().StringVar(&f.texture, "texture", "", "a picture `FILE` to cover the model; implies --show material")
	return f
}

func (f *sceneFlags) withSides() *sceneFlags {
	f.choice(&f.a, "method-a", "a", "side A's `METHOD`", lab.MethodNames())
	f.choice(&f.b, "method-b", "b", "side B's `METHOD`", lab.MethodNames())
	f.choice(&f.heat, "heat", "", "the heatmap's `KIND`", lab.HeatKinds)
	addRangeFlag(f.cmd, &f.limit)
	return f.withViewFlags()
}

func (f *sceneFlags) given(names ...string) bool {
	return slices.ContainsFunc(names, f.cmd.Flags().Changed)
}

// loadOptions leaves the crease angle at 0, which means the scene's own, unless one was given.
func (f *sceneFlags) loadOptions() scenes.Options {
	options := f.options
	options.Context = cmp.Or(options.Context, f.cmd.Context())
	options.CreaseAngle = 0
	if f.given("crease-angle") {
		options.CreaseAngle = max(f.options.CreaseAngle, math.SmallestNonzeroFloat32)
	}
	return options
}

func (f *sceneFlags) load(name string) (*scenes.Scene, lab.Setup, error) {
	scene, err := f.loadScene(name)
	if err != nil {
		return nil, lab.Setup{}, err
	}
	warn(f.cmd, scene.Warnings...)
	warn(f.cmd, scene.HeightMap.Warnings()...)
	setup, err := lab.SetUp(scene)
	if err != nil {
		return nil, lab.Setup{}, err
	}
	if scene.HeightMap.Path != "" && f.leavesHeightsUnused(setup) {
		warn(f.cmd, scene.HeightMap.Path+": a height map does nothing until a GL method has displace=, "+
			"as in pn-aen:level=32,displace=0.1")
	}

	inputs := append(slices.Clone(scene.Files), scene.HeightMap.Path, scene.Texture.Path)
	if appearance := scene.LookOf(scene.Model); appearance != nil && setup.Settings.Show == gpu.ShowMaterial {
		inputs = append(inputs, appearance.Library().Files...)
	}
	return scene, setup, refuseOverwrites(f.cmd, inputs...)
}

func (f *sceneFlags) leavesHeightsUnused(setup lab.Setup) bool {
	displaces := func(method lab.Method) bool { return method.Number("displace") != 0 }
	switch {
	case f.cmd.Flag("method-a") != nil:
		return !slices.ContainsFunc(setup.Methods[:], displaces)
	case f.cmd.Flag("method") != nil:
		return !displaces(setup.Methods[1])
	}
	return false
}

func (f *sceneFlags) loadScene(name string) (*scenes.Scene, error) {
	if err := cmp.Or(checkRange("crease-angle", f.options.CreaseAngle, 0, 180), checkLimit(f.limit)); err != nil {
		return nil, err
	}
	options := f.loadOptions()
	update, finish := progress("reading " + name)
	options.Progress = update
	if f.progress != nil {
		options.Progress = f.progress
	}
	scene, err := scenes.Load(name, options)
	if err == nil && f.given("reference") {
		err = scene.LoadReference(f.reference, options)
	}
	if err == nil && f.given("surface") {
		err = scene.SetSurface(f.surface)
	}
	if err == nil && f.given("texture") {
		err = scene.LoadTexture(f.texture)
	}
	finish()
	if err != nil {
		return nil, err
	}

	f.overrideDisplay(scene)
	if err := cmp.Or(f.overrideView(scene), f.overrideHeightMap(&scene.HeightMap), scene.Check()); err != nil {
		return nil, err
	}
	return scene, nil
}

func (f *sceneFlags) overrideDisplay(scene *scenes.Scene) {
	scene.A = cmp.Or(f.a, scene.A)
	scene.B = cmp.Or(f.b, scene.B)
	scene.Heat = cmp.Or(f.heat, scene.Heat)
	scene.Show = cmp.Or(f.show, scene.Show)
	if f.given("wireframe") {
		scene.Wireframe = f.wireframe
	}
}

func (f *sceneFlags) overrideView(scene *scenes.Scene) error {
	var sizeErr, upErr, targetErr error
	if f.given("size") {
		scene.Size, sizeErr = scenes.ParseSize(f.size)
	}
	if f.given("up") {
		scene.Up, upErr = scenes.ParseAxis(f.up)
	}
	if f.given("target") {
		scene.Camera.Target, targetErr = parseTriple("target", f.target)
	}
	if f.given("camera") {
		numbers, err := parseTriple("camera", f.camera)
		if err != nil {
			return err
		}
		scene.Camera.Yaw, scene.Camera.Pitch, scene.Camera.Distance = numbers.X, numbers.Y, numbers.Z
	}
	return cmp.Or(sizeErr, upErr, targetErr)
}

func (f *sceneFlags) overrideHeightMap(heights *scenes.HeightMap) error {
	if f.given("tiling") {
		heights.Tiling = f.heightMap.Tiling
	}
	if f.given("mid-level") {
		heights.MidLevel = f.heightMap.MidLevel
	}
	if f.given("invert") {
		heights.Invert = f.heightMap.Invert
	}
	if f.given("terrain-rgb") {
		heights.TerrainRGB = f.heightMap.TerrainRGB
	}
	if f.given("height-map") {
		heights.Path = f.heightMap.Path
	}
	if f.given("invert", "terrain-rgb", "height-map") {
		return heights.Load()
	}
	return nil
}

// withResult prepares the one method of a command that has -m, which stands in for side B.
func (f *sceneFlags) withResult(name string, use func(*lab.Lab, *lab.Result) error) error {
	scene, setup, err := f.load(name)
	if err != nil {
		return err
	}
	method := setup.Methods[1]

	var l lab.Lab
	defer l.Close()
	defer showProgress(&l)()
	result, err := l.Prepare(f.cmd.Context(), scene, method, setup.Settings)
	if err == nil {
		err = result.CheckLevels(f.cmd.Context())
	}
	if err != nil {
		return err
	}
	warn(f.cmd, result.Warnings...)
	return use(&l, result)
}
