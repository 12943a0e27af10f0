package viewer

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"tesslab/gpu"
	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
)

// panel draws widgets down an area, and obeys the pointer as it goes.
type panel struct {
	*app
	area   image.Rectangle
	accent color.RGBA
}

func (p *panel) row() image.Rectangle { return canvas.CutTop(&p.area, p.scale.Px(24)) }

func (p *panel) text(colour color.RGBA) canvas.Style {
	return canvas.Style{Size: p.scale.Px(13), Colour: colour}
}

func (p *panel) heading(title, key string) {
	canvas.CutTop(&p.area, p.scale.Px(3))
	row := canvas.CutTop(&p.area, p.scale.Px(19)).Inset(p.scale.Px(2))
	p.frame.Text(row, canvas.Left, canvas.Style{Weight: canvas.Bold, Size: p.scale.Px(13), Colour: canvas.Ink}, title)
	p.frame.Text(row, canvas.Right, p.text(canvas.Muted), key)
}

func (p *panel) button(area image.Rectangle, label, key string, on bool) (clicked bool) {
	clicked = p.pointer.clicked && p.pointer.pressedAt.In(area)
	fill, ink, keyInk := canvas.Control, canvas.Ink, canvas.Muted
	if on {
		fill, ink, keyInk = p.accent, canvas.Background, canvas.Control
	} else if p.pointer.at.In(area) {
		fill = canvas.Hover
	}
	p.frame.Rounded(area.Inset(p.scale.Px(1)), p.scale.Px(4), fill)
	if key == "" {
		p.frame.Text(area.Inset(p.scale.Px(2)), canvas.Centre, p.text(ink), label)
	} else {
		p.frame.Text(area.Inset(p.scale.Px(6)), canvas.Left, p.text(ink), label)
		p.frame.Text(area.Inset(p.scale.Px(6)), canvas.Right, p.text(keyInk), key)
	}
	p.dirty = p.dirty || clicked
	return clicked
}

// buttons lays out count cells, so many to a row.
func (p *panel) buttons(count, columns int, each func(i int, cell image.Rectangle)) {
	var row image.Rectangle
	for i := range count {
		if i%columns == 0 {
			row = p.row()
		}
		each(i, canvas.Cell(row, columns, 1, i%columns))
	}
}

func (p *panel) choice(names []string, columns int, current string, choose func(i int)) {
	p.buttons(len(names), columns, func(i int, cell image.Rectangle) {
		if p.button(cell, names[i], "", names[i] == current) {
			choose(i)
		}
	})
}

func (p *panel) actions(actions []action) {
	p.buttons(len(actions), 2, func(i int, cell image.Rectangle) {
		if a := actions[i]; p.button(cell, a.label, a.key, a.on != nil && a.on(p.app)) {
			a.do(p.app, 1)
		}
	})
}

// slider shows a share from 0 to 1, and returns where the pointer holds it, if it does.
func (p *panel) slider(area image.Rectangle, share float64, label string) (float64, bool) {
	track := area.Inset(p.scale.Px(1))
	p.frame.Rounded(track, p.scale.Px(4), canvas.Background)
	filled := track
	filled.Max.X = track.Min.X + int(min(max(share, 0), 1)*float64(track.Dx()))
	p.frame.Clip(filled).Rounded(track, p.scale.Px(4), color.RGBA{p.accent.R / 2, p.accent.G / 2, p.accent.B / 2, 255})
	p.frame.Text(track, canvas.Centre, p.text(canvas.Ink), label)
	held := (p.pointer.dragging == onPanel || p.pointer.clicked) && p.pointer.pressedAt.In(area)
	return min(max(float64(p.pointer.at.X-track.Min.X)/float64(max(track.Dx(), 1)), 0), 1), held
}

// sliderSpans are the useful parts of the options' ranges. A span that starts above 0 is logarithmic.
var sliderSpans = map[string][2]float64{
	"level": {1, 64}, "lod": {2, 64}, "error": {0.1, 16}, "displace": {0, 0.5}, "base": {1, 16}, "mip": {0, 8}, "scale": {4, 16000},
}

