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

// draftAbove is the drawing time above which moving pictures go without anti-aliasing.
const draftAbove = 8 * time.Millisecond

// Render makes a request's pictures stage by stage, and hands a copy to show after each.
func (j *Job) Render(r Request, show func(*Pictures)) (err error) {
	j.gl, err = j.lab.GL()
	if err != nil {
		return err
	}
	j.trackMethods(&r)
	p := &Pictures{Request: r, Files: j.stats.files}
	publish := func() {
		j.lastShown = r.viewKey()
		if !r.FinalOnly || p.Reached == Measured {
			show(p.Copy())
		}
	}
	isWatched := j.isLive && j.request != nil

	if isWatched && j.stats.isHeavy && !r.EveryFrame {
		if j.lastShown != r.viewKey() {
			if err := j.drawPreview(p); err != nil {
				return err
			}
			publish()
		}
		if r.Quality == Moving {
			return nil
		}
		if err := j.yield(); err != nil {
			return err
		}
	}

	plain, err := j.drawPanes(p)
	if err == nil && isWatched && (r.Quality == Moving || j.stats.isHeavy) {
		err = j.drawRoughHeat(p, plain)
		if err == nil {
			publish()
		}
	}
	if err != nil || r.Quality == Moving {
		return err
	}

	if err := j.readBack(p, plain); err != nil {
		return err
	}
	publish()
	if r.Quality == Still {
		return nil
	}

	if err := j.yield(); err != nil {
		return err
	}
	if err := j.measure(p); err != nil {
		return err
	}
	publish()
	return nil
}

func (j *Job) drawPreview(p *Pictures) error {
	if j.preview.lab == nil {
		j.preview.lab = lab.In(j.gl)
	}
	if j.preview.of != p.Scene.Model {
		j.preview.of = p.Scene.Model
		j.preview.scene = previewOf(p.Scene)
	}
	asItIs, _ := lab.ParseMethod("flat:level=1")
	result, err := j.preview.lab.Prepare(j.ctx, j.preview.scene, asItIs, lab.ViewSettings{View: p.View(), Draft: true})
	if err != nil {
		return err
	}
	layer, err := j.hold(result.DrawLayer(j.ctx))
	p.IsPreview = true
	for _, method := range p.Methods {
		p.Panes = append(p.Panes, Pane{Layer: layer, Method: method})
	}
	return err
}

func (p *Pictures) viewSettings() lab.ViewSettings {
	settings := lab.ViewSettings{View: p.View(), Show: p.Show, Wireframe: p.Wireframe}
	if p.FrozenLOD != nil || p.LODSize != (image.Point{}) {
		camera := cmp.Or(p.FrozenLOD, &p.Camera)
		settings.LOD = new(p.through(*camera, cmp.Or(p.LODSize, p.Size)))
	}
	return settings
}

// drawPanes draws every pane. It returns the layers without overlays, which must not show in the heatmap.
func (j *Job) drawPanes(p *Pictures) (plain []*gpu.Layer, err error) {
	settings := p.viewSettings()
	settings.Draft = p.Quality == Moving && p.AllowDraft && j.stats.drawingTime > draftAbove
	p.IsPreview = false
	p.Panes = make([]Pane, len(p.Methods))
	plain = make([]*gpu.Layer, len(p.Methods))

	began := time.Now()
	var drawingTime time.Duration
	finished := false
	defer func() {
		// A first draw also prepares and compiles, so a finished one is judged by its drawing alone.
		j.stats.isHeavy = finished && drawingTime > heavyAbove || !finished && time.Since(began) > heavyAbove
	}()

	for i, method := range p.Methods {
		pane := &p.Panes[i]
		*pane = Pane{Method: method, Measures: j.stats.measures[i]}
		if j.stats.pickedFor.Pick == p.Pick {
			pane.Picked = j.stats.picked[i]
		}
		plain[i], err = j.drawPane(p, pane, settings)
		switch {
		case j.isFatal(p, err):
			return nil, err
		case err != nil:
			*pane = Pane{Method: method, Problem: err}
		default:
			drawingTime += pane.Result.Time
		}
	}
	finished = true
	if !settings.Draft {
		j.stats.drawingTime = max(drawingTime, 1)
	}
	p.Files = append(slices.Clone(j.stats.files), appearanceFiles(p)...)
	return plain, nil
}

// isFatal reports whether one pane's error ends the whole request.
func (j *Job) isFatal(p *Pictures, err error) bool {
	return err != nil && (!p.IsolateErrors || j.ctx.Err() != nil)
}

