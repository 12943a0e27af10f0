package rom

import (
	"fmt"
	"image"
	"image/color"
	"slices"
	"strings"

	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"

	"tesslab/n64/internal/rdp"
)

var (
	verdicts = []string{"tesslab: PASS", "tesslab: FAIL"}
	inks     = []color.RGBA{{R: 90, G: 230, B: 120}, {R: 255, G: 80, B: 80}}
	plainInk = color.RGBA{R: 220, G: 225, B: 235}
	numerals = strings.Split("0123456789 ", "") // in the order of player.mips
)

const (
	measuredLabel = "measured "
	digits        = 9

	// Places on the screen, clear of a television's border.
	left, verdictLine, measuredLine, predictedLine = 24, 26, 208, 222
)

var face = basicfont.Face7x13

// textCommands draws a text as a Fill Rectangle for each run of pixels in its glyphs.
func textCommands(text string, x, baseline int) (list rdp.List) {
	for i, letter := range text {
		area, mask, from, _, _ := face.Glyph(fixed.P(x+i*face.Advance, baseline), letter)
		for y := range area.Dy() {
			run := 0
			for x := range area.Dx() + 1 {
				_, _, _, alpha := mask.At(from.X+x, from.Y+y).RGBA()
				if x < area.Dx() && alpha > 0 {
					run++
				} else if run > 0 {
					list.Fill(image.Rect(x-run, y, x, y+1).Add(area.Min))
					run = 0
				}
			}
		}
	}
	return list
}

// table pads lists to one size with zeros, which the RDP passes over.
func table(lists []rdp.List) (data []byte, entryBytes int) {
	entryBytes = 1
	for slices.ContainsFunc(lists, func(l rdp.List) bool { return len(l) > entryBytes }) {
		entryBytes *= 2
	}
	for _, list := range lists {
		data = slices.Concat(data, list, make([]byte, entryBytes-len(list)))
	}
	return data, entryBytes
}

// pickList adds a step that appends one of the lists to the screen's list. The last judge or digit step chooses it.
func (s *script) pickList(screen *listRange, lists []rdp.List) {
	data, entryBytes := table(lists)
	s.pick(screen.end, data, entryBytes)
	screen.end += uint32(entryBytes)
}

// report prints the test's result, and returns a list that writes it on the screen and ends the frame.
func (s *script) report(predicted [2]uint64) listRange {
	const roomForText, verdictBytes = 16 << 10, 16
	prediction := fmt.Sprintf("predicted %d to %d", predicted[0], predicted[1])
	measurement := measuredLabel + strings.Repeat(" ", digits) + " RSP cycles"
	text := fmt.Sprintf("%*s%s, %s\n", verdictBytes, "", measurement, prediction)
	printed := s.reserve([]byte(text))
	start := s.reserve(make([]byte, roomForText))
	screen := listRange{start: start, end: start}

	var lists []rdp.List
	var lines []byte
	for i, verdict := range verdicts {
		var list, plain rdp.List
		list.StartFilling(rdp.RGBA16(inks[i]))
		plain.StartFilling(rdp.RGBA16(plainInk))
		lists = append(lists, slices.Concat(list, textCommands(verdict, left, verdictLine), plain,
			textCommands(measurement, left, measuredLine), textCommands(prediction, left, predictedLine)))
		lines = fmt.Appendf(lines, "%-*s\n", verdictBytes-1, verdict)
	}
	s.do("judge")
	s.pick(printed, lines, verdictBytes)
	s.pickList(&screen, lists)

	placeValue := uint32(1e8)
	for place := range digits {
		column := len(measuredLabel) + place
		lists = nil
		for _, numeral := range numerals {
			lists = append(lists, textCommands(numeral, left+column*face.Advance, measuredLine))
		}
		s.digit(placeValue)
		s.pick(printed+uint32(verdictBytes+column), []byte(strings.Join(numerals, "")), 1)
		s.pickList(&screen, lists)
		placeValue /= 10
	}

	var last rdp.List
	last.EndFrame()
	copy(s.ram[screen.end:], last)
	screen.end += uint32(len(last))
	s.print(printed, verdictBytes) // mupen64plus takes a line at a time
	s.print(printed+verdictBytes, len(text)-verdictBytes)
	return screen
}

func (s *script) print(text uint32, length int) {
	const isViewerLength, isViewerText = 0x13ff0014, 0x13ff0020
	for offset := uint32(0); offset < uint32(length); offset += wordBytes {
		s.wait(piStatus, piBusy, 0)
		s.copyWord(isViewerText+offset, text+offset)
	}
	s.wait(piStatus, piBusy, 0)
	s.write(isViewerLength, uint32(length))
}
