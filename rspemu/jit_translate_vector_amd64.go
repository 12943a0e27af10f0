//go:build unix || windows

package rspemu

// laneOperations turn vs and vt into vd, and return the register that holds the accumulator's new low part.
var laneOperations = map[string]func(*blockEmitter) byte{
	"vand": logic(pand, false), "vor": logic(por, false), "vxor": logic(pxor, false),
	"vnand": logic(pand, true), "vnor": logic(por, true), "vnxor": logic(pxor, true),
	"vlt": ordering((*blockEmitter).less, false), "vge": ordering((*blockEmitter).less, true),
	"veq": ordering((*blockEmitter).equal, false), "vne": ordering((*blockEmitter).equal, true),
	"vadd": (*blockEmitter).vadd, "vsub": (*blockEmitter).vsub,
	"vaddc": (*blockEmitter).vaddc, "vsubc": (*blockEmitter).vsubc,
	"vabs": (*blockEmitter).vabs, "vmrg": (*blockEmitter).vmrg,
}

func translatableOperation(name string) bool {
	_, isMultiply := multiplications[name]
	return isMultiply || laneOperations[name] != nil || name == "vsar" || name == "vnop"
}

func (t *blockEmitter) operation(in *instruction) {
	wanted := t.live.lanes[in.sa] != 0
	switch name := in.spec.Name; {
	case name == "vnop":
		return
	case name == "vsar":
		t.vsar(in.element)
	case name == "vmudm":
		t.vmudm(in)
	case laneOperations[name] != nil:
		t.operands(in)
		low := laneOperations[name](t)
		if t.live.lower {
			t.settleCarry()
			t.lanes(long|pmovzxwd, accLower, 0, low)
		}
	default:
		t.multiply(in, wanted)
		if wanted {
			t.readAccumulator(multiplications[name])
		}
	}
	if wanted {
		t.write(in.sa)
	}
}

// write stores vd in a vector register, and keeps a copy for a while: reading it back from memory
// would take several times as long as the arithmetic.
func (t *blockEmitter) write(v uint8) {
	t.avx(vectorStore, vd, 0, vectorAt(v))
	t.lanes(vectorLoad, firstCopy+byte(len(t.written)%copyCount), 0, vd)
	t.written = append(t.written, v)
}

func (t *blockEmitter) read(v uint8) x86Operand {
	for i := len(t.written) - 1; i >= max(len(t.written)-copyCount, 0); i-- {
		if t.written[i] == v {
			return register(firstCopy + byte(i%copyCount))
		}
	}
	return vectorAt(v)
}

func (t *blockEmitter) operands(in *instruction) {
	t.selectLanes(vs, in.rd, 0)
	t.selectLanes(vt, in.rt, in.element)
}

func (t *blockEmitter) selectLanes(d, v, element byte) {
	from := t.read(v)
	if element >= firstLaneSelector && from.memory {
		t.avx(pbroadcastw, d, 0, broadcastLaneAt(v, element))
		return
	}
	t.avx(vectorLoad, d, 0, from)
	if element >= firstQuarterSelector {
		t.avx(pshufb, d, d, constantAt(selectorShuffles+int(element)))
	}
}

func (t *blockEmitter) zero(r byte)   { t.lanes(pxor, r, r, r) }
func (t *blockEmitter) invert(r byte) { t.avx(pxor, r, r, constantAt(ones)) }

// negativeLanes makes each lane -1 or 0 by its sign.
func (t *blockEmitter) negativeLanes(d, from byte) { t.shiftLanes(shiftWords, laneSigned, d, from, 15) }

// spread makes each lane -1 or 0 by its bit of a flag register.
func (t *blockEmitter) spread(d byte, flags x86Operand, bits int) {
	t.avx(pbroadcastw, d, 0, flags)
	t.avx(pand, d, d, constantAt(bits))
	t.avx(pcmpeqw, d, d, constantAt(bits))
}

// gather is the reverse of spread.
func (t *blockEmitter) gather(flags x86Operand, low byte, high x86Operand) {
	t.avx(packsswb, scratch, low, high)
	t.lanes(pmovmskb, dx, 0, scratch)
	t.integer(short|opStore, dx, flags)
}

