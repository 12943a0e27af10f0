package formats

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

var (
	decimalComma = regexp.MustCompile(`^[-+]?\d+,\d+([eEdD][-+]?\d+)?$`)
	microsoftNaN = regexp.MustCompile(`^[-+]?1\.#[IQSJ]`) // 1.#INF, -1.#IND, 1.#QNAN
	signedNaN    = regexp.MustCompile(`(?i)^[-+]?nan(\(\w*\))?$`)
	bareExponent = regexp.MustCompile(`^([-+]?\d*\.\d+)([-+]\d{3})$`) // Fortran drops the letter before three digits
	respelling   = strings.NewReplacer("d", "e", "D", "e", "−", "-")
)

// parseFloat parses a number, and accepts NaN and infinity. It is for values that do not shape the surface.
func parseFloat(word []byte) (float64, error) {
	if value, plain := plainDecimal(word); plain {
		return value, nil
	}
	value, err := strconv.ParseFloat(string(word), 64)
	if err != nil {
		respelt := bareExponent.ReplaceAllString(respelling.Replace(string(word)), "${1}e$2")
		value, err = strconv.ParseFloat(respelt, 64)
	}
	switch {
	case err == nil || math.IsInf(value, 0):
		return value, nil
	case microsoftNaN.Match(word) || signedNaN.Match(word):
		return math.NaN(), nil
	case decimalComma.Match(word):
		return 0, fmt.Errorf("%s has a decimal comma; save the file with decimal points", quote(word))
	}
	return 0, fmt.Errorf("%s is not a number", quote(word))
}

// parseNumber parses a number, and refuses one that is NaN, infinite or too large.
func parseNumber(word []byte) (float64, error) {
	value, err := parseFloat(word)
	if !(math.Abs(value) <= maxMagnitude) {
		return 0, fmt.Errorf("%s is NaN, infinite or above 1e30", quote(word))
	}
	return value, err
}

// plainDecimal is a fast path for numbers such as -12.345. Up to 15 digits and a power of ten are both exact, so
// their quotient is correctly rounded.
func plainDecimal(word []byte) (value float64, ok bool) {
	const maxExactDigits = 15
	var whole int64
	sign := 1.0
	digits := 0
	point := -1 // how many digits come before it
	for i, c := range word {
		switch {
		case isDigit(c):
			whole = 10*whole + int64(c-'0')
			digits++
		case c == '.' && point < 0:
			point = digits
		case c == '-' && i == 0:
			sign = -1
		default:
			return 0, false
		}
	}
	if point < 0 {
		point = digits
	}
	return sign * float64(whole) / math.Pow10(digits-point), digits > 0 && digits <= maxExactDigits
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// parseNumbers fills values from words, of which at least need must be there.
func parseNumbers(words [][]byte, need int, values []float64) (err error) {
	for i := 0; i < min(len(words), len(values)) && err == nil; i++ {
		values[i], err = parseNumber(words[i])
	}
	if err == nil && len(words) < need {
		err = fmt.Errorf("%d numbers are needed, and there are %d", need, len(words))
	}
	return err
}

func parseVector(words [][]byte) (r3.Vec, error) {
	var v [3]float64
	err := parseNumbers(words, 3, v[:])
	return vector(v[:]), err
}

func vector(v []float64) r3.Vec { return r3.Vec{X: v[0], Y: v[1], Z: v[2]} }
