package asm

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"tesslab/internal/files/textfile"
)

const maxSource = 4 << 20

// sources reads each file once, for all passes.
type sources struct {
	read  func(string) ([]byte, error)
	lines map[string][]Line
	order []string
}

// load returns a file's statements, without comments and with single spaces.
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
		if words := strings.Fields(withoutComment(text)); len(words) > 0 {
			lines = append(lines, Line{File: path, Number: i + 1, Text: strings.Join(words, " ")})
		}
	}
	s.lines[path] = lines
	s.order = append(s.order, path)
	return lines, nil
}

// withoutComment cuts a line at its first # that is not in quotes.
func withoutComment(text string) string {
	quoted := false
	for i, c := range text {
		switch {
		case c == '"':
			quoted = !quoted && strings.Contains(text[i+1:], `"`)
		case c == '#' && !quoted:
			return text[:i]
		}
	}
	return text
}

const identifier = `[A-Za-z_][A-Za-z0-9_]*`

var (
	labelPattern = regexp.MustCompile(`^(` + identifier + `) ?: ?`)
	namePattern  = regexp.MustCompile(`^` + identifier + `$`)
)

func cutLabels(text string) (labels []string, rest string) {
	for strings.Contains(text, ":") { // far quicker than the pattern
		match := labelPattern.FindStringSubmatch(text)
		if match == nil {
			break
		}
		labels = append(labels, match[1])
		text = text[len(match[0]):]
	}
	return labels, text
}

// split returns a statement's first word in lower case, and its operands.
func split(text string) (word string, operands []string) {
	word, rest, _ := strings.Cut(text, " ")
	if rest != "" {
		for operand := range strings.SplitSeq(rest, ",") {
			operands = append(operands, strings.TrimSpace(operand))
		}
	}
	return strings.ToLower(word), operands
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
		return
	}
	p.run(lines, depth+1)
}
