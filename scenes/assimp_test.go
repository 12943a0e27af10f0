package scenes

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

const assimpModels = "/usr/share/assimp/models"

// refusals are the files of assimp's that we do not load, by part of their path, and the true reason.
var refusals = map[string]string{
	`point|testline|NoRootNode|Mode_(0[0-37-9]|10)|empty`: "no surface",
	`number_formats`:          `"3.1+e2" is not a number`,
	`issue623`:                "a list cannot have",
	`pond|Infinites`:          "NaN",
	`OutOfRange|malformed`:    "out of range",
	`MissingBin`:              "no such file",
	`RecursiveNodes`:          "cycle",
	`sceneWrongType|badArray`: "cannot be a JSON",
	`draco`:                   "KHR_draco_mesh_compression",
}

// need skips for want of assimp, except in CI.
func need(t testing.TB, err error) {
	if err == nil {
		return
	}
	if os.Getenv("CI") == "true" {
		t.Fatal(err)
	}
	t.Skip(err)
}

func runAssimp(t testing.TB, deadline time.Duration, args ...string) error {
	_, err := exec.LookPath("assimp")
	need(t, err)

	ctx, cancel := context.WithTimeout(t.Context(), deadline)
	defer cancel()
	err = exec.CommandContext(ctx, "assimp", args...).Run()
	if ctx.Err() != nil {
		t.Fatalf("assimp %q did not end within %v", args, deadline)
	}
	return err
}

// assimpTriangles has assimp convert a file to OBJ, and counts the faces there. It is 0 if assimp cannot.
func assimpTriangles(t *testing.T, path string) int {
	obj := filepath.Join(t.TempDir(), "out.obj")
	if runAssimp(t, time.Minute, "export", path, obj, "-tri") != nil {
		return 0
	}
	return bytes.Count(must.Get(os.ReadFile(obj)), []byte("\nf "))
}

func isKnownRefusal(path string, err error) bool {
	for part, reason := range refusals {
		if regexp.MustCompile(part).MatchString(path) && strings.Contains(err.Error(), reason) {
			return true
		}
	}
	return false
}

func TestAssimpsModelsLoadAsInAssimp(t *testing.T) {
	longtest.Skip(t)
	_, err := os.Stat(assimpModels)
	need(t, err)
	ourFormats := regexp.MustCompile(`(?i)\.(obj|ply|stl)$|glTF2/.*\.gl(b|tf)$`)

	loaded := 0
	must.Do(filepath.WalkDir(assimpModels, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !ourFormats.MatchString(path) {
			return err
		}
		s, err := Load(path, Options{})
		if err != nil {
			if !isKnownRefusal(path, err) {
				t.Errorf("%v (assimp: %d)", err, assimpTriangles(t, path))
			}
			return nil
		}
		loaded++
		got := s.Model.Facts().Triangles
		if want := assimpTriangles(t, path); want != 0 && got != want {
			t.Errorf("%s: %d triangles, and assimp has %d", path, got, want)
		}
		return nil
	}))
	if loaded < 60 {
		t.Errorf("only %d files loaded", loaded)
	}
}

// wavyOBJ is a grid of side×side quads, each as two triangles.
func wavyOBJ(side int) (text []byte) {
	mesh := shapes.Grid(side)
	for _, p := range mesh.Positions {
		text = fmt.Appendf(text, "v %.6f %.6f %.6f\n", p.X, p.Y, 0.1*math.Sin(9*p.X)*math.Cos(7*p.Y))
	}
	for t := range slices.Chunk(mesh.Indices, 3) {
		text = fmt.Appendf(text, "f %d %d %d\n", t[0]+1, t[1]+1, t[2]+1)
	}
	return text
}

func BenchmarkOBJBesideAssimp(b *testing.B) {
	const forOneMillion, forTenMillion = 708, 2237
	for _, side := range []int{forOneMillion, forTenMillion} {
		b.Run(fmt.Sprint(2*side*side, "-triangles"), func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "grid.obj")
			must.Do(os.WriteFile(path, wavyOBJ(side), 0o644))

			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for b.Loop() {
				must.Get(Load(path, Options{}))
			}
			runtime.ReadMemStats(&after)
			b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/float64(b.N)/1e6, "MB-allocated")

			start := time.Now()
			need(b, runAssimp(b, 10*time.Minute, "info", path, "-r"))
			b.ReportMetric(float64(time.Since(start)), "assimp-ns")
		})
	}
}
