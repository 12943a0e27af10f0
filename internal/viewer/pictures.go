package viewer

import (
	"fmt"
	"image"
	"slices"
	"time"

	"tesslab/geom"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

// draftAbove is the drawing time above which moving pictures go without anti-aliasing.
const draftAbove = 8 * time.Millisecond

// pictureKey is everything that the pictures depend on.
type pictureKey struct {
	settings Settings
	scene    *scenes.Scene
	camera   geom.Orbit
	methods  string
	size     image.Point
}

// pictures is the last good results, and how far their measuring has got.
type pictures struct {
	key       pictureKey // last tried
	changedAt time.Time
	results   []*lab.Result
	heats     []lab.Heat
	probed    []lab.Seen // read back when the probe first needs them
	slow      bool       // see draftAbove

	measures     []*lab.Measures
	unmeasured   bool // no measuring has been started for this key
	measuring    bool // one is under way, perhaps for an older key
	measurements chan measurement
}

func newPictures() pictures {
	return pictures{measurements: make(chan measurement, 1)}
}

// measuresOf returns nil for a pane that has none yet.
func (p *pictures) measuresOf(pane int) *lab.Measures {
	if pane >= len(p.measures) {
		return nil
	}
	return p.measures[pane]
}

func (a *app) view() geom.View {
	size := a.pictures.key.size
	return a.camera.View(a.scene.Model.Bounds, a.scene.Up, size.X, size.Y)
}

// shownMethods is the chosen methods, or in the grid all, with the options of those chosen.
func (a *app) shownMethods() []lab.Method {
	if a.Layout != LayoutGrid {
		return a.methods
	}
	var all []lab.Method
	for _, definition := range lab.Methods {
		method := lab.Method{Definition: definition}
		chosen := slices.IndexFunc(a.methods, func(m lab.Method) bool { return m.Definition == definition })
		if chosen >= 0 {
			method = a.methods[chosen]
		}
		all = append(all, method)
	}
	return all
}

// refresh brings the pictures up to date, at a size.
func (a *app) refresh(size image.Point) {
	p := &a.pictures
	key := pictureKey{
		settings: a.Settings,
		scene:    a.scene,
		camera:   a.camera,
		methods:  fmt.Sprint(a.shownMethods()),
		size:     size,
	}
	if key == p.key {
		return
	}

	if key.scene != p.key.scene || key.methods != p.key.methods {
		p.measures = nil
		a.problem = ""
	}
	// Cracks stay drawn while the camera moves, but an error in pixels is out of date.
	for i, measures := range p.measures {
		p.measures[i] = &lab.Measures{Cracks: measures.Cracks}
	}
	p.key = key
	p.changedAt = a.now

	draft := p.slow && a.pointer.dragging != notDragging
	err := a.render(draft)
	p.unmeasured = err == nil
	if err != nil {
		a.report(err)
	}
}

// render runs every method on show. If one fails, the old pictures stay.
func (a *app) render(draft bool) error {
	look := lab.Look{View: a.view(), LOD: a.frozenLOD, Show: a.Show, Wireframe: a.Wireframe, Draft: draft}
	needsHeat := a.Layout == LayoutSide || a.Layout == LayoutHeat

	var results []*lab.Result
	var spent time.Duration
	for pane, method := range a.shownMethods() {
		if !needsHeat {
			look.Lines = a.overlayLines(pane)
		}
		result, err := a.lab.Run(a.scene, method, look)
		if err != nil {
			return err
		}
		results = append(results, result)
		spent += result.Time
	}

	var heats []lab.Heat
	if needsHeat {
		var err error
		heats, err = lab.Heats(a.Heat, results[sideA], results[sideB], a.steadyHeatLimit())
		if err != nil {
			return err
		}
		// Overlays are no difference between the methods, so they come after the heat.
		if err := a.redrawWithOverlays(results); err != nil {
			return err
		}
	}

	a.pictures.results = results
	a.pictures.heats = heats
	a.pictures.probed = nil
	if !draft {
		a.pictures.slow = spent > draftAbove
	}
	return nil
}

// steadyHeatLimit holds an automatic limit while the camera orbits: a scale that jumps about cannot be read.
func (a *app) steadyHeatLimit() float64 {
	if a.heatLimit == 0 && a.pointer.dragging == orbiting && a.pictures.heats != nil {
		return a.pictures.heats[0].Limit
	}
	return a.heatLimit
}

func (a *app) redrawWithOverlays(results []*lab.Result) error {
	for pane, result := range results {
		result.Look.Lines = a.overlayLines(pane)
		if result.Look.Lines == nil {
			continue
		}
		if err := result.Draw(); err != nil {
			return err
		}
	}
	return nil
}
