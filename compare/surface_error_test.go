package compare

import (
	"math"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/testshapes"
)

// graph returns z = f(x) + g(y) over the square from -1 to 1, given the Bézier heights of f and g.
func graph(f, g [4]float64) []geom.Patch {
	patch := testshapes.Sheet(testshapes.Random(0), 0)
	for i := range patch {
		patch[i].Z = f[i%4] + g[i/4]
	}
	return []geom.Patch{patch}
}

func parabola(k float64) [4]float64 { return [4]float64{k, -k / 3, -k / 3, k} }

func tessellate(t testing.TB, patches []geom.Patch, level int) *geom.Tessellation {
	drawn, _, err := (&geom.Surface{Patches: patches}).Tessellate(geom.Direct, level)
	if err != nil {
		t.Fatal(err)
	}
	return drawn
}

func triangle(a, b, c r3.Vec) *geom.Tessellation {
	return &geom.Tessellation{Mesh: geom.Mesh{Positions: []r3.Vec{a, b, c}, Indices: []uint32{0, 1, 2}}}
}

// fromAbove looks down on the origin from a height.
func fromAbove(height float64, size int) geom.View {
	return geom.View{
		Eye: r3.Vec{Z: height}, Right: r3.Vec{X: 1}, Up: r3.Vec{Y: 1}, Back: r3.Vec{Z: 1},
		Focal: float64(size), Near: 0.01, Far: 100, Width: size, Height: size,
	}
}

func TestChordsOfAParabola(t *testing.T) {
	// A chord of z = kx² that is h wide lies kh²/4 above the point where the tangent is parallel to it.
	const k = 0.4
	patches := graph(parabola(k), [4]float64{})
	for _, level := range []int{1, 2, 3, 8, 50} {
		h := 2 / float64(level)
		slope := k * h * float64(1-level%2) // of the flattest chord
		got := NewSurface(patches).Error(tessellate(t, patches, level), nil, geom.View{})
		// Square to the surface, the farthest point of a chord is the one across from that tangent.
		want := k * h * h / 4 / math.Hypot(1, slope)
		near(t, "max", got.Max, want, 1e-4*want)
	}
}

// A triangle that rises evenly from a side on the floor has (1-h)² of its area above the height h.
func TestThePercentileAndThePlaceOfATiltedTriangle(t *testing.T) {
	const height, far = 0.01, 50.0
	apex := r3.Vec{Y: 0.5, Z: height}
	view := fromAbove(far, 1000)
	got := NewSurface(graph([4]float64{}, [4]float64{})).Error(triangle(r3.Vec{X: -0.5}, r3.Vec{X: 0.5}, apex), nil,
		view)
	want := (1 - math.Sqrt(0.01)) * height * view.Focal / far
	near(t, "p99", got.P99Px, want, 0.01*want)
	if got.At != [3]float64{apex.X, apex.Y, apex.Z} {
		t.Errorf("the worst point is at %v", got.At)
	}
}

func TestShallowShapes(t *testing.T) {
	const k = 1e-3
	for name, c := range map[string]struct {
		patches   []geom.Patch
		level     int
		max, mean float64
	}{
		"trough": {graph(parabola(k), [4]float64{}), 4, k / 16, k / 24},
		"bowl":   {graph(parabola(k), parabola(k)), 40, k / 800, k / 1200},
		// x³ - x is 0 at the corners and halfway between them.
		"wave":  {graph([4]float64{-k, k, -k, k}, [4]float64{}), 1, k * 2 / math.Sqrt(27), k / 4},
		"plane": {graph([4]float64{0, 1, 2, 3}, [4]float64{}), 3, 0, 0},
	} {
		got := NewSurface(c.patches).Error(tessellate(t, c.patches, c.level), nil, geom.View{})
		near(t, name+" max", got.Max, c.max, 1e-4*c.max+1e-12)
		near(t, name+" mean", got.Mean, c.mean, 1e-3*c.mean+1e-12)
	}
}

