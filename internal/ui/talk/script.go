// Package talk is the demo: a script of chapters, which the viewer shows live or records.
package talk

import (
	_ "embed"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"tesslab/internal/files/tomlfile"
	"tesslab/internal/ui/viewer"
)

//go:embed talk.toml
var builtinScript []byte

// The layouts that a talk has beside the viewer's.
const (
	layoutSplits = "splits"
	layoutCycles = "cycles"
	layoutBudget = "budget"
)

var (
	pairLayouts = []string{viewer.LayoutSide, viewer.LayoutWipe, viewer.LayoutHeat}
	layouts     = slices.Concat(
		[]string{viewer.LayoutRow},
		pairLayouts,
		[]string{viewer.LayoutGrid, layoutSplits, layoutCycles, layoutBudget},
	)
)

// script is a talk as its file has it.
type script struct {
	Version  int             `toml:"version"`
	Chapters []chapterScript `toml:"chapter"`
}

// chapterScript is one [[chapter]] table of a script.
type chapterScript struct {
	Title     string    `toml:"title"`
	Caption   string    `toml:"caption"`
	Scene     string    `toml:"scene"`
	Layout    string    `toml:"layout"`
	Methods   []string  `toml:"methods"`
	Heat      string    `toml:"heat"`
	Show      string    `toml:"show"`
	Wireframe bool      `toml:"wireframe"`
	Net       bool      `toml:"net"`
	Cracks    bool      `toml:"cracks"`
	From      []float64 `toml:"from"`
	To        []float64 `toml:"to"`
	Move      float64   `toml:"move"`
	Hold      float64   `toml:"hold"`
	MaxError  float64   `toml:"max_error"`

	Target []float64 `toml:"target"`
	Labels []string  `toml:"labels"`
	Figure string    `toml:"figure"`
	Glide  *glide    `toml:"glide"`
	Marks  []mark    `toml:"mark"`
	Notes  string    `toml:"notes"`
}

// Talk is a script that is ready to show.
type Talk struct {
	Warnings    []string
	chapters    []*chapter
	first, last int // The indices of the first chapter to show and the last to record.
}

// StartAt has the talk begin with a chapter, counted from 1, and a recording hold only that one.
func (t *Talk) StartAt(number int) error {
	if number < 1 || number > len(t.chapters) {
		return fmt.Errorf("there is no chapter %d; the talk has %d", number, len(t.chapters))
	}
	t.first = number - 1
	t.last = t.first
	return nil
}

// Load reads a script, or if path is "", the built-in one. It checks all that can be without running a method.
func Load(path string) (*Talk, error) {
	if path == "" {
		return parse(path, builtinScript)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return parse(path, data)
}

func parse(path string, data []byte) (*Talk, error) {
	var file script
	source, err := tomlfile.Decode(path, data, &file)
	if err != nil {
		return nil, err
	}
	if len(file.Chapters) == 0 {
		return nil, fmt.Errorf("%s: it has no [[chapter]]", path)
	}

	talk := &Talk{Warnings: source.Warnings, last: len(file.Chapters) - 1}
	for i, written := range file.Chapters {
		loaded := &chapter{chapterScript: written}
		if err := loaded.load(filepath.Dir(path)); err != nil {
			return nil, fmt.Errorf("%s: chapter %d, %q: %w", path, i+1, written.Title, err)
		}
		talk.chapters = append(talk.chapters, loaded)
		for _, warning := range loaded.warnings() {
			talk.Warnings = append(talk.Warnings, fmt.Sprintf("%s: chapter %d: %s", path, i+1, warning))
		}
	}
	return talk, nil
}
