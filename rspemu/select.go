package rspemu

func init() {
	define(map[string]operation{
		"vlt": comparison(isLess), "vge": comparison(isNotLess),
		"veq": comparison(isEqual), "vne": comparison(isUnequal),
		"vmrg": vmrg, "vch": vch, "vcl": vcl, "vcr": vcr,
	})
}

// The flags are those that a vsubc of the low halves left, so that a comparison can span 32 bits.

func isLess(s, t int32, carry, unequal bool) bool    { return s < t || s == t && carry && unequal }
func isNotLess(s, t int32, carry, unequal bool) bool { return !isLess(s, t, carry, unequal) }
func isEqual(s, t int32, _, unequal bool) bool       { return s == t && !unequal }
func isUnequal(s, t int32, _, unequal bool) bool     { return s != t || unequal }

func laneFlags(register uint16, lane int) (low, high bool) {
	register >>= lane
	return register&1 != 0, register&(1<<laneCount) != 0
}

func choose(first bool, a, b uint16) uint16 {
	if first {
		return a
	}
	return b
}

func comparison(holds func(s, t int32, carry, unequal bool) bool) operation {
	return func(m *RSP, i *instruction) {
		_, s, t := m.operands(i, new(Vector))
		m.VCC = 0
		for n := range s {
			carry, unequal := laneFlags(m.VCO, n)
			m.VCC |= flags(n, holds(signed(s[n]), signed(t[n]), carry, unequal), false)
		}
		vmrg(m, i)
	}
}

func vmrg(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	for n := range d {
		m.AccLow[n] = choose(m.VCC>>n&1 != 0, s[n], t[n])
	}
	*d = m.AccLow
	m.VCO = 0
}

// The clips hold vs between -vt and vt. vch then vcl do it in double precision.

func vch(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	m.VCO, m.VCC, m.VCE = 0, 0, 0
	for n := range d {
		a, b := signed(s[n]), signed(t[n])
		if a^b < 0 { // opposite signs
			m.AccLow[n] = choose(a+b <= 0, -t[n], s[n])
			m.VCC |= flags(n, a+b <= 0, b < 0)
			m.VCO |= flags(n, true, a+b != 0 && a+b != -1)
			m.VCE |= uint8(flags(n, a+b == -1, false))
		} else {
			m.AccLow[n] = choose(a >= b, t[n], s[n])
			m.VCC |= flags(n, b < 0, a >= b)
			m.VCO |= flags(n, false, a != b)
		}
	}
	*d = m.AccLow
}

func vcl(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	var compared uint16
	for n := range d {
		opposite, decided := laneFlags(m.VCO, n)
		below, above := laneFlags(m.VCC, n)
		if opposite && !decided {
			sum := uint32(s[n]) + uint32(t[n])
			highSumWasMinusOne := m.VCE>>n&1 != 0
			below = sum == 0 || highSumWasMinusOne && sum <= 1<<16
		} else if !decided {
			above = s[n] >= t[n]
		}
		if opposite {
			m.AccLow[n] = choose(below, -t[n], s[n])
		} else {
			m.AccLow[n] = choose(above, t[n], s[n])
		}
		compared |= flags(n, below, above)
	}
	*d = m.AccLow
	m.VCC = compared
	m.VCO, m.VCE = 0, 0
}

func vcr(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	m.VCO, m.VCC, m.VCE = 0, 0, 0
	for n := range d {
		a, b := signed(s[n]), signed(t[n])
		if a^b < 0 { // opposite signs
			m.AccLow[n] = choose(a+b < 0, ^t[n], s[n])
			m.VCC |= flags(n, a+b < 0, b < 0)
		} else {
			m.AccLow[n] = choose(a >= b, t[n], s[n])
			m.VCC |= flags(n, b < 0, a >= b)
		}
	}
	*d = m.AccLow
}
