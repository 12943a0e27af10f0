package textfile

import "testing"

func TestDecode(t *testing.T) {
	for encoding, saved := range map[string]string{
		"UTF-8":                     "aé\nb",
		"UTF-8, marked, CRLF":       "\ufeffaé\r\nb",
		"Windows-1252, CR, DOS end": "a\xe9\rb\x1a",
		"UTF-16LE, marked":          "\xff\xfea\x00\xe9\x00\n\x00b\x00",
		"UTF-16LE":                  "a\x00\xe9\x00\n\x00b\x00",
		"UTF-16BE":                  "\x00a\x00\xe9\x00\n\x00b",
		"UTF-32LE, marked":          "\xff\xfe\x00\x00a\x00\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00b\x00\x00\x00",
	} {
		if got := string(Decode([]byte(saved))); got != "aé\nb" {
			t.Errorf("%s gives %q", encoding, got)
		}
	}
}
