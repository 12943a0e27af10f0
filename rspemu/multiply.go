package rspemu

import "math"

func init() {
	define(map[string]operation{
		"vmulf": vmulf, "vmulu": vmulu, "vmudl": vmudl, "vmudm": vmudm, "vmudn": vmudn, "vmudh": vmudh,
		"vmacf": vmacf, "vmacu": vmacu, "vmadl": vmadl, "vmadm": vmadm, "vmadn": vmadn, "vmadh": vmadh,
		"vmulq": vmulq, "vmacq": vmacq, "vrndp": rounding(false), "vrndn": rounding(true),
	})
}

func (m *RSP) accumulator(n int) int64 {
	return int64(int16(m.AccHigh[n]))<<32 | int64(m.AccMid[n])<<16 | int64(m.AccLow[n])
}

// setAccumulator puts a value in a lane's accumulator, and returns it wrapped to 48 bits.
func (m *RSP) setAccumulator(n int, value int64) int64 {
	m.AccHigh[n] = uint16(value >> 32)
	m.AccMid[n] = uint16(value >> 16)
	m.AccLow[n] = uint16(value)
	return value << 16 >> 16
}

// The products: fraction by fraction, then the four parts of a 32-bit by 32-bit multiply.

func fraction(s, t uint16) int64   { return 2 * int64(int16(s)) * int64(int16(t)) }
func lowByLow(s, t uint16) int64   { return int64(s) * int64(t) >> 16 }
func highByLow(s, t uint16) int64  { return int64(int16(s)) * int64(t) }
func highByHigh(s, t uint16) int64 { return int64(int16(s)) * int64(int16(t)) << 16 }

// The ways to read an accumulator into 16 bits.

func signedMiddle(a int64) uint16 { return clamp(int32(a >> 16)) }

func unsignedMiddle(a int64) uint16 {
	if a>>16 > math.MaxInt16 {
		return math.MaxUint16
	}
	return uint16(max(a>>16, 0))
}

func saturatedLow(a int64) uint16 {
	if a != int64(int32(a)) {
		return ^uint16(a >> 63) // all zeros below the range, all ones above it
	}
	return uint16(a)
}

// roundingHalf is half a unit of the accumulator's middle.
const roundingHalf = 0x8000

func vmulf(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	for n := range d {
		d[n] = signedMiddle(m.setAccumulator(n, fraction(s[n], t[n])+roundingHalf))
	}
}

func vmulu(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	for n := range d {
		d[n] = unsignedMiddle(m.setAccumulator(n, fraction(s[n], t[n])+roundingHalf))
	}
}

// The next three products fit in 32 bits, so they never saturate.

func vmudl(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	for n := range d {
		d[n] = uint16(m.setAccumulator(n, lowByLow(s[n], t[n])))
	}
}

func vmudm(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	for n := range d {
		d[n] = uint16(m.setAccumulator(n, highByLow(s[n], t[n])) >> 16)
	}
}

func vmudn(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	for n := range d {
		d[n] = uint16(m.setAccumulator(n, highByLow(t[n], s[n])))
	}
}

func vmudh(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	for n := range d {
		d[n] = signedMiddle(m.setAccumulator(n, highByHigh(s[n], t[n])))
	}
}

func vmacf(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	for n := range d {
		d[n] = signedMiddle(m.setAccumulator(n, m.accumulator(n)+fraction(s[n], t[n])))
	}
}

func vmacu(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	for n := range d {
		d[n] = unsignedMiddle(m.setAccumulator(n, m.accumulator(n)+fraction(s[n], t[n])))
	}
}

func vmadl(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	for n := range d {
		d[n] = saturatedLow(m.setAccumulator(n, m.accumulator(n)+lowByLow(s[n], t[n])))
	}
}

func vmadm(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	for n := range d {
		d[n] = signedMiddle(m.setAccumulator(n, m.accumulator(n)+highByLow(s[n], t[n])))
	}
}

func vmadn(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	for n := range d {
		d[n] = saturatedLow(m.setAccumulator(n, m.accumulator(n)+highByLow(t[n], s[n])))
	}
}

func vmadh(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	for n := range d {
		d[n] = signedMiddle(m.setAccumulator(n, m.accumulator(n)+highByHigh(s[n], t[n])))
	}
}

// The rest serve MPEG's inverse quantisation.

func quantised(a int64) uint16 { return clamp(int32(a>>17)) &^ 15 }

func vmulq(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	for n := range d {
		product := highByHigh(s[n], t[n])
		if product < 0 {
			product += 31 << 16 // so that quantised rounds towards zero
		}
		d[n] = quantised(m.setAccumulator(n, product))
	}
}

func vmacq(m *RSP, i *instruction) {
	const odd = 32 << 16 // the lowest bit that quantised keeps
	for n := range laneCount {
		a := m.accumulator(n)
		if a&odd == 0 && a < 0 {
			a += odd
		} else if a&odd == 0 && a >= odd {
			a -= odd
		}
		m.V[i.sa][n] = quantised(m.setAccumulator(n, a))
	}
}

func rounding(whenNegative bool) operation {
	return func(m *RSP, i *instruction) {
		d, _, t := m.operands(i, new(Vector))
		shift := 16 * (i.rd & 1) // the vs field is no register here
		for n := range d {
			a := m.accumulator(n)
			if (a < 0) == whenNegative {
				a += int64(int16(t[n])) << shift
			}
			d[n] = signedMiddle(m.setAccumulator(n, a))
		}
	}
}
