//go:build unix || windows

package rspemu

import "strings"

// A multiply's mnemonic says whether it accumulates, and by its last letter what it multiplies.
var multiplies = map[string]bool{
	"vmulf": true, "vmulu": true, "vmudl": true, "vmudm": true, "vmudn": true, "vmudh": true,
	"vmacf": true, "vmacu": true, "vmadl": true, "vmadm": true, "vmadn": true, "vmadh": true,
}

func accumulates(name string) bool { return strings.HasPrefix(name, "vma") }

// widen loads a register's selected lanes as 32 bits each.
func (t *body) widen(extension int, d, v, element byte) {
	from := t.read(v)
	if element >= 2 {
		t.selectLanes(d, v, element)
		from = register(d)
	}
	t.avx(long|extension, d, 0, from)
}

// product makes the 32 bits of s times t.
func (t *body) product(in *instruction, kind byte) {
	s, other := pmovzxwd, pmovzxwd
	switch kind {
	case 'f', 'u', 'h': // the top half of s is 0, so that of t does not matter
		if t.widen(s, vs, in.rd, 0); in.element >= 8 && t.read(in.rt).memory {
			t.avx(long|pbroadcastw, vt, 0, vectorAt(in.rt).plus(2*int(in.element-8)))
		} else {
			t.widen(other, vt, in.rt, in.element)
		}
		t.lanes(long|pmaddwd, product, vs, vt)
		return
	case 'm':
		s = pmovsxwd
	case 'n':
		other = pmovsxwd
	}
	t.widen(s, vs, in.rd, 0)
	t.widen(other, vt, in.rt, in.element)
	t.lanes(long|pmulld, product, vs, vt)
}

func (t *body) multiply(in *instruction, resultWanted bool) {
	name := in.spec.Name
	kind, adds := name[4], accumulates(name)
	if !resultWanted && !t.live.lower && !t.live.upper {
		return
	}
	t.product(in, kind)
	upper, lower := byte(accUpper), byte(accLower)
	if adds {
		upper, lower = vs, vt
	} else if kind == 'f' || kind == 'u' {
		t.avx(long|paddd, product, product, constantAt(halfUnit))
	}

	switch kind {
	case 'l':
		t.lanes(pxor, upper, upper, upper)
	case 'h':
		t.lanes(long|vectorLoad, upper, 0, product)
	case 'm', 'n':
		t.shiftLanes(shiftDoubles, laneSigned, upper, product, 16)
	default:
		t.shiftLanes(shiftDoubles, laneSigned, upper, product, 15)
	}
	switch {
	case kind == 'l':
		t.shiftLanes(shiftDoubles, laneRight, lower, product, 16)
	case kind == 'h' || kind != 'n' && !adds && !t.live.lower:
		t.lanes(pxor, lower, lower, lower)
	case kind == 'm' || kind == 'n':
		t.avx(long|pand, lower, product, constantAt(lowHalves))
	default:
		t.lanes(long|paddd, lower, product, product)
		t.avx(long|pand, lower, lower, constantAt(lowHalves))
	}
	if t.pendingCarry = adds; adds {
		t.lanes(long|paddd, accUpper, accUpper, upper)
		t.lanes(long|paddd, accLower, accLower, lower)
	}
}

// settleCarry moves what a run of additions left above accLower's 16 bits. It keeps the host's flags.
func (t *body) settleCarry() {
	if t.pendingCarry {
		t.shiftLanes(shiftDoubles, laneRight, scratch, accLower, 16)
		t.lanes(long|paddd, accUpper, accUpper, scratch)
		t.avx(long|pand, accLower, accLower, constantAt(lowHalves))
	}
	t.pendingCarry = false
}

// narrow packs lanes of 32 bits into vd.
func (t *body) narrow(pack int, from byte) {
	t.lanes(long|extracti128, from, 0, scratch)
	t.emit(1)
	t.lanes(pack, vd, from, scratch)
}

// readAccumulator makes a multiply's result.
func (t *body) readAccumulator(name string) {
	t.settleCarry()
	switch kind := name[4]; {
	case kind == 'u':
		t.avx(long|pcmpgtd, mask, accUpper, constantAt(highestShort))
		t.avx(long|pmaxsd, vd, accUpper, constantAt(zeros))
		t.lanes(long|por, vd, vd, mask)
		t.narrow(packssdw, vd)
	case kind != 'l' && kind != 'n':
		t.narrow(packssdw, accUpper)
	case !accumulates(name): // one product cannot overflow
		t.narrow(packusdw, accLower)
	default:
		t.avx(long|pcmpgtd, mask, accUpper, constantAt(highestShort))
		t.lanes(long|por, vd, accLower, mask)
		t.avx(long|pcmpgtd, mask, accUpper, constantAt(belowShorts))
		t.lanes(long|pand, vd, vd, mask)
		t.avx(long|pand, vd, vd, constantAt(lowHalves))
		t.narrow(packusdw, vd)
	}
}

func (t *body) vsar(element byte) {
	switch t.settleCarry(); element {
	case 8:
		t.shiftLanes(shiftDoubles, laneRight, vd, accUpper, 16)
	case 9:
		t.avx(long|pand, vd, accUpper, constantAt(lowHalves))
	case 10:
		t.lanes(long|vectorLoad, vd, 0, accLower)
	default:
		t.lanes(pxor, vd, vd, vd)
	}
	t.narrow(packusdw, vd)
}
