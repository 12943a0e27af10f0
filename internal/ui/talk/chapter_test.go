package talk

import (
	"context"
	"image"
	"slices"
	"strings"
	"testing"

	"tesslab/internal/budget"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/ui/viewer"
)

// watcher is a player that keeps the pictures of its first chapter.
type watcher struct {
	*player
	pictures []viewer.Picture
}

func (w *watcher) Draw(stage *viewer.Stage, page *viewer.Page) {
	areas := slices.Repeat([]image.Rectangle{page.Area}, len(w.chapter().slide.Methods))
	w.pictures = stage.DrawPictures(areas)
}

func stageFor(t *testing.T, presenter viewer.Presenter) *viewer.Stage {
	l := new(lab.Lab)
	t.Cleanup(l.Close)
	return must.Get(viewer.Offscreen(context.Background(), presenter, l))
}

func playerOf(chapter string) *player {
	return &player{chapters: must.Get(parseChapters("[[chapter]]\n" + chapter)).chapters}
}

func TestLargeNumbersAreThoseOfWhatRan(t *testing.T) {
	longtest.Skip(t)
	for _, c := range []struct{ figure, scene, method, want string }{
		{figure: "triangles", scene: "torus", method: "bezier:level=3", want: "288 triangles"}, // 16 × 2 × 3²
		{figure: "faces", scene: "torus", method: "pn", want: "16 patches"},
		{figure: "faces", scene: "pebble", method: "pn", want: "42 triangles"},
		{figure: "faces", scene: "pup", method: "flat", want: "120 polygons"},
		{figure: "points", scene: "patch", method: "bezier", want: "16 points"},
		{figure: "bytes", scene: "patch", method: "bezier", want: "192 bytes stored"},
		{figure: "lines", scene: "patch", method: "n64:look=rdp", want: "240 lines of pixels"},
		{figure: "cracks", scene: "barrel", method: "pn", want: "12 cracks"}, // its hard edges
		{figure: "overflows", scene: "torus", method: "n64:scale=30000", want: "16 patches overflow"},
		{figure: "error", scene: "terrain", method: "flat:displace=0.1", want: " "},
	} {
		script := "figure = '" + c.figure + "'\nscene = '" + c.scene + "'\nmethods = ['" + c.method + "']"
		w := &watcher{player: playerOf(script)}
		must.Get(stageFor(t, w).Frame(image.Pt(480, 360)))
		if h := figureKinds[c.figure].of(w.pictures[0].Pane); h.amount+" "+h.unit != c.want {
			t.Errorf("%s of %s with %s: got %+v, want %s", c.figure, c.scene, c.method, h, c.want)
		}
	}
}

func TestASlideHasTheSameLevelsAtAnySize(t *testing.T) {
	w := &watcher{player: playerOf("scene = 'torus'\nmethods = ['bezier:lod=30']\nfigure = 'triangles'")}
	stage := stageFor(t, w)
	var counts []int
	for _, size := range []image.Point{{X: 640, Y: 360}, {X: 1920, Y: 1080}} {
		must.Get(stage.Frame(size))
		counts = append(counts, w.pictures[0].Result.Triangles)
	}
	if counts[0] != counts[1] {
		t.Errorf("the triangles are %v", counts)
	}
}

func TestGlideMovesOnlyTheMethodsThatGiveItsOption(t *testing.T) {
	const script = "scene = 'patch'\nmethods = ['bezier:level=10', 'pn']\nglide = { option = 'level', from = 2 }"
	w := &watcher{player: playerOf(script)}
	stage := stageFor(t, w)
	for progress, want := range map[float64]string{0: "bezier:level=2", 0.5: "bezier:level=6", 1: "bezier:level=10"} {
		w.seek(stage, progress*w.chapter().Move)
		must.Get(stage.Frame(image.Pt(160, 90)))
		a, b := w.pictures[0].Method.String(), w.pictures[1].Method.String()
		if a != want || b != "pn" {
			t.Errorf("at %g they are %s and %s, want %s and pn", progress, a, b, want)
		}
	}
}

func TestAnInsetMagnifiesItsPoint(t *testing.T) {
	cornerPixels := func(mark string) (count int) {
		const script = "scene = 'patch'\nmethods = ['bezier']\nlabels = ['']\nnet = true\nfrom = [0, 80, 6]\n"
		frame := must.Get(stageFor(t, playerOf(script+mark)).Frame(viewer.DesignSize))
		for pixel := range slices.Chunk(frame.Pix, 4) {
			if pixel[0] == canvas.SideA.R && pixel[1] == canvas.SideA.G && pixel[2] == canvas.SideA.B {
				count++
			}
		}
		return count
	}
	const corners, zoom = 4, 3
	plain := cornerPixels("")
	added := cornerPixels("mark = [{ at = [1.5, 1.5, 0.2], zoom = 3 }]") - plain
	if want := zoom * zoom * plain / corners; plain == 0 || added < want*8/10 || added > want*12/10 {
		t.Errorf("the inset adds %d pixels of the corner's colour, want about %d", added, want)
	}
}

func TestNotesGoToTheSpeakerAsTheirChapterBegins(t *testing.T) {
	var notes strings.Builder
	p := playerOf("scene = 'patch'\n[[chapter]]\nscene = 'patch'\ntitle = 'Two'\nnotes = 'Slow down.'")
	p.notes = &notes
	stage := stageFor(t, p)
	before := notes.String()
	p.next(stage)
	p.replay(stage)
	if before != "" || notes.String() != "\n2. Two\nSlow down.\n" {
		t.Errorf("the notes are %q, and then %q", before, notes.String())
	}
}

func TestASweepIsBegunLongBeforeItsChapter(t *testing.T) {
	p := &player{chapters: must.Get(Load("")).chapters, index: 3}
	last := len(p.chapters) - 1
	if got := p.upcoming(); !slices.Equal(got, []int{4, last, 2}) {
		t.Errorf("got %v, want the next, the last and the one before", got)
	}
	p.chapters[last].budget.sweep = new(budget.Sweep)
	if got := p.upcoming(); !slices.Equal(got, []int{4, 2}) {
		t.Errorf("once it is made: got %v, want the next and the one before", got)
	}
}

func TestEverySlideFitsAnySize(t *testing.T) {
	longtest.Skip(t)
	p, stage := startBuiltinTalk(t)
	for i, c := range p.chapters {
		c.budget.limits.MaxError = 20 // which is quick to sweep
		p.show(stage, i)
		for _, size := range []image.Point{{X: 16, Y: 16}, {X: 90, Y: 700}} {
			if frame := must.Get(stage.Frame(size)); frame.Rect.Size() != size || stage.Problem() != "" {
				t.Errorf("chapter %d at %v: %s", i+1, size, stage.Problem())
			}
		}
	}
}
