package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
)

func TestEachRuleFires(t *testing.T) {
	for statement, want := range map[string]string{
		"if err := f(); err != nil {}":    "",
		"if a = 1; b {}":                  "hides a statement",
		"if a, b := 1, 2; a < b {}":       "hides a statement",
		"switch a++; a {}":                "hides a statement",
		"\t//" + strings.Repeat("é", 114): "",
		"\t//" + strings.Repeat("é", 115): "a.go:3: the line has 121 columns",
	} {
		folder := t.TempDir()
		source := "package p\nfunc _() {\n" + statement + "\n}\n"
		must.Do(os.WriteFile(filepath.Join(folder, "a.go"), []byte(source), 0o644))
		got := strings.Join(checkFolder(folder), "\n")
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", statement, got, want)
		}
	}
}
