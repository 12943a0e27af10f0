package gpu

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	"tesslab/shaders"
)

// variants has each combination of the options that meet in one shader file.
func variants() []variant {
	all := []variant{{input: lineInput}, {geometry: true}}
	for i := range 6 * 4 {
		all = append(all, variant{input: input(i % 3), show: Show(i / 4), outline: i&1 != 0 || Show(i/4) == ShowSmall, console: i&2 != 0})
	}
	for i := range 3 * 5 * 2 {
		v := variant{rule: Rule(i % 3), spacing: Spacing(i / 2 % 3), displacing: displacing((i/3%5 + 1) / 2), dominant: i/3%5%2 == 1}
		patches := v
		patches.input, patches.cornerNormals = patchInput, i >= 15
		if v.displacing != byBake {
			all = append(all, patches)
		}
		for technique := geom.Flat; technique <= geom.PNAEN; technique++ {
			v.input, v.technique, v.quadraticNormals = meshInput, technique, i >= 15
			all = append(all, v)
		}
	}
	return all
}

// Khronos's compiler is stricter than Mesa's, and stands in for the drivers that we cannot run.
func TestShadersAreValidGLSL(t *testing.T) {
	validator, err := exec.LookPath("glslangValidator")
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip("glslangValidator is not installed")
	}
	dir := t.TempDir()
	var sources, paths []string
	write := func(file, source string) string {
		path := filepath.Join(dir, strconv.Itoa(len(paths))+"-"+strings.TrimSuffix(file, ".glsl"))
		if err := os.WriteFile(path, []byte(source), 0o644); err != nil {
			t.Fatal(err)
		}
		return path
	}
	for _, v := range variants() {
		for _, file := range v.files() {
			if source := must.Get(shaders.Source(file, v.defines(file)...)); !slices.Contains(sources, source) {
				sources, paths = append(sources, source), append(paths, write(file, source))
			}
		}
	}
	if output, err := exec.Command(validator, append([]string{"--quiet"}, paths...)...).CombinedOutput(); err != nil {
		t.Errorf("%v:\n%s", err, output)
	}
	if exec.Command(validator, write("bad.frag", "#version 410 core\nvoid main() { missing(); }")).Run() == nil {
		t.Error("the validator accepts a broken shader")
	}
}

func TestRefusedShadersGiveTheDriversReason(t *testing.T) {
	newRig(t)
	if _, err := compile("bezier.tese.glsl", []string{"SPACING sideways"}); err == nil || !strings.Contains(err.Error(), "sideways") {
		t.Errorf("got %v", err)
	}
}
