package shaders_test

import (
	"fmt"
	"strings"
	"testing"

	"tesslab/shaders"
)

func TestEachIncludeComesOnce(t *testing.T) {
	source, err := shaders.Source("bezier.tese.glsl") // reaches vector.glsl by two ways
	if err != nil || strings.Contains(source, "#include") || strings.Count(source, "vec3 unitOrZero(") != 1 {
		t.Errorf("error %v in:\n%s", err, source)
	}
}

func TestAMissingShaderIsAnError(t *testing.T) {
	if _, err := shaders.Source("missing.glsl"); err == nil {
		t.Error("a missing shader gives no error")
	}
}

func ExampleSource() {
	source, _ := shaders.Source("triangle.tesc.glsl", "PN_AEN", "LOD_LENGTH")
	fmt.Print(strings.Join(strings.SplitAfter(source, "\n")[:3], ""))
	// Output:
	// #version 410 core
	// #define PN_AEN
	// #define LOD_LENGTH
}
