package viewer

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"path/filepath"
	"slices"

	"tesslab/gpu"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
)

// Sizes in units of layout.
const (
	panelWidth       = 268
	panelMargin      = 7
	optionLabelWidth = 62
	narrowGap        = 5
)

// maxOptionRows is the rows reserved for a method's options, so that the controls below never move.
const maxOptionRows = 10

var (
	sideNames   = [sideCount]string{"A", "B"}
	sideColours = [sideCount]color.RGBA{canvas.SideA, canvas.SideB}
)

func (a *app) drawPanel(area image.Rectangle) {
	a.frame.Fill(area, canvas.Panel)
	p := panel{app: a, area: area.Inset(a.scale.Px(panelMargin)), accent: sideColours[a.editedSide]}
	p.methodControls()

	p.accent = canvas.Muted
	p.heading("Layout", "1 to 5")
	p.choice(Layouts, len(Layouts), a.Layout, tipsFor(Layouts), func(i int) { a.Layout = Layouts[i] })

	const columns = 3
	p.heading("Heatmap", "H")
	p.choice(lab.HeatKinds, columns, a.Heat, tipsFor(lab.HeatKinds), func(i int) { a.setHeat(lab.HeatKinds[i]) })
	p.heading("View", "V")
	p.choice(lab.Shows, columns, lab.Shows[a.Show], tipsFor(lab.Shows), func(i int) { a.Show = gpu.Show(i) })

	p.cut(narrowGap)
	p.actionButtons(append(slices.Clone(overlayActions), lockAction), columns)
	p.cut(narrowGap)
	p.actionButtons(commandActions(), 2)
}

func (p *panel) methodControls() {
	for side, cell := range p.cells(sideCount, sideCount) {
		name := sideNames[side]
		tip := "Set side " + name + " with the controls below. The key " + name + " steps through its methods"
		face := buttonText{label: name + ": " + p.methods[side].Name, key: name, tip: tip}
		if p.button(cell, face, side == p.editedSide) {
			p.editedSide = side
		}
	}
	p.cut(narrowGap)

	const columns = 4
	summary := func(i int) string { return lab.Methods[i].Summary }
	p.choice(lab.MethodNames(), columns, p.methods[p.editedSide].Name, summary, func(i int) {
		p.setMethod(p.editedSide, lab.Methods[i])
	})
	p.cut(narrowGap)

	options := *p
	options.area = canvas.CutTop(&p.area, maxOptionRows*p.scale.Px(rowHeight))
	options.options(p.methods[p.editedSide])
}

// levelRules are the options that choose tessellation levels. A method follows one of them.
var levelRules = []string{"level", "lod", "error"}

// firstValues are the values that the level rules get when the user switches to them.
var firstValues = map[string]string{"level": "8", "lod": "8", "error": "0.5"}

func levelRuleOf(method lab.Method) string {
	if method.Name == "n64" && !method.MakesOnlyPositions() {
		return "lod"
	}
	return levelRules[max(slices.IndexFunc(levelRules, method.Has), 0)]
}

func (p *panel) options(method lab.Method) {
	rule := levelRuleOf(method)
	if method.Option("error") != nil {
		help := func(i int) string { return "Choose levels by the " + method.Option(levelRules[i]).Help }
		p.choice(levelRules, len(levelRules), rule, help, func(i int) {
			p.setOption(levelRules[i], firstValues[levelRules[i]])
		})
	}

	for _, option := range method.Options {
		if option.Key == rule || !slices.Contains(levelRules, option.Key) && p.isWorthARow(option.Key, method) {
			p.option(&option, method)
		}
	}
}

// isWorthARow reports whether the panel shows an option. Those that do little here are hidden, so that the rest fit.
func (p *panel) isWorthARow(key string, method lab.Method) bool {
	ofPatches := p.scene.Model.Mesh == nil && method.Reduction() == 0
	bakesHeights := method.Value("displace") == "bake" && (!ofPatches || p.scene.Reference.Model != nil)
	hasTruth := method.Reduction() > 0 || p.scene.Reference.Model != nil || p.scene.Subdivision
	isUndisplaced := method.Number("displace") == 0 && method.Value("displace") != "bake"
	switch key {
	case "fit":
		return hasTruth && !ofPatches
	case "pack":
		return false
	case "shade":
		return hasTruth && !ofPatches && isUndisplaced
	case "seams":
		return !hasTruth || !isUndisplaced
	case "base":
		return ofPatches
	case "reduce":
		return !ofPatches
	case "sides":
		return !method.MakesOnlyPositions() || method.Value("look") == "rdp"
	case "map":
		return bakesHeights || hasTruth && !ofPatches && isUndisplaced && method.BakesNormals()
	case "mapping":
		return !bakesHeights && (!hasTruth || !isUndisplaced)
	case "mip":
		return !bakesHeights && !hasTruth
	}
	return true
}

