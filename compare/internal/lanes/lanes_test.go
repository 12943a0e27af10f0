package lanes

import (
	"math"
	"slices"
	"testing"

	"tesslab/internal/testutil/testshapes"
)

func TestWeighAgainstAPlainSum(t *testing.T) {
	random, src := testshapes.Random(1), make([]float32, 400)
	for i := range src {
		src[i] = random.Float32()
	}
	for _, weigh := range []func(dst, src []float32, stride int, weights []float32){Weigh, weighPortably} {
		var got [2 * Width]float32
		weigh(got[:], src, 7, src[:9])
		for i := range got {
			var want float64
			for k, weight := range src[:9] {
				want += float64(weight) * float64(src[i+7*k])
			}
			if math.Abs(float64(got[i])-want) > 1e-5 {
				t.Fatalf("sum %d is %g, want %g", i, got[i], want)
			}
		}
	}
}

func TestPowerAgainstTheStandardLibrary(t *testing.T) {
	random, values, exponents := testshapes.Random(2), make([]float32, 8*Width), make([]float32, 8*Width)
	for i := range values {
		values[i], exponents[i] = float32(math.Pow(10, 3-12*random.Float64())), random.Float32()
	}
	values[0] = 0
	for _, power := range []func(values, exponents []float32){Power, powerPortably} {
		got := slices.Clone(values)
		power(got, exponents)
		for i := range got {
			if want := math.Pow(float64(values[i]), float64(exponents[i])); !(math.Abs(float64(got[i])-want) <= 3e-6*want) {
				t.Errorf("%g to the %g is %g, want %g", values[i], exponents[i], got[i], want)
			}
		}
	}
}

func TestShortSlicesNeverReachTheAssembly(t *testing.T) {
	room := make([]float32, 2*Width)
	for name, call := range map[string]func(){
		"source":      func() { Weigh(room[:Width], room[:Width], 1, room[:2]) },
		"destination": func() { Weigh(room[:8], room, 1, room[:2]) },
		"exponents":   func() { Power(room, room[:Width]) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("it was accepted")
				}
			}()
			call()
		})
	}
}
