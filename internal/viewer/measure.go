package viewer

import (
	"image"
	"time"

	"tesslab/internal/lab"
)

// restTime is how long the view must be still before error and cracks, which are costly, are measured.
const restTime = 180 * time.Millisecond

// measurement is the measures of the pictures that had this key.
type measurement struct {
	key      pictureKey
	measures []*lab.Measures
}

// measureAtRest starts measuring if it is due, and returns how long it can be left.
func (a *app) measureAtRest() time.Duration {
	p := &a.pictures
	if !p.unmeasured || p.measuring || p.results == nil || a.pointer.dragging != notDragging {
		return Idle
	}
	if wait := p.changedAt.Add(restTime).Sub(a.now); wait > 0 {
		return wait
	}
	a.startMeasuring()
	return Idle
}

// startMeasuring captures the triangles, and has them measured in the background.
func (a *app) startMeasuring() {
	p := &a.pictures
	p.unmeasured = false
	var outputs []*lab.Output
	for _, result := range p.results {
		output, err := result.Shape()
		if err != nil {
			a.report(err)
			return
		}
		outputs = append(outputs, output)
	}

	p.measuring = true
	done := measurement{key: p.key}
	go func() {
		for _, output := range outputs {
			done.measures = append(done.measures, output.Measure())
		}
		p.measurements <- done
		a.host.wake()
	}()
}

// acceptMeasurement draws the pictures at their best, now that their cracks are known.
func (a *app) acceptMeasurement(done measurement) {
	p := &a.pictures
	p.measuring = false
	if done.key != p.key {
		return
	}

	p.measures = done.measures
	const draft = false
	a.report(a.render(draft))
	for _, result := range p.results {
		a.report(result.CheckLevels())
	}
	for i := range p.heats {
		p.heats[i].Summarise()
	}
}

func (a *app) awaitMeasurement() {
	if a.pictures.measuring {
		a.acceptMeasurement(<-a.pictures.measurements)
	}
}

// drawMeasured draws a frame with all its figures, and waits for them.
func (a *app) drawMeasured(size image.Point) *image.RGBA {
	a.draw(size)
	a.awaitMeasurement()
	if a.pictures.unmeasured && a.pictures.results != nil {
		a.startMeasuring()
		a.awaitMeasurement()
	}
	return a.draw(size)
}
