package figure

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"image"
	"image/color"
	"image/png"
	"io"

	"tesslab/internal/canvas"
	"tesslab/internal/files/atomicfile"
)

// Report is one HTML file that needs nothing else.
type Report struct {
	Title, Answer     string
	Notes             []string
	Renderer, Command string
	Ranking           []Pane // The methods from best to worst. Their pictures are not shown.
	Cases             []Case
}

// Case is one section of a report: two pictures to flip between, and their heatmaps. Either picture may be missing.
type Case struct {
	Name, Status string
	A, B         Pane
	Heat         []Pane
	Focus        image.Rectangle // The area of the pictures to outline and magnify.
	Notes        []string
	Folded       bool // The section starts collapsed.
}

// HeatSheets draws each heatmap whole, as a legend has no HTML form.
func (c Case) HeatSheets() (sheets []Pane) {
	for _, heat := range c.Heat {
		sheet := Sheet{Columns: 1, Panes: []Pane{heat}, Focus: c.Focus}
		sheets = append(sheets, Pane{Label: heat.Label, Image: sheet.Image()})
	}
	return sheets
}

// Details returns both pictures, cropped to Focus.
func (c Case) Details() (details []Pane) {
	if c.Focus.Empty() {
		return nil
	}
	for _, pane := range []Pane{c.A, c.B} {
		details = append(details, Pane{Image: pane.Cropped(c.Focus).Image, Label: pane.Label, Accent: pane.Accent})
	}
	return details
}

//go:embed report.html
var reportSource string

var reportFunctions = template.FuncMap{"pictureURL": pictureURL, "colour": cssColour}

var reportTemplate = template.Must(template.New("report").Funcs(reportFunctions).Parse(reportSource))

func pictureURL(picture *image.RGBA) (template.URL, error) {
	var data bytes.Buffer
	if err := png.Encode(&data, picture); err != nil {
		return "", err
	}
	return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(data.Bytes())), nil
}

func cssColour(accent color.RGBA) string {
	accent = cmp.Or(accent, canvas.Ink)
	return fmt.Sprintf("#%02x%02x%02x", accent.R, accent.G, accent.B)
}

// Write writes the report.
func (r Report) Write(path string) error {
	return atomicfile.Write(path, func(w io.Writer) error { return reportTemplate.Execute(w, r) })
}
