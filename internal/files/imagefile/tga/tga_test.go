package tga

import (
	"encoding/binary"
	"image/color"
	"slices"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
)

// file is 2×2 unless the header has a width.
func file(h header, body string) []byte {
	if h.Width == 0 {
		h.Width, h.Height = 2, 2
	}
	return append(must.Get(binary.Append(nil, binary.LittleEndian, h)), body...)
}

func TestOrigins(t *testing.T) {
	for descriptor, want := range map[uint8]string{0x00: "cdab", 0x10: "dcba", 0x20: "abcd", 0x30: "badc"} {
		picture := must.Get(Decode(file(header{Kind: 3, Depth: 8, Descriptor: descriptor}, "abcd")))
		var got []byte
		for i := range want {
			got = append(got, picture.At(i%2, i/2).(color.NRGBA).R)
		}
		if string(got) != want {
			t.Errorf("descriptor %#x gives %s, want %s", descriptor, got, want)
		}
	}
}

// kinds has the colour of each file's last pixel.
var kinds = []struct {
	header header
	body   string
	last   color.NRGBA
}{
	{header{Kind: 2, Depth: 24, IDBytes: 2}, "id.........\x01\x02\x03", color.NRGBA{3, 2, 1, 255}},
	{header{Kind: 10, Depth: 32, Descriptor: 8}, "\x83\x01\x02\x03\x04", color.NRGBA{3, 2, 1, 4}},
	{header{Kind: 10, Depth: 32}, "\x83\x01\x02\x03\x00", color.NRGBA{3, 2, 1, 255}},
	{header{Kind: 10, Depth: 16}, "\x83\x10\x7c", color.NRGBA{255, 0, 132, 255}},
	{header{Kind: 11, Depth: 16, Descriptor: 8}, "\x81..\x01..\x07\x09", color.NRGBA{7, 7, 7, 9}},
	{
		header{Kind: 1, Depth: 8, HasMap: 1, MapFirst: 5, MapLength: 2, MapDepth: 24},
		"...\x01\x02\x03\x05\x05\x05\x06", color.NRGBA{3, 2, 1, 255},
	},
	{
		header{Kind: 9, Depth: 16, HasMap: 1, MapFirst: 0x102, MapLength: 1, MapDepth: 15},
		"\x1f\x00\x83\x02\x01", color.NRGBA{0, 0, 255, 255},
	},
}

func TestKinds(t *testing.T) {
	for _, kind := range kinds {
		if got := must.Get(Decode(file(kind.header, kind.body))).At(1, 0); got != kind.last {
			t.Errorf("%+v gives %v, want %v", kind.header, got, kind.last)
		}
	}
}

func TestRefusals(t *testing.T) {
	withMap := header{Kind: 1, Depth: 8, HasMap: 1, MapLength: 1, MapDepth: 24}
	for want, data := range map[string][]byte{
		"not a TGA's":            []byte("some text that is longer than a header"),
		"limits are":             file(header{Kind: 3, Depth: 8, Width: 65535, Height: 1}, ""),
		"far more than":          file(header{Kind: 11, Depth: 8, Width: 8000, Height: 8000}, ""),
		"before its pixels":      file(withMap, "."),
		"after 1 of its 2 rows":  file(header{Kind: 3, Depth: 8}, "abc"),
		"after 0 of its 2 rows":  file(header{Kind: 11, Depth: 8}, "\x03abc"),
		"pixel (0, 1): colour 1": file(withMap, "...\x01\x00\x00\x00"),
	} {
		if _, err := Decode(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSenselessHeadersAreNotRecognised(t *testing.T) {
	senseless := []header{
		{Kind: 4, Depth: 8},
		{Kind: 1, Depth: 8},
		{Kind: 2, Depth: 8},
		{Kind: 3, Depth: 24},
		{Kind: 3, Depth: 8, HasMap: 2},
		{Kind: 3, Depth: 8, Width: 1},
		{Kind: 3, Depth: 8, Descriptor: 0x40},
	}
	if i := slices.IndexFunc(senseless, func(h header) bool { return Recognise(file(h, "")) }); i >= 0 {
		t.Errorf("%+v is recognised", senseless[i])
	}
}

func FuzzTGA(f *testing.F) {
	for _, kind := range kinds {
		f.Add(file(kind.header, kind.body))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		picture, err := Decode(data)
		if err == nil && picture.Bounds().Dx()*picture.Bounds().Dy() > longestRun*len(data) {
			t.Errorf("%d bytes give %v", len(data), picture.Bounds())
		}
	})
}
