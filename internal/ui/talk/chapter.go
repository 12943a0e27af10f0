package talk

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/suggest"
	"tesslab/internal/budget"
	"tesslab/internal/lab"
	"tesslab/internal/ui/viewer"
	"tesslab/scenes"
)

const (
	defaultMoveSeconds = 3
	defaultHoldSeconds = 5
	defaultMaxErrorPx  = 1
	defaultTurnDegrees = 40

	maxSeconds      = 600
	leastMaxErrorPx = 0.001
	mostMaxErrorPx  = 1000
	maxMethods      = 6
)

// chapter is a chapter's script, loaded and checked.
type chapter struct {
	chapterScript
	slide      viewer.Slide
	start, end geom.Orbit // The camera at each end of its move.

	// The state of the layouts splits and budget, which compute their own content.
	splits splitsSlide
	budget budgetSlide
}

// load fills in the chapter from its script, whose files are relative to folder.
func (c *chapter) load(folder string) error {
	c.fillDefaults()
	if err := c.check(); err != nil {
		return err
	}

	scene, err := c.loadScene(folder)
	if err != nil {
		return err
	}
	if err := c.planMove(scene); err != nil {
		return err
	}
	methods, err := c.parseMethods(folder)
	if err != nil {
		return err
	}
	setup, err := lab.SetUp(scene)
	if err != nil {
		return err
	}
	c.budget = budgetSlide{scene: scene, limits: budget.Limits{MaxError: c.MaxError}, pinned: methods}
	if scene.Reference.Model != nil || scene.Subdivision {
		c.budget.limits.Least = budget.Bytes // A plain mesh is then a rival, and always has the fewest triangles.
	}
	if methods == nil {
		methods = setup.Methods[:]
	}

	if err := c.checkAgainst(methods, scene.Model.Bounds); err != nil {
		return err
	}

	c.slide = viewer.Slide{
		Scene:   scene,
		Methods: methods,
		Labels:  c.Labels,

		AlwaysMeasured: figureKinds[c.Figure].measured || c.Cracks && c.Glide != nil,
		CracksOnly:     c.Figure == "cracks",
		InSlidePixels:  c.hasSlideLayout() && !slices.ContainsFunc(methods, drawsWithRDP),

		Settings: viewer.Settings{
			Layout:     c.paneLayout(),
			Heat:       setup.Heat,
			Show:       setup.Settings.Show,
			Wireframe:  c.Wireframe || scene.Wireframe,
			ControlNet: c.Net,
			Cracks:     c.Cracks,
		},
	}
	return nil
}

// drawsWithRDP reports whether the RDP draws a method. Its levels then cannot be computed for another picture size.
func drawsWithRDP(method lab.Method) bool { return method.Value("look") == "rdp" }

func isOnRSP(method lab.Method) bool { return method.Name == "n64" }

func (c *chapterScript) fillDefaults() {
	c.Layout = cmp.Or(c.Layout, viewer.LayoutRow)
	c.Move = cmp.Or(c.Move, defaultMoveSeconds)
	c.Hold = cmp.Or(c.Hold, defaultHoldSeconds)
	c.MaxError = cmp.Or(c.MaxError, defaultMaxErrorPx)
}

func (c *chapterScript) check() error {
	goodTimes := c.Move > 0 && c.Move <= maxSeconds && c.Hold > 0 && c.Hold <= maxSeconds
	goodBudget := c.MaxError >= leastMaxErrorPx && c.MaxError <= mostMaxErrorPx
	isPair := len(c.Methods) == 0 || len(c.Methods) == 2 // a scene names two of its own

	switch {
	case !slices.Contains(layouts, c.Layout):
		return fmt.Errorf("there is no layout %q%s", c.Layout, suggest.Choices(c.Layout, layouts))
	case !goodTimes || !goodBudget:
		return fmt.Errorf("move and hold must be up to %d seconds, and max_error from %g to %d",
			maxSeconds, leastMaxErrorPx, mostMaxErrorPx)
	case c.Target != nil && len(c.Target) != axes:
		return errors.New("target takes [x, y, z]")
	case c.Scene == "":
		return errors.New("it needs a scene")
	case slices.Contains(pairLayouts, c.Layout) && !isPair, len(c.Methods) > maxMethods:
		return errors.New("side, wipe and heat take two methods, and a row up to six")
	}
	return nil
}

