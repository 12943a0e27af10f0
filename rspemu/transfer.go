package rspemu

import "encoding/binary"

// Vector loads and stores. A load stops at the register's end; a store wraps round it.

func init() {
	define(map[string]operation{
		"lbv": loadRun, "lsv": loadRun, "llv": loadRun, "ldv": ldv, "lqv": lqv, "lrv": lrv,
		"lpv": loadPacked(1, signedPacking), "luv": loadPacked(1, unsignedPacking),
		"lhv": loadPacked(2, unsignedPacking), "lfv": lfv, "lwv": nothing, "ltv": ltv,

		"sbv": storeRun, "ssv": storeRun, "slv": storeRun, "sdv": sdv, "sqv": sqv, "srv": srv,
		"spv": storePacked(signedPacking, unsignedPacking), "suv": storePacked(unsignedPacking, signedPacking),
		"shv": shv, "sfv": sfv, "swv": swv, "stv": stv,
	})
}

// How far up its lane a packed byte lies.
const (
	signedPacking   = 8
	unsignedPacking = 7
)

// byteShift is how far up its lane byte n of a register lies: the even byte is the high one.
func byteShift(n uint32) uint32 { return 8 - n%2*8 }

func (v *Vector) byte(n uint32) byte { return byte(v[n/2%laneCount] >> byteShift(n)) }

func (v *Vector) setByte(n uint32, value byte) {
	lane := &v[n/2%laneCount]
	shift := byteShift(n)
	*lane = *lane&^(0xff<<shift) | uint16(value)<<shift
}

func (m *RSP) transferring(i *instruction) (v *Vector, address, element uint32) {
	return &m.V[i.rt&31], m.address(i), uint32(i.element)
}

func (m *RSP) loadBytes(v *Vector, address, first, count uint32) {
	for n := first; n < min(first+count, vectorBytes); n++ {
		v.setByte(n, *m.at(address + n - first))
	}
}

func (m *RSP) storeBytes(v *Vector, address, first, count uint32) {
	for n := range count {
		*m.at(address + n) = v.byte(first + n)
	}
}

func loadRun(m *RSP, i *instruction) {
	v, a, e := m.transferring(i)
	m.loadBytes(v, a, e, uint32(i.spec.Scale))
}

func storeRun(m *RSP, i *instruction) {
	v, a, e := m.transferring(i)
	m.storeBytes(v, a, e, uint32(i.spec.Scale))
}

// Doublewords and quadwords are most of any microcode's traffic, so their usual case moves whole lanes.

func (v *Vector) loadHalf(half uint32, from []byte) {
	data := binary.BigEndian.Uint64(from)
	n := half & 1 * 4
	v[n], v[n+1], v[n+2], v[n+3] = uint16(data>>48), uint16(data>>32), uint16(data>>16), uint16(data)
}

func (v *Vector) storeHalf(half uint32, to []byte) {
	n := half & 1 * 4
	binary.BigEndian.PutUint64(to, uint64(v[n])<<48|uint64(v[n+1])<<32|uint64(v[n+2])<<16|uint64(v[n+3]))
}

func ldv(m *RSP, i *instruction) {
	v, a, e := m.transferring(i)
	if e%8 == 0 && a <= MemorySize-8 {
		v.loadHalf(e/8, m.DMEM[a:a+8])
	} else {
		m.loadBytes(v, a, e, 8)
	}
}

func sdv(m *RSP, i *instruction) {
	v, a, e := m.transferring(i)
	if e%8 == 0 && a <= MemorySize-8 {
		v.storeHalf(e/8, m.DMEM[a:a+8])
	} else {
		m.storeBytes(v, a, e, 8)
	}
}

func quadwordStart(address uint32) uint32 { return address &^ (vectorBytes - 1) }
func toQuadwordEnd(address uint32) uint32 { return vectorBytes - address%vectorBytes }

func lqv(m *RSP, i *instruction) {
	v, a, e := m.transferring(i)
	if e == 0 && a%vectorBytes == 0 {
		v.loadHalf(0, m.DMEM[a:])
		v.loadHalf(1, m.DMEM[a+8:])
	} else {
		m.loadBytes(v, a, e, toQuadwordEnd(a))
	}
}

