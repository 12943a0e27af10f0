package imagefile

import (
	"strings"
	"testing"
)

func TestHugePicturesAreRefusedFromTheirHeader(t *testing.T) {
	for data, want := range map[string]string{
		"GIF89a\xff\xff\xff\xff\x00\x00\x00": "limits are 16384",
		"GIF89a\x00\x20\x00\x20\x00\x00\x00": "far more than its 13 bytes",
		"text":                               "not a whole PNG",
	} {
		if _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
