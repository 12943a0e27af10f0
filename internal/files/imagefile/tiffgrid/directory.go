package tiffgrid

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
)

// tag identifies a field of a TIFF directory.
type tag uint16

const (
	tagWidth        tag = 256
	tagHeight       tag = 257
	tagBits         tag = 258
	tagCompression  tag = 259
	tagPhotometric  tag = 262
	tagStripOffsets tag = 273
	tagOrientation  tag = 274
	tagChannels     tag = 277
	tagRowsPerStrip tag = 278
	tagStripBytes   tag = 279
	tagPlanar       tag = 284
	tagPredictor    tag = 317
	tagTileWidth    tag = 322
	tagTileHeight   tag = 323
	tagTileOffsets  tag = 324
	tagTileBytes    tag = 325
	tagSampleFormat tag = 339
	tagNoData       tag = 42113 // GDAL's
)

const (
	typeByte  = 1
	typeText  = 2
	typeShort = 3
	typeLong  = 4
	typeLong8 = 16
)

// typeBytes has the only types that the tags above take.
var typeBytes = map[uint16]int{typeByte: 1, typeText: 1, typeShort: 2, typeLong: 4, typeLong8: 8}

// variant is a kind of TIFF, classic or BigTIFF, in one byte order. In all, the header is two words, and the second
// is the directory's offset.
type variant struct {
	order      binary.ByteOrder
	wordBytes  int // of an offset, and of a field's count
	countBytes int // of the number of fields
}

const signatureBytes = 4

var variants = map[string]variant{
	"II*\x00": {order: binary.LittleEndian, wordBytes: 4, countBytes: 2},
	"MM\x00*": {order: binary.BigEndian, wordBytes: 4, countBytes: 2},
	"II+\x00": {order: binary.LittleEndian, wordBytes: 8, countBytes: 8},
	"MM\x00+": {order: binary.BigEndian, wordBytes: 8, countBytes: 8},
}

func variantOf(data []byte) (variant, bool) {
	d, known := variants[string(data[:min(len(data), signatureBytes)])]
	return d, known
}

// field is the values of one tag.
type field struct {
	order      binary.ByteOrder
	valueBytes int
	data       []byte
}

func (f field) count() int {
	return len(f.data) / max(f.valueBytes, 1)
}

func (f field) at(index int) uint64 {
	return unsigned(f.order, f.data[index*f.valueBytes:][:f.valueBytes])
}

// directory is the tags of the first picture. Later ones are pages or overviews.
type directory map[tag]field

func readDirectory(data []byte) (directory, error) {
	d, known := variantOf(data)
	if !known || len(data) < 2*d.wordBytes {
		return nil, errors.New("its header is not whole")
	}
	const tagBytes, tagAndTypeBytes = 2, 4
	entryBytes := tagAndTypeBytes + 2*d.wordBytes
	start := unsigned(d.order, data[d.wordBytes:][:d.wordBytes])
	cutShort := fmt.Errorf("it is cut short: its list of tags, at byte %d, runs past its end", start)
	count, whole := section(data, start, 1, d.countBytes)
	if !whole {
		return nil, cutShort
	}
	entries, whole := section(data, start+uint64(d.countBytes), unsigned(d.order, count), entryBytes)
	if !whole {
		return nil, cutShort
	}

	fields := directory{}
	for ; len(entries) > 0; entries = entries[entryBytes:] {
		name := tag(d.order.Uint16(entries))
		valueBytes, usable := typeBytes[d.order.Uint16(entries[tagBytes:])]
		if !usable {
			continue
		}
		count := unsigned(d.order, entries[tagAndTypeBytes:][:d.wordBytes])
		word := entries[tagAndTypeBytes+d.wordBytes : entryBytes]
		values, whole := section(word, 0, count, valueBytes)
		if !whole {
			values, whole = section(data, unsigned(d.order, word), count, valueBytes)
		}
		if !whole {
			return nil, fmt.Errorf("it is cut short: the values of tag %d run past its end", name)
		}
		fields[name] = field{order: d.order, valueBytes: valueBytes, data: values}
	}
	return fields, nil
}

// number gives a tag's first value, capped so that products of two cannot overflow.
func (d directory) number(name tag, absent int) int {
	if d[name].count() == 0 {
		return absent
	}
	return int(min(d[name].at(0), math.MaxInt32))
}

func (d directory) isUniform(name tag) bool {
	values := d[name]
	for i := range values.count() {
		if values.at(i) != values.at(0) {
			return false
		}
	}
	return true
}

func (d directory) text(name tag) string {
	return string(bytes.Trim(d[name].data, " \x00"))
}

// section gives count items at an offset, if they all lie within data.
func section(data []byte, offset, count uint64, itemBytes int) (items []byte, whole bool) {
	size := uint64(len(data))
	if offset > size || count > (size-offset)/uint64(itemBytes) {
		return nil, false
	}
	return data[offset:][:count*uint64(itemBytes)], true
}

// unsigned reads an integer of 1, 2, 4 or 8 bytes.
func unsigned(order binary.ByteOrder, data []byte) uint64 {
	switch len(data) {
	case 1:
		return uint64(data[0])
	case 2:
		return uint64(order.Uint16(data))
	case 4:
		return uint64(order.Uint32(data))
	}
	return order.Uint64(data)
}
