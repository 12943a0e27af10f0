package screenshots

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"tesslab/compare"
	"tesslab/internal/figure"
	"tesslab/internal/figure/canvas"
	"tesslab/internal/files/atomicfile"
	"tesslab/internal/lab"
)

// WriteReport writes one HTML file: the totals, the failures, and then what passed, folded.
func (s *Suite) WriteReport(path, command string) error {
	var passed, others []figure.Case
	for _, c := range s.Cases {
		if c.Status == Passed {
			passed = append(passed, c.reported())
		} else {
			others = append(others, c.reported())
		}
	}
	report := figure.Report{
		Title:    "Screenshot tests",
		Answer:   s.totals(),
		Renderer: s.Renderer,
		Command:  command,
		Cases:    append(others, passed...),
	}
	return report.Write(path)
}

// totals counts the cases of each status, from the worst.
func (s *Suite) totals() string {
	counts := map[Status]int{}
	updated := 0
	for _, c := range s.Cases {
		counts[c.Status]++
		if c.Updated {
			updated++
		}
	}
	var parts []string
	for _, status := range []Status{Broken, Changed, Missing, New, Passed} {
		if counts[status] > 0 {
			parts = append(parts, fmt.Sprint(counts[status], " ", status))
		}
	}
	totals := strings.Join(parts, ", ")
	if updated > 0 {
		totals += fmt.Sprintf("; %d updated", updated)
	}
	return totals
}

func (c *Case) reported() figure.Case {
	r := figure.Case{Name: c.Name, Status: string(c.Status), Notes: c.Reasons, Folded: c.Status == Passed}
	if c.now != nil {
		r.B = figure.Pane{Image: c.now.picture, Label: "now", Accent: canvas.SideB}
	}
	if c.golden == nil || c.Status == Passed {
		return r
	}
	r.A = figure.Pane{Image: c.golden.picture, Label: "golden", Accent: canvas.SideA}
	if c.now == nil {
		return r
	}
	pair, err := compare.NewPair(c.golden.picture, c.now.picture)
	if err != nil {
		return r // their sizes differ, as a reason says
	}

	const unusedPPD = 0 // only FLIP needs it
	heat := lab.AbsHeat.Paint(pair, unusedPPD, automaticRange, c.now.picture)
	heat.Summarise()
	r.Heat = []figure.Pane{heat.Pane}

	// A change in a side is the cause, and one in the case's own heatmap only the effect.
	sides := c.now.picture.Rect
	sides.Max.X = sides.Dx() / c.now.Panes * len(paneNames)
	r.Focus = cmp.Or(figure.Hotspot(heat.Field, sides), figure.Hotspot(heat.Field, c.now.picture.Rect))
	return r
}

type junitSuite struct {
	XMLName  xml.Name    `xml:"testsuite"`
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Time    float64       `xml:"time,attr"`
	Failure *junitFailure `xml:"failure"`
}

type junitFailure struct {
	Message Status `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// WriteJUnit writes the XML that CI systems read.
func (s *Suite) WriteJUnit(path string) error {
	suite := junitSuite{Name: "tesslab", Tests: len(s.Cases)}
	for _, c := range s.Cases {
		entry := junitCase{Name: c.Name, Class: "screenshots", Time: c.Seconds}
		if c.Failed() {
			entry.Failure = &junitFailure{Message: c.Status, Text: strings.Join(c.Reasons, "\n")}
			suite.Failures++
		}
		suite.Cases = append(suite.Cases, entry)
	}
	return atomicfile.Write(path, func(w io.Writer) error { return xml.NewEncoder(w).Encode(suite) })
}