// checkAgainst checks the chapter's figure, labels, marks and glide against its methods and model.
func (c *chapterScript) checkAgainst(methods []lab.Method, model geom.Sphere) error {
	kind, isFigure := figureKinds[c.Figure]
	isOffRSP := func(method lab.Method) bool { return !isOnRSP(method) }
	hasOwnPanes := slices.Contains([]string{viewer.LayoutGrid, layoutSplits, layoutBudget}, c.Layout)
	switch {
	case c.Figure != "" && !isFigure:
		return fmt.Errorf("there is no figure %q%s", c.Figure, suggest.Choices(c.Figure, figureNames()))
	case isFigure && c.Layout != viewer.LayoutRow:
		return errors.New("only the layout row has a figure")
	case kind.onRSP && slices.ContainsFunc(methods, isOffRSP):
		return fmt.Errorf("only n64 methods have the figure %s", c.Figure)
	case c.Marks != nil && c.Layout != viewer.LayoutRow && c.Layout != layoutCycles:
		return errors.New("only the layouts row and cycles have marks")
	case c.Labels != nil && hasOwnPanes:
		return fmt.Errorf("the layout %s has no labels", c.Layout)
	case c.Labels != nil && len(c.Labels) != len(methods):
		return fmt.Errorf("it needs a label for each of its %d methods, and has %d", len(methods), len(c.Labels))
	}

	for i := range c.Marks {
		if err := c.Marks[i].check(i, len(methods), model); err != nil {
			return fmt.Errorf("mark %d: %w", i+1, err)
		}
	}
	if c.Glide == nil {
		return nil
	}
	if err := c.Glide.check(methods); err != nil {
		return fmt.Errorf("glide: %w", err)
	}
	return nil
}

// paneLayout is the chapter's layout as the viewer knows it.
func (c *chapterScript) paneLayout() string {
	switch c.Layout {
	case layoutSplits, layoutCycles, layoutBudget:
		return viewer.LayoutRow
	}
	return c.Layout
}

func (c *chapterScript) loadScene(folder string) (*scenes.Scene, error) {
	source := c.Scene
	if !slices.Contains(scenes.BuiltinNames(), source) {
		source = resolve(folder, source)
	}
	scene, err := scenes.Load(source, scenes.Options{})
	if errors.Is(err, fs.ErrNotExist) && source != c.Scene {
		return nil, fmt.Errorf("%w%s", err, suggest.Hint(c.Scene, scenes.BuiltinNames()))
	}
	if err != nil {
		return nil, err
	}

	scene.Heat = cmp.Or(c.Heat, scene.Heat)
	scene.Show = cmp.Or(c.Show, scene.Show)
	return scene, nil
}

// planMove checks both ends of the camera's move, and leaves the scene's camera at the last.
func (c *chapter) planMove(scene *scenes.Scene) error {
	c.end = placed(scene.Camera, c.To)
	if c.Target != nil {
		c.end.Target = vector(c.Target)
	}
	turned := c.end
	turned.Yaw -= defaultTurnDegrees
	c.start = placed(turned, c.From)

	for _, camera := range []geom.Orbit{c.start, c.end} {
		scene.Camera = camera
		if err := scene.Check(); err != nil {
			return err
		}
	}
	return nil
}

// placed moves a camera to a script's [yaw, pitch, distance], if there is one.
func placed(camera geom.Orbit, given []float64) geom.Orbit {
	if given != nil {
		var place [axes]float64
		copy(place[:], given)
		camera.Yaw = place[0]
		camera.Pitch = place[1]
		camera.Distance = place[2]
	}
	return camera
}

const axes = 3

func vector(n []float64) r3.Vec { return r3.Vec{X: n[0], Y: n[1], Z: n[2]} }

// warnings returns the scene's warnings, and one for each camera that is not three numbers, which version 1 allows.
func (c *chapter) warnings() []string {
	warnings := slices.Clone(c.slide.Scene.Warnings)
	for _, place := range [][]float64{c.From, c.To} {
		if place != nil && len(place) != axes {
			warnings = append(warnings, fmt.Sprintf("%g is not [yaw, pitch, distance]; what it lacks is 0", place))
		}
	}
	return warnings
}

func (c *chapterScript) parseMethods(folder string) ([]lab.Method, error) {
	var methods []lab.Method
	for _, text := range c.Methods {
		method, err := lab.ParseMethod(text)
		if err != nil {
			return nil, err
		}
		if microcode := method.Value("ucode"); filepath.Ext(microcode) != "" {
			method, err = method.With("ucode", resolve(folder, microcode))
			if err != nil {
				return nil, err
			}
		}
		methods = append(methods, method)
	}
	return methods, nil
}

func resolve(folder, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(folder, path)
}
