package asm

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var blockEnds = map[string]string{".macro": ".endm", ".rept": ".endr", ".if": ".endif"}

// block runs a .macro, .rept or .if, and returns how many of the following lines belong to it.
func (p *pass) block(opener string, operands []string, following []Line, depth int) int {
	end, elseAt := findBlockEnd(opener, following)
	if end < 0 || len(operands) == 0 {
		p.giveUp(fmt.Sprintf("%s needs an operand, and a line %s to close it", opener, blockEnds[opener]))
		return 0
	}

	body := following[:end]
	p.work += scanningWork(body)
	switch opener {
	case ".macro":
		p.defineMacro(operands, body)
	case ".rept":
		p.repeat(operands, body, depth)
	case ".if":
		var otherwise []Line
		if elseAt >= 0 {
			body, otherwise = body[:elseAt], body[elseAt+1:]
		}
		if p.value(operands[0]) != 0 {
			p.run(body, depth+1)
		} else if elseAt >= 0 {
			p.run(otherwise, depth+1)
		}
	}
	return end + 1
}

// scanningWork is what it takes to find a block's end, whether or not its lines then run.
func scanningWork(body []Line) int {
	size := 0
	for _, line := range body {
		size += len(line.Text)
	}
	return len(body)/scannedLinesPerWork + size/scannedBytesPerWork
}

// findBlockEnd returns the index of the line that closes a block, and that of its .else. Either is -1 if absent.
func findBlockEnd(opener string, lines []Line) (end, elseAt int) {
	elseAt = -1
	nested := 0
	for i, line := range lines {
		word, labelled := keyword(line)
		switch {
		case word == opener:
			nested++
		case labelled: // the block's own lines are not assembled, so the label would be lost
		case word == ".else" && nested == 0:
			elseAt = i
		case word == blockEnds[opener] && nested == 0:
			return i, elseAt
		case word == blockEnds[opener]:
			nested--
		}
	}
	return -1, -1
}

// keyword returns the first word after any labels. A macro's labels may still have \ in them.
func keyword(line Line) (word string, labelled bool) {
	code, _, _ := strings.Cut(line.Text, `"`)
	colon := strings.LastIndexByte(code, ':')
	word, _, _ = strings.Cut(strings.TrimSpace(code[colon+1:]), " ")
	return strings.ToLower(word), colon >= 0
}

func (p *pass) repeat(operands []string, body []Line, depth int) {
	count := p.number(operands[0], 0, memorySize, "the count")
	for i := int64(0); i < count && !p.gaveUp; i++ {
		if len(operands) > 1 {
			p.define(operands[1], i)
		}
		p.run(body, depth+1)
	}
}

// A macro is the parameter names and the unexpanded lines of a .macro.
type macro struct {
	parameters []string
	body       []Line
}

func (p *pass) defineMacro(operands []string, body []Line) {
	words := strings.Fields(strings.Join(operands, " "))
	if len(words) == 0 {
		p.fail(errors.New(".macro needs a name"))
		return
	}
	name := strings.ToLower(words[0])
	p.macros[name] = macro{parameters: words[1:], body: body}
}

var parameterPattern = regexp.MustCompile(`\\(@|` + identifier + `)`)

func (p *pass) expand(m macro, arguments []string, depth int) {
	if len(arguments) != len(m.parameters) {
		p.fail(fmt.Errorf("this macro takes %d arguments, not %d", len(m.parameters), len(arguments)))
		return
	}

	p.expansions++
	fillIn := func(use string) string {
		if k := slices.Index(m.parameters, use[1:]); k >= 0 {
			return arguments[k]
		}
		if use == `\@` {
			return strconv.Itoa(p.expansions)
		}
		return use
	}
	body := slices.Clone(m.body)
	for i := range body {
		body[i].Text = parameterPattern.ReplaceAllStringFunc(body[i].Text, fillIn)
		if !p.spend(1 + len(body[i].Text)/expandedBytesPerWork) {
			return
		}
	}

	p.calls = append(p.calls, p.line)
	p.run(body, depth+1)
	p.calls = p.calls[:len(p.calls)-1]
}
