package screenshots

import (
	"fmt"
	"image"
	"image/draw"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/internal/files/imagefile"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	shapes "tesslab/internal/testutil/testshapes"
)

// oneCase is a folder with case.toml in it.
type oneCase struct {
	t     *testing.T
	dir   string
	scene string
}

func newCase(t *testing.T, scene string) *oneCase {
	c := &oneCase{t: t, dir: t.TempDir(), scene: "version = 1\n" + scene + "\n"}
	c.write("case.toml", c.scene)
	return c
}

func (c *oneCase) write(name, text string) {
	must.Do(os.WriteFile(filepath.Join(c.dir, name), []byte(text), 0o644))
}

func (c *oneCase) run(options Options) *Suite { return must.Get(Run(c.dir, options)) }

// editGolden changes the goldens, as another driver or an older tesslab would have made them.
func (c *oneCase) editGolden(edit func(*snapshot)) {
	base := filepath.Join(c.dir, "case")
	golden := must.Get(readSnapshot(base))
	edit(golden)
	must.Do(golden.write(base))
}

// wantFailure adds lines to the scene, demands that it fail under each standard, and returns the reasons of the laxer.
func (c *oneCase) wantFailure(change, lines, pattern string) (reasons string) {
	c.t.Helper()
	for _, tolerance := range []string{"", "[tolerance]\nother_driver = true"} {
		c.write("case.toml", c.scene+lines+"\n"+tolerance)
		got := c.run(Options{}).Cases[0]
		reasons = strings.Join(got.Reasons, "\n")
		if got.Status != Changed || !regexp.MustCompile(pattern).MatchString(reasons) {
			c.t.Errorf("%s, by %s: %s with %q, want %q", change, got.Standard, got.Status, reasons, pattern)
		}
	}
	return reasons
}

const smallPebble = "model = 'pebble'\nsize = '96x72'"

func TestTheStandardFollowsTheDriverOfTheGoldens(t *testing.T) {
	longtest.Skip(t)
	c := newCase(t, smallPebble)
	c.run(Options{Update: true})
	want := func(options Options, status Status, updated bool, words string) {
		t.Helper()
		suite := c.run(options)
		got, said := suite.Cases[0], strings.Join(suite.Standards(), "\n")
		if got.Status != status || got.Updated != updated || !strings.Contains(said, words) {
			t.Errorf("got %s, %v, %q; want %s, %v, %q", got.Status, got.Updated, said, status, updated, words)
		}
	}
	want(Options{UpdateDriver: true}, Passed, false, "1 held to the same-driver standard")

	c.write("case.toml", c.scene+"[light]\nyaw = -35.5")
	want(Options{}, Changed, false, "same-driver")
	c.editGolden(func(golden *snapshot) { golden.Driver.Renderer = "some GPU" })
	want(Options{Update: true}, Passed, false, "other-driver standard, as the goldens are from some GPU")
	want(Options{UpdateDriver: true}, Passed, true, "other-driver")
	want(Options{}, Passed, false, "same-driver")

	c.editGolden(func(golden *snapshot) { golden.Driver, golden.A.Signature, golden.B.Signature = nil, nil, nil })
	want(Options{}, Passed, false, "other-driver standard, as the goldens name no driver")
	want(Options{Update: true}, Passed, true, "other-driver")
	want(Options{Update: true}, Passed, false, "same-driver")
}

func TestACaseCanSetEachTolerance(t *testing.T) {
	longtest.Skip(t)
	c := newCase(t, smallPebble)
	c.run(Options{Update: true})
	const change = "a = 'pn:level=3'\n[tolerance]\n"
	loose := []string{"cluster = 7000", "strays = 1", "heat_strays = 1", "colour = 50", "figures = 1", "shape = 1"}
	c.editGolden(func(golden *snapshot) { golden.A.Error = nil }) // which grows manyfold
	status := func(tolerances ...string) Status {
		c.write("case.toml", c.scene+change+strings.Join(tolerances, "\n"))
		return c.run(Options{}).Cases[0].Status
	}
	if got := status(loose...); got != Passed {
		t.Errorf("with all of them loose, it is %s", got)
	}
	for i, needed := range loose {
		if got := status(slices.Delete(slices.Clone(loose), i, i+1)...); got != Changed {
			t.Errorf("without %s, it is %s", needed, got)
		}
	}
	if got := status("levels = 255", "colour = 50", "figures = 1", "shape = 1"); got != Passed {
		t.Errorf("with no pixel a stray, it is %s", got)
	}

	c.write("case.toml", c.scene+"[tolerance]\nstrays = 2")
	const refusal = "case.toml: line 5: tolerance.strays is 2, and must be from 0 to 1"
	if got := c.run(Options{}).Cases[0]; got.Status != Broken || !strings.HasSuffix(got.Reasons[0], refusal) {
		t.Errorf("got %s with %q", got.Status, got.Reasons)
	}
}

