package screenshots

import (
	"encoding/xml"
	"io"
	"strings"

	"tesslab/compare"
	"tesslab/internal/figure"
	"tesslab/internal/files/atomicfile"
	"tesslab/internal/lab"
)

// WriteReport writes one HTML file, with the failures first.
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
		Renderer: s.Renderer,
		Command:  command,
		Cases:    append(others, passed...),
	}
	return report.Write(path)
}

func (c *Case) reported() figure.Case {
	r := figure.Case{Name: c.Name, Status: string(c.Status), Notes: c.Reasons}
	if c.golden != nil {
		r.A = figure.Pane{Image: c.golden.picture, Label: "golden"}
	}
	if c.now != nil {
		r.B = figure.Pane{Image: c.now.picture, Label: "now"}
	}
	if c.golden != nil && c.now != nil {
		if pair, err := compare.NewPair(c.golden.picture, c.now.picture); err == nil {
			const unusedPPD = 0 // only FLIP needs it
			heat := lab.AbsHeat.Paint(pair, unusedPPD, automaticRange, c.now.picture)
			heat.Summarise()
			r.Heat = []figure.Pane{heat.Pane}
		}
	}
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
