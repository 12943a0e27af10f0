package exr

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tesslab/internal/files/raster"
	"tesslab/internal/testutil/must"
)

func integers(values ...int32) string {
	return string(must.Get(binary.Append(nil, binary.LittleEndian, values)))
}

// draft is a file of one chunk.
type draft struct {
	version, right, bottom, row int32
	sampleType, step            int32
	compression                 byte
	names                       []string
	chunk                       string
}

// onePixel has float channels, whose values count from 1.
func onePixel(names ...string) draft {
	d := draft{version: 2, sampleType: 2, step: 1, names: names}
	for i := range names {
		d.chunk += integers(int32(math.Float32bits(float32(i + 1))))
	}
	return d
}

func (d draft) bytes() []byte {
	var channels string
	for _, name := range d.names {
		channels += name + "\x00" + integers(d.sampleType, 0, d.step, 1)
	}
	attribute := func(name, kind, value string) string {
		return name + "\x00" + kind + "\x00" + integers(int32(len(value))) + value
	}
	head := signature + integers(d.version) +
		attribute("channels", "chlist", channels+"\x00") +
		attribute("compression", "compression", string([]byte{d.compression})) +
		attribute("dataWindow", "box2i", integers(0, 0, d.right, d.bottom)) + "\x00"
	return []byte(head + integers(int32(len(head)+offsetBytes), 0, d.row, int32(len(d.chunk))) + d.chunk)
}

func TestChoiceOfChannels(t *testing.T) {
	for names, want := range map[string]float64{
		"B G R Y Z":            4,
		"B G R Z":              4,
		"A B G R":              3.185,
		"B G R depth.Z":        2.185,
		"bake.B bake.G bake.R": 2.185,
		"height":               1,
		"A":                    1,
		"A height":             2,
	} {
		if got := must.Get(Decode(onePixel(strings.Fields(names)...).bytes(), raster.Luma)).Values[0]; got != want {
			t.Errorf("%s gives %g, want %g", names, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	packed := func(compression byte, chunk string) func(*draft) {
		return func(d *draft) { d.right, d.compression, d.chunk = 99, compression, chunk }
	}
	// The codes are 0 for the lowest symbol and 1 for a run.
	piz := func(lowest, codedBits int32, coded string) func(*draft) {
		huffman := integers(lowest, lowest+1, 0, codedBits, 0) + "\x04\x10" + coded
		return packed(4, "\x01\x00\x00\x00"+integers(int32(len(huffman)))+huffman)
	}
	tooMany := strings.Fields(strings.Repeat("Y ", raster.MaxChannels+1))
	for _, c := range []struct {
		want   string
		change func(*draft)
	}{
		{"version 3", func(d *draft) { d.version = 3 }},
		{"tiled files", func(d *draft) { d.version |= 0x200 }},
		{"deep files", func(d *draft) { d.version |= 0x800 }},
		{"multi-part files", func(d *draft) { d.version |= 0x1000 }},
		{"PXR24, is not read: save it with ZIP", packed(5, "")},
		{"B44,", packed(6, "")},
		{"DWAB,", packed(9, "")},
		{"number 77,", packed(77, "")},
		{"limits are", func(d *draft) { d.right = math.MaxInt32 }},
		{"unpacks to", func(d *draft) { d.right, d.bottom = 999, 999 }},
		{"no channels", func(d *draft) { d.names = nil }},
		{"more than 64 channels", func(d *draft) { d.names = tooMany }},
		{`channels are ["U" "V"]`, func(d *draft) { d.names = []string{"U", "V"} }},
		{"unknown type 3", func(d *draft) { d.sampleType = 3 }},
		{"subsampled", func(d *draft) { d.step = 2 }},
		{"says that it is at row 5", func(d *draft) { d.row = 5 }},
		{"3 bytes for 400", packed(0, "abc")},
		{"401 bytes for 400", packed(3, strings.Repeat("a", 401))},
		{"row 0 is damaged: it does not unpack", packed(1, strings.Repeat("\x7fa", 100))},
		{"zlib", packed(3, "abc")},
		{"list of values", packed(4, "\xff\xff\xff\xff.")},
		{"Huffman", piz(maxSymbol, 10, "\x71\xc0")},
		{"Huffman", piz(0, 99, "\x71\xc0")},
		{"Huffman", piz(0, 9, "\x71\xc0")},
		{"Huffman", piz(0, 10, "\x7f\xc0")},
		{"does not list", piz(1, 10, "\x71\xc0")},
	} {
		d := onePixel("Y")
		c.change(&d)
		if _, err := Decode(d.bytes(), raster.Luma); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestIncompleteFiles(t *testing.T) {
	whole := onePixel("Y").bytes()
	for length := range len(whole) {
		if _, err := Decode(whole[:length], raster.Luma); !strings.Contains(fmt.Sprint(err), "cut short") {
			t.Errorf("%d bytes: got %v", length, err)
		}
	}
	windowless := bytes.Replace(whole, []byte("dataWindow"), []byte("other"), 1)
	if _, err := Decode(windowless, raster.Luma); !strings.Contains(fmt.Sprint(err), "lacks") {
		t.Errorf("with no window: got %v", err)
	}
}

func FuzzEXR(f *testing.F) {
	for _, path := range must.Get(filepath.Glob("../testdata/*.exr")) {
		f.Add(must.Get(os.ReadFile(path)))
	}
	f.Add(onePixel("B", "G", "R").bytes())
	f.Fuzz(func(t *testing.T, data []byte) {
		if grid, err := Decode(data, raster.Luma); err == nil {
			must.Do(raster.CheckSize(grid.Width, grid.Height, len(data)))
		}
	})
}
