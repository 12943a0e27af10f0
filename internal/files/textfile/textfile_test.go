package textfile

import "testing"

func TestDecode(t *testing.T) {
	for _, saved := range []string{
		"aé\nb", "\ufeffaé\r\nb", "a\xe9\rb\x1a", "\xff\xfea\x00\xe9\x00\n\x00b\x00", "\x00a\x00\xe9\x00\n\x00b",
		"\xff\xfe\x00\x00a\x00\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00b\x00\x00\x00",
	} {
		if got := string(Decode([]byte(saved))); got != "aé\nb" {
			t.Errorf("%q gives %q", saved, got)
		}
	}
}
