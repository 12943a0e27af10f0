package shaders_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
	"tesslab/shaders"
)

func TestEachIncludeComesOnce(t *testing.T) {
	source, err := shaders.Source("bezier.tese.glsl") // reaches vector.glsl by two ways
	if err != nil || strings.Contains(source, "#include") || strings.Count(source, "vec3 unitOrZero(") != 1 {
		t.Errorf("error %v in:\n%s", err, source)
	}
}

func TestFormerNamesStillWork(t *testing.T) {
	for _, name := range []string{"coat.glsl", "patch_rim.glsl"} {
		if _, err := shaders.Source(name); err != nil {
			t.Error(err)
		}
	}
}

func TestAMissingShaderIsAnError(t *testing.T) {
	if _, err := shaders.Source("missing.glsl"); err == nil {
		t.Error("a missing shader gives no error")
	}
}

// GLSL before 4.20 allows only ASCII, even in comments, and Mesa 25's software drivers get gl_PrimitiveID wrong.
func TestShadersAvoidWhatSomeDriversGetWrong(t *testing.T) {
	forbidden := regexp.MustCompile(`(?m)[^[:ascii:]]|^[^/\n]*gl_PrimitiveID`)
	if !forbidden.MatchString("// ±1") || !forbidden.MatchString("int i = gl_PrimitiveID;") {
		t.Fatal("the pattern misses what it should find")
	}
	for _, name := range must.Get(filepath.Glob("*.glsl")) {
		if found := forbidden.FindString(must.Get(shaders.Source(name))); found != "" {
			t.Errorf("%s has %q", name, found)
		}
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
