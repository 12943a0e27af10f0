package lanes

import "golang.org/x/sys/cpu"

func init() {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		weigh = weighAVX2
		power = powerAVX2
	}
}

//go:noescape
func weighAVX2(dst, src []float32, stride int, weights []float32)

//go:noescape
func powerAVX2(values, exponents []float32)
