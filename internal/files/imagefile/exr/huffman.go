package exr

import "errors"

const (
	maxSymbol   = 1 << 16 // the highest in use stands for a run
	longestCode = 58
	lengthBits  = 6
	runBits     = 8

	// Lengths above longestCode stand for runs of symbols that have no code.
	shortestGap     = 2
	longGap         = 1<<lengthBits - 1
	shortestLongGap = longGap - (longestCode + 1) + shortestGap
)

var errBadCodes = errors.New("its Huffman codes are broken or cut short")

// bitReader reads the highest bit of each byte first, and gives zeros after the end.
type bitReader struct {
	data []byte
	at   int
}

func (r *bitReader) bit() uint64 {
	index, shift := r.at>>3, 7-r.at&7
	r.at++
	if index >= len(r.data) {
		return 0
	}
	return uint64(r.data[index] >> shift & 1)
}

func (r *bitReader) number(bits int) int {
	var number uint64
	for range bits {
		number = number<<1 | r.bit()
	}
	return int(number)
}

// codeBook is a canonical Huffman code, by code length. The codes of one length count up from first, and longer
// codes have lower values.
type codeBook [longestCode + 1]struct {
	first   uint64
	symbols []int32
}

func readCodeBook(in *bitReader, lowest, highest int) *codeBook {
	var book codeBook
	for symbol := lowest; symbol <= highest; {
		switch length := in.number(lengthBits); {
		case length == longGap:
			symbol += shortestLongGap + in.number(runBits)
		case length > longestCode:
			symbol += shortestGap + length - (longestCode + 1)
		default:
			book[length].symbols = append(book[length].symbols, int32(symbol))
			symbol++
		}
	}
	for length := longestCode; length > 1; length-- {
		book[length-1].first = (book[length].first + uint64(len(book[length].symbols))) / 2
	}
	return &book
}

func (b *codeBook) next(in *bitReader) (symbol int, found bool) {
	var code uint64
	for length := 1; length <= longestCode; length++ {
		code = code<<1 | in.bit()
		if index := code - b[length].first; index < uint64(len(b[length].symbols)) {
			return int(b[length].symbols[index]), true
		}
	}
	return 0, false
}

// decodeHuffman decodes PIZ's Huffman stream, which must fill words exactly.
func decodeHuffman(words []uint16, packed []byte) error {
	head := cursor{rest: packed}
	lowest, highest := head.int32(), head.int32()
	head.int32() // the size of the code book, which reading it gives
	codedBits := head.int32()
	head.int32() // reserved
	if head.failed || lowest < 0 || highest > maxSymbol {
		return errBadCodes
	}
	in := bitReader{data: head.rest}
	book := readCodeBook(&in, lowest, highest)
	in.at = (in.at + 7) / 8 * 8
	end := in.at + codedBits
	if end > 8*len(in.data) {
		return errBadCodes
	}

	for filled := 0; filled < len(words); {
		symbol, found := book.next(&in)
		word, count := uint16(symbol), 1
		if symbol == highest && filled > 0 {
			word, count = words[filled-1], in.number(runBits)
		}
		if !found || in.at > end || count > len(words)-filled {
			return errBadCodes
		}
		for range count {
			words[filled] = word
			filled++
		}
	}
	return nil
}
