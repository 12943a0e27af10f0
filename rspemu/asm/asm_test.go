package asm

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
	"tesslab/rspemu/internal/isa"
)

func assemble(source string) (*Program, error) {
	files := map[string]string{
		"main.s":   source,
		"part.s":   ".symbol SEVEN, 7\nbroken\n",
		"seven.s":  ".symbol SEVEN, 7",
		"take#2.s": "break",
	}
	return Assemble("main.s", func(path string) ([]byte, error) {
		if text, found := files[path]; found {
			return []byte(text), nil
		}
		return nil, fmt.Errorf("%s: %w", path, fs.ErrNotExist)
	})
}

// Each line's comment is the bytes that it makes.
const listing = `
.symbol VERTEX_UU, 8
.name pminus, $4
.name vecminus, $v1
.include "seven.s"
.macro twice value
	.rept 2, i
	.if i == 0
	.half \value
	.else
	.half -\value
	.endif
	.endr
.endm
.ent first
first:	ldv vecminus[8], VERTEX_UU(pminus)  # c8811c01
	lqv $v31, 0x200                     # c81f2020
	vadd $v3, $v1, $v2                  # 4a0208d0
	VMUDM $v4, $v(1+2), $v31[0]         # 4b1f1905
	vmudm $v4, $v3, $v31[1h]            # 4abf1905
	ctc2 $0, $vco                       # 48c00000
	mtc0 $t0, $c2                       # 40881000
	bne $16, zero, first                # 1600fff8
	jal last                            # 0c00000e
	sw $17, (1<<7)*2($9)                # ad310100
	li $1, 0x12345678                   # 3c011234 34215678
	li $1, -SEVEN                       # 2401fff9
	twice 1+2*3                         # 0007 0005
last:	jr return                           # 03e00008
.end first
.data
	.byte 1
	.align 4
	.word last
`

func TestListing(t *testing.T) {
	const wantDMEM = "01000000" + "00000038"
	var wantIMEM string
	for line := range strings.Lines(listing) {
		_, bytes, _ := strings.Cut(line, "#")
		wantIMEM += strings.Join(strings.Fields(bytes), "")
	}

	fromWindows := "\ufeff" + strings.ReplaceAll(listing, "\n", "\r\n")
	for _, source := range []string{listing, fromWindows} {
		p := must.Get(assemble(source))
		if got := hex.EncodeToString(p.IMEM); got != wantIMEM {
			t.Errorf("IMEM is\n%s, want\n%s", got, wantIMEM)
		}
		if got := hex.EncodeToString(p.DMEM); got != wantDMEM {
			t.Errorf("DMEM is %s, want %s", got, wantDMEM)
		}
	}
}

func TestProgramRemembersItsSource(t *testing.T) {
	p := must.Get(assemble(listing))
	want := Line{File: "main.s", Number: 18, Text: "vadd $v3, $v1, $v2"}
	if got := p.Lines[2]; got != want {
		t.Errorf("the third word is from %+v, want %+v", got, want)
	}
	if got := p.Labels["last"]; got != (Label{Address: 56}) {
		t.Errorf("last is %+v", got)
	}
	if got := p.Registers["vecminus"]; got != "$v1" {
		t.Errorf("vecminus is %q", got)
	}
	if !slices.Equal(p.Files, []string{"main.s", "seven.s"}) {
		t.Errorf("the files are %q", p.Files)
	}
}

