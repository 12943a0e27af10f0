package rspemu

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	"tesslab/rspemu/internal/isa"
)

func readCases[Case any](path string) (cases []Case) {
	var in io.Reader = bytes.NewReader(must.Get(os.ReadFile(path)))
	if strings.HasSuffix(path, ".gz") {
		in = must.Get(gzip.NewReader(in))
	}
	for decoder := json.NewDecoder(in); decoder.More(); {
		var c Case
		must.Do(decoder.Decode(&c))
		cases = append(cases, c)
	}
	return cases
}

func number(text string) uint32 { return uint32(must.Get(strconv.ParseUint(text, 16, 32))) }

func (m *RSP) put(pc uint32, program ...uint32) {
	for _, word := range program {
		binary.BigEndian.PutUint32(m.IMEM[pc&addressMask:], word)
		pc += wordSize
	}
}

// startHex resets the chip, and starts it on a program given in hexadecimal.
func (m *RSP) startHex(pc string, program []string) {
	m.Reset()
	m.Start(number(pc))
	for i, word := range program {
		m.put(m.PC()+wordSize*uint32(i), number(word))
	}
}

const (
	nopWord   = 0
	breakWord = 13
)

func (s State) withoutIMEM() State {
	clear(s.IMEM[:])
	return s
}

// overlay is the "in" or "out" of a reference case.
type overlay struct {
	PC, Acch, Accm, Accl, VCO, VCC, VCE, Divin, Divout, Divdp, Status, Sem, IRQ string
	R, V, DMEM, IMEM, RDRAM                                                     map[string]string
	Regs                                                                        []string
}

func overlayNumber[N uint8 | uint16 | uint32](n *N, text string) {
	if text != "" {
		*n = N(number(text))
	}
}

func overlayVector(v *Vector, text string) {
	if text != "" {
		must.Get(binary.Decode(must.Get(hex.DecodeString(text)), binary.BigEndian, v))
	}
}

func overlayMemory(memory []byte, runs map[string]string) {
	for at, run := range runs {
		copy(memory[number(at):], must.Get(hex.DecodeString(run)))
	}
}

// apply sets what the overlay names, and leaves the rest.
func (o overlay) apply(s *State, c *control, rdram []byte) {
	for r, value := range o.R {
		overlayNumber(&s.R[must.Get(strconv.Atoi(r))], value)
	}
	for v, value := range o.V {
		overlayVector(&s.V[must.Get(strconv.Atoi(v))], value)
	}
	overlayVector(&s.AccHigh, o.Acch)
	overlayVector(&s.AccMid, o.Accm)
	overlayVector(&s.AccLow, o.Accl)
	overlayNumber(&s.VCO, o.VCO)
	overlayNumber(&s.VCC, o.VCC)
	overlayNumber(&s.VCE, o.VCE)
	overlayNumber(&s.DivIn, o.Divin)
	overlayNumber(&s.DivOut, o.Divout)
	if o.Divdp != "" {
		s.DivPending = number(o.Divdp) != 0
	}

	overlayNumber(&c.status, o.Status)
	overlayNumber(&c.semaphore, o.Sem)
	overlayNumber(&c.interrupt, o.IRQ)

	overlayMemory(s.DMEM[:], o.DMEM)
	overlayMemory(s.IMEM[:], o.IMEM)
	overlayMemory(rdram, o.RDRAM)
}

// stepCase is one instruction, or a branch and its delay slot.
type stepCase struct {
	PC      string
	Op      []string
	In, Out overlay
}

func (c stepCase) load(m *RSP) {
	m.startHex(c.PC, c.Op)
	c.In.apply(&m.State, &m.control, nil)
}

func (c stepCase) check(m *RSP) error {
	c.load(m)
	m.put(m.PC()+wordSize*uint32(len(c.Op)), breakWord, breakWord) // so that little is translated
	if word := number(c.Op[0]); isa.Decode(word).Traits&isa.Vector != 0 {
		m.put(m.PC()+wordSize, word, nopWord, breakWord) // so that it pairs with nothing
	}
	want, wantControl := m.State, m.control
	c.Out.apply(&want, &wantControl, nil)

	for range c.Op {
		_ = m.Run(1) // stopping at the limit is the point
	}
	if m.State != want || m.control != wantControl || m.PC() != number(c.Out.PC) {
		return fmt.Errorf("pc %x, want %s; control %v, want %v\n%s",
			m.PC(), c.Out.PC, m.control, wantControl, cmp.Diff(want, m.State))
	}

	if len(c.Op) > 1 || c.In.Status != "" || c.Out.Status != "" {
		return nil
	}
	return c.checkRunThrough(m, want)
}

// checkRunThrough takes other code on the fast path than stopping at a limit does.
func (c stepCase) checkRunThrough(m *RSP, want State) error {
	c.load(m)
	m.put(m.PC()+wordSize, nopWord, breakWord)
	if err := m.Run(100); err != nil {
		return err
	}
	if m.State.withoutIMEM() != want.withoutIMEM() {
		return fmt.Errorf("run through:\n%s", cmp.Diff(want, m.State))
	}
	return nil
}

