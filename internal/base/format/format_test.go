package format

import (
	"math"
	"testing"
)

func TestNumbersAndCounts(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{got: Number(0), want: "0"},
		{got: Number(0.012345), want: "0.0123"},
		{got: Number(999.4), want: "999"},
		{got: Number(999.7), want: "1,000"},
		{got: Number(-1234.6), want: "-1,235"},
		{got: Number(2e9), want: "2e+09"},
		{got: Count(-123), want: "-123"},
		{got: Count(-123456), want: "-123,456"},
		{got: Count(uint64(math.MaxUint64)), want: "18,446,744,073,709,551,615"},
	} {
		if c.got != c.want {
			t.Errorf("got %s, want %s", c.got, c.want)
		}
	}
}
