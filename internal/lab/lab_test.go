package lab

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tesslab/geom"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/scenes"
)

func newLab(t testing.TB) *Lab {
	l := new(Lab)
	t.Cleanup(l.Close)
	return l
}

func load(name string) *scenes.Scene { return must.Get(scenes.Load(name, scenes.Options{})) }

func (l *Lab) prepared(scene *scenes.Scene, method string) *Result {
	return must.Get(l.Prepare(context.Background(), scene, must.Get(ParseMethod(method)),
		DefaultView(scene, scene.Size)))
}

func (l *Lab) measured(scene *scenes.Scene, method string) *Measures {
	return must.Get(l.prepared(scene, method).Measure(context.Background()))
}

var badMethods = map[string]string{
	"beizer":               "did you mean bezier",
	"pn:levle=3":           "did you mean level",
	"exact:level=2":        "has no option",
	"flat:level=65":        "from 1 to 64",
	"flat:lod=nan":         "cannot be",
	"pn:lod=4,error=1":     "give one",
	"pn:base=2.5":          "whole number",
	"bezier:error=0,5":     "with a point",
	"n64:look":             "not key=value",
	"n64:ucode=x":          "or a .s file",
	"pn:cull=on,cull=off":  "twice",
	"bezier:displace=bake": "cannot be",
}