func TestPeakInsideATriangle(t *testing.T) {
	// On a shallow bowl, the gap peaks at the centre of the corners' circle, at kr².
	const k, r = 1e-3, 0.7
	at := func(angle float64) r3.Vec {
		return r3.Vec{X: r * math.Cos(angle), Y: r * math.Sin(angle), Z: k * r * r}
	}
	bowl := NewSurface(graph(parabola(k), parabola(k)))
	got := bowl.Error(triangle(at(0.1), at(1.9), at(4.4)), nil, fromAbove(4, 100))
	near(t, "max", got.Max, k*r*r, 2e-5*k)
	near(t, "max in pixels", got.MaxPx, k*r*r*100/(4-k*r*r), 1e-3*k)
}

func TestNearestSheetWins(t *testing.T) {
	// A triangle from one floor to the next is farthest from both halfway up.
	floors := append(graph([4]float64{}, [4]float64{}), graph([4]float64{1, 1, 1, 1}, [4]float64{})...)
	ramp := triangle(r3.Vec{}, r3.Vec{X: 0.5}, r3.Vec{Y: 0.3, Z: 0.9})
	got := NewSurface(floors).Error(ramp, nil, geom.View{})
	near(t, "max", got.Max, 0.5, 1e-4)
	near(t, "mean", got.Mean, 0.3-2*0.4*0.4*0.4/(3*0.81), 5e-4)
}

func TestPixelsCountOnlyWhatIsInView(t *testing.T) {
	floor := NewSurface(graph([4]float64{}, [4]float64{}))
	ramp := triangle(r3.Vec{Y: -0.1}, r3.Vec{Y: 0.1}, r3.Vec{X: 1, Z: 1})
	// The picture's edge, x = (1 - z)/2, meets the ramp at z = 1/3.
	near(t, "max in pixels", floor.Error(ramp, nil, fromAbove(1, 100)).MaxPx, 50, 0.02)
	near(t, "behind the camera", floor.Error(ramp, nil, fromAbove(-1, 100)).MaxPx, 0, 0)
}

func TestErrorFallsFourfoldWhenTheLevelDoubles(t *testing.T) {
	ball := testshapes.Shuffled(testshapes.Random(1), testshapes.Ball())
	surface := NewSurface(ball)
	coarse := surface.Error(tessellate(t, ball, 16), nil, fromAbove(5, 500))
	fine := surface.Error(tessellate(t, ball, 32), nil, fromAbove(5, 500))
	near(t, "ratio of max", coarse.Max/fine.Max, 4, 0.1)
	near(t, "ratio of mean", coarse.Mean/fine.Mean, 4, 0.05)
	near(t, "ratio of pixels", coarse.MaxPx/fine.MaxPx, 4, 0.15)
}

// bruteForce returns a function that finds distances with no derivatives, by ever finer grids.
func bruteForce(patches []geom.Patch) func(r3.Vec) float64 {
	const n = 24
	grids := make([][(n + 1) * (n + 1)]r3.Vec, len(patches))
	for p := range grids {
		for i := range grids[p] {
			grids[p][i] = patches[p].Point(float64(i%(n+1))/n, float64(i/(n+1))/n)
		}
	}
	return func(point r3.Vec) float64 {
		nearest := math.Inf(1)
		for p := range patches {
			best, u, v := math.Inf(1), 0.0, 0.0
			for i, q := range &grids[p] {
				if squared := r3.Norm2(r3.Sub(point, q)); squared < best {
					best, u, v = squared, float64(i%(n+1))/n, float64(i/(n+1))/n
				}
			}
			for step := 1.0 / n; step > 1e-6 && math.Sqrt(best) < nearest+8*step; {
				before, u0, v0 := best, u, v
				for k := range 9 {
					s, t := clamp(u0+step*float64(k%3-1)), clamp(v0+step*float64(k/3-1))
					if squared := r3.Norm2(r3.Sub(point, patches[p].Point(s, t))); squared < best {
						best, u, v = squared, s, t
					}
				}
				if best == before {
					step /= 2
				}
			}
			nearest = min(nearest, math.Sqrt(best))
		}
		return nearest
	}
}