func TestAwkwardSources(t *testing.T) {
	for _, c := range []struct{ name, source, want string }{
		{name: "# in a file name", source: `.include "take#2.s" # a "comment"`, want: "0000000d"},
		{name: "quote in a comment", source: `.byte 1 # 2" wide`, want: "01"},
		{name: "label on a nested .rept", source: ".rept 1\nrow: .rept 2\n.byte 7\n.endr\n.endr", want: "0707"},
		{name: "label on a skipped .if", source: ".if 0\nat\\@: .if 1\n.endif\n.else\n.byte 2\n.endif", want: "02"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p, err := assemble(c.source)
			if err != nil {
				t.Fatal(err)
			}
			if got := hex.EncodeToString(p.IMEM); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

// In each, the later operator binds more tightly, and working from left to right would give another value.
func TestOperatorsHaveCsPrecedence(t *testing.T) {
	for expression, want := range map[string]int64{
		"1 || 0 && 0": 1,
		"0 && 0 | 1":  0,
		"1 | 1 ^ 1":   1,
		"1 ^ 1 & 0":   1,
		"2 & 2 == 2":  0,
		"2 & 2 != 0":  0,
		"0 == 1 < 2":  0,
		"1 != 1 <= 2": 0,
		"1 == 3 > 2":  1,
		"1 == 3 >= 2": 1,
		"1 < 1 << 2":  1,
		"3 > 4 >> 1":  1,
		"1 << 1 + 1":  4,
		"8 >> 2 - 1":  4,
		"1 + 2 * 3":   7,
		"8 - 4 / 2":   6,
		"4 + 5 % 3":   6,
	} {
		if got := must.Get(assemble(".symbol VALUE, " + expression + "\nnop")).Symbols["VALUE"]; got != want {
			t.Errorf("%s is %d, want %d", expression, got, want)
		}
	}
}

var mistakes = map[string]string{
	"\nvadd $v1, $v2":                      "main.s:2: vadd takes 3 operands",
	"vmuldf $v1, $v2, $v3":                 "did you mean vmulf",
	"add $1, $v2, $3":                      `"$v2" is not a scalar register`,
	"addi $1, $1, 40000":                   "from -32768 to 32767",
	"ldv $v1[0], 4($0)":                    "multiple of 8",
	"vadd $v1, $v1, $v1[5h]":               "no selector",
	"j nowhere":                            "nowhere is not defined",
	"a: nop\na: nop":                       "main.s:2: a is defined twice",
	".word 1/0":                            "divides by zero",
	".word (1":                             "not an expression",
	".include \"part.s\"":                  "part.s:2: there is no instruction",
	".include \"absent.s\"":                "main.s:1: absent.s",
	".include \"main.s\"":                  "nest too deeply",
	".macro m\nm\n.endm\nm":                "nest too deeply",
	".macro m a\n.endm\nm":                 "takes 1 arguments",
	".rept 2\nnop":                         ".endr to close it",
	".macro m a\nli $1, \\a\n.endm\nm x":   "main.s:2: x is not defined (in a macro used at main.s:4)",
	".word 1 << -1":                        "shifts by -1",
	".include part.s":                      "in quotes",
	".word 1" + strings.Repeat("+1", 1000): "main.s:1: the line is longer",
	".endif":                               "closes nothing",
	".rept 1025\nnop\n.endr":               "does not fit",
	".data\nnop":                           "belongs in .text",
	".symbol x, x+1":                       "never settle",
	".error \"too big\"":                   "main.s:1: too big",
	".error \"rule #2: x,y\" # why":        "main.s:1: rule #2: x,y",
	".macro ,\n.endm":                      "main.s:1: .macro needs a name",
	".if 1\nlost: .endif":                  ".endif to close it",
	".rept 4096\n.rept 4096\n.endr\n.endr": "far more than fits",
}

func TestMistakesNameFileLineAndCause(t *testing.T) {
	for source, want := range mistakes {
		if _, err := assemble(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", source, err, want)
		}
	}
}

func TestOversizedSourceIsRefused(t *testing.T) {
	_, err := assemble(strings.Repeat("\n", maxSource+1))
	if err == nil || !strings.Contains(err.Error(), "main.s is larger") {
		t.Errorf("got %v", err)
	}
}

func TestSkippedLinesCountAsWork(t *testing.T) {
	skipped := strings.Repeat("x", 1<<20)
	_, err := assemble(".rept 400\n.if 0\n" + skipped + "\n.endif\n.endr")
	if err == nil || !strings.Contains(err.Error(), "far more than fits") {
		t.Errorf("got %v", err)
	}
}

func TestValuesByName(t *testing.T) {
	p := must.Get(assemble(listing))
	for text, want := range map[string]int64{
		"last + SEVEN":        63,
		"1 | 6 & 3 << 1":      7,
		"-7 / 2 - 7 % 4":      -6,
		"!(2 < 1) && ~0 != 0": 1,
		"0b11 ^ 0x10":         19,
	} {
		if got, err := p.Value(text); got != want || err != nil {
			t.Errorf("%s is %d, %v; want %d", text, got, err, want)
		}
	}
	if _, err := p.Value("absent"); err == nil || err.Error() != "absent is not defined" {
		t.Errorf("got %v", err)
	}
}

func TestRegistersByName(t *testing.T) {
	p := must.Get(assemble(listing))
	for name, want := range map[string]string{
		"pminus":    "$4",
		"$T0":       "$8",
		"$v(SEVEN)": "$v7",
		"$vcc":      "$f1",
		"$32":       "",
		"$v(x)":     "",
		"last":      "",
	} {
		if got, found := p.Register(name); got != want || found != (want != "") {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
}

func TestDisassemblyAssemblesToTheSameWord(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, spec := range isa.Table {
		var words []uint32
		var source strings.Builder
		for i := range 64 {
			valid := i%4 != 0
			word := spec.Bits
			for _, operand := range spec.Operands {
				word |= random.Uint32() & operand.Mask()
			}
			if !valid {
				word = random.Uint32()
			}
			text := Disassemble(word, wordSize*i)
			if valid && word != 0 && strings.Fields(text)[0] != spec.Name {
				t.Fatalf("%08x is %q, want %s", word, text, spec.Name)
			}
			words = append(words, word)
			source.WriteString(text + "\n")
		}
		p, err := assemble(source.String())
		if err != nil {
			t.Fatal(err)
		}
		for i, word := range words {
			if got := binary.BigEndian.Uint32(p.IMEM[wordSize*i:]); got != word {
				t.Fatalf("%08x became %q, then %08x", word, p.Lines[i].Text, got)
			}
		}
	}
}

func FuzzAssemble(f *testing.F) {
	f.Add(listing)
	for source := range mistakes {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		p, err := assemble(source)
		if err != nil {
			return
		}
		words := (len(p.IMEM) + wordSize - 1) / wordSize
		if len(p.IMEM) > memorySize || len(p.DMEM) > memorySize || len(p.Lines) != words {
			t.Errorf("%d bytes of code on %d lines, and %d of data", len(p.IMEM), len(p.Lines), len(p.DMEM))
		}
	})
}

func TestOptionsHoldBeforeTheFirstLine(t *testing.T) {
	read := func(string) ([]byte, error) { return []byte("here: .word here, defined(GIVEN), defined(other)"), nil }
	program, err := Options{Origin: 8, Symbols: map[string]int64{"GIVEN": 0}}.Assemble("t.s", read)
	const want = "0000000000000000" + "00000008" + "00000001" + "00000000"
	if err != nil || fmt.Sprintf("%x", program.IMEM) != want {
		t.Errorf("got %v, %v", program, err)
	}
}