func TestAHiddenChangeIsFoundAndPlaced(t *testing.T) {
	c := newCase(t, "model = 'globe.obj'\nup = 'z'\nsize = '96x72'\na = 'flat:level=1'\nb = 'pn:lod=2'")
	globe := shapes.Globe(8, shapes.Round(1))
	var obj strings.Builder
	for _, p := range globe.Positions {
		fmt.Fprintln(&obj, "v", p.X, p.Y, p.Z)
	}
	for corners := range slices.Chunk(globe.Indices, 3) {
		fmt.Fprintln(&obj, "f", corners[0]+1, corners[1]+1, corners[2]+1)
	}
	c.write("globe.obj", obj.String())
	c.run(Options{Update: true})

	// The camera looks from -Y, and this vertex is inside the bounding box on every axis.
	behind := slices.MinFunc(globe.Positions, func(a, b r3.Vec) int {
		target := r3.Unit(r3.Vec{X: -0.4, Y: 0.8, Z: -0.4})
		return int(1000 * (shapes.Distance(a, target) - shapes.Distance(b, target)))
	})
	dented := r3.Scale(0.95, behind)
	c.write("globe.obj", strings.ReplaceAll(obj.String(),
		fmt.Sprintln("v", behind.X, behind.Y, behind.Z), fmt.Sprintln("v", dented.X, dented.Y, dented.Z)))
	reasons := c.wantFailure("a hidden dent", "", `(?s)A: the surface changed near.*B: the surface changed near`)

	var at r3.Vec
	_, place, _ := strings.Cut(reasons, "A: the surface changed near ")
	must.Get(fmt.Sscanf(place, "(%g, %g, %g), at or behind pixel", &at.X, &at.Y, &at.Z))
	if shapes.Distance(at, behind) > 0.15 || strings.Contains(reasons, "pixels changed") {
		t.Errorf("the dent is at %v, and hidden, but: %s", behind, reasons)
	}
}

func TestSmallChangesToSpotAreCaught(t *testing.T) {
	longtest.Skip(t)
	obj := string(must.Get(os.ReadFile(sharedtest.Path(t, "models/pairs/spot_500.obj"))))
	texture := must.Get(imagefile.Read(sharedtest.Path(t, "models/pairs/spot_texture.png")))
	c := newCase(t, "model = 'spot.obj'\ntexture = 'skin.png'\nsize = '320x240'")
	paint := func(change func(*image.RGBA)) {
		painted := image.NewRGBA(texture.Bounds())
		draw.Draw(painted, painted.Rect, texture, image.Point{}, draw.Src)
		change(painted)
		must.Do(imagefile.WritePNG(filepath.Join(c.dir, "skin.png"), painted))
	}
	unchanged := func(*image.RGBA) {}
	c.write("spot.obj", obj)
	paint(unchanged)
	c.run(Options{Update: true})

	c.wantFailure("a light turned by 3°", "[light]\nyaw = -32", "pixels changed|brightness")

	paint(func(p *image.RGBA) {
		for pixel := range slices.Chunk(p.Pix, 4) {
			pixel[0] = uint8(0.96 * float64(pixel[0]))
			pixel[2] = uint8(min(1.04*float64(pixel[2]), 255))
		}
	})
	c.wantFailure("less red and more blue", "", "pixels changed|brightness of (red|blue)")
	paint(func(p *image.RGBA) { copy(p.Pix, p.Pix[len(p.Pix)/2:]) })
	c.wantFailure("another texture", "", "pixels changed")

	paint(unchanged)
	for _, vertex := range []int{160, 200} {
		c.write("spot.obj", withVertexMoved(obj, vertex, 0.08))
		c.wantFailure(fmt.Sprint("vertex ", vertex, " moved"), "", "the surface changed near")
	}
}

// withVertexMoved counts vertices from 1, as an OBJ file does.
func withVertexMoved(obj string, vertex int, inX float64) string {
	lines := strings.Split(obj, "\n")
	for i, line := range lines {
		var p r3.Vec
		if _, err := fmt.Sscanf(line, "v %g %g %g", &p.X, &p.Y, &p.Z); err != nil {
			continue
		}
		vertex--
		if vertex == 0 {
			lines[i] = fmt.Sprint("v ", p.X+inX, p.Y, p.Z)
		}
	}
	return strings.Join(lines, "\n")
}

func TestTheReportLabelsEveryPane(t *testing.T) {
	c := newCase(t, smallPebble)
	c.run(Options{Update: true})
	c.write("case.toml", c.scene+"a = 'flat'")
	got := c.run(Options{}).Cases[0]
	want := []string{"A: flat", "B: pn-aen", "Perceived difference (FLIP, 0 to 1)"}
	if !slices.Equal(got.now.labels, want) {
		t.Errorf("the labels are %q, want %q", got.now.labels, want)
	}
	reported := got.reported()
	for _, picture := range []*image.RGBA{reported.A.Image, reported.B.Image, reported.Heat[0].Image} {
		for pane := range got.now.Panes {
			band := got.now.paneArea(pane).Add(image.Pt(0, got.now.picture.Rect.Dy())).Intersect(picture.Rect)
			if low, high := levelRange(picture, band, 0); high <= low {
				t.Errorf("nothing is written under pane %d", pane)
			}
		}
	}
}
