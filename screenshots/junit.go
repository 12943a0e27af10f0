package screenshots

import (
	"encoding/xml"
	"io"
	"strings"

	"tesslab/internal/files/atomicfile"
)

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
			entry.Failure = &junitFailure{Message: c.Status, Text: strings.Join(c.notes(), "\n")}
			suite.Failures++
		}
		suite.Cases = append(suite.Cases, entry)
	}
	return atomicfile.Write(path, func(w io.Writer) error { return xml.NewEncoder(w).Encode(suite) })
}
