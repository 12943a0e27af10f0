package lab

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/compare"
	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/scenes"
)

func (l *Lab) captured(scene *scenes.Scene, method string) *Capture {
	return must.Get(l.prepared(scene, method).Capture(context.Background()))
}

// writePicture writes a square, whose colours depend on (u, v), into the working folder.
func writePicture(name string, at func(u, v float64) color.Color) string {
	const size = 128
	picture := image.NewRGBA64(image.Rect(0, 0, size, size))
	for i := range size * size {
		picture.Set(i%size, i/size, at((float64(i%size)+0.5)/size, 1-(float64(i/size)+0.5)/size))
	}
	must.Do(imagefile.WritePNG(name, picture))
	return name
}

func useHeights(t *testing.T, scene *scenes.Scene, height func(u, v float64) float64) {
	t.Chdir(t.TempDir())
	grey := func(u, v float64) color.Color { return color.Gray16{Y: uint16(height(u, v) * math.MaxUint16)} }
	scene.HeightMap = scenes.HeightMap{Path: writePicture("heights.png", grey), Tiling: 1}
	must.Do(scene.HeightMap.Load())
}

func TestTJunctionsAreClosedAndCountedIfTheyOpen(t *testing.T) {
	l, mesh := newLab(t), shapes.Globe(1, shapes.Round(1))
	shapes.AddJunctions(mesh, 0, 2, 0)
	scene := pairOf(mesh, nil)
	for _, method := range []string{"pn-aen", "pn", "phong", "bezier:lod=9", "n64", "cpu", "flat:displace=0.1"} {
		if captured := l.captured(scene, method); shapes.OpenEdges(&captured.Mesh) != 0 || captured.Cracks() != nil {
			t.Errorf("%s leaves %d edges open", method, shapes.OpenEdges(&captured.Mesh))
		}
	}

	// The neighbour, alone with normals of its own, parts from the two sides of the cut edge.
	faceted := *mesh
	for corner := 3; corner < 6; corner++ {
		faceted.Positions = append(faceted.Positions, mesh.Positions[mesh.Indices[corner]])
		faceted.Normals = append(faceted.Normals, r3.Vec{X: 1})
		faceted.Indices[corner] = uint32(len(faceted.Positions) - 1)
	}
	const ownEdges, partsOfTheCutOne = 2, 3
	if cracks := l.captured(pairOf(&faceted, nil), "pn").Cracks(); len(cracks) != ownEdges+partsOfTheCutOne {
		t.Errorf("got %d cracks", len(cracks))
	}
}

func TestFaultyFacesStillMakeAClosedCageAndSimplify(t *testing.T) {
	l := newLab(t)
	for name, spoil := range map[string]func(*geom.Mesh){
		"T-junctions": func(mesh *geom.Mesh) { shapes.AddJunctions(mesh, 0, 2, 0) },
		"doubles":     shapes.AddDoubles,
		"mixed winding": func(mesh *geom.Mesh) {
			for t := 0; t < mesh.Triangles(); t += 3 {
				slices.Reverse(mesh.Indices[3*t:][:3])
			}
		},
	} {
		mesh := shapes.Globe(3, shapes.Round(1))
		spoil(mesh)
		const triangles = 30
		got := l.captured(pairOf(mesh, nil), fmt.Sprint("flat:level=1,reduce=", triangles))
		if got.Triangles() != triangles {
			t.Errorf("with %s, it is reduced to %d", name, got.Triangles())
		}
		cage := pairOf(mesh, nil)
		cage.Subdivision = true
		if open := shapes.OpenEdges(&l.captured(cage, "bezier:level=2").Mesh); open != 0 {
			t.Errorf("with %s, the cage's surface has %d open edges", name, open)
		}
	}
}

func TestEveryShellSwells(t *testing.T) {
	mesh := shapes.Globe(3, shapes.Round(1))
	shapes.AddInsideOut(mesh, r3.Vec{X: 4})
	l, scene := newLab(t), pairOf(mesh, nil)
	useHeights(t, scene, func(float64, float64) float64 { return 1 })
	for _, name := range []string{"pn-aen", "bezier"} {
		box := geom.Bounds(l.captured(scene, name+":displace=0.1").Positions)
		if box.Min.X > -1.2 || box.Max.X < 5.2 {
			t.Errorf("%s spans %v", name, box)
		}
	}
}

