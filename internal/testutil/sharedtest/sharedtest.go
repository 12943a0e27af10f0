// Package sharedtest finds the reference data that lies in ../shared, beside the checkout.
package sharedtest

import (
	"os"
	"path/filepath"
	"testing"
)

// Path returns where name, such as "models/patches/teapot32.bpt", is.
// Without the data it skips the test, or fails it when CI=true.
func Path(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(moduleRoot(t), "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		if os.Getenv("CI") == "true" {
			t.Fatalf("CI needs the reference data: %v", err)
		}
		t.Skipf("no reference data at ../shared/%s", name)
	}
	return path
}

func moduleRoot(t testing.TB) string {
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		if filepath.Dir(dir) == dir {
			t.Fatal("the test does not run inside the module")
		}
		dir = filepath.Dir(dir)
	}
}
