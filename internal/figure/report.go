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

var reportFunctions = template.FuncMap{"pictureURL": pictureURL, "paneURL": paneURL}

var reportTemplate = template.Must(template.New("report").Funcs(reportFunctions).Parse(reportSource))

func pictureURL(picture *image.RGBA) (template.URL, error) {
	var data bytes.Buffer
	if err := png.Encode(&data, picture); err != nil {
		return "", err
	}
	return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(data.Bytes())), nil
}

// paneURL draws a pane whole, as its legend has no HTML form.
func paneURL(pane Pane) (template.URL, error) {
	return pictureURL(Sheet("", "", 1, []Pane{pane}))
}

// Write writes the report.
func (r Report) Write(path string) error {
	return atomicfile.Write(path, func(w io.Writer) error { return reportTemplate.Execute(w, r) })
}
