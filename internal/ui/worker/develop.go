package worker

import (
	"cmp"
	"image"
	"slices"
	"time"

	"tesslab/compare"
	"tesslab/gpu"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
)

// draftAbove is the drawing time above which hurried pictures go without anti-aliasing.
const draftAbove = 8 * time.Millisecond

// Develop makes a request's pictures stage by stage, and hands a copy to show after each.
func (w *Work) Develop(r Request, show func(*Pictures)) (err error) {
	w.context, err = w.lab.GL()
	if err != nil {
		return err
	}
	w.learn(&r)
	p := &Pictures{Request: r, Files: w.known.files}
	hand := func() {
		w.lastShown = r.framing()
		if !r.Whole || p.Reached == Measured {
			show(p.Copy())
		}
	}
	isWatched := w.isLive && w.request != nil

	if isWatched && w.known.isHeavy && !r.EveryFrame {
		if w.lastShown != r.framing() {
			if err := w.drawCoarse(p); err != nil {
				return err
			}
			hand()
		}
		if r.Pace == Moving {
			return nil
		}
		w.giveWay()
	}

	plain, err := w.drawPanes(p)
	if err == nil && isWatched && (r.Pace == Moving || w.known.isHeavy) {
		err = w.drawRoughHeat(p, plain)
		if err == nil {
			hand()
		}
	}
	if err != nil || r.Pace == Moving {
		return err
	}

	if err := w.settle(p, plain); err != nil {
		return err
	}
	hand()
	if r.Pace == Still {
		return nil
	}

	w.giveWay()
	if err := w.measure(p); err != nil {
		return err
	}
	hand()
	return nil
}

func (w *Work) drawCoarse(p *Pictures) error {
	if w.coarse.lab == nil {
		w.coarse.lab = lab.In(w.context)
	}
	if w.coarse.of != p.Scene.Model {
		w.coarse.of = p.Scene.Model
		w.coarse.scene = lab.Coarse(p.Scene)
	}
	asItIs, _ := lab.ParseMethod("flat:level=1")
	result, err := w.coarse.lab.Prepare(w.coarse.scene, asItIs, lab.Look{View: p.View(), Draft: true})
	if err != nil {
		return err
	}
	layer, err := w.hold(result.DrawLayer())
	p.Coarse = true
	for _, method := range p.Methods {
		p.Panes = append(p.Panes, Pane{Layer: layer, Method: method})
	}
	return err
}

func (p *Pictures) look() lab.Look {
	look := lab.Look{View: p.View(), Show: p.Show, Wireframe: p.Wireframe}
	if p.FrozenLOD != nil || p.LODSize != (image.Point{}) {
		camera := cmp.Or(p.FrozenLOD, &p.Camera)
		look.LOD = new(p.through(*camera, cmp.Or(p.LODSize, p.Size)))
	}
	return look
}

// drawPanes returns the panes' layers without overlays, which are no difference between the methods.
func (w *Work) drawPanes(p *Pictures) (plain []*gpu.Layer, err error) {
	look := p.look()
	look.Draft = p.Pace == Moving && p.Hurried && w.known.drawingTime > draftAbove
	p.Coarse = false
	p.Panes = make([]Pane, len(p.Methods))
	plain = make([]*gpu.Layer, len(p.Methods))

	began := time.Now()
	var drawingTime time.Duration
	finished := false
	defer func() {
		// A first draw also prepares and compiles, so a finished one is judged by its drawing alone.
		w.known.isHeavy = finished && drawingTime > quick || !finished && time.Since(began) > quick
	}()

	for i, method := range p.Methods {
		pane := &p.Panes[i]
		*pane = Pane{Method: method, Measures: w.known.measures[i]}
		if w.known.pickedFor.Pick == p.Pick {
			pane.Picked = w.known.picked[i]
		}
		plain[i], err = w.drawPane(p, pane, look)
		switch {
		case err != nil && !p.Lenient:
			return nil, err
		case err != nil:
			*pane = Pane{Method: method, Problem: err}
		default:
			drawingTime += pane.Result.Time
		}
	}
	finished = true
	if !look.Draft {
		w.known.drawingTime = max(drawingTime, 1)
	}
	p.Files = append(slices.Clone(w.known.files), lookFiles(p)...)
	return plain, nil
}

