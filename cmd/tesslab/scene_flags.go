package main

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/internal/lab"
	"tesslab/scenes"
)

func sceneHelp() string {
	return "SCENE is a model file, a scene file, or one of: " + strings.Join(scenes.BuiltinNames(), ", ") + "."
}

func methodHelp() string {
	text := "METHOD is name[:key=value,...], such as n64:ucode=direct or pn-aen:lod=8,displace=0.05."
	for _, m := range lab.Methods {
		text += fmt.Sprintf("\n  %-7s %s", m.Name, m.Summary)
		for i, option := range m.Options {
			text += []string{"\n          ", " "}[min(i, 1)] + option.Key + "="
		}
	}
	return text
}

// sceneFlags are the flags of every command that takes a scene. Each overrides what the scene says.
type sceneFlags struct {
	cmd                      *cobra.Command
	options                  scenes.Options
	size, camera, target, up string
	a, b, heat, show         string
	heightMap                scenes.HeightMap
	wireframe                bool
	limit                    float64
}

func addSceneFlags(cmd *cobra.Command) *sceneFlags {
	f, flags := &sceneFlags{cmd: cmd}, cmd.Flags()
	flags.StringVar(&f.size, "size", "", "`WxH` of the picture (default 800x600; of the window, 1280x720)")
	flags.StringVar(&f.camera, "camera", "", "`YAW,PITCH,DISTANCE` in degrees and bounding radii")
	flags.StringVar(&f.target, "target", "", "`X,Y,Z` that the camera circles, in bounding radii from the centre")
	flags.StringVar(&f.up, "up", "", "the model's upward `AXIS`: x, y, z, -x, -y or -z (default: a guess)")
	flags.StringVar(&f.heightMap.Path, "height-map", "", "PNG, JPEG or TIFF `FILE` for displace=")
	flags.BoolVar(&f.heightMap.Invert, "invert", false, "take the height map as depths")
	flags.BoolVar(&f.heightMap.TerrainRGB, "terrain-rgb", false, "take the height map's colours as Terrain-RGB")
	flags.Float64Var(&f.heightMap.Tiling, "tiling", 1, "times that the height map repeats")
	flags.Float64Var(&f.heightMap.MidLevel, "mid-level", 0.5, "the height that stays in place")
	flags.Float64Var(&f.options.CreaseAngle, "crease-angle", 60, "`DEGREES` above which a mesh without normals gets a hard edge")
	addAllowOutsideFlag(cmd, &f.options)
	cmd.ValidArgsFunction = cobra.FixedCompletions(scenes.BuiltinNames(), cobra.ShellCompDirectiveDefault)
	return f
}

func addAllowOutsideFlag(cmd *cobra.Command, options *scenes.Options) {
	cmd.Flags().BoolVar(&options.AllowOutside, "allow-outside", false, "let a model refer to files outside its folder")
}

func (f *sceneFlags) choice(into *string, name, short, usage string, choices []string) {
	f.cmd.Flags().StringVarP(into, name, short, "", usage+": "+strings.Join(choices, ", "))
	_ = f.cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)) // the flag was just made
}

func (f *sceneFlags) withMethod() *sceneFlags {
	f.choice(&f.b, "method", "m", "`METHOD`, with any options (default: the scene's B)", lab.MethodNames())
	return f
}

func (f *sceneFlags) withLook() *sceneFlags {
	f.choice(&f.show, "show", "", "the `VIEW`", lab.Shows)
	f.cmd.Flags().BoolVar(&f.wireframe, "wireframe", false, "draw the triangles' edges")
	return f
}

func (f *sceneFlags) withSides() *sceneFlags {
	f.choice(&f.a, "method-a", "a", "side A's `METHOD`", lab.MethodNames())
	f.choice(&f.b, "method-b", "b", "side B's `METHOD`", lab.MethodNames())
	f.choice(&f.heat, "heat", "", "the heatmap's `KIND`", lab.HeatKinds)
	addRangeFlag(f.cmd, &f.limit)
	return f.withLook()
}

func addRangeFlag(cmd *cobra.Command, limit *float64) {
	cmd.Flags().Float64Var(limit, "range", 0, "the `MAX` of the heatmap's scale (default: automatic)")
}

