package lab

import (
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tesslab/geom"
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
	return must.Get(l.Prepare(scene, must.Get(ParseMethod(method)), LookAt(scene, scene.Size)))
}

func (l *Lab) measured(scene *scenes.Scene, method string) *Measures {
	return must.Get(l.prepared(scene, method).Measure())
}

var badMethods = map[string]string{
	"beizer": "did you mean bezier", "pn:levle=3": "did you mean level", "exact:level=2": "takes no options", "flat:level=65": "from 1 to 64",
	"flat:lod=nan": "cannot be", "pn:lod=4,error=1": "give one", "pn:base=2.5": "whole number", "bezier:error=0,5": "with a point",
	"n64:look": "not key=value", "n64:ucode=x": "or a .s file", "pn:cull=on,cull=off": "twice", "bezier:displace=bake": "cannot be",
}

func TestMethodStrings(t *testing.T) {
	for text, want := range badMethods {
		if _, err := ParseMethod(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
	m := must.Get(ParseMethod(" PN-AEN:LOD=8.0, displace=0.05"))
	if got := fmt.Sprint(m, " ", must.Get(m.With("error", "1")), " ", must.Get(m.With("level", "8"))); got != "pn-aen:lod=8,displace=0.05 pn-aen:displace=0.05,error=1 pn-aen:displace=0.05" {
		t.Error(got)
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
	for _, c := range [][3]string{
		{"barrel", "pn:displace=bake", "is a mesh"}, {"torus", "cpu:algorithm=central,level=6", "power of two"}, {"teapot", "cpu:level=1024", "limit of 40 million"},
		{"teapot", "pn:base=256", "limit of 4 million"}, {"torus", "n64:ucode=absent.s", "absent.s"},
	} {
		if _, err := l.Prepare(load(c[0]), must.Get(ParseMethod(c[1])), Look{}); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%v: got %v", c, err)
		}
	}
}

func TestEveryOptionChangesTheResult(t *testing.T) {
	l, scene := newLab(t), load("torus")
	scene.Size, scene.Camera.Distance = image.Pt(160, 120), 1.5
	seen := map[string]string{}
	for method := range strings.FieldsSeq(`n64 n64:ucode=direct n64:scale=50 n64:look=console cpu:level=3 exact bezier:level=5.5 bezier:level=5.5,spacing=odd
		bezier:level=5.5,spacing=even bezier:lod=9 bezier:error=1 flat phong pn pn:cull=off pn:base=3 pn:normals=quadratic flat:displace=bake
		pn:displace=0.1 pn:displace=0.1,seams=naive pn:displace=0.1,mip=5`) {
		r := l.prepared(scene, method)
		must.Do(r.Draw())
		key := fmt.Sprint(r.Triangles) + string(r.Image.Pix)
		if seen[key] != "" {
			t.Errorf("%s gives what %s does", method, seen[key])
		}
		seen[key] = method
	}
}

func testNoCracks(t *testing.T, names []string, rounds int) {
	l, random := newLab(t), shapes.Random(1)
	for _, name := range names {
		scene := load(name)
		scene.Size = image.Pt(200, 150)
		for range rounds {
			for _, method := range []string{"bezier:", "pn-aen:", "flat:displace=0.1,", "pn-aen:displace=0.1,", "bezier:displace=0.1,", "flat:displace=bake,", "n64:ucode=direct"} {
				if scene.Model.Mesh != nil && strings.Contains(method, "bake") {
					continue
				}
				scene.Camera = geom.Orbit{Yaw: 360 * random.Float64(), Pitch: 180*random.Float64() - 90, Distance: 4 * random.Float64(), FOV: 30}
				if method[0] != 'n' {
					method += []string{fmt.Sprintf("level=%.2f", 1+5*random.Float64()), fmt.Sprint("lod=", 12+random.IntN(20)), fmt.Sprint("error=", 1+random.IntN(3))}[random.IntN(3)]
					method += ",spacing=" + spacings[random.IntN(3)]
				}
				output := must.Get(l.prepared(scene, method).Output())
				if cracks := output.Cracks(); cracks != nil || math.IsNaN(geom.BoundingSphere(output.Positions).Radius+geom.BoundingSphere(output.Normals).Radius) {
					t.Errorf("%s with %s from %+v: %d cracks, or NaN", name, method, scene.Camera, len(cracks))
				}
			}
		}
	}
}

func TestNoCracksOnBuiltins(t *testing.T) { testNoCracks(t, scenes.BuiltinNames(), 3) }

func TestNoCracksOnSharedModels(t *testing.T) {
	folder := sharedtest.Path(t, "models")
	testNoCracks(t, slices.Concat(must.Get(filepath.Glob(folder+"/patches/*")), must.Get(filepath.Glob(folder+"/meshes/*"))), 1)
}

func TestWhatShouldCrackDoes(t *testing.T) {
	l := newLab(t)
	for _, c := range [][2]string{{"barrel", "pn"}, {"barrel", "phong"}, {"pebble", "pn-aen:displace=0.1,seams=naive"}, {"torus", "bezier:displace=0.1,seams=naive"}} {
		output := must.Get(l.prepared(load(c[0]), c[1]).Output())
		if cracks := output.Cracks(); cracks == nil || cracks[0].Width < 0.01 || shapes.OpenEdges(&output.Mesh) == 0 {
			t.Errorf("%v does not crack", c)
		}
	}
}

func TestErrorRuleKeepsItsBound(t *testing.T) {
	l, random := newLab(t), shapes.Random(2)
	for _, c := range [][2]string{{"teapot", "bezier"}, {"patch", "bezier"}, {"torus", "bezier"}, {"barrel", "pn-aen"}, {"pebble", "pn"}, {"pebble", "phong"}} {
		scene, worst := load(c[0]), 0.0
		for range 20 {
			scene.Camera.Yaw, scene.Camera.Pitch, scene.Camera.Distance = 360*random.Float64(), 120*random.Float64()-60, 1.8+6*random.Float64()
			allowed := 0.4 + 3*random.Float64()*random.Float64()
			worst = max(worst, l.measured(scene, fmt.Sprintf("%s:error=%g,spacing=%s", c[1], allowed, spacings[random.IntN(3)])).Error.MaxPx/allowed)
		}
		if t.Logf("%v reaches %.2f of its bound", c, worst); worst > 1 || worst < 0.3 {
			t.Fail()
		}
	}
}

func TestErrorRuleBeatsEdgeLength(t *testing.T) {
	l, scene := newLab(t), load(sharedtest.Path(t, "models/patches/teapot32.bpt"))
	byError := l.measured(scene, "bezier:error=0.5")
	for pixels := 12.0; ; pixels /= 1.05 {
		if byLength := l.measured(scene, fmt.Sprint("bezier:lod=", pixels)); byLength.Error.MaxPx <= byError.Error.MaxPx || pixels < 1 {
			t.Logf("error=0.5 measures %.3f px with %d triangles; lod=%.2f needs %d", byError.Error.MaxPx, byError.Triangles, pixels, byLength.Triangles)
			if byError.Error.MaxPx > 0.5 || 2*byError.Triangles > byLength.Triangles {
				t.Fail()
			}
			return
		}
	}
}

func TestBakeAndExactReachTheTrueSurface(t *testing.T) {
	l, scene := newLab(t), load("teapot")
	flat, baked, exact := l.measured(scene, "flat").Error, l.measured(scene, "flat:displace=bake,level=16").Error, l.measured(scene, "exact").Error
	if baked.MaxPx > flat.MaxPx/50 || exact.MaxPx > exactPixels {
		t.Errorf("flat %+v, baked %+v, exact %+v", flat, baked, exact)
	}
}

func TestWarnings(t *testing.T) {
	l, bare := newLab(t), filepath.Join(t.TempDir(), "bare.obj")
	must.Do(os.WriteFile(bare, []byte("v 0 0 0\nv 1 0 0\nv 0 0 1\nf 1 2 3"), 0o644))
	for _, c := range [][3]string{
		{"patch", "bezier:error=0.001", "top level, 64"}, {"patch", "n64:scale=9000", "saturate"}, {bare, "flat:displace=0.1", "projected along Y"},
		{bare, "pn:base=3", "does nothing"}, {"patch", "pn:error=1,displace=0.1", "before it is displaced"}, {"patch", "bezier:error=1", "[]"},
	} {
		if r := l.prepared(load(c[0]), c[1]); r.CheckLevels() != nil || !strings.Contains(fmt.Sprint(r.Warnings), c[2]) {
			t.Errorf("%v: %q", c, r.Warnings)
		}
	}
}

func TestDisplacementSwellsAModelThatFacesIn(t *testing.T) {
	l, scene := newLab(t), load("pebble")
	scene.HeightMap.MidLevel = 0
	for i, normal := range scene.Model.Mesh.Normals {
		scene.Model.Mesh.Normals[i] = geom.Scale3D(-1, -1, -1).Direction(normal)
	}
	if radius := geom.BoundingSphere(must.Get(l.prepared(scene, "flat:displace=0.5").Output()).Positions).Radius; radius < 1.3*scene.Model.Bounds.Radius {
		t.Errorf("the radius is %g", radius)
	}
}