func sqv(m *RSP, i *instruction) {
	v, a, e := m.transferring(i)
	if e == 0 && a%vectorBytes == 0 {
		v.storeHalf(0, m.DMEM[a:])
		v.storeHalf(1, m.DMEM[a+8:])
	} else {
		m.storeBytes(v, a, e, toQuadwordEnd(a))
	}
}

func lrv(m *RSP, i *instruction) {
	v, a, e := m.transferring(i)
	m.loadBytes(v, quadwordStart(a), toQuadwordEnd(a)+e, vectorBytes)
}

func srv(m *RSP, i *instruction) {
	v, a, e := m.transferring(i)
	m.storeBytes(v, quadwordStart(a), toQuadwordEnd(a)+e, a%vectorBytes)
}

// window is the byte at offset from address, wrapping within the sixteen that start at its doubleword.
func (m *RSP) window(address, offset uint32) *byte {
	doubleword := address &^ 7
	return m.at(doubleword + (address%8+offset)%vectorBytes)
}

func loadPacked(stride, shift uint32) operation {
	return func(m *RSP, i *instruction) {
		v, a, e := m.transferring(i)
		for n := range uint32(laneCount) {
			v[n] = uint16(*m.window(a, n*stride-e)) << shift
		}
	}
}

// storePacked changes to the other packing for lanes that it reaches by wrapping round the register.
func storePacked(packing, wrappedPacking uint32) operation {
	shifts := [2]uint32{packing, wrappedPacking}
	return func(m *RSP, i *instruction) {
		v, a, e := m.transferring(i)
		for n := range uint32(laneCount) {
			lane := e + n
			*m.at(a + n) = byte(v[lane%laneCount] >> shifts[lane/laneCount%2])
		}
	}
}

func lfv(m *RSP, i *instruction) {
	v, a, e := m.transferring(i)
	var fourths Vector
	for n := range uint32(laneCount) {
		offset := 4*n + n/4*8 // every fourth byte; the last four lanes start a doubleword on
		fourths[n] = uint16(*m.window(a, offset-e)) << unsignedPacking
	}
	for n := e; n < min(e+8, vectorBytes); n++ {
		v.setByte(n, fourths.byte(n))
	}
}

func shv(m *RSP, i *instruction) {
	v, a, e := m.transferring(i)
	for n := uint32(0); n < vectorBytes; n += 2 {
		*m.window(a, n) = v.byte(e+n)<<1 | v.byte(e+n+1)>>7
	}
}

// firstFourth is the lane that sfv starts at. With any other element it stores zeros.
var firstFourth = map[uint32]uint32{0: 0, 1: 6, 4: 1, 5: 7, 8: 4, 11: 3, 12: 5, 15: 0}

func sfv(m *RSP, i *instruction) {
	v, a, e := m.transferring(i)
	first, works := firstFourth[e]
	for n := range uint32(4) {
		lane := first&4 | (first+n)%4 // it wraps within its half of the register
		*m.window(a, 4*n) = byte(choose(works, v[lane]>>unsignedPacking, 0))
	}
}

func swv(m *RSP, i *instruction) {
	v, a, e := m.transferring(i)
	for n := range uint32(vectorBytes) {
		*m.window(a, n) = v.byte(e + n)
	}
}

// ltv and stv move a diagonal of a group of eight registers.

func (m *RSP) diagonal(i *instruction, n uint32) *Vector {
	group := uint32(i.rt &^ 7)
	member := (uint32(i.element)/2 + n/2) % 8
	return &m.V[group+member]
}

func ltv(m *RSP, i *instruction) {
	_, a, e := m.transferring(i)
	for n := range uint32(vectorBytes) {
		m.diagonal(i, n).setByte(n, *m.window(a&^7, e+a&8+n))
	}
}

func stv(m *RSP, i *instruction) {
	for n := range uint32(vectorBytes) {
		*m.window(m.address(i), n) = m.diagonal(i, n).byte(n)
	}
}