func checkRange(flag string, value, low, high float64) error {
	if !(value >= low && value <= high) {
		return fmt.Errorf("--%s is %g, and must be from %g to %g", flag, value, low, high)
	}
	return nil
}

func parseTriple(flag, text string) (r3.Vec, error) {
	var numbers []float64
	for part := range strings.SplitSeq(text, ",") {
		number, err := strconv.ParseFloat(strings.TrimSpace(part), 64)
		if numbers = append(numbers, number); err != nil || len(numbers) == 3 && strings.Count(text, ",") != 2 {
			break
		} else if len(numbers) == 3 {
			return r3.Vec{X: numbers[0], Y: numbers[1], Z: numbers[2]}, nil
		}
	}
	return r3.Vec{}, fmt.Errorf("--%s takes three numbers parted by commas, not %q", flag, text)
}

func (f *sceneFlags) loadOptions() scenes.Options {
	options := f.options
	if !f.cmd.Flags().Changed("crease-angle") {
		options.CreaseAngle = 0
	} else {
		options.CreaseAngle = max(options.CreaseAngle, 1e-9) // 0 would mean the default
	}
	return options
}

func (f *sceneFlags) load(name string) (*scenes.Scene, lab.Setup, error) {
	if err := cmp.Or(checkRange("crease-angle", f.options.CreaseAngle, 0, 180), checkRange("range", f.limit, 0, 1e30)); err != nil {
		return nil, lab.Setup{}, err
	}
	options := f.loadOptions()
	update, finish := progress("reading " + name)
	options.Progress = update
	scene, err := scenes.Load(name, options)
	if finish(); err == nil {
		err = f.override(scene)
	}
	if output := f.cmd.Flags().Lookup("output"); err == nil && output != nil {
		err = spareInputs(output.Value.String(), append(scene.Files, scene.HeightMap.Path)...)
	}
	if err != nil {
		return nil, lab.Setup{}, err
	}
	warn(f.cmd, scene.Warnings...)
	setup, err := lab.SetUp(scene)
	return scene, setup, err
}

func (f *sceneFlags) override(s *scenes.Scene) error {
	var errs []error
	on := func(flag string, apply func() error) {
		if f.cmd.Flags().Changed(flag) {
			errs = append(errs, apply())
		}
	}
	on("size", func() (err error) { s.Size, err = scenes.ParseSize(f.size); return err })
	on("up", func() (err error) { s.Up, err = scenes.ParseAxis(f.up); return err })
	on("target", func() (err error) { s.Camera.Target, err = parseTriple("target", f.target); return err })
	on("camera", func() error {
		v, err := parseTriple("camera", f.camera)
		s.Camera.Yaw, s.Camera.Pitch, s.Camera.Distance = v.X, v.Y, v.Z
		return err
	})
	h, given := &s.HeightMap, f.heightMap
	on("wireframe", func() error { s.Wireframe = f.wireframe; return nil })
	on("tiling", func() error { h.Tiling = given.Tiling; return nil })
	on("mid-level", func() error { h.MidLevel = given.MidLevel; return nil })
	on("invert", func() error { h.Invert = given.Invert; return h.Load() })
	on("terrain-rgb", func() error { h.TerrainRGB = given.TerrainRGB; return h.Load() })
	on("height-map", func() error { h.Path = given.Path; return h.Load() })
	s.A, s.B, s.Heat, s.Show = cmp.Or(f.a, s.A), cmp.Or(f.b, s.B), cmp.Or(f.heat, s.Heat), cmp.Or(f.show, s.Show)
	return cmp.Or(append(errs, s.Check())...)
}

// withResult prepares the one method of a command that has -m.
func (f *sceneFlags) withResult(name string, use func(*lab.Lab, *lab.Result) error) error {
	scene, setup, err := f.load(name)
	if err != nil {
		return err
	}
	var l lab.Lab
	defer l.Close()
	defer working("tessellating with " + setup.Methods[1].String())()
	result, err := l.Prepare(scene, setup.Methods[1], setup.Look)
	if err == nil {
		err = result.CheckLevels()
	}
	if err != nil {
		return err
	}
	warn(f.cmd, result.Warnings...)
	return use(&l, result)
}

var errNoOutput = errors.New("-o must name the file to write")

func addOutputFlag(cmd *cobra.Command, usage string) *string {
	return cmd.Flags().StringP("output", "o", "", usage)
}