func TestMethodStrings(t *testing.T) {
	for text, want := range badMethods {
		if _, err := ParseMethod(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
	m := must.Get(ParseMethod(" PN-AEN:LOD=8.0, displace=0.05"))
	for want, got := range map[string]Method{
		"pn-aen:lod=8,displace=0.05":   m,
		"pn-aen:displace=0.05,error=1": must.Get(m.With("error", "1")),
		"pn-aen:displace=0.05":         must.Get(m.With("level", "8")),
	} {
		if got.String() != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func FuzzParseMethod(f *testing.F) {
	for text := range badMethods {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if m, err := ParseMethod(text); err == nil && must.Get(ParseMethod(m.String())).String() != m.String() {
			t.Errorf("%q does not come back", m)
		}
	})
}

func TestWhatCannotRunSaysWhy(t *testing.T) {
	l := newLab(t)
	for _, c := range []struct{ scene, method, want string }{
		{"barrel", "pn:displace=bake", "is a mesh"},
		{"torus", "cpu:algorithm=central,level=6", "power of two"},
		{"teapot", "cpu:level=1024", "limit of 40 million"},
		{"teapot", "pn:base=256", "limit of 4 million"},
		{"torus", "n64:ucode=absent.s", "absent.s"},
	} {
		_, err := l.Prepare(context.Background(), load(c.scene), must.Get(ParseMethod(c.method)), ViewSettings{})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v", c, err)
		}
	}
}

func TestEveryOptionChangesTheResult(t *testing.T) {
	l, scene := newLab(t), load("torus")
	scene.Size = image.Pt(160, 120)
	scene.Camera.Distance = 1.5
	gBuffer := map[string]string{}
	for method := range strings.FieldsSeq(`
		n64 n64:ucode=direct n64:scale=50 n64:look=console cpu:level=3 exact
		bezier:level=5.5 bezier:level=5.5,spacing=odd bezier:level=5.5,spacing=even bezier:lod=9 bezier:error=1
		flat phong pn pn:cull=off pn:base=3 pn:normals=quadratic flat:displace=bake
		pn:displace=0.1 pn:displace=0.1,seams=naive pn:displace=0.1,mip=5
		pn:displace=0.1,seams=smooth pn:displace=0.1,mapping=triplanar pn:reduce=300`) {
		r := l.prepared(scene, method)
		must.Do(r.Draw(context.Background()))
		key := fmt.Sprint(r.Triangles) + string(r.Image.Pix)
		if gBuffer[key] != "" {
			t.Errorf("%s gives what %s does", method, gBuffer[key])
		}
		gBuffer[key] = method
	}
}

// randomDetail returns options that choose the level by any rule, in any spacing.
func randomDetail(random *rand.Rand) string {
	rules := []string{
		fmt.Sprintf("level=%.2f", 1+5*random.Float64()),
		fmt.Sprint("lod=", 12+random.IntN(20)),
		fmt.Sprint("error=", 1+random.IntN(3)),
	}
	return rules[random.IntN(len(rules))] + ",spacing=" + spacings[random.IntN(len(spacings))]
}

var crackFreeMethods = []string{
	"bezier:", "pn-aen:", "flat:displace=0.1,", "pn-aen:displace=0.1,", "bezier:displace=0.1,", "flat:displace=bake,",
	"pn-aen:displace=0.1,seams=smooth,", "bezier:displace=0.1,seams=smooth,", "flat:displace=0.1,mapping=triplanar,",
	"bezier:displace=0.1,mapping=triplanar,", "n64:ucode=direct",
}

func testNoCracks(t *testing.T, names []string, rounds int) {
	l, random := newLab(t), shapes.Random(1)
	for _, name := range names {
		scene := load(name)
		scene.Size = image.Pt(200, 150)
		for _, method := range slices.Repeat(crackFreeMethods, rounds) {
			if scene.Model.Mesh != nil && strings.Contains(method, "bake") {
				continue
			}
			scene.Camera = geom.Orbit{
				Yaw:      360 * random.Float64(),
				Pitch:    180*random.Float64() - 90,
				Distance: 4 * random.Float64(),
				FOV:      30,
			}
			if !strings.HasPrefix(method, "n64") {
				method += randomDetail(random)
			}
			captured := must.Get(l.prepared(scene, method).Capture(context.Background()))
			reach := geom.BoundingSphere(captured.Positions).Radius + geom.BoundingSphere(captured.Normals).Radius
			if cracks := captured.Cracks(); cracks != nil || math.IsNaN(reach) {
				t.Errorf("%s with %s from %+v: %d cracks, or NaN", name, method, scene.Camera, len(cracks))
			}
		}
	}
}

func TestNoCracksOnBuiltins(t *testing.T) {
	longtest.Skip(t)
	testNoCracks(t, scenes.BuiltinNames(), 3)
}

func TestNoCracksOnSharedModels(t *testing.T) {
	longtest.Skip(t)
	for _, folder := range []string{"models/patches", "models/meshes"} {
		testNoCracks(t, must.Get(filepath.Glob(sharedtest.Path(t, folder)+"/*")), 1)
	}
}

func TestWhatShouldCrackDoes(t *testing.T) {
	l := newLab(t)
	for _, c := range []struct{ scene, method string }{
		{"barrel", "pn"},
		{"barrel", "phong"},
		{"pebble", "pn-aen:displace=0.1,seams=naive"},
		{"torus", "bezier:displace=0.1,seams=naive"},
	} {
		captured := must.Get(l.prepared(load(c.scene), c.method).Capture(context.Background()))
		cracks := captured.Cracks()
		if cracks == nil || cracks[0].Width < 0.01 || shapes.OpenEdges(&captured.Mesh) == 0 {
			t.Errorf("%v does not crack", c)
		}
	}
}

func TestBakeAndExactReachTheTrueSurface(t *testing.T) {
	longtest.Skip(t)
	l, scene := newLab(t), load("teapot")
	flat := l.measured(scene, "flat").Error
	baked := l.measured(scene, "flat:displace=bake,level=16").Error
	exact := l.measured(scene, "exact").Error
	if baked.MaxPx > flat.MaxPx/50 || exact.MaxPx > exactPixels {
		t.Errorf("flat %+v, baked %+v, exact %+v", flat, baked, exact)
	}
}

func TestWarnings(t *testing.T) {
	l := newLab(t)
	bare := filepath.Join(t.TempDir(), "bare.obj")
	must.Do(os.WriteFile(bare, []byte("v 0 0 0\nv 1 0 0\nv 0 0 1\nf 1 2 3"), 0o644))
	for _, c := range []struct{ scene, method, want string }{
		{"patch", "bezier:error=0.001", "top level, 64"},
		{"patch", "n64:scale=9000", "saturate"},
		{bare, "flat:displace=0.1", "projected along Y"},
		{bare, "pn:base=3", "does nothing"},
		{"patch", "pn:error=1,displace=0.1", "before it is displaced"},
		{"patch", "bezier:error=1", "[]"},
	} {
		result := l.prepared(load(c.scene), c.method)
		must.Do(result.CheckLevels(context.Background()))
		if !strings.Contains(fmt.Sprint(result.Warnings), c.want) {
			t.Errorf("%v: %q", c, result.Warnings)
		}
	}
}

func TestDisplacementSwellsAModelThatFacesIn(t *testing.T) {
	l, scene := newLab(t), load("pebble")
	scene.HeightMap.MidLevel = 0
	for i, normal := range scene.Model.Mesh.Normals {
		scene.Model.Mesh.Normals[i] = geom.Scale3D(-1, -1, -1).Direction(normal)
	}
	captured := must.Get(l.prepared(scene, "flat:displace=0.5").Capture(context.Background()))
	if radius := geom.BoundingSphere(captured.Positions).Radius; radius < 1.3*scene.Model.Bounds.Radius {
		t.Errorf("the radius is %g", radius)
	}
}

func TestAnUnknownHeatmapIsRefused(t *testing.T) {
	if _, err := Heatmaps(t.Context(), "flop", nil, nil); err == nil ||
		!strings.Contains(err.Error(), "did you mean flip") {
		t.Errorf("got %v", err)
	}
}

func TestCancellingEndsEachKindOfLongWork(t *testing.T) {
	l := newLab(t)
	scene := load("ammonite")
	for stage, text := range map[string]string{
		"simplifying": "flat:reduce=100",
		"baking":      "flat:level=2,displace=bake",
		"drawing":     "flat:level=2",
		"measuring":   "flat:level=1",
	} {
		ctx, cancel := context.WithCancel(t.Context())
		l.Progress = func(now string, _, _ int) {
			if strings.HasPrefix(now, stage) {
				cancel()
			}
		}
		method, settings := must.Get(ParseMethod(text)), DefaultView(scene, image.Pt(64, 48))
		result, err := l.Run(ctx, scene, method, settings)
		if err == nil {
			_, err = result.Measure(ctx)
		}
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s ended with %v", stage, err)
		}
		cancel()
		if _, err := l.Run(t.Context(), scene, method, settings); err != nil {
			t.Errorf("after %s was cancelled: %v", stage, err)
		}
	}
}
