//go:build unix || windows

package rspemu

// productKind is how a multiply reads its operands: as signed fractions, or as the unsigned low or signed high halves
// of 32-bit numbers.
type productKind uint8

const (
	ofFractions productKind = iota
	ofLowByLow
	ofHighByLow
	ofLowByHigh
	ofHighByHigh
)

// multiplication describes one of the vector multiply instructions.
type multiplication struct {
	kind        productKind
	accumulates bool
	unsigned    bool // the result is clamped as unsigned
}

var multiplications = map[string]multiplication{
	"vmulf": {kind: ofFractions},
	"vmulu": {kind: ofFractions, unsigned: true},
	"vmudl": {kind: ofLowByLow},
	"vmudm": {kind: ofHighByLow},
	"vmudn": {kind: ofLowByHigh},
	"vmudh": {kind: ofHighByHigh},
	"vmacf": {kind: ofFractions, accumulates: true},
	"vmacu": {kind: ofFractions, accumulates: true, unsigned: true},
	"vmadl": {kind: ofLowByLow, accumulates: true},
	"vmadm": {kind: ofHighByLow, accumulates: true},
	"vmadn": {kind: ofLowByHigh, accumulates: true},
	"vmadh": {kind: ofHighByHigh, accumulates: true},
}

// widen loads a register's selected lanes as 32 bits each.
func (t *blockEmitter) widen(extension int, d, v, element byte) {
	from := t.read(v)
	if element >= firstQuarterSelector {
		t.selectLanes(d, v, element)
		from = register(d)
	}
	t.avx(long|extension, d, 0, from)
}

// product makes the 32 bits of s times t.
func (t *blockEmitter) product(in *instruction, kind productKind) {
	extendS, extendT := pmovzxwd, pmovzxwd
	switch kind {
	case ofFractions, ofHighByHigh:
		t.signedProduct(in)
		return
	case ofHighByLow:
		extendS = pmovsxwd
	case ofLowByHigh:
		extendT = pmovsxwd
	}
	t.widen(extendS, vs, in.rd, 0)
	t.widen(extendT, vt, in.rt, in.element)
	t.lanes(long|pmulld, product, vs, vt)
}

// signedProduct leaves the top half of s 0, so that of t does not matter.
func (t *blockEmitter) signedProduct(in *instruction) {
	t.widen(pmovzxwd, vs, in.rd, 0)
	if in.element >= firstLaneSelector && t.read(in.rt).memory {
		t.avx(long|pbroadcastw, vt, 0, broadcastLaneAt(in.rt, in.element))
	} else {
		t.widen(pmovzxwd, vt, in.rt, in.element)
	}
	t.lanes(long|pmaddwd, product, vs, vt)
}

// multiply makes a multiply's new accumulator, if anything will read it.
func (t *blockEmitter) multiply(in *instruction, resultWanted bool) {
	if !resultWanted && !t.live.lower && !t.live.upper {
		return
	}
	m := multiplications[in.spec.Name]
	t.product(in, m.kind)
	t.pendingCarry = m.accumulates

	if m.accumulates {
		t.upperPart(vs, m.kind)
		t.lowerPart(vt, m.kind)
		t.lanes(long|paddd, accUpper, accUpper, vs)
		t.lanes(long|paddd, accLower, accLower, vt)
		return
	}

	if m.kind == ofFractions {
		t.avx(long|paddd, product, product, constantAt(halfUnit))
	}
	t.upperPart(accUpper, m.kind)
	if t.live.lower || m.kind.resultIsLow() {
		t.lowerPart(accLower, m.kind)
	} else {
		t.zero(accLower)
	}
}

func (k productKind) resultIsLow() bool { return k == ofLowByLow || k == ofLowByHigh }

// upperPart makes what the product gives to the accumulator's upper 32 bits.
func (t *blockEmitter) upperPart(d byte, kind productKind) {
	switch kind {
	case ofLowByLow:
		t.zero(d)
	case ofHighByHigh:
		t.lanes(long|vectorLoad, d, 0, product)
	case ofHighByLow, ofLowByHigh:
		t.shiftLanes(shiftDoubles, laneSigned, d, product, 16)
	case ofFractions: // doubled, so by one bit less
		t.shiftLanes(shiftDoubles, laneSigned, d, product, 15)
	}
}

// lowerPart makes what the product gives to the accumulator's low 16 bits.
func (t *blockEmitter) lowerPart(d byte, kind productKind) {
	switch kind {
	case ofLowByLow:
		t.shiftLanes(shiftDoubles, laneRight, d, product, 16)
	case ofHighByHigh:
		t.zero(d)
	case ofHighByLow, ofLowByHigh:
		t.avx(long|pand, d, product, constantAt(lowHalves))
	case ofFractions:
		t.lanes(long|paddd, d, product, product)
		t.avx(long|pand, d, d, constantAt(lowHalves))
	}
}

// vmudm is the commonest way to scale, and its result is quicker to make in 16 bits.
func (t *blockEmitter) vmudm(in *instruction) {
	t.multiply(in, false)
	t.operands(in)
	t.lanes(pmulhw, vd, vs, vt)

	// pmulhw takes vt as signed, so where its top bit is set the result is short by vs.
	t.negativeLanes(mask, vt)
	t.lanes(pand, mask, mask, vs)
	t.lanes(paddw, vd, vd, mask)
}

// settleCarry moves what a run of additions left above accLower's 16 bits. It keeps the host's flags.
func (t *blockEmitter) settleCarry() {
	if t.pendingCarry {
		t.shiftLanes(shiftDoubles, laneRight, scratch, accLower, 16)
		t.lanes(long|paddd, accUpper, accUpper, scratch)
		t.avx(long|pand, accLower, accLower, constantAt(lowHalves))
	}
	t.pendingCarry = false
}

// narrow packs lanes of 32 bits into vd.
func (t *blockEmitter) narrow(pack int, from byte) {
	const upperHalf = 1
	t.lanes(long|extracti128, from, 0, scratch)
	t.emit(upperHalf)
	t.lanes(pack, vd, from, scratch)
}

// readAccumulator makes a multiply's result.
func (t *blockEmitter) readAccumulator(m multiplication) {
	t.settleCarry()
	switch {
	case m.unsigned:
		t.avx(long|pcmpgtd, mask, accUpper, constantAt(highestShort))
		t.avx(long|pmaxsd, vd, accUpper, constantAt(zeros))
		t.lanes(long|por, vd, vd, mask)
		t.narrow(packssdw, vd)
	case !m.kind.resultIsLow():
		t.narrow(packssdw, accUpper)
	case !m.accumulates: // one product cannot overflow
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

func (t *blockEmitter) vsar(element byte) {
	t.settleCarry()
	switch element {
	case accHighElement:
		t.shiftLanes(shiftDoubles, laneRight, vd, accUpper, 16)
	case accMidElement:
		t.avx(long|pand, vd, accUpper, constantAt(lowHalves))
	case accLowElement:
		t.lanes(long|vectorLoad, vd, 0, accLower)
	default:
		t.zero(vd)
	}
	t.narrow(packusdw, vd)
}