// option is a row with a button for each of an option's words, and a slider for its numbers.
func (p *panel) option(option *lab.Option, method lab.Method) {
	row := p.cut(rowHeight)
	p.offerTooltip(row, option.Help)
	label := canvas.CutLeft(&row, p.scale.Px(optionLabelWidth)).Inset(p.scale.Px(2))
	p.frame.Text(label, canvas.Left, p.smallStyle(canvas.Muted), option.Key)

	const cellsPerSlider = 3
	cells := len(option.Words)
	if option.Numeric() {
		cells += cellsPerSlider
	}
	cellWidth := row.Dx() / cells

	for _, word := range option.Words {
		face := buttonText{label: word, tip: option.Help}
		if p.button(canvas.CutLeft(&row, cellWidth), face, word == method.Value(option.Key)) {
			p.setOption(option.Key, word)
		}
	}
	if option.Numeric() {
		p.optionSlider(row, option, method)
	}
	if option.Extension != "" {
		p.ownMicrocodes(method)
	}
}

// ownMicrocodes draws a button for each of the last few microcode files that the user opened.
func (p *panel) ownMicrocodes(method lab.Method) {
	const mostRows = 4
	own := p.ownFiles(true)
	for _, path := range own[max(len(own)-mostRows, 0):] {
		row := p.cut(rowHeight)
		row.Min.X += p.scale.Px(optionLabelWidth)
		if p.button(row, buttonText{label: filepath.Base(path), tip: path}, path == method.Value("ucode")) {
			p.setOption("ucode", path)
		}
	}
}

func (p *panel) optionSlider(area image.Rectangle, option *lab.Option, method lab.Method) {
	label := method.Value(option.Key)
	if slices.Contains(option.Words, label) {
		label = ""
	}
	span := sliderSpans[option.Key]
	share, held := p.slider(area, span.share(method.Number(option.Key)), label)
	switch {
	case held:
		p.setOption(option.Key, fmt.Sprint(snapToOption(span.number(share), method, option)))
	case p.pointer.wheel > 0 && p.pointer.at.In(area):
		p.methods[p.editedSide] = stepped(method, option, forwards)
	case p.pointer.wheel < 0 && p.pointer.at.In(area):
		p.methods[p.editedSide] = stepped(method, option, backwards)
	default:
		return
	}
	// A slider that is held still must not redraw for ever.
	p.dirty = p.methods[p.editedSide].String() != method.String()
}

// snapToOption rounds a slider's number to a value that suits the option.
func snapToOption(number float64, method lab.Method, option *lab.Option) float64 {
	switch {
	case option.Key == "level" && method.Name == "cpu" && method.Value("algorithm") != "direct":
		return math.Exp2(math.Round(math.Log2(number)))
	case option.Whole || option.Key == "level" && method.Value("spacing") == "equal":
		number = math.Round(number)
	}
	return roundedTo(number, 2)
}

// stepped returns a method with an option at the next value along its slider, if there is one.
func stepped(method lab.Method, option *lab.Option, step direction) lab.Method {
	const steps = 40
	span, now := sliderSpans[option.Key], method.Number(option.Key)
	for i := 1; i <= steps; i++ {
		share := clamp(span.share(now)+float64(int(step)*i)/steps, 0, 1)
		if next := snapToOption(span.number(share), method, option); (next-now)*float64(step) > 0 {
			if changed, err := method.With(option.Key, fmt.Sprint(next)); err == nil {
				return changed
			}
		}
	}
	return method
}

// sliderSpan is the useful part of an option's range. One that starts above 0 is logarithmic.
type sliderSpan struct{ low, high float64 }

var sliderSpans = map[string]sliderSpan{
	"level":    {low: 1, high: 64},
	"lod":      {low: 2, high: 64},
	"error":    {low: 0.1, high: 16},
	"displace": {low: 0, high: 0.5},
	"base":     {low: 1, high: 16},
	"mip":      {low: 0, high: 8},
	"map":      {low: 64, high: 4096},
	"reduce":   {low: 20, high: 100_000},
	"scale":    {low: 4, high: 16000},
}

func (s sliderSpan) share(number float64) float64 {
	if s.low > 0 {
		return math.Log(max(number, s.low)/s.low) / math.Log(s.high/s.low)
	}
	return number / s.high
}

func (s sliderSpan) number(share float64) float64 {
	if s.low > 0 {
		return s.low * math.Pow(s.high/s.low, share)
	}
	const steps = 100
	return math.Round(steps*share) / steps * s.high
}
