package viewer

import (
	"fmt"
	"image"
	"image/color"
	"math"

	"tesslab/internal/figure"
	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
	"tesslab/n64"
)

// exhibits is what the chapters with layouts of their own have measured.
type exhibits struct {
	corners   [4]n64.GridVertex
	splits    []n64.Split
	sweep     *lab.Sweep
	chart     *image.RGBA
	chartRoom image.Point
}

func (d *demo) drawSplits(a *app) {
	if d.splits == nil {
		patches := lab.Patches(a.scene)
		article, err := n64.Load("article")
		if err == nil {
			d.corners, d.splits, err = n64.Splits(&patches[0], article.Place(patches[:1], 0))
		}
		if err != nil {
			a.problem = err.Error()
			return
		}
	}
	// The first splits tell the story, so they get the most time.
	done := d.splits[:1+int(float64(len(d.splits)-1)*d.progress()*d.progress())]
	px, text, last := a.scale.Px, a.stage, done[len(done)-1]
	screen := canvas.CutLeft(&text, a.stage.Dx()*3/5)
	a.screens = append(a.screens[:0], screen)
	a.shots.key.size = screen.Size()
	view, c := a.view(), a.frame.Clip(screen)

	const side = n64.Level + 1
	points := map[int]n64.GridVertex{}
	for _, corner := range d.corners {
		points[corner.Index] = corner
	}
	for _, split := range done {
		points[split.Index] = split.GridVertex
	}
	for line := range 2 * side {
		first, step := line*side, 1
		if line >= side {
			first, step = line-side, side
		}
		var previous *image.Point
		for k := range side {
			if p, made := points[first+k*step]; made {
				at, seen := onScreen(&view, screen, p.Position)
				if seen && previous != nil {
					c.Line(*previous, at, 2*float64(a.scale), canvas.Muted)
				}
				if previous = nil; seen {
					previous = &at
				}
			}
		}
	}
	for vertex := range side * side {
		if at, seen := onScreen(&view, screen, points[vertex].Position); seen && vertex == last.Index {
			c.Disc(at, px(9), canvas.SideA)
		} else if seen && (vertex == last.Ends[0] || vertex == last.Ends[1]) {
			c.Disc(at, px(7), canvas.SideB)
		} else if _, made := points[vertex]; seen && made {
			c.Disc(at, px(4), canvas.Ink)
		}
	}

	direction := map[bool]string{false: "u", true: "v"}[last.AlongV]
	numbers := func(label string, v [3]int16) string { return fmt.Sprintf("%-4s%6d%6d%6d", label, v[0], v[1], v[2]) }
	canvas.CutTop(&text, text.Dy()/2-px(135))
	for i, line := range []string{
		fmt.Sprintf("split %d of %d, in %s", len(done), len(d.splits), direction), numbers("old", points[last.Ends[0]].Fixed), numbers("new", last.Fixed),
		numbers("old", points[last.Ends[1]].Fixed), "cycle " + figure.Count(last.Cycles),
	} {
		style := canvas.Style{Weight: canvas.Mono, Size: px(30), Colour: []color.RGBA{canvas.Ink, canvas.SideB, canvas.SideA, canvas.SideB, canvas.Muted}[i]}
		a.frame.Text(canvas.CutTop(&text, px(54)), canvas.Left, style, line)
	}
}

func (d *demo) drawCycles(a *app) {
	px := a.scale.Px
	bars := canvas.CutBottom(&a.stage, px(36)*len(a.methods)+px(16))
	a.drawPanes(a.scale * 1.1)
	bars.Min.X, bars.Max.X = bars.Min.X+px(60), bars.Max.X-px(60)
	var longest uint64
	for _, r := range a.shots.results {
		if r.N64 != nil {
			longest = max(longest, r.N64.Cycles)
		}
	}
	for i, r := range a.shots.results {
		if row, style := canvas.CutTop(&bars, px(36)), (canvas.Style{Size: px(22), Colour: canvas.Ink}); r.N64 != nil {
			a.frame.Text(canvas.CutLeft(&row, px(110)), canvas.Left, style, r.Method.Value("ucode"))
			a.frame.Rounded(canvas.CutLeft(&row, px(12)+int(float64(row.Dx()-px(270))*float64(r.N64.Cycles)/float64(longest))).Inset(px(6)), px(4), a.accent(i))
			a.frame.Text(row, canvas.Left, style, figure.Count(uint64(math.Round(r.N64.CyclesPerPatch())))+" cycles a patch")
		}
	}
}

func (d *demo) drawBudget(a *app) {
	budget := lab.Budget{MaxError: d.slide().MaxError}
	if d.sweep == nil && a.problem == "" {
		var err error
		d.sweep, err = a.lab.Sweep(a.scene, lab.LookAt(a.scene, a.scene.Size), budget, func(done, total int) {
			a.frame.Fill(a.stage, canvas.Background)
			a.frame.Text(a.stage, canvas.Centre, canvas.Style{Size: a.scale.Px(28), Colour: canvas.Muted}, fmt.Sprintf("measuring method %d of %d", done+1, total))
			a.host.present(a.frame.RGBA)
		})
		a.frame.Fill(a.stage, canvas.Background)
		a.report(err)
	}
	if d.sweep == nil {
		return
	}
	if d.chartRoom != a.stage.Size() {
		chart := d.sweep.Chart(d.sweep.Answer(), budget)
		if a.scene.Model.Mesh == nil {
			chart.Note = ""
		}
		d.chart, d.chartRoom = chart.Image(a.stage.Size()), a.stage.Size()
	}
	a.frame.Clip(a.stage).Blit(a.stage.Min, d.chart)
}
