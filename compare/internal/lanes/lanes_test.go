package lanes

import (
	"math"
	"slices"
	"testing"

	"tesslab/internal/testutil/testshapes"
)

func TestWeighAgainstAPlainSum(t *testing.T) {
	const stride = 7
	random := testshapes.Random(1)
	src := make([]float32, 400)
	for i := range src {
		src[i] = random.Float32()
	}
	weights := src[:9]

	for _, weigh := range []func(dst, src []float32, stride int, weights []float32){Weigh, weighPortably} {
		var got [2 * Width]float32
		weigh(got[:], src, stride, weights)
		for i := range got {
			var want float64
			for k, weight := range weights {
				want += float64(weight) * float64(src[i+stride*k])
			}
			if math.Abs(float64(got[i])-want) > 1e-5 {
				t.Fatalf("sum %d is %g, want %g", i, got[i], want)
			}
		}
	}
}

func TestPowerAgainstTheStandardLibrary(t *testing.T) {
	random := testshapes.Random(2)
	values := make([]float32, 8*Width)
	exponents := make([]float32, 8*Width)
	for i := range values {
		values[i] = float32(math.Pow(10, 3-12*random.Float64()))
		exponents[i] = random.Float32()
	}
	values[0] = 0

	for _, power := range []func(values, exponents []float32){Power, powerPortably} {
		got := slices.Clone(values)
		power(got, exponents)
		for i := range got {
			want := math.Pow(float64(values[i]), float64(exponents[i]))
			if !(math.Abs(float64(got[i])-want) <= 3e-6*want) {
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