func (w *Work) drawPane(p *Pictures, pane *Pane, look lab.Look) (plain *gpu.Layer, err error) {
	w.Report("preparing "+pane.Method.String(), 0, 1)
	pane.Result, err = w.lab.Prepare(p.Scene, pane.Method, look)
	if err != nil {
		return nil, err
	}
	if p.Heat != "" {
		plain, err = w.hold(pane.Result.DrawLayer())
		pane.Layer = plain
	}
	if err == nil {
		err = w.overlay(p, pane)
	}
	return cmp.Or(plain, pane.Layer), err
}

func lookFiles(p *Pictures) []string {
	if look := p.Scene.LookOf(p.Scene.Model); look != nil && p.Show == gpu.ShowMaterial {
		return look.Library().Files
	}
	return nil
}

// settle reads the pictures back, for the exact heat and the probe.
func (w *Work) settle(p *Pictures, plain []*gpu.Layer) (err error) {
	for i := range p.Panes {
		pane := &p.Panes[i]
		if pane.Result == nil {
			continue
		}
		pane.Result.Image, err = w.context.ReadLayer(plain[i])
		if err == nil && (p.Probed || p.ControlNet && HasNet(p.Scene.Model)) {
			pane.Seen = new(lab.Seen)
			*pane.Seen, err = pane.Result.Seen()
		}
		if err != nil {
			return err
		}
	}
	p.Reached = Still
	return w.drawExactHeat(p)
}

// measure captures the triangles, and draws again what was found in them.
func (w *Work) measure(p *Pictures) error {
	for i := range p.Panes {
		pane := &p.Panes[i]
		if pane.Result == nil {
			continue
		}
		err := w.measurePane(p, pane, float64(i)/float64(len(p.Panes)))
		if err != nil && !p.Lenient {
			return err
		}
		pane.Problem = err
		if err == nil {
			// Cracks stay drawn while the camera moves, but an error in pixels is out of date.
			w.known.measures[i] = &lab.Measures{Cracks: pane.Measures.Cracks}
			w.known.picked[i] = pane.Picked
		}
	}
	w.known.pickedFor = p.Subject

	for i := range p.Heats {
		p.Heats[i].Summarise()
	}
	if len(p.Panes) == 2 && hardlyDiffer(p.Panes[0].Result, p.Panes[1].Result) {
		p.Remark = remarkOn(&p.Panes[0], &p.Panes[1])
	}
	isUnranked := func(pane Pane) bool { return pane.Measures != nil && pane.Measures.Against == lab.OwnLimit }
	if len(p.Panes) > 2 && slices.ContainsFunc(p.Panes, isUnranked) {
		p.Remark = "Distance from its own limit surface cannot rank a method. For a truth press U, or use --reference."
	}
	p.Reached = Measured
	return nil
}

func (w *Work) measurePane(p *Pictures, pane *Pane, share float64) error {
	stage := "measuring " + pane.Method.String()
	w.aside(stage, share, func() {}) // so that what was left behind has let go of its memory
	if err := pane.Result.CheckRoomToMeasure(); err != nil {
		return err
	}
	output, err := pane.Result.Shape()
	if err != nil {
		return err
	}

	var measures *lab.Measures
	var picked *lab.Picked
	pick, cracksOnly := p.Pick, p.CracksOnly
	w.aside(stage, share, func() {
		if cracksOnly {
			measures = &lab.Measures{Cracks: output.Cracks()}
		} else {
			measures = output.Measure()
		}
		if pick != nil {
			picked = output.Pick(*pick)
		}
	})
	pane.Measures = measures
	pane.Picked = picked
	pane.Result.Warnings = slices.Clip(pane.Result.Warnings)
	if p.Cracks || pick != nil {
		err = w.overlay(p, pane)
	}
	return cmp.Or(err, pane.Result.CheckLevels())
}

func hardlyDiffer(a, b *lab.Result) bool {
	const leastVisiblePSNR = 55
	pair, err := compare.NewPair(a.Image, b.Image)
	return err == nil && a.Triangles > 0 && pair.PSNR() > leastVisiblePSNR
}

// Finished returns a request's measured pictures, for Compose.
func (w *Work) Finished(r Request) (made *Pictures, err error) {
	r.Pace = Measured
	shown := w.lastShown
	defer func() { w.lastShown = shown }()
	err = w.Develop(r, func(p *Pictures) {
		if p.Reached == Measured {
			made = p
		} else {
			p.Release(w.context)
		}
	})
	return made, err
}

// Compose paints a frame as the window would, and then releases the pictures in it, which may be nil.
func (w *Work) Compose(frame *canvas.List, made *Pictures) (*image.RGBA, error) {
	context, err := w.lab.GL()
	if err != nil {
		return nil, err
	}
	defer made.Release(context)
	return context.Compose(frame)
}
