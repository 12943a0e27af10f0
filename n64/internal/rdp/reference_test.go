package rdp

import (
	"compress/gzip"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"os"
	"strings"
	"testing"

	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
)

const referenceMemoryBytes = 4 << 20

type referenceCase struct {
	Name          string
	Width, Height int
	ColorAddress  int `json:"color_address"`
	DepthAddress  int `json:"depth_address"`
	RDRAM         []struct {
		Address      int
		Data, Hidden []byte
	}
	Commands     []string
	Color, Depth []byte
	ColorHidden  []byte `json:"color_hidden"`
	DepthHidden  []byte `json:"depth_hidden"`
	VI           []referencePicture
}

type referencePicture struct {
	Control uint32
	XStep   int `json:"x_step"`
	Width   int
	RGB     []byte
}

func readCases(t testing.TB, name string) []referenceCase {
	file := must.Get(os.Open(sharedtest.Path(t, "rdp/"+name+".jsonl.gz")))
	defer file.Close()

	var cases []referenceCase
	decoder := json.NewDecoder(must.Get(gzip.NewReader(file)))
	for decoder.More() {
		var c referenceCase
		must.Do(decoder.Decode(&c))
		cases = append(cases, c)
	}
	return cases
}

// prepare returns an RDP with the case's memory, and the commands to run on it.
func (c *referenceCase) prepare() (*RDP, []byte) {
	rdram := make([]byte, referenceMemoryBytes)
	r := New(rdram)
	for _, run := range c.RDRAM {
		copy(rdram[run.Address:], run.Data)
		for i, hidden := range run.Hidden {
			r.memory.write(run.Address/pixelBytes+i, binary.BigEndian.Uint16(run.Data[i*pixelBytes:]), hidden)
		}
	}
	return r, must.Get(hex.DecodeString(strings.Join(c.Commands, "")))
}

func (c *referenceCase) frame() Frame {
	return Frame{Address: c.ColorAddress, Width: c.Width, Height: c.Height}
}

func (c *referenceCase) compareBuffer(t *testing.T, r *RDP, name string, address int, values, hiddens []byte) {
	t.Helper()
	for i := range c.Width * c.Height {
		want := binary.BigEndian.Uint16(values[i*pixelBytes:])
		got, hidden := r.memory.read(address/pixelBytes + i)
		if got != want || hidden != hiddens[i] {
			t.Fatalf("%s at (%d, %d) is %04x:%d, want %04x:%d",
				name, i%c.Width, i/c.Width, got, hidden, want, hiddens[i])
		}
	}
}

func (c *referenceCase) comparePicture(t *testing.T, r *RDP, want referencePicture) {
	t.Helper()
	vi := VI{Control: want.Control, XStep: want.XStep}
	got := must.Get(r.Picture(c.frame(), vi))
	if got.Rect.Dx() != want.Width || got.Rect.Dy() != c.Height {
		t.Fatalf("%#v: the picture is %v, want %d×%d", vi, got.Rect, want.Width, c.Height)
	}

	for i := range want.Width * c.Height {
		pixel := [4]byte(got.Pix[4*i:])
		if [3]byte(pixel[:]) != [3]byte(want.RGB[3*i:]) || pixel[alphaChannel] != channelMax {
			t.Fatalf("%#v: (%d, %d) is %v, want %v", vi, i%want.Width, i/want.Width, pixel, want.RGB[3*i:][:3])
		}
	}
}

func TestReferenceCases(t *testing.T) {
	longtest.Skip(t)
	files := []struct {
		name  string
		cases int
	}{
		{"01-fill", 30},
		{"02-flat", 52},
		{"03-coverage", 52},
		{"04-shade", 48},
		{"05-depth", 80},
		{"06-dither", 24},
		{"07-antialias", 72},
		{"08-texture-load", 30},
		{"09-texture-sample", 68},
		{"10-texture-perspective", 54},
		{"11-vi", 24},
		{"12-frames", 3},
		{"13-other-modes", 54},
	}
	for _, file := range files {
		t.Run(file.name, func(t *testing.T) {
			cases := readCases(t, file.name)
			if len(cases) != file.cases {
				t.Errorf("read %d cases, want %d", len(cases), file.cases)
			}
			for _, c := range cases {
				t.Run(c.Name, c.check)
			}
		})
	}
}

func (c *referenceCase) check(t *testing.T) {
	r, commands := c.prepare()
	err := r.Run(commands)
	if err != nil {
		t.Fatal(err)
	}

	c.compareBuffer(t, r, "colour", c.ColorAddress, c.Color, c.ColorHidden)
	c.compareBuffer(t, r, "depth", c.DepthAddress, c.Depth, c.DepthHidden)
	for _, picture := range c.VI {
		c.comparePicture(t, r, picture)
	}
}

func BenchmarkTeapotFrame(b *testing.B) {
	const texturedTeapot = 1

	c := readCases(b, "12-frames")[texturedTeapot]
	r, commands := c.prepare()
	for b.Loop() {
		must.Do(r.Run(commands))
		must.Get(r.Picture(c.frame(), VI{Control: GameControl, XStep: 512}))
	}
}
