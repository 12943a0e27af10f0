package imagefile

import (
	"encoding/binary"
	"testing"

	"tesslab/internal/testutil/must"
)

func TestBMPRuns(t *testing.T) {
	rows := []byte("............")
	must.Do(expandBMPRuns(rows, 4, []byte("\x00\x03abc-\x00\x00\x01d\x00\x02\x01\x01\x02e\x00\x01")))
	if string(rows) != "abc.d.....ee" {
		t.Errorf("got %s", rows)
	}
	for runs, want := range map[string]string{
		"\x01a":      "cut short",
		"\x00\x03ab": "cut short",
		"\x00\x02":   "cut short",
		"\x05a":      "passes the end of row 0",
	} {
		wantError(t, expandBMPRuns(rows, 4, []byte(runs)), want)
	}
}

func TestBMPRunsWithABadHeader(t *testing.T) {
	for want, h := range map[string]bmpHeader{
		"BMP: it says that it is 9000×9000": {Width: 9000, Height: 9000},
		"cannot begin at byte 0":            {Width: 1, Height: 1},
		"cannot begin at byte 99":           {Width: 1, Height: 1, PixelsAt: 99},
	} {
		h.Signature, h.Depth, h.Compression = [2]byte{'B', 'M'}, 8, bmpRLE8
		_, err := Decode("name", must.Get(binary.Append(nil, binary.LittleEndian, h)))
		wantError(t, err, want)
	}
}
