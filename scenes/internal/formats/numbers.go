package formats

import (
	"bytes"
	"fmt"
	"math"
	"slices"
)

// numberScanner is a file's numbers, with the line of each, and how far they have been read.
type numberScanner struct {
	values []float64
	lines  []int
	at     int
	err    error
}

// collect adds a line's numbers, which commas may part.
func (n *numberScanner) collect(l *lineScanner) error {
	endsInComma := func(word []byte) bool { return word[len(word)-1] == ',' }
	listed := len(l.words) == 1 || slices.ContainsFunc(l.words, endsInComma)
	for _, word := range l.words {
		parts := [][]byte{word}
		if listed || !decimalComma.Match(word) {
			parts = bytes.FieldsFunc(word, func(r rune) bool { return r == ',' || r == ';' || r == '}' })
		}
		for _, part := range parts {
			value, err := parseNumber(part)
			if err != nil {
				return l.wrap(err)
			}
			n.values = append(n.values, value)
			n.lines = append(n.lines, l.number)
		}
	}
	if len(n.values) > 16*homogeneous*MaxPatches {
		return errTooManyPatches
	}
	return nil
}

func (n *numberScanner) more() bool { return n.err == nil && n.at < len(n.values) }

func (n *numberScanner) line() int { return n.lines[min(n.at, len(n.lines)-1)] }

// fail keeps the first error. Reading goes on after it, but gives nothing.
func (n *numberScanner) fail(line int, err error) {
	if n.err == nil {
		n.err = atLine(line, err)
	}
}

func (n *numberScanner) take(count int, what string) []float64 {
	if left := len(n.values) - n.at; count > left {
		err := fmt.Errorf("the file ends within %s: %d numbers are needed, and %d are left", what, count, left)
		n.fail(n.line(), err)
	}
	if n.err != nil {
		return nil
	}
	n.at += count
	return n.values[n.at-count : n.at]
}

// whole reads a whole number from low to high. If that fails, it records the error and returns low.
func (n *numberScanner) whole(low, high int, what string) int {
	line := n.line()
	taken := n.take(1, what)
	if n.err != nil {
		return low
	}
	value := taken[0]
	if value != math.Trunc(value) || value < float64(low) || value > float64(high) {
		n.fail(line, fmt.Errorf("%s is %g, and must be a whole number from %d to %d", what, value, low, high))
		return low
	}
	return int(value)
}

// onLineFrom counts the numbers from the one at first to the end of its line.
func (n *numberScanner) onLineFrom(first int) (count int) {
	for first+count < len(n.lines) && n.lines[first+count] == n.lines[first] {
		count++
	}
	return count
}

func (n *numberScanner) net(columns, rows, perPoint int) net {
	line := n.line()
	return newNet(n.take(columns*rows*perPoint, "a patch"), columns, perPoint, line)
}