func awkwardSurfaces() map[string][]geom.Patch {
	random := testshapes.Random(2)
	pinched, line := testshapes.Sheet(random, 0.2), testshapes.Sheet(random, 0)
	pinched[1], pinched[4], pinched[5] = pinched[0], pinched[0], pinched[0]
	copy(pinched[8:12], pinched[12:])
	for i := range line {
		line[i].Y = line[i].X * line[i].X
	}
	return map[string][]geom.Patch{
		"poles":      testshapes.Shuffled(random, testshapes.Ball()),
		"crossing":   {testshapes.Sheet(random, 0.5), testshapes.Sheet(random, 0.5)},
		"triangles":  testshapes.Octahedron(random, 0.5).Surface(geom.PN).Patches,
		"degenerate": {pinched, line, {}},
	}
}

func TestDistanceAgainstBruteForce(t *testing.T) {
	for name, patches := range awkwardSurfaces() {
		random, projector, distance := testshapes.Random(3), NewSurface(patches).newProjector(nil), bruteForce(patches)
		for i := range 600 {
			// A quarter each lie on the patches' edges and corners, where the poles are.
			place := func() float32 { return float32(clamp(2*random.Float64() - 0.5)) }
			source := geom.Source{Primitive: uint32(random.IntN(len(patches))), U: place(), V: place()}
			point := patches[source.Primitive].Point(float64(source.U), float64(source.V))
			point = r3.Add(point, r3.Scale(math.Pow(10, 1-4*random.Float64()), testshapes.Vector(random)))
			if i%2 == 0 {
				source = geom.Source{Primitive: uint32(random.IntN(len(patches) + 1)), U: place(), V: place()}
			}
			got, want := length(projector.offset(point, source)), distance(point)
			// The grids can miss a narrow valley, so they may be a little too far.
			if got > want*(1+1e-4)+1e-7 || got < want-0.02 {
				t.Errorf("%s: %v from %v is %.7g away, want %.7g", name, point, source, got, want)
			}
		}
	}
}

func TestErrorAgainstDenseSampling(t *testing.T) {
	for name, patches := range awkwardSurfaces() {
		surface, drawn := NewSurface(patches), tessellate(t, patches, 2)
		drawn.Positions[4] = r3.Vec{X: -2, Y: 1, Z: 0.5} // as if it had saturated
		got, projector := surface.Error(drawn, nil, geom.View{}), surface.newProjector(nil)
		const n = 24
		var highest, sum, area, spacing float64
		for i := range drawn.Triangles() {
			c := drawn.Corners(i)
			across, up := r3.Sub(c[1], c[0]), r3.Sub(c[2], c[0])
			spacing = max(spacing, length(across)/n, length(up)/n)
			for k := range n * n {
				u, v := (float64(k%n)+1.0/3)/n, (float64(k/n)+1.0/3)/n
				if u+v > 1 {
					u, v = 1-u, 1-v
				}
				point := r3.Add(c[0], r3.Add(r3.Scale(u, across), r3.Scale(v, up)))
				distance := length(projector.offset(point, geom.Source{}))
				weight := length(r3.Cross(across, up))
				highest = max(highest, distance)
				sum += weight * distance
				area += weight
			}
		}
		near(t, name+" max", got.Max, highest+spacing/2, spacing/2)
		near(t, name+" mean", got.Mean, sum/area, 0.005*sum/area)
	}
}

