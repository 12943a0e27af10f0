package viewer

import (
	"tesslab/internal/canvas"
)

// question is a modal dialog, which blocks the window until the user picks an answer.
type question struct {
	text    string
	answers []action
}

// askUser shows a question with the given answers, and Esc to cancel.
func (a *app) askUser(text string, answers ...action) {
	a.question = &question{text: text, answers: append(answers, answer("Esc", "cancel", func() {}))}
	a.dirty = true
}

func answer(key, label string, do func()) action {
	return command(key, label, "", func(a *app) {
		a.question = nil
		do()
	})
}

func (a *app) drawQuestion() {
	const width, height, margin, textSize = 520, 120, 16, 18
	q := a.question
	box := a.drawDialog(width, height, margin)
	buttons := panel{app: a, area: canvas.CutBottom(&box, a.scale.Px(rowHeight)), accent: canvas.Muted}
	a.frame.Paragraph(box, canvas.Centre, canvas.Style{Size: a.scale.Px(textSize), Colour: canvas.Ink}, q.text)
	for i, cell := range buttons.cells(len(q.answers), len(q.answers)) {
		answer := q.answers[i]
		if buttons.button(cell, buttonText{label: answer.label + " (" + answer.key + ")"}, false) {
			answer.do(a, forwards)
		}
	}
}
