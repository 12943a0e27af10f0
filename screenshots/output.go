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
			heat := lab.ImageHeat("abs", pair, 0, 0, c.now.picture)
			heat.Summarise()
			r.Heat = []figure.Pane{heat.Pane}
		}
	}
	return r
}

// WriteJUnit writes the XML that CI systems read.
func (s *Suite) WriteJUnit(path string) error {
	type failure struct {
		Message Status `xml:"message,attr"`
		Text    string `xml:",chardata"`
	}
	type testCase struct {
		Name    string   `xml:"name,attr"`
		Class   string   `xml:"classname,attr"`
		Time    float64  `xml:"time,attr"`
		Failure *failure `xml:"failure"`
	}
	suite := struct {
		XMLName  xml.Name   `xml:"testsuite"`
		Name     string     `xml:"name,attr"`
		Tests    int        `xml:"tests,attr"`
		Failures int        `xml:"failures,attr"`
		Cases    []testCase `xml:"testcase"`
	}{Name: "tesslab", Tests: len(s.Cases)}
	for _, c := range s.Cases {
		entry := testCase{Name: c.Name, Class: "screenshots", Time: c.Seconds}
		if c.Failed() {
			entry.Failure, suite.Failures = &failure{c.Status, strings.Join(c.Reasons, "\n")}, suite.Failures+1
		}
		suite.Cases = append(suite.Cases, entry)
	}
	return atomicfile.Write(path, func(w io.Writer) error { return xml.NewEncoder(w).Encode(suite) })
}