func (p *panel) option(option *lab.Option, method lab.Method) {
	row, value := p.row(), method.Value(option.Key)
	p.frame.Text(canvas.CutLeft(&row, p.scale.Px(62)).Inset(p.scale.Px(2)), canvas.Left, p.text(canvas.Muted), option.Key)
	cells := len(option.Words)
	if option.Numeric() {
		cells += 3
	}
	width := row.Dx() / cells
	for _, word := range option.Words {
		if p.button(canvas.CutLeft(&row, width), word, "", word == value) {
			p.setOption(option.Key, word)
		}
	}
	if !option.Numeric() {
		return
	}
	span, number := sliderSpans[option.Key], method.Number(option.Key)
	share := number / span[1]
	if span[0] > 0 {
		share = math.Log(max(number, span[0])/span[0]) / math.Log(span[1]/span[0])
	}
	if slices.Contains(option.Words, value) {
		value = ""
	}
	share, held := p.slider(row, share, value)
	if number = math.Round(100*share) / 100 * span[1]; span[0] > 0 {
		number = span[0] * math.Pow(span[1]/span[0], share)
	}
	if option.Whole || option.Key == "level" && method.Value("spacing") == "equal" {
		number = math.Round(number)
	}
	if rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.2g", number), 64); held {
		p.setOption(option.Key, fmt.Sprint(rounded))
		p.dirty = p.dirty && p.methods[p.side].String() != method.String()
	}
}

// startingDetail is what each way of choosing levels begins at.
var startingDetail = [][2]string{{"level", "8"}, {"lod", "8"}, {"error", "0.5"}}

func (p *panel) options(method lab.Method) {
	rule := "level"
	for _, detail := range startingDetail {
		if method.Has(detail[0]) {
			rule = detail[0]
		}
	}
	if method.Option("lod") != nil {
		p.choice([]string{"level", "lod", "error"}, 3, rule, func(i int) { p.setOption(startingDetail[i][0], startingDetail[i][1]) })
	}
	for i, option := range method.Options {
		if option.Key == rule || !slices.ContainsFunc(startingDetail, func(d [2]string) bool { return d[0] == option.Key }) {
			p.option(&method.Options[i], method)
		}
	}
}

func (a *app) drawPanel(area image.Rectangle) {
	a.frame.Fill(area, canvas.Panel)
	p := panel{a, area.Inset(a.scale.Px(7)), []color.RGBA{canvas.SideA, canvas.SideB}[a.side]}
	p.buttons(2, 2, func(side int, cell image.Rectangle) {
		if name := "AB"[side : side+1]; p.button(cell, name+": "+a.methods[side].Name, name, side == a.side) {
			a.side = side
		}
	})
	canvas.CutTop(&p.area, a.scale.Px(5))
	p.choice(lab.MethodNames(), 4, a.methods[a.side].Name, func(i int) { a.setMethod(a.side, lab.Methods[i]) })
	canvas.CutTop(&p.area, a.scale.Px(5))
	// The options get room for the longest list, so that nothing below them moves.
	options := p
	options.options(a.methods[a.side])
	canvas.CutTop(&p.area, 9*a.scale.Px(24))

	p.accent = canvas.Muted
	p.heading("Layout", "1 to 5")
	p.choice(Layouts, 5, a.layout, func(i int) { a.layout = Layouts[i] })
	p.heading("Heatmap", "H")
	p.choice(lab.HeatKinds, 3, a.heat, func(i int) { a.heat = lab.HeatKinds[i] })
	p.heading("View", "V")
	p.choice(lab.Shows, 3, lab.Shows[a.show], func(i int) { a.show = gpu.Show(i) })
	canvas.CutTop(&p.area, a.scale.Px(10))
	p.actions(overlays)
	canvas.CutTop(&p.area, a.scale.Px(10))
	p.actions(commands())
}

func (a *app) drawHelp() {
	rows := [][2]string{{"drag", "orbit; with the right button or Shift, pan"}, {"wheel", "zoom to the pointer"}}
	if a.demo == nil {
		rows = append(rows, [2]string{"drop a file", "open a model, scene, height map or microcode"},
			[2]string{"1 to 5", "side by side, wipe, blink, heat alone, all methods"}, [2]string{"Space", "in blink, hold to see B"})
	}
	for _, action := range a.actions() {
		rows = append(rows, [2]string{action.key, action.help})
	}
	px := a.scale.Px
	size := image.Pt(px(560), px(25)*len(rows)+px(32))
	box := image.Rectangle{Max: size}.Add(a.frame.Rect.Size().Sub(size).Div(2))
	a.frame.Rounded(box, px(10), canvas.Control)
	box = box.Inset(px(16))
	for _, row := range rows {
		line := canvas.CutTop(&box, px(25))
		a.frame.Text(canvas.CutLeft(&line, px(120)), canvas.Left, canvas.Style{Weight: canvas.Bold, Size: px(17), Colour: canvas.SideA}, row[0])
		a.frame.Text(line, canvas.Left, canvas.Style{Size: px(17), Colour: canvas.Ink}, row[1])
	}
}
