package screenshots

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"tesslab/internal/testutil/must"
)

func TestJUnitFailsNoCaseThatWasUpdated(t *testing.T) {
	suite := Suite{Cases: []Case{
		{Name: "same", Status: Passed},
		{Name: "accepted", Status: Changed, Updated: true},
		{Name: "added", Status: New, Updated: true},
		{Name: "different", Status: Changed},
		{Name: "orphan", Status: Missing},
	}}
	path := filepath.Join(t.TempDir(), "junit.xml")
	must.Do(suite.WriteJUnit(path))

	var got struct {
		Tests    int `xml:"tests,attr"`
		Failures int `xml:"failures,attr"`
		Cases    []struct {
			Name    string    `xml:"name,attr"`
			Failure *struct{} `xml:"failure"`
		} `xml:"testcase"`
	}
	must.Do(xml.Unmarshal(must.Get(os.ReadFile(path)), &got))
	var failed []string
	for _, c := range got.Cases {
		if c.Failure != nil {
			failed = append(failed, c.Name)
		}
	}
	if got.Tests != 5 || got.Failures != 2 || !slices.Equal(failed, []string{"different", "orphan"}) {
		t.Errorf("%d of %d fail: %q", got.Failures, got.Tests, failed)
	}
}
