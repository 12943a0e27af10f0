package n64

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"tesslab/rspemu"
)

// Images returns the text, from where its ABI starts it, and the data, padded to DMA's eight bytes.
// Under libultra, a drawing microcode's text ends with the code that belongs below that start.
func (m *Microcode) Images() (imem, dmem []byte) {
	if m.Draws() && m.entry != 0 {
		var whole [rspemu.MemorySize]byte
		copy(whole[:], m.Program.IMEM)
		return slices.Concat(whole[m.entry:], whole[:m.entry]), padForDMA(m.Program.DMEM)
	}
	return padForDMA(m.Program.IMEM[m.entry:]), padForDMA(m.Program.DMEM)
}

// padForDMA never returns an empty image, as neither DMA nor a C array can have no length.
func padForDMA(image []byte) []byte {
	words := max((len(image)+dmaWordBytes-1)/dmaWordBytes, 1)
	padded := make([]byte, words*dmaWordBytes)
	copy(padded, image)
	return padded
}

const microcodeComment = `/* RSP microcode that %s Bezier patches, written by tesslab.
 * Load the two images, put the list's physical address at DMEM %#x, and run from 0.
 * %s */

`

// WriteC writes the images as the arrays NAME_imem and NAME_dmem, with constants for the commands, and for
// libultra the function NAME_task.
// What a C identifier cannot hold is dropped from the name.
func (m *Microcode) WriteC(w io.Writer, name string) error {
	out := bufio.NewWriter(w)
	name = identifier(name)
	m.writeHeading(out)
	if !m.Draws() {
		m.writeCommandNames(out, strings.ToUpper(name))
	}

	imem, dmem := m.Images()
	writeImageArray(out, name+"_imem", imem)
	writeImageArray(out, name+"_dmem", dmem)
	if m.entry == libultraEntry {
		fmt.Fprintf(out, taskFunction, name, min(len(imem), textBytes))
	}
	return out.Flush()
}

func (m *Microcode) writeCommandNames(out *bufio.Writer, prefix string) {
	fmt.Fprintf(out, "#define %s_END 0x%08xu\n", prefix, endList)
	fmt.Fprintf(out, "#define %s_SEGMENT(number) (0x%08xu | (number) << %d)\n", prefix, setSegment, setSegmentShift)
	fmt.Fprintf(out, "#define %s_LOAD 0x%08xu\n", prefix, loadPoints)
	fmt.Fprintf(out, "#define %s_TESSELLATE 0x%08xu\n", prefix, tessellate)
	fmt.Fprintf(out, "#define %s_SAVE 0x%08xu\n", prefix, saveVertices)
	fmt.Fprintf(out, "#define %s_VERTEX_STRIDE %d\n", prefix, m.stride)
}

func writeImageArray(out *bufio.Writer, name string, image []byte) {
	const wordsPerLine = 4
	fmt.Fprint(out, "\n/* 64-bit words, for DMA's alignment. */\n")
	fmt.Fprintf(out, "const unsigned long long %s[%d] = {\n", name, len(image)/dmaWordBytes)
	for line := range slices.Chunk(image, wordsPerLine*dmaWordBytes) {
		fmt.Fprint(out, "   ")
		for word := range slices.Chunk(line, dmaWordBytes) {
			fmt.Fprintf(out, " 0x%xULL,", word)
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintln(out, "};")
}
