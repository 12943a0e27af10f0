package figure_test

import (
	"bytes"
	"encoding/base64"
	"html"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"tesslab/compare"
	"tesslab/internal/canvas"
	"tesslab/internal/testutil/must"
	"tesslab/internal/ui/figure"
)

// markup would end an attribute and open an element, if it were not kept as text.
const markup = `"><script>a & b</script>`

var (
	red   = canvas.RGB(0xff0000)
	green = canvas.RGB(0x00ff00)
)

func plain(width, height int, colour color.RGBA) *image.RGBA {
	c := canvas.New(width, height)
	c.Fill(c.Rect, colour)
	return c.RGBA
}

// extent is the bounds of a colour's pixels.
func extent(picture *image.RGBA, colour color.RGBA) (bounds image.Rectangle) {
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			if picture.RGBAAt(x, y) == colour {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return bounds
}

func TestHeatLegendCountsOnlyDifferences(t *testing.T) {
	field := &compare.Field{Signed: true, Values: []float32{0, float32(math.NaN()), -9, 1, 1, 9}}
	legend := figure.HeatLegend(field, 2)
	if want := []string{"≤-2", "-1", "0", "1", "≥2"}; !slices.Equal(legend.Ticks, want) {
		t.Errorf("the ticks are %q, want %q", legend.Ticks, want)
	}

	bins := len(legend.Histogram)
	want := make([]int, bins)
	want[0] = 1
	want[bins*3/4] = 2
	want[bins-1] = 1
	if !slices.Equal(legend.Histogram, want) {
		t.Errorf("the histogram is %v, want %v", legend.Histogram, want)
	}
}

func TestSheetShowsEachPictureWholeAndCentred(t *testing.T) {
	sheet := figure.Sheet{Title: "title", Footer: "footer", Columns: 2, Panes: []figure.Pane{
		{Image: plain(100, 50, red), Label: "A", Figures: []string{"one", "two"}},
		{Image: plain(100, 50, green), Label: "B", Alert: "cracks in this one"},
	}}.Image()

	a := extent(sheet, red)
	b := extent(sheet, green)
	paneWidth := sheet.Rect.Dx() / 2
	if a.Size() != image.Pt(100, 50) || a.Min.X != paneWidth-a.Max.X || b != a.Add(image.Pt(paneWidth, 0)) {
		t.Errorf("the pictures are at %v and %v of %v", a, b, sheet.Rect)
	}
}

func TestContentIsWhatAnyPictureCovers(t *testing.T) {
	a, b := canvas.New(400, 300), canvas.New(400, 300)
	if got := figure.Content(a.RGBA); got != a.Rect {
		t.Errorf("an empty picture is cut to %v", got)
	}
	a.Fill(image.Rect(100, 100, 150, 150), red)
	b.Fill(image.Rect(120, 130, 220, 300), green)
	covered := image.Rect(100, 100, 220, 300)
	if got := figure.Content(a.RGBA, b.RGBA); !covered.In(got) || !got.In(covered.Inset(-10).Intersect(a.Rect)) {
		t.Errorf("the content is %v", got)
	}
}

func TestHotspotHoldsTheStrongestChange(t *testing.T) {
	area := image.Rect(0, 0, 200, 100)
	for _, at := range []image.Point{{X: 0, Y: 0}, {X: 77, Y: 48}, {X: 199, Y: 99}} {
		field := &compare.Field{Width: area.Dx(), Height: area.Dy(), Values: make([]float32, area.Dx()*area.Dy())}
		if spot := figure.Hotspot(field, area); !spot.Empty() {
			t.Errorf("with no change it is %v", spot)
		}
		field.Values[20*field.Width+150] = 1
		field.Values[90*field.Width+30] = float32(math.NaN())
		field.Values[at.Y*field.Width+at.X] = -2
		if spot := figure.Hotspot(field, area); !at.In(spot) || !spot.In(area) || spot.Dx() > area.Dx()/4 {
			t.Errorf("for %v it is %v", at, spot)
		}
	}
}

func TestSheetMagnifiesTheFocusInWholePixels(t *testing.T) {
	picture := plain(600, 200, red)
	picture.SetRGBA(330, 110, green)
	pane := figure.Pane{Image: picture}.Cropped(image.Rect(200, 50, 600, 200))
	sheet := figure.Sheet{Columns: 1, Panes: []figure.Pane{pane}, Focus: image.Rect(300, 100, 390, 130), Magnify: true}

	greens := bytes.Count(sheet.Image().Pix, []byte{0, 0xff, 0, 0xff})
	if greens != 1+4*4 {
		t.Errorf("%d pixels are green, want one and its 4×4 likeness", greens)
	}
}

func TestPaneKeepsToItsArea(t *testing.T) {
	frame := figure.Frame{Scale: 1, Lines: 1}
	c := canvas.New(300, 300)
	area := image.Rect(50, 50, 250, 250)
	frame.Draw(c, area, figure.Pane{Image: plain(400, 400, red)})
	if got := extent(c.RGBA, red); got.Min != frame.Inside(area).Min || got.Max != area.Max {
		t.Errorf("the picture covers %v", got)
	}
	if frame.Inside(image.Rectangle{}).Empty() {
		t.Error("an empty area leaves no pixel for the picture")
	}
}

func TestReportKeepsTextAsTextAndHoldsItsPictures(t *testing.T) {
	pane := figure.Pane{Image: plain(4, 3, red), Label: markup, Figures: []string{markup}, Alert: markup}
	report := figure.Report{
		Title:    markup,
		Answer:   markup,
		Ranking:  []figure.Pane{pane},
		Renderer: markup,
		Command:  markup,
		Cases: []figure.Case{
			{Name: markup, Status: markup, A: pane, Heat: []figure.Pane{pane}, Notes: []string{markup}},
		},
	}
	path := filepath.Join(t.TempDir(), "report.html")
	must.Do(report.Write(path))
	page := string(must.Get(os.ReadFile(path)))

	if scripts := strings.Count(page, "<script>"); scripts != 1 {
		t.Errorf("the page has %d scripts, want only its own", scripts)
	}
	text := html.UnescapeString(page)
	const label = `<b style="color: #eef1f5">`
	for _, element := range []string{"<title>", "<h1>", "<code>", "<h2>", "<p>", `"answer">`, "<td>", "<em>", label} {
		if !strings.Contains(text, element+markup) {
			t.Errorf("%s has lost its text", element)
		}
	}

	pictures := regexp.MustCompile(`src="data:image/png;base64,([^"]*)"`).FindAllStringSubmatch(text, -1)
	if len(pictures) != 2 {
		t.Fatalf("the page has %d pictures, want the heat and A's", len(pictures))
	}
	data := must.Get(base64.StdEncoding.DecodeString(pictures[1][1]))
	a := must.Get(png.Decode(bytes.NewReader(data)))
	if a.Bounds() != pane.Image.Rect || color.RGBAModel.Convert(a.At(0, 0)) != red {
		t.Error("A's picture has changed")
	}
}