func TestAProjectedMapIsNeverMirrored(t *testing.T) {
	l := newLab(t)
	axes := []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}, {X: -1}, {Y: -1}, {Z: -1}}
	for i, facing := range axes {
		sheet := shapes.Grid(1)
		sheet.UVs = nil
		right := axes[(i+1)%3]
		for k, p := range sheet.Positions {
			sheet.Positions[k] = r3.Add(r3.Scale(p.X, right), r3.Scale(p.Y, r3.Cross(facing, right)))
			sheet.Normals[k] = facing
		}
		scene := pairOf(sheet, nil)
		// The slope of u, turned a quarter anticlockwise, is that of v.
		slope := func(mapping string, height func(u, v float64) float64) (sum r3.Vec) {
			useHeights(t, scene, height)
			for _, p := range l.captured(scene, "flat:level=2,displace=0.1,mapping="+mapping).Positions {
				rise := r3.Dot(p, facing)
				sum = r3.Add(sum, r3.Scale(rise, r3.Sub(p, r3.Scale(rise, facing))))
			}
			return r3.Unit(sum)
		}
		for _, mapping := range []string{"uv", "triplanar"} {
			alongU := slope(mapping, func(u, _ float64) float64 { return u })
			alongV := slope(mapping, func(_, v float64) float64 { return v })
			isUpright := r3.Dot(facing, scene.Up) != 0 || r3.Dot(alongV, scene.Up) > 0.9
			if r3.Dot(r3.Cross(alongU, alongV), facing) < 0.8 || !isUpright {
				t.Errorf("facing %v, %s has u along %v and v along %v", facing, mapping, alongU, alongV)
			}
		}
	}
}

func TestUVsWithNoAreaStillGiveRelief(t *testing.T) {
	l, sheet := newLab(t), shapes.Grid(2)
	clear(sheet.UVs)
	scene := pairOf(sheet, nil)
	result := l.prepared(scene, "flat:displace=0.2")
	if geom.Bounds(must.Get(result.Capture(context.Background())).Positions).Size().Z < 0.05 ||
		len(result.Warnings) != 1 {
		t.Errorf("it stays flat, or says %q", result.Warnings)
	}
	if warnings := l.prepared(scene, "flat:displace=0.2,mapping=uv").Warnings; !strings.Contains(warnings[0], "100%") {
		t.Error(warnings)
	}
}

func TestSmoothSeamsLeaveNoCliff(t *testing.T) {
	// Two sheets side by side each have the whole of a ramp, so they meet at its top and its foot.
	mesh := shapes.Grid(1)
	for i := range 4 {
		mesh.Positions = append(mesh.Positions, r3.Add(mesh.Positions[i], r3.Vec{X: 2}))
	}
	mesh.Normals = slices.Repeat(mesh.Normals, 2)
	mesh.UVs = slices.Repeat(mesh.UVs, 2)
	mesh.Indices = append(mesh.Indices, 4, 5, 7, 4, 7, 6)
	l, scene := newLab(t), pairOf(mesh, nil)
	useHeights(t, scene, func(u, v float64) float64 { return u * (0.75 + 0.25*math.Sin(9*v)) })

	steepest := func(method string) (slope float64) {
		captured := l.captured(scene, method)
		for triangle := range captured.Triangles() {
			if n := r3.Triangle(captured.Corners(triangle)).Normal(); math.Abs(n.Z) > 1e-5 {
				slope = max(slope, r2.Norm(r2.Vec{X: n.X, Y: n.Y})/math.Abs(n.Z))
			}
		}
		if captured.Cracks() != nil {
			t.Errorf("%s cracks", method)
		}
		return slope
	}
	for _, name := range []string{"flat", "bezier"} {
		cliff, ramp := steepest(name+":level=48,displace=0.1"), steepest(name+":level=48,displace=0.1,seams=smooth")
		if ramp > cliff/6 {
			t.Errorf("%s: the steepest slope is %g, and with dominant seams %g", name, ramp, cliff)
		}
	}
}