func TestErrorDependsOnNeitherHintsNorCores(t *testing.T) {
	mesh := testshapes.Octahedron(testshapes.Random(4), 0.3)
	patches := mesh.Surface(geom.PN).Patches
	surface, drawn, view := NewSurface(patches), tessellate(t, patches, 6), fromAbove(3, 300)
	want := surface.Error(drawn, nil, view)
	nowhere := func(geom.Source) geom.Source { return geom.Source{Primitive: 3, U: float32(math.NaN())} }
	misled := surface.Error(drawn, nowhere, view)
	near(t, "max", misled.Max, want.Max, 1e-4*want.Max)
	near(t, "mean", misled.Mean, want.Mean, 1e-4*want.Mean)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if got := NewSurface(patches).Error(drawn, nil, view); got != want {
		t.Errorf("one core gives %v, and all give %v", got, want)
	}
}

func TestScreeningAgreesWithMeasuringEveryTriangle(t *testing.T) {
	longtest.Skip(t)
	view := fromAbove(4, 300)
	nowhere := func(geom.Source) geom.Source { return geom.Source{} }
	for name, patches := range awkwardSurfaces() {
		surface, drawn := NewSurface(patches), tessellate(t, patches, 24)
		want := surface.newErrorSearch(drawn, nil, &view, searchWidth)
		wantMean := want.fullError()
		for _, locate := range []Locator{nil, nowhere} {
			got := surface.newErrorSearch(drawn, locate, &view, searchWidth)
			got.skimAbove = 0
			near(t, name+" mean", got.screenedError(), wantMean, 0.01*wantMean)
			wantUnits, wantPixels := want.Highest[inUnits], want.Highest[inPixels]
			near(t, name+" max", got.Highest[inUnits], wantUnits, 0.01*wantUnits)
			near(t, name+" in pixels", got.Highest[inPixels], wantPixels, 0.01*wantPixels)
			near(t, name+" quickly", surface.MaxErrorPx(drawn, locate, view), wantPixels, 0.01*wantPixels)
		}
	}
}

func TestWhatCannotBeDrawnIsLeftOut(t *testing.T) {
	floor := NewSurface(graph([4]float64{}, [4]float64{}))
	drawn := triangle(r3.Vec{Z: 1}, r3.Vec{X: 1, Z: 1}, r3.Vec{Y: 1, Z: 1})
	drawn.Positions = append(drawn.Positions, r3.Vec{X: math.NaN()}, r3.Vec{Z: math.Inf(1)}, r3.Vec{Z: 50})
	drawn.Indices = append(drawn.Indices, 0, 1, 3, 0, 4, 5)
	got := floor.Error(drawn, nil, geom.View{})
	near(t, "max", got.Max, 1, 1e-9)
	near(t, "mean", got.Mean, 1, 1e-9)
	ofNothing := floor.Error(&geom.Tessellation{}, nil, geom.View{})
	toNothing := NewSurface(nil).Error(drawn, nil, geom.View{})
	if ofNothing != (SurfaceError{}) || toNothing != (SurfaceError{}) {
		t.Error("nothing has an error")
	}
}

func BenchmarkError(b *testing.B) {
	ball := testshapes.Ball()
	curved := func(level int) []geom.Patch { return tessellate(b, ball, level).Surface(geom.PN).Patches }
	for _, c := range []struct {
		name    string
		patches func() []geom.Patch
		level   int
	}{
		{"4k triangles on 8 patches", testshapes.Ball, 16},
		{"100k triangles on 8 patches", testshapes.Ball, 80},
		{"100k triangles on 3k patches", func() []geom.Patch { return curved(14) }, 4},
		{"200k triangles on 100k patches", func() []geom.Patch { return curved(80) }, 1},
	} {
		b.Run(c.name, func(b *testing.B) {
			patches := c.patches()
			drawn := tessellate(b, patches, c.level)
			for b.Loop() {
				NewSurface(patches).Error(drawn, nil, fromAbove(4, 800))
			}
		})
	}
}
