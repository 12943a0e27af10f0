package asm

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"tesslab/internal/files/textfile"
)

// Limits, far above what 4 KB of code can need, that stop a source which expands for ever.
const (
	maxSource     = 4 << 20
	maxLineLength = 2000
	maxDepth      = 50
	maxWork       = 300_000 // about one for each short statement
)

type sources struct {
	read  func(string) ([]byte, error)
	lines map[string][]Line
	order []string
}

func (s *sources) load(path string) ([]Line, error) {
	if lines, known := s.lines[path]; known {
		return lines, nil
	}
	data, err := s.read(path)
	if err != nil {
		return nil, err
	}
	if len(data) > maxSource {
		return nil, fmt.Errorf("%s is larger than the limit of 4 MB for source", path)
	}
	var lines []Line
	for i, text := range strings.Split(string(textfile.Decode(data)), "\n") {
		if text, _, _ = strings.Cut(text, "#"); strings.TrimSpace(text) != "" {
			lines = append(lines, Line{path, i + 1, strings.Join(strings.Fields(text), " ")})
		}
	}
	s.lines[path], s.order = lines, append(s.order, path)
	return lines, nil
}

type macro struct {
	parameters []string
	body       []Line
}

const identifier = `[A-Za-z_][A-Za-z0-9_]*`

var (
	labelPattern     = regexp.MustCompile(`^(` + identifier + `) ?: ?`)
	namePattern      = regexp.MustCompile(`^` + identifier + `$`)
	parameterPattern = regexp.MustCompile(`\\(@|` + identifier + `)`)
	blockEnds        = map[string]string{".macro": ".endm", ".rept": ".endr", ".if": ".endif"}
)

func split(text string) (word string, operands []string) {
	word, rest, _ := strings.Cut(text, " ")
	for operand := range strings.SplitSeq(rest, ",") {
		if rest != "" {
			operands = append(operands, strings.TrimSpace(operand))
		}
	}
	return strings.ToLower(word), operands
}

// spend counts work, and reports whether assembly may go on.
func (p *pass) spend(work int) bool {
	if p.work += work; p.work > maxWork && !p.gaveUp {
		p.giveUp("the source expands to far more than fits the chip")
	}
	return !p.gaveUp
}

func (p *pass) run(lines []Line, depth int) {
	if p.spend(1) && depth > maxDepth {
		p.giveUp("macros or includes nest too deeply; does one use itself?")
	}
	for i := 0; i < len(lines) && !p.gaveUp; i++ {
		p.line = lines[i]
		if len(p.line.Text) > maxLineLength {
			p.giveUp("the line is longer than the limit of 2,000 characters")
			return
		}
		if !p.spend(1 + len(p.line.Text)/20) {
			return
		}
		text := p.line.Text
		for strings.Contains(text, ":") {
			match := labelPattern.FindStringSubmatch(text)
			if match == nil {
				break
			}
			p.label(match[1])
			text = text[len(match[0]):]
		}
		word, operands := split(text)
		if m, isMacro := p.macros[word]; isMacro {
			p.expand(m, operands, depth)
		} else if blockEnds[word] != "" {
			i += p.block(word, operands, lines[i+1:], depth)
		} else if word == ".include" {
			p.include(strings.TrimSpace(text[len(word):]), depth)
		} else if strings.HasPrefix(word, ".") {
			p.directive(word, operands)
		} else if word != "" {
			p.instruction(word, operands)
		}
	}
}

func (p *pass) include(quoted string, depth int) {
	name := strings.Trim(quoted, `"`)
	if name == "" || quoted != `"`+name+`"` {
		p.giveUp(".include needs a file name in quotes")
		return
	}
	if !filepath.IsAbs(name) {
		name = filepath.Join(filepath.Dir(p.line.File), name)
	}
	lines, err := p.files.load(name)
	if err != nil {
		p.giveUp(err.Error())
	}
	p.run(lines, depth+1)
}

// block runs a .macro, .rept or .if, and returns how many of the following lines belong to it.
func (p *pass) block(opener string, operands []string, following []Line, depth int) int {
	end, otherwise := -1, -1
	for i, open := 0, 1; i < len(following) && end < 0; i++ {
		word, _, _ := strings.Cut(following[i].Text, " ")
		switch word = strings.ToLower(word); {
		case word == opener:
			open++
		case word == ".else" && open == 1 && opener == ".if":
			otherwise = i
		case word == blockEnds[opener]:
			if open--; open == 0 {
				end = i
			}
		}
	}
	if end < 0 || len(operands) == 0 {
		p.giveUp(fmt.Sprintf("%s needs an operand, and a line %s to close it", opener, blockEnds[opener]))
		return 0
	}
	p.work += end / 16
	switch body := following[:end]; {
	case opener == ".macro":
		words := strings.Fields(strings.Join(operands, " ") + " \\")
		p.macros[strings.ToLower(words[0])] = macro{words[min(1, len(words)-1) : len(words)-1], body}
	case opener == ".rept":
		for i := range p.number(operands[0], 0, memorySize, "the count") {
			if len(operands) > 1 {
				p.define(operands[1], i)
			}
			if p.run(body, depth+1); p.gaveUp {
				break
			}
		}
	case p.value(operands[0]) == 0:
		if otherwise >= 0 {
			p.run(body[otherwise+1:], depth+1)
		}
	case otherwise >= 0:
		p.run(body[:otherwise], depth+1)
	default:
		p.run(body, depth+1)
	}
	return end + 1
}

func (p *pass) expand(m macro, arguments []string, depth int) {
	if len(arguments) != len(m.parameters) {
		p.fail(fmt.Errorf("this macro takes %d arguments, not %d", len(m.parameters), len(arguments)))
		return
	}
	p.uses++
	body := slices.Clone(m.body)
	for i := range body {
		body[i].Text = parameterPattern.ReplaceAllStringFunc(body[i].Text, func(use string) string {
			if k := slices.Index(m.parameters, use[1:]); k >= 0 {
				return arguments[k]
			} else if use == `\@` {
				return strconv.Itoa(p.uses)
			}
			return use
		})
		if !p.spend(1 + len(body[i].Text)/100) {
			return
		}
	}
	p.calls = append(p.calls, p.line)
	p.run(body, depth+1)
	p.calls = p.calls[:len(p.calls)-1]
}
