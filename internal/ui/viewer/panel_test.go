package viewer

import (
	"image"
	"strings"
	"testing"

	"github.com/go-gl/glfw/v3.3/glfw"

	"tesslab/internal/lab"
	"tesslab/internal/testutil/must"
)

func TestCycleGoesRoundAndEntersAtAnEnd(t *testing.T) {
	for _, c := range []struct {
		from, want string
		step       direction
	}{
		{from: "c", step: forwards, want: "a"},
		{from: "a", step: backwards, want: "c"},
		{from: "outside", step: forwards, want: "a"},
		{from: "outside", step: backwards, want: "c"},
	} {
		if got := cycle([]string{"a", "b", "c"}, c.from, c.step); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestAKeyMakesTheModelACage(t *testing.T) {
	a := headless(t, "barrel")
	a.pressKey("U", forwards)
	if !a.scene.Subdivision || !strings.Contains(commandOf(a), "--surface=subdivision") ||
		a.methods[sideB].Name != "bezier" {
		t.Error(commandOf(a))
	}
	a.drop("torus")
	a.pressKey("U", forwards)
	if a.scene.Subdivision || !strings.Contains(a.problem, "only a mesh") {
		t.Errorf("the problem is %q", a.problem)
	}
}

func TestEveryMethodsOptionsFitThePanel(t *testing.T) {
	for _, scene := range []string{"torus", "ammonite"} {
		p := panel{app: headless(t, scene)}
		others := []string{"pn:displace=bake", "pn:reduce=100", "pn:shade=bake", "pn:displace=0.1"}
		for _, text := range append(lab.MethodNames(), others...) {
			method := must.Get(lab.ParseMethod(text))
			rows := 0
			for _, option := range method.Options {
				// The three level rules take two rows.
				if option.Key != "error" && p.isWorthARow(option.Key, method) {
					rows++
				}
				if option.Numeric() && sliderSpans[option.Key].high == 0 {
					t.Errorf("%s has no slider", option.Key)
				}
			}
			if rows > maxOptionRows {
				t.Errorf("%s on %s takes %d rows", text, scene, rows)
			}
		}
	}
}

func TestKeysWorkInOtherLayouts(t *testing.T) {
	for _, c := range []struct {
		place       glfw.Key
		typed, want string
	}{
		{place: glfw.KeyZ, typed: "я", want: "Z"},      // Russian
		{place: glfw.KeySlash, typed: ".", want: "F1"}, // Russian
		{place: glfw.KeySlash, typed: "z", want: "Z"},  // Dvorak
		{place: glfw.KeyQ, typed: "'", want: "'"},      // Dvorak, where it must not quit
		{place: glfw.KeyLeftBracket, typed: "/", want: "F1"},
		{place: glfw.Key1, typed: "&", want: "1"}, // French
	} {
		if got := printableKeyName(c.place, c.typed); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestEveryControlHasATooltip(t *testing.T) {
	a := headless(t, "ammonite")
	for _, method := range lab.MethodNames() {
		a.use(sideA, method)
		controls := 0
		for _, shape := range a.draw(DesignSize).Shapes {
			if shape.Radius != cornerRadius {
				continue
			}
			controls++
			a.move(middleOf(shape.Area))
			a.draw(DesignSize)
			if !strings.Contains(a.tooltip.text, " ") || shape.Area.Max.Y > DesignSize.Y {
				t.Errorf("with %s, the control at %v says %q", method, shape.Area, a.tooltip.text)
			}
		}
		if controls < len(lab.Methods) {
			t.Fatalf("only %d controls were found", controls)
		}
	}
}

func TestFullScreenTakesTheMonitorThatHasMostOfTheWindow(t *testing.T) {
	screens := []image.Rectangle{image.Rect(0, 0, 1920, 1080), image.Rect(-1280, 0, 0, 720)}
	for left, want := range map[int]int{100: 0, -300: 0, -500: 1, 5000: 0} {
		if got := screenWithMostOf(image.Rect(left, 0, left+800, 600), screens); got != want {
			t.Errorf("at %d it takes monitor %d", left, got)
		}
	}
}
