package formats

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
)

// lineScanner reads text a line at a time, split into words and without comments.
type lineScanner struct {
	rest      []byte
	number    int
	words     [][]byte
	continues bool // a final backslash joins a line to the next
}

// next moves to the next line that has any words.
func (l *lineScanner) next() bool {
	l.words = l.words[:0]
	for len(l.rest) > 0 {
		l.appendWords()
		if len(l.words) > 0 && !(l.continues && l.cutBackslash()) {
			return true
		}
	}
	return len(l.words) > 0
}

const noBreakSpace = "\u00a0"

// appendWords takes one line of the text.
func (l *lineScanner) appendWords() {
	const betweenWords = -1
	text := l.rest
	start := betweenWords
	i := 0
	for ; i < len(text) && text[i] != '\n'; i++ {
		c := text[i]
		if c == '#' && (start == betweenWords || !microsoftNaN.Match(text[start:])) {
			break
		}
		wideSpace := c == noBreakSpace[0] && i+1 < len(text) && text[i+1] == noBreakSpace[1]
		if c > ' ' && !wideSpace {
			if start == betweenWords {
				start = i
			}
			continue
		}
		if start != betweenWords {
			l.words = append(l.words, text[start:i])
			start = betweenWords
		}
		if wideSpace {
			i++
		}
	}
	if start != betweenWords {
		l.words = append(l.words, text[start:i])
	}

	_, l.rest, _ = bytes.Cut(text[i:], []byte{'\n'})
	l.number++
}

// cutBackslash takes a backslash off the end of the last word, and reports whether there was one.
func (l *lineScanner) cutBackslash() bool {
	last := len(l.words) - 1
	word := l.words[last]
	if word[len(word)-1] != '\\' {
		return false
	}
	l.words[last] = word[:len(word)-1]
	if len(word) == 1 {
		l.words = l.words[:last]
	}
	return true
}

func (l *lineScanner) is(keyword string) bool { return bytes.EqualFold(l.words[0], []byte(keyword)) }

func (l *lineScanner) wrap(err error) error { return atLine(l.number, err) }

func atLine(number int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("line %d: %w", number, err)
}

func quote(word []byte) string {
	const maxQuoted = 40
	return strconv.Quote(string(firstBytes(word, maxQuoted)))
}

func lowerJoined(words [][]byte, separator string) string {
	return strings.ToLower(string(bytes.Join(words, []byte(separator))))
}
