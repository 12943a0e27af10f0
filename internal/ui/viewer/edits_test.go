package viewer

import (
	"image"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
)

// edited shows a patch from above, with one corner dragged.
func edited(t *testing.T) *app {
	t.Chdir(t.TempDir())
	a := headless(t, "patch")
	a.camera.Pitch = 90
	a.keys("N", "3")
	a.settle()
	corner, _ := a.viewports[0].Project(a.scene.Model.Patches[0][0])
	a.drag(corner, corner.Add(image.Pt(15, 0)))
	if !a.hasUnsavedEdits() {
		t.Fatal("the drag made no edit")
	}
	return a
}

func TestNothingLosesEditsWithoutAsking(t *testing.T) {
	longtest.Skip(t)
	for name, lose := range map[string]func(*app){
		"Q":        func(a *app) { a.keys("Q") },
		"M":        func(a *app) { a.keys("M") },
		"a drop":   func(a *app) { a.drop("torus") },
		"a reload": func(a *app) { a.reload("patch") },
	} {
		for _, c := range []struct {
			answer          string
			proceeds, saves bool
		}{
			{answer: "Esc"},
			{answer: "D", proceeds: true},
			{answer: "Enter", proceeds: true, saves: true},
		} {
			t.Run(name+" "+c.answer, func(t *testing.T) {
				a := edited(t)
				model := a.scene.Model
				hasProceeded := func() bool { return a.quitting || a.scene.Model != model }
				lose(a)
				if a.question == nil || hasProceeded() {
					t.Fatal("it does not ask first")
				}
				a.keys(c.answer)
				saved, _ := os.ReadFile("tesslab-scene-1.toml")
				if hasProceeded() != c.proceeds || strings.Contains(string(saved), "[[edit]]") != c.saves {
					t.Errorf("proceeded: %v; saved: %q", hasProceeded(), saved)
				}
			})
		}
	}
}

func TestEditsThatCannotBeSavedAreKept(t *testing.T) {
	a := edited(t)
	must.Do(os.Remove(must.Get(os.Getwd())))
	a.keys("Q", "Enter")
	if a.quitting || a.problem == "" || !a.hasUnsavedEdits() {
		t.Errorf("quitting: %v; the problem is %q", a.quitting, a.problem)
	}
}

func TestSavedEditsSurviveAReloadAndAreInTheCommand(t *testing.T) {
	a := edited(t)
	want := a.scene.Model.Patches[0]
	a.keys("Ctrl+S")
	a.reload("a file of the model")
	if a.scene.Model.Patches[0] != want || !strings.HasPrefix(commandOf(a), "view tesslab-scene-1.toml") {
		t.Errorf("%s has %v", commandOf(a), a.scene.Model.Patches[0][0])
	}
}

func TestEscEndsADragWithNoEdit(t *testing.T) {
	a := edited(t)
	a.settle()
	model := a.scene.Model
	corner, _ := a.viewports[0].Project(model.Patches[0][0])
	a.move(corner)
	a.press(mainButton)
	a.move(corner.Add(image.Pt(20, 0)))
	dragged := a.scene.Model
	a.keys("Esc")
	a.release()
	if dragged == model || a.scene.Model != model || len(a.edits.undo) != 1 {
		t.Error("the drag was not taken back")
	}
}

func TestUndoAndRedo(t *testing.T) {
	a := edited(t)
	model := a.scene.Model
	a.keys("Ctrl+Z", "Ctrl+Z")
	if a.hasUnsavedEdits() {
		t.Error("undo left the edit")
	}
	a.keys("Ctrl+Y", "Ctrl+Y")
	if a.scene.Model != model {
		t.Error("redo did not bring it back")
	}
	a.keys("Ctrl+S", "Q")
	if !a.quitting {
		t.Error("it asks of edits that are saved")
	}
}

func TestAHiddenPointIsNotGrabbed(t *testing.T) {
	a := headless(t, "barrel")
	a.keys("N", "3")
	a.settleAt(DesignSize)
	hovered := map[r3.Vec]bool{}
	for _, point := range a.scene.Model.Points() {
		at, _ := a.viewports[0].Project(point)
		a.move(at)
		found, _ := a.hoveredControlPoint()
		hovered[found] = true
	}

	// The barrel is convex, so a point is in sight if one of its normals is.
	mesh, eye := a.scene.Model.Mesh, a.view().Eye
	facing := map[r3.Vec]float64{}
	for i, point := range mesh.Positions {
		facing[point] = max(facing[point], 1+r3.Cos(mesh.Normals[i], r3.Sub(eye, point)))
	}
	for point, towardsEye := range facing {
		const margin = 0.4
		if towardsEye < 1-margin && hovered[point] || towardsEye > 1+margin && !hovered[point] {
			t.Errorf("%v faces the eye by %.2f, and is taken: %v", point, towardsEye-1, hovered[point])
		}
	}
}
