package rspemu

import "math"

func init() {
	define(map[string]operation{
		"vadd": vadd, "vsub": vsub, "vabs": vabs, "vaddc": vaddc, "vsubc": vsubc, "vsar": vsar,
		"vnop": nothing, "vnull": nothing, "mfc2": mfc2, "mtc2": mtc2, "cfc2": cfc2, "ctc2": ctc2,

		"vand":  logical(func(s, t uint16) uint16 { return s & t }),
		"vnand": logical(func(s, t uint16) uint16 { return ^(s & t) }),
		"vor":   logical(func(s, t uint16) uint16 { return s | t }),
		"vnor":  logical(func(s, t uint16) uint16 { return ^(s | t) }),
		"vxor":  logical(func(s, t uint16) uint16 { return s ^ t }),
		"vnxor": logical(func(s, t uint16) uint16 { return ^(s ^ t) }),
	})
	for _, name := range []string{
		"vsut", "vaddb", "vsubb", "vaccb", "vsucb", "vsad", "vsac", "vsum", "vextt", "vextq", "vextn",
		"vinst", "vinsq", "vinsn", "vres1e", "vres1f", "vres2e", "vres2f", "vres3b",
	} {
		operations[name] = reservedVector
	}
}

// The element field of an operation.
const (
	firstQuarterSelector = 2 // those below leave vt as it is
	firstLaneSelector    = 8 // those from here broadcast one lane
	selectorCount        = 16
)

// The element field of vsar.
const (
	accHighElement = 8 + iota
	accMidElement
	accLowElement
)

// The flag registers, as cfc2 and ctc2 number them. The fourth is VCE again.
const (
	vcoRegister = iota
	vccRegister
	vceRegister

	flagRegisterMask = 3
)

// selected is the lane of vt that each selector gives each lane: its own, or one of each two, four or eight.
var selected = func() (lanes [selectorCount][laneCount]uint8) {
	spans := [selectorCount]uint8{1, 1, 2, 2, 4, 4, 4, 4, 8, 8, 8, 8, 8, 8, 8, 8}
	for selector, span := range spans {
		for n := range uint8(laneCount) {
			lanes[selector][n] = n - n%span + uint8(selector)%span
		}
	}
	return lanes
}()

// operands returns vd, vs and vt through its selector. vd may be vs, so read a lane before writing it.
// For speed the copy is unrolled, and masks stand in for bounds checks.
func (m *RSP) operands(i *instruction, room *Vector) (d, s, t *Vector) {
	t = &m.V[i.rt&31]
	if i.element >= firstQuarterSelector {
		n := &selected[i.element%selectorCount]
		room[0], room[1], room[2], room[3] = t[n[0]&7], t[n[1]&7], t[n[2]&7], t[n[3]&7]
		room[4], room[5], room[6], room[7] = t[n[4]&7], t[n[5]&7], t[n[6]&7], t[n[7]&7]
		t = room
	}
	return &m.V[i.sa&31], &m.V[i.rd&31], t
}

func signed(lane uint16) int32 { return int32(int16(lane)) }
func clamp(value int32) uint16 { return uint16(min(max(value, math.MinInt16), math.MaxInt16)) }

func vadd(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	carries := m.VCO
	for n := range d {
		sum := signed(s[n]) + signed(t[n]) + int32(carries&1)
		m.AccLow[n] = uint16(sum)
		d[n] = clamp(sum)
		carries >>= 1
	}
	m.VCO = 0
}

func vsub(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	borrows := m.VCO
	for n := range d {
		difference := signed(s[n]) - signed(t[n]) - int32(borrows&1)
		m.AccLow[n] = uint16(difference)
		d[n] = clamp(difference)
		borrows >>= 1
	}
	m.VCO = 0
}

func vabs(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	for n := range d {
		sign := min(max(signed(s[n]), -1), 1)
		value := sign * signed(t[n])
		m.AccLow[n] = uint16(value)
		d[n] = clamp(value)
	}
}

// flags puts a lane's low and high flag in their places.
func flags(lane int, low, high bool) uint16 { return uint16(bit(low)|bit(high)<<laneCount) << lane }

func vaddc(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	m.VCO = 0
	for n := range d {
		m.AccLow[n] = s[n] + t[n]
		m.VCO |= flags(n, m.AccLow[n] < s[n], false)
	}
	*d = m.AccLow
}

func vsubc(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	m.VCO = 0
	for n := range d {
		m.AccLow[n] = s[n] - t[n]
		m.VCO |= flags(n, s[n] < t[n], s[n] != t[n])
	}
	*d = m.AccLow
}

func vsar(m *RSP, i *instruction) {
	switch i.element {
	case accHighElement:
		m.V[i.sa] = m.AccHigh
	case accMidElement:
		m.V[i.sa] = m.AccMid
	case accLowElement:
		m.V[i.sa] = m.AccLow
	default:
		m.V[i.sa] = Vector{}
	}
}

func logical(combine func(s, t uint16) uint16) operation {
	return func(m *RSP, i *instruction) {
		d, s, t := m.operands(i, new(Vector))
		for n := range d {
			m.AccLow[n] = combine(s[n], t[n])
		}
		*d = m.AccLow
	}
}

func reservedVector(m *RSP, i *instruction) {
	d, s, t := m.operands(i, new(Vector))
	for n := range d {
		m.AccLow[n] = s[n] + t[n]
		d[n] = 0
	}
}

func mfc2(m *RSP, i *instruction) {
	v, e := &m.V[i.rd], uint32(i.element)
	m.R[i.rt] = uint32(int8(v.byte(e)))<<8 | uint32(v.byte(e+1))
}

func mtc2(m *RSP, i *instruction) {
	v, e := &m.V[i.rd], uint32(i.element)
	v.setByte(e, byte(m.R[i.rt]>>8))
	if e+1 < vectorBytes {
		v.setByte(e+1, byte(m.R[i.rt]))
	}
}

func cfc2(m *RSP, i *instruction) {
	switch i.rd & flagRegisterMask {
	case vcoRegister:
		m.R[i.rt] = uint32(int16(m.VCO))
	case vccRegister:
		m.R[i.rt] = uint32(int16(m.VCC))
	default:
		m.R[i.rt] = uint32(m.VCE)
	}
}

func ctc2(m *RSP, i *instruction) {
	switch i.rd & flagRegisterMask {
	case vcoRegister:
		m.VCO = uint16(m.R[i.rt])
	case vccRegister:
		m.VCC = uint16(m.R[i.rt])
	default:
		m.VCE = uint8(m.R[i.rt])
	}
}
