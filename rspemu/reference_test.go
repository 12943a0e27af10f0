package rspemu

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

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

func onBothPaths(t *testing.T, test func(*testing.T, *RSP)) {
	for name, plain := range map[string]bool{"plain": true, "fast": false} {
		t.Run(name, func(t *testing.T) {
			m := New(nil)
			m.Plain = plain
			test(t, m)
		})
	}
}

func (m *RSP) put(pc uint32, program ...uint32) {
	for i, word := range program {
		binary.BigEndian.PutUint32(m.IMEM[(pc+4*uint32(i))&addressMask:], word)
	}
}

const breakWord = 13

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

func (o overlay) apply(s *State, c *control, rdram []byte) {
	vector := func(v *Vector, text string) {
		if text != "" {
			must.Get(binary.Decode(must.Get(hex.DecodeString(text)), binary.BigEndian, v))
		}
	}
	or := func(text string, old uint32) uint32 {
		if text == "" {
			return old
		}
		return number(text)
	}
	for r, value := range o.R {
		s.R[must.Get(strconv.Atoi(r))] = number(value)
	}
	for v, value := range o.V {
		vector(&s.V[must.Get(strconv.Atoi(v))], value)
	}
	vector(&s.AccHigh, o.Acch)
	vector(&s.AccMid, o.Accm)
	vector(&s.AccLow, o.Accl)
	s.VCO, s.VCC, s.VCE = uint16(or(o.VCO, uint32(s.VCO))), uint16(or(o.VCC, uint32(s.VCC))), uint8(or(o.VCE, uint32(s.VCE)))
	s.DivIn, s.DivOut, s.DivPending = uint16(or(o.Divin, uint32(s.DivIn))), uint16(or(o.Divout, uint32(s.DivOut))), or(o.Divdp, bit(s.DivPending)) != 0
	*c = control{or(o.Status, c.status), or(o.Sem, c.semaphore), or(o.IRQ, c.interrupt)}
	for i, runs := range []map[string]string{o.DMEM, o.IMEM, o.RDRAM} {
		for at, run := range runs {
			copy([][]byte{s.DMEM[:], s.IMEM[:], rdram}[i][number(at):], must.Get(hex.DecodeString(run)))
		}
	}
}

func TestStepCases(t *testing.T) {
	type stepCase struct {
		PC      string
		Op      []string
		In, Out overlay
	}
	files := map[string][]stepCase{}
	for _, path := range must.Get(filepath.Glob(filepath.Join(sharedtest.Path(t, "rsp/steps"), "*.gz"))) {
		files[filepath.Base(path)] = readCases[stepCase](path)
	}
	onBothPaths(t, func(t *testing.T, m *RSP) {
		passed := 0
		for name, cases := range files {
			for index, c := range cases {
				load := func() {
					m.Reset()
					m.Start(number(c.PC))
					for i, op := range c.Op {
						m.put(m.PC()+4*uint32(i), number(op))
					}
					c.In.apply(&m.State, &m.control, nil)
				}
				load()
				m.put(m.PC()+4*uint32(len(c.Op)), breakWord, breakWord) // so that little is translated
				if word := number(c.Op[0]); isa.Decode(word).Traits&isa.Vector != 0 {
					m.put(m.PC()+4, word, 0, breakWord) // so that it pairs with nothing
				}
				want, wantControl := m.State, m.control
				c.Out.apply(&want, &wantControl, nil)
				for range c.Op {
					_ = m.Run(1) // stopping at the limit is the point
				}
				if m.State != want || m.control != wantControl || m.PC() != number(c.Out.PC) {
					t.Errorf("%s case %d: pc %x, want %s; control %v, want %v\n%s", name, index, m.PC(), c.Out.PC, m.control, wantControl, cmp.Diff(want, m.State))
					break
				}
				// Stopping at a limit takes other code on the fast path than running through does.
				if len(c.Op) == 1 && c.In.Status+c.Out.Status == "" {
					load()
					m.put(m.PC()+4, 0, breakWord)
					if err := m.Run(100); err != nil || m.State.withoutIMEM() != want.withoutIMEM() {
						t.Errorf("%s case %d, run through: %v\n%s", name, index, err, cmp.Diff(want, m.State))
						break
					}
				}
				passed++
			}
		}
		if passed != 50175 {
			t.Errorf("%d cases passed", passed)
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
	m, wantRDRAM := New(make([]byte, RDRAMSize)), make([]byte, RDRAMSize)
	for index, c := range cases {
		m.Reset()
		c.In.apply(&m.State, &m.control, m.RDRAM)
		c.In.apply(new(State), new(control), wantRDRAM)
		want := m.State
		c.Out.apply(&want, new(control), wantRDRAM)
		for register, value := range []string{c.Memory, c.RDRAM, c.Read, c.Write} {
			if value != "" {
				m.R[1] = number(value)
				mtc0(m, &instruction{rt: 1, rd: uint8(register)})
			}
		}
		m.finishDMA()
		if m.DMEM != want.DMEM || m.IMEM != want.IMEM || !bytes.Equal(m.RDRAM, wantRDRAM) {
			t.Fatalf("case %d: the memories differ", index)
		}
		for register := range 4 {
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

func TestTimingPrograms(t *testing.T) {
	type timingCase struct {
		Name, PC             string
		IMEM                 []string
		Instructions, Cycles uint64
		Groups               [][3]json.RawMessage
	}
	cases := readCases[timingCase](sharedtest.Path(t, "rsp/timing.jsonl"))
	onBothPaths(t, func(t *testing.T, m *RSP) {
		for _, c := range cases {
			load := func() {
				m.Reset()
				m.Start(number(c.PC))
				for i, word := range c.IMEM {
					m.put(m.PC()+4*uint32(i), number(word))
				}
			}
			if load(); m.Run(1e6) != nil || m.Instructions != c.Instructions || m.Cycles != c.Cycles {
				t.Errorf("%s: %d instructions in %d cycles, want %d in %d", c.Name, m.Instructions, m.Cycles, c.Instructions, c.Cycles)
			}
			load()
			explained := 0
			for _, want := range c.Groups {
				g := m.Step()
				if explained += g.Cycles(); g.PC != number(strings.Trim(string(want[0]), `"`)) || strconv.Itoa(g.Instructions) != string(want[1]) || strconv.Itoa(explained) != string(want[2]) {
					t.Errorf("%s: group %+v ends at cycle %d, want %s", c.Name, g, explained, want)
					break
				}
			}
		}
		if len(cases) != 184 {
			t.Errorf("%d programs", len(cases))
		}
	})
}

func TestBenchmarkProgram(t *testing.T) {
	read := func(name string) []byte { return must.Get(os.ReadFile(sharedtest.Path(t, "rsp/bench/"+name))) }
	imem, dmem, want := read("imem.bin"), read("dmem-short.bin"), read("dmem-short-final.bin")
	onBothPaths(t, func(t *testing.T, m *RSP) {
		copy(m.IMEM[:], imem)
		copy(m.DMEM[:], dmem)
		if err := m.Run(1e6); err != nil || !bytes.Equal(m.DMEM[:], want) || m.Cycles != 46008 || m.Instructions != 27008 {
			t.Errorf("error %v after %d instructions in %d cycles", err, m.Instructions, m.Cycles)
		}
	})
}