func (j *Job) drawPane(p *Pictures, pane *Pane, settings lab.ViewSettings) (plain *gpu.Layer, err error) {
	j.Report("preparing "+pane.Method.String(), 0, 1)
	pane.Result, err = j.lab.Prepare(j.ctx, p.Scene, pane.Method, settings)
	if err != nil {
		return nil, err
	}
	if p.Heat != "" {
		plain, err = j.hold(pane.Result.DrawLayer(j.ctx))
		pane.Layer = plain
	}
	if err == nil {
		err = j.overlay(p, pane)
	}
	return cmp.Or(plain, pane.Layer), err
}

func appearanceFiles(p *Pictures) []string {
	if appearance := p.Scene.LookOf(p.Scene.Model); appearance != nil && p.Show == gpu.ShowMaterial {
		return appearance.Library().Files
	}
	return nil
}

// readBack reads the pictures back, for the exact heat and the probe.
func (j *Job) readBack(p *Pictures, plain []*gpu.Layer) (err error) {
	for i := range p.Panes {
		pane := &p.Panes[i]
		if pane.Result == nil {
			continue
		}
		pane.Result.Image, err = j.gl.ReadLayer(plain[i])
		if err == nil && (p.Probed || p.ControlNet && HasNet(p.Scene.Model)) {
			pane.GBuffer = new(lab.GBuffer)
			*pane.GBuffer, err = pane.Result.GBuffer(j.ctx)
		}
		if err != nil {
			return err
		}
	}
	p.Reached = Still
	return j.drawExactHeat(p)
}

// measure finds each pane's error and cracks, and redraws the panes that have cracks or a pick to show.
func (j *Job) measure(p *Pictures) error {
	for i := range p.Panes {
		pane := &p.Panes[i]
		if pane.Result == nil {
			continue
		}
		err := j.measurePane(p, pane, float64(i)/float64(len(p.Panes)))
		if j.isFatal(p, err) {
			return err
		}
		pane.Problem = err
		if err == nil {
			// Cracks stay drawn while the camera moves, but an error in pixels is out of date.
			j.stats.measures[i] = &lab.Measures{Cracks: pane.Measures.Cracks}
			j.stats.picked[i] = pane.Picked
		}
	}
	j.stats.pickedFor = p.Params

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

func (j *Job) measurePane(p *Pictures, pane *Pane, share float64) error {
	stage := "measuring " + pane.Method.String()
	// Running an empty task waits until any abandoned background work has ended and freed its memory.
	if err := j.inBackground(stage, share, func() {}); err != nil {
		return err
	}
	if err := pane.Result.CheckMemoryToMeasure(j.ctx); err != nil {
		return err
	}
	captured, err := pane.Result.CaptureShape(j.ctx)
	if err != nil {
		return err
	}

	var measures *lab.Measures
	var picked *lab.Picked
	pick, cracksOnly := p.Pick, p.CracksOnly
	err = j.inBackground(stage, share, func() {
		if cracksOnly {
			measures = &lab.Measures{Cracks: captured.Cracks()}
		} else {
			measures = captured.Measure()
		}
		if pick != nil {
			picked = captured.Pick(*pick)
		}
	})
	if err != nil {
		return err
	}
	pane.Measures = measures
	pane.Picked = picked
	pane.Result.Warnings = slices.Clip(pane.Result.Warnings)
	if p.Cracks || pick != nil {
		err = j.overlay(p, pane)
	}
	return cmp.Or(err, pane.Result.CheckLevels(j.ctx))
}

func hardlyDiffer(a, b *lab.Result) bool {
	const leastVisiblePSNR = 55
	pair, err := compare.NewPair(a.Image, b.Image)
	return err == nil && a.Triangles > 0 && pair.PSNR() > leastVisiblePSNR
}

// Finished returns a request's measured pictures, for Compose.
func (j *Job) Finished(r Request) (made *Pictures, err error) {
	r.Quality = Measured
	shown := j.lastShown
	defer func() { j.lastShown = shown }()
	err = j.Render(r, func(p *Pictures) {
		if p.Reached == Measured {
			made = p
		} else {
			p.Release(j.gl)
		}
	})
	return made, err
}

// Compose paints a frame as the window would, and then releases the pictures in it, which may be nil.
func (j *Job) Compose(frame *canvas.List, made *Pictures) (*image.RGBA, error) {
	gl, err := j.lab.GL()
	if err != nil {
		return nil, err
	}
	defer made.Release(gl)
	return gl.Compose(frame)
}
