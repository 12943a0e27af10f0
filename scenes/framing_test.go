package scenes

import (
	"fmt"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestTheCameraSuggestedForAStrayPartLooksAtTheRest(t *testing.T) {
	const (
		square = "v 49 19 0\nv 51 19 0\nv 51 21 0\nv 49 21 0\nf 1 2 3 4\n"
		stray  = "v 250 20 0\nv 250.1 20 0\nv 250 20.1 0\nf 5 6 7\n"
	)
	if alone := must.Get(loadModel("m.obj", []byte(square), Options{})); len(alone.Warnings) > 0 {
		t.Errorf("with no stray part, the warnings are %q", alone.Warnings)
	}

	s := must.Get(loadModel("m.obj", []byte(square+stray), Options{}))
	_, flags, _ := strings.Cut(fmt.Sprint(s.Warnings), "give ")
	c := &s.Camera
	_, err := fmt.Sscanf(flags, "--target=%g,%g,%g --camera=%g,%g,%g",
		&c.Target.X, &c.Target.Y, &c.Target.Z, &c.Yaw, &c.Pitch, &c.Distance)
	if err != nil {
		t.Fatalf("%q: %v", s.Warnings, err)
	}

	const side = 100
	view := c.View(s.Model.Bounds, s.Up, side, side)
	middle := r3.Vec{X: 50, Y: 20}
	if span := 2 * view.PixelsPerUnit(middle); span < side/4 || span > side {
		t.Errorf("with %s the square spans %g of %d pixels", flags, span, side)
	}
	if inMiddle := view.Unproject(side/2, side/2, view.Depth(middle)); shapes.Distance(inMiddle, middle) > 1 {
		t.Errorf("with %s the camera looks at %v, want %v", flags, inMiddle, middle)
	}
}
