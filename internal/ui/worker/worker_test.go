package worker

import (
	"context"
	"errors"
	"image"
	"os"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"tesslab/gpu"
	"tesslab/internal/lab"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/testshapes"
	"tesslab/scenes"
)

func TestMain(m *testing.M) { os.Exit(gpu.Main(m.Run)) }

const patience = 2 * time.Minute

// recorder hears a worker. It never releases a layer, as it has no context.
type recorder struct {
	shown    chan *Pictures
	failures chan error
}

func (a recorder) Show(p *Pictures)          { a.shown <- p }
func (a recorder) Fail(_ Request, err error) { a.failures <- err }
func (a recorder) Busy(Progress)             {}

func start(t *testing.T) (*Worker, recorder) {
	const room = 100
	a := recorder{shown: make(chan *Pictures, room), failures: make(chan error, room)}
	s := must.Get(Start(t.Context(), gpu.Open, a))
	t.Cleanup(func() {
		if !s.Close(patience) {
			t.Error("the worker does not end")
		}
	})
	return s, a
}

func next[Item comparable](t *testing.T, items <-chan Item) Item {
	t.Helper()
	select {
	case item := <-items:
		return item
	case <-time.After(patience):
		t.Fatal("nothing came")
		return *new(Item)
	}
}

func request(name string, quality Quality, methods ...string) Request {
	scene := must.Get(scenes.Load(name, scenes.Options{}))
	r := Request{Params: Params{Scene: scene, Camera: scene.Camera, Size: image.Pt(200, 150)}, Quality: quality}
	for _, method := range methods {
		r.Methods = append(r.Methods, must.Get(lab.ParseMethod(method)))
	}
	return r
}

func TestHeavyWorkShowsAPreviewFirst(t *testing.T) {
	s, a := start(t)
	r := request("pebble", Measured, "pn:level=1")
	r.Scene.Model.Mesh = testshapes.Globe(20, testshapes.Round(1))
	s.Want(r)
	if first := next(t, a.shown); !first.IsPreview || first.Panes[0].Layer == nil || first.Panes[0].Result != nil {
		t.Errorf("first comes %+v", first)
	}
	last := next(t, a.shown)
	for last.Reached < Measured {
		last = next(t, a.shown)
	}
	if last.IsPreview || last.Panes[0].Measures.Triangles != r.Scene.Model.Mesh.Triangles() {
		t.Errorf("last comes %+v", last)
	}
}

func TestAMovingPictureIsNotReadBack(t *testing.T) {
	s, a := start(t)
	r := request("patch", Moving, "n64", "bezier")
	r.Heat = "flip"
	s.Want(r)
	p := next(t, a.shown)
	if p.Panes[0].Result.Image != nil || p.Heats[0].Heatmap.Field != nil || p.Heats[0].Layer == nil {
		t.Errorf("got %+v", p)
	}
}

func TestOnlyTheNewestRequestWaitsAndStopEndsATask(t *testing.T) {
	s, a := start(t)
	began, ended := make(chan error), make(chan error, 1)
	s.Do(func(j *Job) error {
		began <- nil
		<-j.Context().Done()
		return j.Context().Err()
	}, func(err error) { ended <- err })
	must.Do(next(t, began))

	s.Want(request("patch", Still, "cpu"))
	s.Stop()
	s.Want(request("patch", Still, "bezier"))
	if err := next(t, ended); !errors.Is(err, context.Canceled) {
		t.Errorf("the task ended with %v", err)
	}
	if got := next(t, a.shown).Methods[0].Name; got != "bezier" {
		t.Errorf("%s was drawn", got)
	}
}

func TestAFailureCostsAllPanesOrOnlyItsOwn(t *testing.T) {
	s, a := start(t)
	r := request("patch", Still, "bezier", "n64:ucode=absent.s")
	s.Want(r)
	if err := next(t, a.failures); !errors.Is(err, os.ErrNotExist) {
		t.Error(err)
	}
	r.IsolateErrors = true
	s.Want(r)
	shown := next(t, a.shown)
	for shown.IsPreview { // A busy machine shows one first.
		shown = next(t, a.shown)
	}
	if panes := shown.Panes; panes[0].Layer == nil || panes[1].Problem == nil {
		t.Errorf("got %+v", panes)
	}
}

func TestARoughHeatIsLikeTheExactOne(t *testing.T) {
	s, _ := start(t)
	for heat, leastCorrelation := range map[string]float64{"abs": 0.999, "flip": 0.8} {
		r := request("teapot", Still, "flat", "bezier")
		r.Heat = heat
		var rough, exact []float64
		done := make(chan error)
		s.Do(func(j *Job) error {
			reds := func(p *Pictures) (values []float64) {
				heat := must.Get(j.gl.ReadLayer(p.Heats[0].Layer))
				shrink := r.Size.X / heat.Rect.Dx()
				for i := range r.Size.X * r.Size.Y {
					values = append(values, float64(heat.RGBAAt(i%r.Size.X/shrink, i/r.Size.X/shrink).R))
				}
				return values
			}
			return j.Render(r, func(p *Pictures) {
				exact = reds(p)
				must.Do(j.drawRoughHeat(p, p.layers()))
				rough = reds(p)
			})
		}, func(err error) { done <- err })
		must.Do(next(t, done))
		if got := stat.Correlation(rough, exact, nil); !(got >= leastCorrelation) {
			t.Errorf("%s: they correlate by %.3f", heat, got)
		}
	}
}
