package viewer

import "tesslab/scenes"

// edits is the undo history of the user's moves of control points.
type edits struct {
	undo, redo []*scenes.Scene
	saved      *scenes.Model // The model as it was last read or saved.
}

func (a *app) hasUnsavedEdits() bool {
	return a.presenter == nil && a.scene != nil && a.scene.Model != a.edits.saved
}

func (a *app) undoEdit(step direction) {
	if step == backwards {
		a.redoEdit()
		return
	}
	a.stepThroughEdits(&a.edits.undo, &a.edits.redo)
}

func (a *app) redoEdit() { a.stepThroughEdits(&a.edits.redo, &a.edits.undo) }

func (a *app) stepThroughEdits(from, to *[]*scenes.Scene) {
	last := len(*from) - 1
	if last < 0 || a.pointer.dragging == movingPoint {
		return
	}
	*to = append(*to, a.scene)
	a.scene = a.scene.WithModelOf((*from)[last])
	*from = (*from)[:last]
}

// unlessEditsWouldBeLost calls proceed, but first offers to save any unsaved edits. before names the action for the
// question, as in "quitting".
func (a *app) unlessEditsWouldBeLost(before string, proceed func()) {
	if !a.hasUnsavedEdits() {
		proceed()
		return
	}
	a.release()
	saveFirst := func() {
		if a.saveScene() {
			proceed()
		}
	}
	a.askUser("Save your edits before "+before+"?", answer("Enter", "save", saveFirst), answer("D", "discard", proceed))
	a.announce("There are unsaved edits")
	a.notice = ""
}

// afterAnyNewEdits is unlessEditsWouldBeLost, but asks only if the model has been edited since earlier.
func (a *app) afterAnyNewEdits(earlier *scenes.Scene, before string, proceed func()) {
	if earlier != nil && a.scene.Model != earlier.Model {
		a.unlessEditsWouldBeLost(before, proceed)
	} else {
		proceed()
	}
}
