package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"tesslab/internal/canvas"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/testutil/must"
)

// falling has an error of costOfAPixel / cost, so where it meets any budget is known.
func falling(name string, costOfAPixel float64) Series {
	series := Series{Name: name, Colour: canvas.SideB}
	for _, cost := range []float64{100, 1000, 100_000} {
		series.Points = append(series.Points, Point{Cost: cost, Error: costOfAPixel / cost})
	}
	return series
}

func sampleChart() Chart {
	const markup = `"><script>a & b</script>`
	cracked := falling("cracked", 1000)
	for i := range cracked.Points {
		cracked.Points[i].Cracked = true
	}
	return Chart{
		Title: "title " + markup,
		Note:  "note " + markup,
		Series: []Series{
			falling("third "+markup, 8000),
			cracked,
			falling("best", 2000),
			falling("twin of the best", 2020),
			falling("fifth", 32_000),
			falling("second", 4000),
			falling("fourth", 16_000),
		},
		MaxError: Limit{Value: 1, Label: "budget " + markup},
		Answer:   &Ring{Series: 2, Point: Point{Cost: 2000, Error: 1}},
	}
}

func TestRivalsAreTheNearestThatCanBeToldApart(t *testing.T) {
	byError := sampleChart()
	byCost := sampleChart()
	byCost.MaxError = Limit{}
	byCost.MaxCost = Limit{Value: 5000}
	for _, chart := range []Chart{byError, byCost} {
		wantRivals(t, chart, 2, 5, 0, 6)
	}

	byError.Answer.Series = 3
	wantRivals(t, byError, 3, 5)
}

func wantRivals(t *testing.T, chart Chart, want ...int) {
	t.Helper()
	if got := chart.rivals(len(want)); !slices.Equal(got, want) {
		t.Errorf("the rivals are %v, want %v", got, want)
	}
}

func TestAPinnedSeriesIsARival(t *testing.T) {
	chart := sampleChart()
	chart.Series[4].Pinned = true
	wantRivals(t, chart, 2, 4, 5)
}

func TestFrontierIsTheBestWithoutCracks(t *testing.T) {
	frontier := sampleChart().frontier()
	if len(frontier) < 2 {
		t.Fatalf("the frontier is %v", frontier)
	}
	for _, point := range frontier {
		if math.Abs(point.Cost*point.Error-2000) > 1e-6 {
			t.Fatalf("%+v is not on the best line", point)
		}
	}
}

func TestOnlyRivalsAreLabelled(t *testing.T) {
	texts := svgTexts(t, sampleChart())
	for name, want := range map[string]bool{"best": true, "fourth": true, "fifth": false, "cracked": false} {
		if slices.Contains(texts, name) != want {
			t.Errorf("%s is labelled: %t", name, !want)
		}
	}
}

// svgTexts returns the character data of a chart, which must be well-formed XML.
func svgTexts(t *testing.T, chart Chart) []string {
	path := filepath.Join(t.TempDir(), "chart.SVG")
	must.Do(chart.Write(path))
	decoder := xml.NewDecoder(bytes.NewReader(must.Get(os.ReadFile(path))))

	var texts []string
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		if err != nil {
			t.Fatal(err)
		}
		if data, isText := token.(xml.CharData); isText {
			texts = append(texts, string(data))
		}
	}
}

func TestSVGChartKeepsTextAsText(t *testing.T) {
	chart := sampleChart()
	texts := svgTexts(t, chart)
	for _, want := range []string{chart.Title, chart.Note, chart.MaxError.Label, chart.Series[0].Name, "10,000"} {
		if !slices.Contains(texts, want) {
			t.Errorf("the chart does not say %q", want)
		}
	}
}

func TestZeroIsDrawnAtTheFootOfItsAxis(t *testing.T) {
	points := []Point{{Cost: 0, Error: 5}, {Cost: 10_000, Error: 0}}
	texts := svgTexts(t, Chart{Series: []Series{{Name: "perfect", Points: points}}})
	for _, want := range []string{"0.01", "0.001", "100", "10,000"} {
		if !slices.Contains(texts, want) {
			t.Errorf("the chart does not say %q", want)
		}
	}
}

func TestChartWithNoPointsHasAxes(t *testing.T) {
	if texts := svgTexts(t, Chart{CostName: "triangles"}); !slices.Contains(texts, "triangles") {
		t.Errorf("the chart says only %q", texts)
	}
}

func TestPNGChartIsFullHD(t *testing.T) {
	path := filepath.Join(t.TempDir(), "chart.png")
	must.Do(sampleChart().Write(path))
	if size := must.Get(imagefile.Read(path)).Bounds().Size(); size != image.Pt(1920, 1080) {
		t.Errorf("the chart is %v", size)
	}
}

func TestChartNames(t *testing.T) {
	for name, good := range map[string]bool{"a.png": true, "a.SVG": true, "a.pdf": false} {
		if err := CheckChartName(name); (err == nil) != good {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
