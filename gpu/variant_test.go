package gpu

import (
	"context"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/shaders"
)

// variants has each combination of the options that meet in one shader file.
func variants() []variant {
	others := []variant{
		{input: lineInput},
		{input: probeInput, outline: true},
		{input: replayInput, outline: true, show: ShowSmall},
		{input: replayInput, outline: true, smooth: true, normalMap: true, console: true, show: ShowMaterial},
		{input: shapesInput},
		{input: shapesInput, shapeProgram: fillProgram},
		{input: shapesInput, shapeProgram: pictureProgram},
		{input: heatInput},
		{input: heatInput, abs: true},
		{gBuffer: true},
		{input: meshInput, displacing: byHeights, dominant: true, smooth: true, outline: true, show: ShowMaterial},
	}
	return slices.Concat(others, lookVariants(), tessellatorVariants())
}

func lookVariants() (all []variant) {
	for input := triangleInput; input <= meshInput; input++ {
		for show := range showDefines {
			for _, console := range []bool{false, true} {
				all = append(all,
					variant{input: input, show: show, console: console, outline: true},
					variant{input: input, show: show, console: console, outline: show == ShowSmall})
			}
		}
	}
	return all
}

func tessellatorVariants() (all []variant) {
	displacements := []variant{
		{displacing: notDisplaced},
		{displacing: byHeights},
		{displacing: byHeights, dominant: true},
		{displacing: byHeights, dominant: true, normalMap: true},
		{displacing: byHeights, dominant: true, smooth: true},
		{displacing: byHeights, dominant: true, smooth: true, triplanar: true},
		{displacing: byHeights, triplanar: true},
		{displacing: byBake},
		{displacing: byBake, dominant: true},
	}
	for i, v := range displacements {
		v.spacing = Spacing(i % len(spacingDefines)) // it meets no other option
		for rule := range ruleDefines {
			v.rule = rule
			all = slices.Concat(all, onEachInput(v, false), onEachInput(v, true))
		}
	}
	return all
}

func onEachInput(v variant, otherNormals bool) (all []variant) {
	if v.displacing != byBake {
		patches := v
		patches.input = patchInput
		patches.cornerNormals = otherNormals
		all = append(all, patches)
	}
	v.input = meshInput
	v.quadraticNormals = otherNormals
	for technique := range techniqueDefines {
		v.technique = technique
		all = append(all, v)
	}
	return all
}

// Khronos's compiler is stricter than Mesa's, and stands in for the drivers that we cannot run.
func TestShadersAreValidGLSL(t *testing.T) {
	longtest.Skip(t)
	validator, err := exec.LookPath("glslangValidator")
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip("glslangValidator is not installed")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()

	// The validator tells a stage by its file's last extension.
	dir := t.TempDir()
	pathOfSource := map[string]string{}
	write := func(file, source string) string {
		path := filepath.Join(dir, strconv.Itoa(len(pathOfSource))+"-"+strings.TrimSuffix(file, ".glsl"))
		if err := os.WriteFile(path, []byte(source), 0o644); err != nil {
			t.Fatal(err)
		}
		return path
	}
	for _, v := range variants() {
		for _, file := range v.files() {
			source := must.Get(shaders.Source(file, v.defines(file)...))
			if pathOfSource[source] == "" {
				pathOfSource[source] = write(file, source)
			}
		}
	}

	arguments := slices.AppendSeq([]string{"--quiet"}, maps.Values(pathOfSource))
	if output, err := exec.CommandContext(ctx, validator, arguments...).CombinedOutput(); err != nil {
		t.Errorf("%v:\n%s", err, output)
	}
	broken := write("bad.frag", "#version 410 core\nvoid main() { missing(); }")
	if exec.CommandContext(ctx, validator, broken).Run() == nil {
		t.Error("the validator accepts a broken shader")
	}
}

func TestRefusedShadersGiveTheDriversReason(t *testing.T) {
	newRig(t)
	_, err := compile("bezier.tese.glsl", []string{"SPACING sideways"})
	if err == nil || !strings.Contains(err.Error(), "sideways") {
		t.Errorf("got %v", err)
	}
}
