package exr

import (
	"bytes"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
)

// compression is one of OpenEXR's compression methods, with its decoder.
type compression struct {
	name   string
	rows   int // in a chunk; 0 if it is not read
	unpack func(rows, packed []byte, h *header) error
}

var errWrongSize = errors.New("it does not unpack to the size of its rows")

func compressionOf(code byte) (compression, error) {
	byCode := []compression{
		{name: "none", rows: 1},
		{name: "RLE", rows: 1, unpack: unpackRLE},
		{name: "ZIPS", rows: 1, unpack: unpackZIP},
		{name: "ZIP", rows: 16, unpack: unpackZIP},
		{name: "PIZ", rows: 32, unpack: unpackPIZ},
		{name: "PXR24"},
		{name: "B44"},
		{name: "B44A"},
		{name: "DWAA"},
		{name: "DWAB"},
	}
	c := compression{name: fmt.Sprint("number ", code)}
	if int(code) < len(byCode) {
		c = byCode[code]
	}
	if c.rows == 0 {
		return c, fmt.Errorf("its compression, %s, is not read: save it with ZIP, or convert it with "+
			"`oiiotool IN --compression zip -o OUT.exr`", c.name)
	}
	return c, nil
}

func unpackZIP(rows, packed []byte, _ *header) error {
	stream, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return err
	}
	differences, err := io.ReadAll(io.LimitReader(stream, int64(len(rows))+1))
	if err != nil {
		return err
	}
	return restore(rows, differences)
}

func unpackRLE(rows, packed []byte, _ *header) error {
	differences := make([]byte, 0, len(rows))
	in := cursor{rest: packed}
	for len(in.rest) > 0 && len(differences) <= len(rows) {
		count := int(int8(in.take(1)[0]))
		if count < 0 {
			differences = append(differences, in.take(-count)...)
		} else {
			differences = append(differences, bytes.Repeat(in.take(1), count+1)...)
		}
	}
	return restore(rows, differences)
}

// restore undoes what comes before ZIP and RLE: the even bytes are put before the odd, and then each
// is replaced by its step from the last.
func restore(rows, differences []byte) error {
	const bias = 128
	if len(differences) != len(rows) {
		return errWrongSize
	}
	for i := 1; i < len(differences); i++ {
		differences[i] += differences[i-1] - bias
	}
	half := len(rows) / 2 // samples have an even size
	for i := range half {
		rows[2*i] = differences[i]
		rows[2*i+1] = differences[half+i]
	}
	return nil
}
