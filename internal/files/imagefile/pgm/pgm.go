// Package pgm reads Netpbm's grey maps, as text (P2) and binary (P5).
package pgm

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"

	"tesslab/internal/files/raster"
	"tesslab/internal/files/textfile"
)

const (
	textMagic   = "P2"
	binaryMagic = "P5"
)

// Recognise reports whether data begins as a PGM does.
func Recognise(data []byte) bool {
	const enoughBytes = 64
	start := scanner{data: textfile.Decode(data[:min(len(data), enoughBytes)])}
	return string(start.word()) == textMagic || isBinary(data)
}

func isBinary(data []byte) bool {
	rest, found := bytes.CutPrefix(data, []byte(binaryMagic))
	return found && len(rest) > 0 && endsWord(rest[0])
}

// Decode reads the first picture of a file that Recognise accepts.
func Decode(data []byte) (*raster.Grid, error) {
	s := scanner{data: data}
	readSamples := s.binarySamples
	if !isBinary(data) {
		s.data = textfile.Decode(data)
		readSamples = s.textSamples
	}
	s.word()

	width, err := s.number("the width", 1, raster.MaxSide)
	if err != nil {
		return nil, err
	}
	height, err := s.number("the height", 1, raster.MaxSide)
	if err != nil {
		return nil, err
	}
	white, err := s.number("the maximum value", 1, math.MaxUint16)
	if err != nil {
		return nil, err
	}
	if err := raster.CheckSize(width, height, len(data)); err != nil {
		return nil, err
	}
	if width*height > len(data) {
		return nil, fmt.Errorf("it is cut short: %d bytes cannot hold %d×%d samples", len(data), width, height)
	}
	grid := raster.NewGrid(width, height)
	if err := readSamples(grid, white); err != nil {
		return nil, err
	}
	return grid, nil
}

// scanner reads the words and samples of a PGM file.
type scanner struct {
	data []byte
	at   int
}

func (s *scanner) textSamples(grid *raster.Grid, white int) error {
	for i := range grid.Values {
		sample, err := s.number("a sample", 0, white)
		if err != nil {
			return err
		}
		grid.Values[i] = float64(sample) / float64(white)
	}
	if next := string(s.word()); next != "" && next != textMagic {
		return fmt.Errorf("line %d: it goes on after the %d×%d samples of its header",
			s.line(), grid.Width, grid.Height)
	}
	return nil
}

func (s *scanner) binarySamples(grid *raster.Grid, white int) error {
	sampleBytes := 1
	if white > math.MaxUint8 {
		sampleBytes = 2
	}
	need := sampleBytes * len(grid.Values)

	s.skipComment()
	samples := s.data[s.at:]
	separator := len("\n")
	if bytes.HasPrefix(samples, []byte("\r\n")) && len(samples) > separator+need {
		separator = len("\r\n")
	}
	if len(samples) < separator+need {
		return fmt.Errorf("it is cut short: the samples after byte %d need %d bytes", s.at, need)
	}
	samples = samples[separator:]

	for i := range grid.Values {
		sample := int(samples[i])
		if sampleBytes > 1 {
			sample = int(binary.BigEndian.Uint16(samples[sampleBytes*i:]))
		}
		if sample > white {
			return fmt.Errorf("pixel (%d, %d) is %d, above the maximum value %d",
				i%grid.Width, i/grid.Width, sample, white)
		}
		grid.Values[i] = float64(sample) / float64(white)
	}
	return nil
}

func (s *scanner) number(what string, low, high int) (int, error) {
	word := s.word()
	if len(word) == 0 {
		return 0, fmt.Errorf("line %d: it ends where %s should be", s.line(), what)
	}
	number, err := strconv.Atoi(string(word))
	if err != nil || number < low || number > high {
		return 0, fmt.Errorf("line %d: %s is %.20q, and must be a whole number from %d to %d",
			s.line(), what, word, low, high)
	}
	return number, nil
}

// word returns the next word, which is empty at the end of the file.
func (s *scanner) word() []byte {
	for s.at < len(s.data) && endsWord(s.data[s.at]) {
		if !s.skipComment() {
			s.at++
		}
	}
	start := s.at
	for s.at < len(s.data) && !endsWord(s.data[s.at]) {
		s.at++
	}
	return s.data[start:s.at]
}

// skipComment stops at the end of the line, and reports whether there was a comment.
func (s *scanner) skipComment() bool {
	if s.at == len(s.data) || s.data[s.at] != '#' {
		return false
	}
	for s.at < len(s.data) && s.data[s.at] != '\n' && s.data[s.at] != '\r' {
		s.at++
	}
	return true
}

func (s *scanner) line() int {
	return 1 + bytes.Count(s.data[:s.at], []byte("\n"))
}

func endsWord(c byte) bool {
	return c == ' ' || c == '#' || ('\t' <= c && c <= '\r')
}
