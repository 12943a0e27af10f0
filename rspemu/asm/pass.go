package asm

import (
	"errors"
	"fmt"
	"strings"
)

// pass is the state of one assembler pass over the source. Passes repeat until the symbols stop changing.
type pass struct {
	Program
	files      *sources
	earlier    map[string]int64 // the symbols of the pass before
	macros     map[string]macro
	inData     bool
	line       Line
	calls      []Line // the macro calls being expanded, the outermost first
	work       int
	expansions int // how many macro calls there have been, for \@
	err        error
	gaveUp     bool
}

// Limits, far above what 4 KB of code can need, that stop a source which expands for ever.
const (
	maxLineLength = 2000
	maxDepth      = 50
	maxWork       = 300_000 // about one for each short statement
)

// How much of each chore counts as one unit of work.
const (
	parsedBytesPerWork   = 20
	expandedBytesPerWork = 100
	paddingBytesPerWork  = 64
	scannedBytesPerWork  = 1000
	scannedLinesPerWork  = 16
)

func newPass(files *sources, earlier map[string]int64) *pass {
	return &pass{
		Program: Program{
			Symbols:   map[string]int64{},
			Labels:    map[string]Label{},
			Registers: map[string]string{},
		},
		files:   files,
		earlier: earlier,
		macros:  map[string]macro{},
	}
}

func (p *pass) run(lines []Line, depth int) {
	if !p.spend(1) {
		return
	}
	if depth > maxDepth {
		p.giveUp("macros or includes nest too deeply; does one use itself?")
	}
	for i := 0; i < len(lines) && !p.gaveUp; i++ {
		p.line = lines[i]
		i += p.statement(lines[i+1:], depth)
	}
}

// statement assembles p.line, and returns how many of the following lines belong to it.
func (p *pass) statement(following []Line, depth int) int {
	if len(p.line.Text) > maxLineLength {
		p.giveUp("the line is longer than the limit of 2,000 characters")
		return 0
	}
	if !p.spend(1 + len(p.line.Text)/parsedBytesPerWork) {
		return 0
	}

	labels, text := cutLabels(p.line.Text)
	for _, name := range labels {
		p.label(name)
	}

	word, operands := split(text)
	_, unsplit, _ := strings.Cut(text, " ")
	m, isMacro := p.macros[word]
	switch {
	case isMacro:
		p.expand(m, operands, depth)
	case blockEnds[word] != "":
		return p.block(word, operands, following, depth)
	case word == ".include":
		p.include(strings.TrimSpace(unsplit), depth)
	case word == ".error":
		p.fail(errors.New(strings.Trim(unsplit, `"`)))
	case strings.HasPrefix(word, "."):
		p.directive(word, operands)
	case word != "":
		p.instruction(word, operands)
	}
	return 0
}

// spend counts work, and reports whether assembly may go on.
func (p *pass) spend(work int) bool {
	p.work += work
	if p.work > maxWork && !p.gaveUp {
		p.giveUp("the source expands to far more than fits the chip")
	}
	return !p.gaveUp
}

// fail records the first error. Assembly goes on, so that later labels get their addresses.
func (p *pass) fail(err error) {
	if p.err != nil {
		return
	}
	if len(p.calls) > 0 {
		err = fmt.Errorf("%w (in a macro used at %s:%d)", err, p.calls[0].File, p.calls[0].Number)
	}
	p.err = &Error{Line: p.line, Err: err}
}

// giveUp stops assembly. Its reason replaces any earlier error, which may only be a value not known yet.
func (p *pass) giveUp(reason string) {
	p.gaveUp = true
	p.err = nil
	p.fail(errors.New(reason))
}

func (p *pass) section() *[]byte {
	if p.inData {
		return &p.DMEM
	}
	return &p.IMEM
}

func (p *pass) here() int { return len(*p.section()) }

func (p *pass) emit(value int64, size int) {
	if p.here()+size > memorySize {
		memory := "IMEM"
		if p.inData {
			memory = "DMEM"
		}
		p.fail(fmt.Errorf("this does not fit in the 4,096 bytes of %s", memory))
		return
	}
	for shift := 8 * (size - 1); shift >= 0; shift -= 8 {
		*p.section() = append(*p.section(), byte(value>>shift))
	}
	for wordSize*len(p.Lines) < len(p.IMEM) {
		p.Lines = append(p.Lines, p.line)
	}
}
