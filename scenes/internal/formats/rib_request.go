package formats

import (
	"bytes"
	"regexp"
	"strings"
)

// ribRequest is one statement of a RIB file. Its numbers are grouped in runs: the first before any string, then one
// after each string.
type ribRequest struct {
	name    string
	line    int
	strings []string
	runs    [][]float64
}

var ribToken = regexp.MustCompile(`#.*|"(?:[^"\\]|\\.)*"?|[^\s\[\]"#]+`)

// eachRequest hands each request to do, and adds the request's line to its error.
func eachRequest(text []byte, do func(ribRequest) error) (lastLine int, err error) {
	line := 1
	current := ribRequest{runs: [][]float64{nil}}
	for {
		span := ribToken.FindIndex(text)
		if span == nil {
			return line, atLine(current.line, do(current))
		}
		start, end := span[0], span[1]
		token := text[start:end]
		line += bytes.Count(text[:end], []byte{'\n'})
		text = text[end:]

		switch {
		case token[0] == '#':
		case token[0] == '"':
			current.strings = append(current.strings, strings.Trim(string(token), `"`))
			current.runs = append(current.runs, nil)
		case isRequestName(token):
			if err := do(current); err != nil {
				return line, atLine(current.line, err)
			}
			current = ribRequest{name: strings.ToLower(string(token)), line: line, runs: [][]float64{nil}}
		default:
			value, err := parseNumber(token)
			if err != nil {
				return line, atLine(line, err)
			}
			last := len(current.runs) - 1
			current.runs[last] = append(current.runs[last], value)
		}
	}
}

func isRequestName(token []byte) bool {
	first := token[0]
	isLetter := 'a' <= first && first <= 'z' || 'A' <= first && first <= 'Z'
	return isLetter && !bytes.EqualFold(token, []byte("nan")) && !bytes.EqualFold(token, []byte("inf"))
}
