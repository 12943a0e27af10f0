package tiffgrid

import (
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tesslab/internal/files/raster"
	"tesslab/internal/testutil/must"
)

type tags map[tag][]uint32

const samplesAt = 8

// file is a little-endian TIFF of one strip of 2×1 floats, but for what changes say.
func file[Sample uint8 | int8 | uint16 | int32 | float32](samples []Sample, changes tags, noData string) []byte {
	order := binary.LittleEndian
	data := must.Get(binary.Append([]byte("II*\x00...."), order, samples))
	all := tags{
		tagWidth: {2}, tagHeight: {1}, tagBits: {32}, tagSampleFormat: {3},
		tagStripOffsets: {samplesAt}, tagStripBytes: {uint32(len(data) - samplesAt)},
	}
	maps.Copy(all, changes)

	var entries []byte
	add := func(name tag, kind uint16, count int, values []byte) {
		entries = order.AppendUint32(order.AppendUint16(order.AppendUint16(entries, uint16(name)), kind), uint32(count))
		if len(values) <= 4 {
			entries = append(entries, append(values, 0, 0, 0, 0)[:4]...)
			return
		}
		entries = order.AppendUint32(entries, uint32(len(data)))
		data = append(data, values...)
	}
	for _, name := range slices.Sorted(maps.Keys(all)) {
		add(name, typeLong, len(all[name]), must.Get(binary.Append(nil, order, all[name])))
	}
	add(tagNoData, typeText, len(noData)+1, []byte(noData+"\x00"))
	order.PutUint32(data[4:], uint32(len(data)))
	return append(order.AppendUint16(data, uint16(len(all)+1)), entries...)
}

func TestValues(t *testing.T) {
	bytesOfRGB := tags{tagBits: {8}, tagSampleFormat: {1}, tagChannels: {3}, tagPhotometric: {2}}
	sparse := tags{tagHeight: {2}, tagRowsPerStrip: {1}, tagStripOffsets: {0, samplesAt}, tagStripBytes: {0, 8}}
	packed := tags{tagBits: {8}, tagSampleFormat: {2}, tagCompression: {32773}}
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"signed bytes":      {file([]int8{-128, 127}, tags{tagBits: {8}, tagSampleFormat: {2}}, ""), "[-128 127]"},
		"signed longs":      {file([]int32{-70000, 3}, tags{tagSampleFormat: {2}}, ""), "[-70000 3]"},
		"white is zero":     {file([]float32{0.25, 1}, tags{tagPhotometric: {0}}, ""), "[0.75 0]"},
		"grey and alpha":    {file([]float32{1, 2, 3, 4}, tags{tagChannels: {2}}, ""), "[1 3]"},
		"idle predictor":    {file([]float32{1, 2}, tags{tagPredictor: {2}}, ""), "[1 2]"},
		"rounded mark":      {file([]float32{-99.9, 2}, nil, "-99.9"), "[NaN 2]"},
		"largest mark":      {file([]float32{-math.MaxFloat32, 2}, nil, "-3.40282e+38"), "[NaN 2]"},
		"half mark":         {file([]uint16{0xf0e2, 0x3c00}, tags{tagBits: {16}}, "-9999"), "[NaN 1]"},
		"mark in a colour":  {file([]uint8{0, 0, 0, 255, 0, 0}, bytesOfRGB, "0"), "[NaN 0.299]"},
		"sparse":            {file([]float32{1, 2}, sparse, ""), "[0 0 1 2]"},
		"sparse and marked": {file([]float32{1, 2}, sparse, "nan"), "[NaN NaN 1 2]"},
		"padded PackBits":   {file([]int8{-128, -1, 7}, packed, ""), "[7 7]"},
	} {
		if got := fmt.Sprintf("%.9g", must.Get(Decode(c.data, raster.Luma)).Values); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	with := func(changes tags) []byte { return file(make([]float32, 2), changes, "") }
	strips := func(changes tags, count int, stripBytes uint32) []byte {
		changes[tagHeight], changes[tagRowsPerStrip] = []uint32{uint32(count)}, []uint32{1}
		changes[tagStripOffsets] = slices.Repeat([]uint32{samplesAt}, count)
		changes[tagStripBytes] = slices.Repeat([]uint32{stripBytes}, count)
		return file(make([]float32, 2000), changes, "")
	}
	lostValues := with(nil)
	lostValues[samplesAt+8+2+4] = 200 // the count of the first tag
	for want, data := range map[string][]byte{
		"header is not whole":     []byte("II*\x00"),
		"list of tags, at byte 9": []byte("II*\x00\x09\x00\x00\x00"),
		"list of tags, at byte 8": []byte("II*\x00\x08\x00\x00\x00\x01\x00"),
		"values of tag 256":       lostValues,
		"limits are":              with(tags{tagWidth: {math.MaxUint32}}),
		"65 channels":             with(tags{tagChannels: {65}}),
		"strips are 2×0":          with(tags{tagRowsPerStrip: {0}}),
		"tiles are 99999×16":      with(tags{tagTileWidth: {99999}, tagTileHeight: {16}}),
		"lists 1 of its 2 strips": with(tags{tagChannels: {2}, tagPlanar: {2}}),
		"differ in type":          with(tags{tagBits: {32, 16}}),
		"24 bits":                 with(tags{tagBits: {24}}),
		"predictor, 4,":           with(tags{tagPredictor: {4}}),
		"compression, ZSTD,":      with(tags{tagCompression: {50000}}),
		"compression, 99,":        with(tags{tagCompression: {99}}),
		"neither grey nor RGB":    with(tags{tagPhotometric: {5}}),
		"strip 0, at byte 999":    with(tags{tagStripOffsets: {999}}),
		"strip 0 is damaged":      with(tags{tagStripBytes: {7}}),
		"short: zlib":             with(tags{tagCompression: {8}}),
		"is not a number":         file(make([]float32, 2), nil, "none"),
		"strips overlap":          strips(tags{}, 100, 8000),
		"far more than":           strips(tags{tagWidth: {16384}, tagChannels: {64}}, 100, 1),
		"the limit is 4 GB":       strips(tags{tagWidth: {16384}, tagChannels: {64}}, 2000, 1),
	} {
		if _, err := Decode(data, raster.Luma); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTraits(t *testing.T) {
	for want, data := range map[Traits][]byte{
		{}:                  file([]uint8{}, tags{tagPlanar: {2}}, ""),
		{Planar: true}:      file([]uint8{}, tags{tagPlanar: {2}, tagChannels: {3}}, ""),
		{Indexed: true}:     file([]uint8{}, tags{tagPhotometric: {3}}, ""),
		{MarksNoData: true}: file([]uint8{}, nil, "0"),
	} {
		if got := Inspect(data); got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func FuzzTIFF(f *testing.F) {
	for _, path := range must.Get(filepath.Glob("../testdata/*.tif")) {
		f.Add(must.Get(os.ReadFile(path)))
	}
	f.Add(file([]float32{1, 2}, nil, "1"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if grid, err := Decode(data, raster.Luma); err == nil {
			must.Do(raster.CheckSize(grid.Width, grid.Height, len(data)))
		}
	})
}
