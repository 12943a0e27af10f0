package figure

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"html/template"
	"image"
	"image/png"
	"io"

	"tesslab/internal/files/atomicfile"
)

// Report is one HTML file that needs nothing else.
type Report struct {
	Title, Renderer, Command string
	Cases                    []Case
}

// Case is two pictures to flip between, and their heat. Either picture may be missing.
type Case struct {
	Name, Status string
	A, B         Pane
	Heat         []Pane
	Notes        []string
}

//go:embed report.html
var reportSource string

var reportTemplate = template.Must(template.New("").Funcs(template.FuncMap{
	"source": dataURL,
	"heatSource": func(p Pane) (template.URL, error) {
		return dataURL(Sheet("", "", 1, []Pane{p}))
	},
}).Parse(reportSource))

func dataURL(picture *image.RGBA) (template.URL, error) {
	var data bytes.Buffer
	err := png.Encode(&data, picture)
	return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(data.Bytes())), err
}

// Write writes the report.
func (r Report) Write(path string) error {
	return atomicfile.Write(path, func(w io.Writer) error { return reportTemplate.Execute(w, r) })
}
