package exr

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/x448/float16"

	"tesslab/internal/files/raster"
)

// Types of sample.
const (
	typeUint  = 0
	typeHalf  = 1
	typeFloat = 2
)

// channel is an entry of an OpenEXR header's channel list.
type channel struct {
	name       string
	sampleType int
	before     int // bytes that earlier channels take, for each pixel
}

func (c channel) sampleBytes() int {
	const halfBytes, otherBytes = 2, 4
	if c.sampleType == typeHalf {
		return halfBytes
	}
	return otherBytes
}

func (c channel) value(samples []byte, x int) float64 {
	sample := samples[x*c.sampleBytes():]
	switch c.sampleType {
	case typeHalf:
		return float64(float16.Frombits(binary.LittleEndian.Uint16(sample)).Float32())
	case typeFloat:
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(sample)))
	}
	return float64(binary.LittleEndian.Uint32(sample)) / math.MaxUint32
}

func readChannels(list []byte) ([]channel, error) {
	var channels []channel
	var before int
	in := cursor{rest: list}
	for name := in.name(); name != ""; name = in.name() {
		c := channel{name: name, sampleType: in.int32(), before: before}
		in.int32() // a hint for lossy compression
		stepX, stepY := in.int32(), in.int32()
		switch {
		case in.failed:
			return nil, errHeaderCutShort
		case c.sampleType < typeUint || c.sampleType > typeFloat:
			return nil, fmt.Errorf("channel %.40q has the unknown type %d", name, c.sampleType)
		case stepX != 1 || stepY != 1:
			return nil, fmt.Errorf("channel %.40q is subsampled, which is not read: save it as RGB or as Y alone", name)
		case len(channels) == raster.MaxChannels:
			return nil, fmt.Errorf("it has more than %d channels: %s", raster.MaxChannels, channelAdvice)
		}
		channels = append(channels, c)
		before += c.sampleBytes()
	}
	if len(channels) == 0 {
		return nil, errors.New("it has no channels")
	}
	return channels, nil
}

const channelAdvice = "keep that of the heights with `oiiotool IN --ch Y=NAME -o OUT.exr`"

// choose finds the channels that hold the heights. If all are in one layer, its name is passed over.
func choose(channels []channel) ([]channel, error) {
	var layers, names []string
	for _, c := range channels {
		layers = append(layers, c.name[:strings.LastIndexByte(c.name, '.')+1])
		names = append(names, c.name)
	}
	var prefix string
	if len(slices.Compact(layers)) == 1 {
		prefix = layers[0]
	}
	for _, wanted := range []string{"Y", "Z", "RGB"} {
		var chosen []channel
		for _, letter := range wanted {
			if i := slices.Index(names, prefix+string(letter)); i >= 0 {
				chosen = append(chosen, channels[i])
			}
		}
		if len(chosen) == len(wanted) {
			return chosen, nil
		}
	}
	besidesAlpha := slices.DeleteFunc(slices.Clone(channels), func(c channel) bool { return c.name == "A" })
	switch {
	case len(channels) == 1:
		return channels, nil
	case len(besidesAlpha) == 1:
		return besidesAlpha, nil
	}
	return nil, fmt.Errorf("its channels are %.40q, and not Y, Z or R, G and B: %s", names, channelAdvice)
}