func TestStepCases(t *testing.T) {
	longtest.Skip(t)
	const caseCount = 50175
	files := map[string][]stepCase{}
	for _, path := range must.Get(filepath.Glob(filepath.Join(sharedtest.Path(t, "rsp/steps"), "*.gz"))) {
		files[filepath.Base(path)] = readCases[stepCase](path)
	}

	onBothPaths(t, func(t *testing.T, m *RSP) {
		passed := 0
		for name, cases := range files {
			for index, c := range cases {
				if err := c.check(m); err != nil {
					t.Errorf("%s case %d: %v", name, index, err)
					break
				}
				passed++
			}
		}
		if passed != caseCount {
			t.Errorf("%d of %d cases passed", passed, caseCount)
		}
	})
}

func TestDMACases(t *testing.T) {
	type dmaCase struct {
		Memory  string `json:"mem_addr"`
		RDRAM   string `json:"dram_addr"`
		Read    string `json:"rd_len"`
		Write   string `json:"wr_len"`
		In, Out overlay
	}
	cases := readCases[dmaCase](sharedtest.Path(t, "rsp/dma.jsonl.gz"))
	m := New(make([]byte, RDRAMSize))
	wantRDRAM := make([]byte, RDRAMSize)
	for index, c := range cases {
		m.Reset()
		c.In.apply(&m.State, &m.control, m.RDRAM)
		c.In.apply(new(State), new(control), wantRDRAM)
		want := m.State
		c.Out.apply(&want, new(control), wantRDRAM)

		writes := []string{memoryAddress: c.Memory, rdramAddress: c.RDRAM, readLength: c.Read, writeLength: c.Write}
		for register, value := range writes {
			if value != "" {
				m.R[1] = number(value)
				mtc0(m, &instruction{rt: 1, rd: uint8(register)})
			}
		}
		m.finishDMA()

		if m.DMEM != want.DMEM || m.IMEM != want.IMEM || !bytes.Equal(m.RDRAM, wantRDRAM) {
			t.Fatalf("case %d: the memories differ", index)
		}
		for register := range writes {
			if got := m.Control(register); got != number(c.Out.Regs[register]) {
				t.Fatalf("case %d: register %d is %x, want %s", index, register, got, c.Out.Regs[register])
			}
		}
		clear(m.RDRAM)
		clear(wantRDRAM)
	}
	if len(cases) != 300 {
		t.Errorf("%d cases", len(cases))
	}
}

type timingCase struct {
	Name, PC             string
	IMEM                 []string
	Instructions, Cycles uint64
	Groups               []timedGroup
}

type timedGroup struct {
	pc           uint32
	instructions int
	endCycle     int
}

// UnmarshalJSON reads a triple such as ["004", 2, 5].
func (g *timedGroup) UnmarshalJSON(data []byte) error {
	_, err := fmt.Sscanf(strings.Join(strings.Fields(string(data)), ""), `["%x",%d,%d]`,
		&g.pc, &g.instructions, &g.endCycle)
	return err
}

func (c timingCase) checkTotals(t *testing.T, m *RSP) {
	m.startHex(c.PC, c.IMEM)
	err := m.Run(1e6)
	if err != nil || m.Instructions != c.Instructions || m.Cycles != c.Cycles {
		t.Errorf("%s: error %v after %d instructions in %d cycles, want %d in %d",
			c.Name, err, m.Instructions, m.Cycles, c.Instructions, c.Cycles)
	}
}

func (c timingCase) checkGroups(t *testing.T, m *RSP) {
	m.startHex(c.PC, c.IMEM)
	explained := 0
	for _, want := range c.Groups {
		g := m.Step()
		explained += g.Cycles()
		got := timedGroup{pc: g.PC, instructions: g.Instructions, endCycle: explained}
		if got != want {
			t.Errorf("%s: group %+v ends at cycle %d, want %+v", c.Name, g, explained, want)
			return
		}
	}
}

func TestTimingPrograms(t *testing.T) {
	cases := readCases[timingCase](sharedtest.Path(t, "rsp/timing.jsonl"))
	if len(cases) != 184 {
		t.Errorf("%d programs", len(cases))
	}
	onBothPaths(t, func(t *testing.T, m *RSP) {
		for _, c := range cases {
			c.checkTotals(t, m)
			c.checkGroups(t, m)
		}
	})
}

func TestBenchmarkProgram(t *testing.T) {
	read := func(name string) []byte { return must.Get(os.ReadFile(sharedtest.Path(t, "rsp/bench/"+name))) }
	imem, dmem, want := read("imem.bin"), read("dmem-short.bin"), read("dmem-short-final.bin")
	onBothPaths(t, func(t *testing.T, m *RSP) {
		copy(m.IMEM[:], imem)
		copy(m.DMEM[:], dmem)
		must.Do(m.Run(1e6))
		if !bytes.Equal(m.DMEM[:], want) {
			t.Error("DMEM differs from the reference")
		}
		if m.Instructions != 27008 || m.Cycles != 46008 {
			t.Errorf("%d instructions in %d cycles", m.Instructions, m.Cycles)
		}
	})
}