func (t *blockEmitter) clearCarry() {
	if !t.carryClear {
		t.constant(register(dx), 0)
		t.integer(short|opStore, dx, carryField)
	}
	t.carryClear = true
}

func logic(opcode int, inverted bool) func(*blockEmitter) byte {
	return func(t *blockEmitter) byte {
		t.lanes(opcode, vd, vs, vt)
		if inverted {
			t.invert(vd)
		}
		return vd
	}
}

func (t *blockEmitter) vadd() byte { return t.sum(paddw, paddsw) }
func (t *blockEmitter) vsub() byte { return t.sum(psubw, psubsw) }

func (t *blockEmitter) sum(wrapping, saturating int) byte {
	if t.carryClear {
		t.lanes(wrapping, product, vs, vt)
		t.lanes(saturating, vd, vs, vt)
		return product
	}

	t.spread(mask, carryField, lowFlagBits)
	t.clearCarry()
	if wrapping == psubw { // s - t - carry is s + ^t + (1 - carry)
		t.invert(vt)
		t.invert(mask)
	}
	t.lanes(paddw, product, vs, vt)
	t.lanes(psubw, product, product, mask)

	// The carry goes to the smaller operand, which it can saturate only if the sum does too.
	t.lanes(pminsw, scratch, vs, vt)
	t.lanes(pmaxsw, vd, vs, vt)
	t.lanes(psubsw, scratch, scratch, mask)
	t.lanes(paddsw, vd, vd, scratch)
	return product
}

// setCarry sets VCO's low bits where a is below b, unsigned.
func (t *blockEmitter) setCarry(a, b byte, high x86Operand) {
	t.lanes(pmaxuw, mask, a, b)
	t.lanes(pcmpeqw, mask, mask, a)
	t.invert(mask)
	t.gather(carryField, mask, high)
	t.carryClear = false
}

func (t *blockEmitter) vaddc() byte {
	t.lanes(paddw, vd, vs, vt)
	t.setCarry(vd, vs, constantAt(zeros))
	return vd
}

func (t *blockEmitter) vsubc() byte {
	t.lanes(psubw, vd, vs, vt)
	t.lanes(pcmpeqw, product, vs, vt)
	t.invert(product)
	t.setCarry(vs, vt, register(product))
	return vd
}

func (t *blockEmitter) vabs() byte {
	t.avx(pcmpeqw, mask, vs, constantAt(zeros))
	t.lanes(pandn, vd, mask, vt)
	t.negativeLanes(mask, vs)
	t.lanes(pxor, vd, vd, mask)
	t.lanes(psubw, product, vd, mask)
	t.lanes(psubsw, vd, vd, mask)
	return product
}

func (t *blockEmitter) less() {
	t.lanes(pcmpeqw, mask, vs, vt)
	for _, bits := range []int{lowFlagBits, highFlagBits} {
		t.spread(scratch, carryField, bits)
		t.lanes(pand, mask, mask, scratch)
	}
	t.lanes(pcmpgtw, scratch, vt, vs)
	t.lanes(por, mask, mask, scratch)
}

func (t *blockEmitter) equal() {
	t.lanes(pcmpeqw, mask, vs, vt)
	t.spread(scratch, carryField, highFlagBits)
	t.lanes(pandn, mask, scratch, mask)
}

func ordering(test func(*blockEmitter), inverted bool) func(*blockEmitter) byte {
	return func(t *blockEmitter) byte {
		test(t)
		if inverted {
			t.invert(mask)
		}
		t.gather(compareField, mask, constantAt(zeros))
		return t.merge()
	}
}

func (t *blockEmitter) vmrg() byte {
	t.spread(mask, compareField, lowFlagBits)
	return t.merge()
}

func (t *blockEmitter) merge() byte {
	t.lanes(pand, vd, mask, vs)
	t.lanes(pandn, scratch, mask, vt)
	t.lanes(por, vd, vd, scratch)
	t.clearCarry()
	return vd
}