func TestPatchJunctionsAreWarnedOf(t *testing.T) {
	scene := load("torus")
	first := scene.Model.Patches[0]
	scene.Model.Patches = append(scene.Model.Patches[1:], first.Part(0, 0.5, 0, 1), first.Part(0.5, 1, 0, 1))
	warnings := newLab(t).prepared(scene, "bezier").Warnings
	if !strings.Contains(fmt.Sprint(warnings), "T-junctions") {
		t.Error(warnings)
	}
}

func TestEveryMethodIsPaintedAlike(t *testing.T) {
	t.Chdir(t.TempDir())
	writePicture("t.png", func(u, v float64) color.Color {
		return color.RGBA{R: uint8(255 * u), G: uint8(255 * v), A: 255}
	})
	// From left to right: the texture, blue from a material, and green from vertices.
	must.Do(os.WriteFile("m.mtl", []byte("newmtl a\nmap_Kd t.png\nnewmtl b\nKd 0 0 1\nnewmtl c\n"), 0o644))
	obj := "mtllib m.mtl\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nvt 0.5 1\n"
	for i, part := range []string{"a", "b", "c"} {
		colour := map[string]string{"c": " 0 1 0"}[part]
		obj += fmt.Sprintf("v %d 0 0%[3]s\nv %[2]d 0 0%[3]s\nv %[2]d 2 0%[3]s\nv %[1]d 2 0%[3]s\n", 3*i, 3*i+2, colour)
		obj += fmt.Sprintf("v %d 2 0%s\n", 3*i+1, colour) // for reduce= to take out
		obj += "usemtl " + part + "\nf -5/1 -4/2 -3/3 -1/5 -2/4\n"
	}
	must.Do(os.WriteFile("m.obj", []byte(obj), 0o644))
	l, scene := newLab(t), load("m.obj")
	scene.Up = r3.Vec{Y: 1}
	scene.Camera.Yaw, scene.Camera.Pitch = 0, 0
	scene.Light = scenes.Light{Yaw: 60} // with no highlight
	settings := DefaultView(scene, image.Pt(200, 200))
	settings.Show = gpu.ShowMaterial

	for _, method := range strings.Fields("flat pn-aen:lod=9 bezier n64 n64:look=console cpu exact pn:reduce=6") {
		result := must.Get(l.Run(context.Background(), scene, must.Get(ParseMethod(method)), settings))
		for at, want := range map[r3.Vec][3]bool{
			{X: 1.8, Y: 0.2}: {true, false, false},
			{X: 0.2, Y: 1.8}: {false, true, false},
			{X: 1.8, Y: 1.8}: {true, true, false},
			{X: 4, Y: 1}:     {false, false, true},
			{X: 7, Y: 1}:     {false, true, false},
		} {
			x, y, _ := settings.View.Project(at)
			pixel := result.Image.RGBAAt(int(x), int(y))
			if got := [3]bool{pixel.R > 100, pixel.G > 100, pixel.B > 100}; got != want {
				t.Errorf("%s at %v: %v, and %q", method, at, pixel, result.Warnings)
			}
		}
	}
}

func TestAModelWithNoLookIsClay(t *testing.T) {
	l, scene := newLab(t), load("torus")
	settings := DefaultView(scene, image.Pt(64, 64))
	clay := must.Get(l.Run(context.Background(), scene, must.Get(ParseMethod("bezier")), settings))
	settings.Show = gpu.ShowMaterial
	own := must.Get(l.Run(context.Background(), scene, clay.Method, settings))
	if !slices.Equal(own.Image.Pix, clay.Image.Pix) || !strings.Contains(fmt.Sprint(own.Warnings), "--texture") {
		t.Errorf("it differs, or says %q", own.Warnings)
	}
}

func TestAFieldIsTheSameInBands(t *testing.T) {
	l, scene := newLab(t), load("torus")
	scene.Size = image.Pt(64, 64)
	distances := func(pixels int) []float32 {
		measure := func(gBuffer []GBuffer) *compare.Field { return gBuffer[0].Distances() }
		return must.Get(fieldOf(context.Background(), []*Result{l.prepared(scene, "bezier:level=2")}, pixels,
			measure)).Values
	}
	whole := distances(gBufferPixels)
	for i, value := range distances(64 * 5) {
		if math.IsNaN(float64(value)) != math.IsNaN(float64(whole[i])) || math.Abs(float64(value-whole[i])) > 1e-3 {
			t.Fatalf("pixel %d is %g in bands, and %g whole", i, value, whole[i])
		}
	}
}
