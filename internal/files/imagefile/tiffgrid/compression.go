package tiffgrid

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"io"
	"strconv"

	"golang.org/x/image/tiff/lzw"
)

// Values of tagCompression.
const (
	uncompressed  = 1
	lzwCoded      = 5
	deflated      = 8
	packBitsCoded = 32773
	deflatedOld   = 32946
)

var refusedCompressions = map[int]string{
	6: "JPEG", 7: "JPEG", 34887: "LERC", 34925: "LZMA", 50000: "ZSTD", 50001: "WebP", 50002: "JPEG XL",
}

// decompressor streams a block, so that no more is unpacked than the picture needs.
type decompressor struct {
	open     func(packed []byte) (io.Reader, error)
	predicts bool // writers ignore the predictor otherwise
}

func decompressorFor(compression int) (decompressor, error) {
	switch compression {
	case uncompressed:
		return decompressor{open: func(packed []byte) (io.Reader, error) { return bytes.NewReader(packed), nil }}, nil
	case packBitsCoded:
		return decompressor{open: func(packed []byte) (io.Reader, error) { return &packBits{packed: packed}, nil }}, nil
	case lzwCoded:
		return decompressor{open: openLZW, predicts: true}, nil
	case deflated, deflatedOld:
		return decompressor{open: openDeflate, predicts: true}, nil
	}
	name, known := refusedCompressions[compression]
	if !known {
		name = strconv.Itoa(compression)
	}
	return decompressor{}, fmt.Errorf("its compression, %s, is not read: %s", name, convertAdvice)
}

func openLZW(packed []byte) (io.Reader, error) {
	const literalBits = 8
	return lzw.NewReader(bytes.NewReader(packed), lzw.MSB, literalBits), nil
}

func openDeflate(packed []byte) (io.Reader, error) {
	return zlib.NewReader(bytes.NewReader(packed))
}

// packBits is a reader that undoes PackBits run-length coding.
type packBits struct {
	packed []byte
	ready  []byte
}

func (p *packBits) Read(into []byte) (int, error) {
	const padding = -128
	for len(p.ready) == 0 {
		if len(p.packed) <= 1 {
			return 0, io.EOF
		}
		code, rest := int(int8(p.packed[0])), p.packed[1:]
		switch {
		case code == padding:
			p.packed = rest
		case code < 0:
			p.ready, p.packed = bytes.Repeat(rest[:1], 1-code), rest[1:]
		default:
			length := min(code+1, len(rest))
			p.ready, p.packed = rest[:length], rest[length:]
		}
	}
	copied := copy(into, p.ready)
	p.ready = p.ready[copied:]
	return copied, nil
}
