package exr

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"

	"tesslab/internal/files/raster"
)

const signature = "\x76\x2f\x31\x01"

// Bits of the word after the signature.
const (
	versionBits  = 0xff
	tiledBit     = 0x200
	deepBit      = 0x800
	multiPartBit = 0x1000
)

const knownVersion = 2

var errHeaderCutShort = errors.New("its header is cut short")

// header is what the reader needs from an OpenEXR file's header.
type header struct {
	channels      []channel
	compression   compression
	top           int // the number of the first row
	width, height int
	pixelBytes    int
	offsets       []byte // of the chunks, and then the rest of the file
}

// cursor reads from the front of some bytes. After the first read past their end it has failed for good.
type cursor struct {
	rest   []byte
	failed bool
}

func (c *cursor) take(count int) []byte {
	if count < 0 || count > len(c.rest) {
		c.rest, c.failed = nil, true
		return nil
	}
	taken := c.rest[:count]
	c.rest = c.rest[count:]
	return taken
}

func (c *cursor) int32() int {
	const size = 4
	if taken := c.take(size); taken != nil {
		return int(int32(binary.LittleEndian.Uint32(taken)))
	}
	return 0
}

func (c *cursor) uint16() int {
	const size = 2
	if taken := c.take(size); taken != nil {
		return int(binary.LittleEndian.Uint16(taken))
	}
	return 0
}

func (c *cursor) name() string {
	name := c.take(bytes.IndexByte(c.rest, 0))
	c.take(1)
	return string(name)
}

func readHeader(data []byte) (*header, error) {
	in := cursor{rest: data}
	in.take(len(signature))
	version := in.int32()
	var channels, packing, window []byte
	for name := in.name(); name != ""; name = in.name() {
		in.name() // the type, which the name settles
		value := in.take(in.int32())
		switch name {
		case "channels":
			channels = value
		case "compression":
			packing = value
		case "dataWindow":
			window = value
		}
	}
	if in.failed {
		return nil, errHeaderCutShort
	}
	if err := checkVersion(version); err != nil {
		return nil, err
	}

	h := &header{offsets: in.rest}
	box := cursor{rest: window}
	left := box.int32()
	h.top = box.int32()
	h.width = box.int32() - left + 1
	h.height = box.int32() - h.top + 1
	if box.failed || len(packing) != 1 || len(channels) == 0 {
		return nil, errors.New("its header lacks channels, compression or dataWindow")
	}
	if err := raster.CheckSize(h.width, h.height, len(data)); err != nil {
		return nil, err
	}
	var err error
	h.compression, err = compressionOf(packing[0])
	if err != nil {
		return nil, err
	}
	h.channels, err = readChannels(channels)
	if err != nil {
		return nil, err
	}
	for _, c := range h.channels {
		h.pixelBytes += c.sampleBytes()
	}
	return h, raster.CheckUnpacked(h.width*h.height*h.pixelBytes, len(data))
}

func checkVersion(word int) error {
	switch {
	case word&versionBits != knownVersion:
		return fmt.Errorf("it is of version %d, and only %d is read", word&versionBits, knownVersion)
	case word&deepBit != 0:
		return errors.New("deep files are not read: flatten it with `oiiotool IN --flatten -o OUT.exr`")
	case word&multiPartBit != 0:
		return errors.New("multi-part files are not read: take one part with `oiiotool IN --subimage 0 -o OUT.exr`")
	case word&tiledBit != 0:
		return errors.New("tiled files are not read: convert it with `oiiotool IN --scanline -o OUT.exr`")
	}
	return nil
}
