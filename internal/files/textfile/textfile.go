// Package textfile turns text as people save it into UTF-8 with LF line ends.
package textfile

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	byteOrderMark = "\ufeff"
	dosEndOfFile  = "\x1a"
)

// Decode drops a byte-order mark, decodes UTF-16 and UTF-32, and turns CR and CRLF into LF.
// Text that is not UTF-8 is read as Windows-1252: in our formats only names and comments can tell.
// Clean text is returned as it is, not copied.
func Decode(data []byte) []byte {
	if from := detect(data); from != nil {
		if decoded, err := from.NewDecoder().Bytes(data); err == nil {
			data = decoded
		}
	}
	data = bytes.TrimPrefix(data, []byte(byteOrderMark))
	data = bytes.TrimSuffix(data, []byte(dosEndOfFile))
	if bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	return data
}

// IsGuessed reports whether Decode has to take the text for Windows-1252.
func IsGuessed(data []byte) bool { return detect(data) == charmap.Windows1252 }

// detect returns the encoding of some text, or nil for UTF-8.
func detect(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), startsLikeUTF16(data, 1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), startsLikeUTF16(data, 0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case starts(byteOrderMark), utf8.Valid(data):
		return nil
	}
	return charmap.Windows1252
}

// startsLikeUTF16 looks for two ASCII characters, each a pair of bytes whose high one is zero.
// high is that byte's place in the pair.
func startsLikeUTF16(data []byte, high int) bool {
	isASCII := func(pair []byte) bool { return pair[high] == 0 && pair[1-high] != 0 }
	return len(data) >= 4 && isASCII(data[0:2]) && isASCII(data[2:4])
}
