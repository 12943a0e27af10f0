//go:build unix || windows

package rspemu

// The host's registers for an operation's operands, result and working.
const vs, vt, vd, product, mask, scratch = 0, 1, 2, 3, 4, 5

// laneOperations turn vs and vt into vd, and return the register that holds the accumulator's new low part.
var laneOperations = map[string]func(*body) byte{
	"vand": logic(pand, false), "vor": logic(por, false), "vxor": logic(pxor, false),
	"vnand": logic(pand, true), "vnor": logic(por, true), "vnxor": logic(pxor, true),
	"vlt": ordering((*body).less, false), "vge": ordering((*body).less, true),
	"veq": ordering((*body).equal, false), "vne": ordering((*body).equal, true),
	"vadd": (*body).vadd, "vsub": (*body).vsub, "vaddc": (*body).vaddc, "vsubc": (*body).vsubc,
	"vabs": (*body).vabs, "vmrg": (*body).vmrg,
}

func translatableOperation(name string) bool {
	return multiplies[name] || laneOperations[name] != nil || name == "vsar" || name == "vnop"
}

func (t *body) operation(in *instruction) {
	wanted := t.live.lanes[in.sa] != 0
	switch name := in.spec.Name; {
	case name == "vnop":
		return
	case name == "vsar":
		t.vsar(in.element)
	case name == "vmudm": // the commonest way to scale, and quicker in 16 bits
		t.multiply(in, false)
		t.operands(in)
		t.lanes(pmulhw, vd, vs, vt)
		t.shiftLanes(shiftWords, laneSigned, mask, vt, 15)
		t.lanes(pand, mask, mask, vs)
		t.lanes(paddw, vd, vd, mask)
	case multiplies[name]:
		if t.multiply(in, wanted); wanted {
			t.readAccumulator(name)
		}
	default:
		t.operands(in)
		if low := laneOperations[name](t); t.live.lower {
			t.settleCarry()
			t.lanes(long|pmovzxwd, accLower, 0, low)
		}
	}
	if wanted {
		t.write(in.sa)
	}
}

// write stores vd in a vector register, and keeps a copy for a while: reading it back from memory
// would take several times as long as the arithmetic.
func (t *body) write(v uint8) {
	t.avx(vectorStore, vd, 0, vectorAt(v))
	t.lanes(vectorLoad, firstCopy+byte(len(t.written)%copyCount), 0, vd)
	t.written = append(t.written, v)
}

func (t *body) read(v uint8) place {
	for i := len(t.written) - 1; i >= max(len(t.written)-copyCount, 0); i-- {
		if t.written[i] == v {
			return register(firstCopy + byte(i%copyCount))
		}
	}
	return vectorAt(v)
}

func (t *body) operands(in *instruction) {
	t.selectLanes(vs, in.rd, 0)
	t.selectLanes(vt, in.rt, in.element)
}

func (t *body) selectLanes(d, v, element byte) {
	if from := t.read(v); element >= 8 && from.memory {
		t.avx(pbroadcastw, d, 0, from.plus(2*int(element-8)))
	} else if t.avx(vectorLoad, d, 0, from); element >= 2 {
		t.avx(pshufb, d, d, constantAt(selectorShuffles+int(element)))
	}
}

func (t *body) invert(r byte) { t.avx(pxor, r, r, constantAt(ones)) }

// spread makes each lane -1 or 0 by its bit of a flag register.
func (t *body) spread(d byte, flags place, bits int) {
	t.avx(pbroadcastw, d, 0, flags)
	t.avx(pand, d, d, constantAt(bits))
	t.avx(pcmpeqw, d, d, constantAt(bits))
}

// gather is the reverse of spread.
func (t *body) gather(flags place, low byte, high place) {
	t.avx(packsswb, scratch, low, high)
	t.lanes(pmovmskb, dx, 0, scratch)
	t.integer(short|opStore, dx, flags)
}

func (t *body) clearCarry() {
	if !t.carryClear {
		t.constant(register(dx), 0)
		t.integer(short|opStore, dx, carryField)
	}
	t.carryClear = true
}

func logic(opcode int, inverted bool) func(*body) byte {
	return func(t *body) byte {
		if t.lanes(opcode, vd, vs, vt); inverted {
			t.invert(vd)
		}
		return vd
	}
}

func (t *body) vadd() byte { return t.sum(paddw, paddsw) }
func (t *body) vsub() byte { return t.sum(psubw, psubsw) }

func (t *body) sum(wrapping, saturating int) byte {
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
func (t *body) setCarry(a, b byte, high place) {
	t.lanes(pmaxuw, mask, a, b)
	t.lanes(pcmpeqw, mask, mask, a)
	t.invert(mask)
	t.gather(carryField, mask, high)
	t.carryClear = false
}

func (t *body) vaddc() byte {
	t.lanes(paddw, vd, vs, vt)
	t.setCarry(vd, vs, constantAt(zeros))
	return vd
}

func (t *body) vsubc() byte {
	t.lanes(psubw, vd, vs, vt)
	t.lanes(pcmpeqw, product, vs, vt)
	t.invert(product)
	t.setCarry(vs, vt, register(product))
	return vd
}

func (t *body) vabs() byte {
	t.avx(pcmpeqw, mask, vs, constantAt(zeros))
	t.lanes(pandn, vd, mask, vt)
	t.shiftLanes(shiftWords, laneSigned, mask, vs, 15)
	t.lanes(pxor, vd, vd, mask)
	t.lanes(psubw, product, vd, mask)
	t.lanes(psubsw, vd, vd, mask)
	return product
}

func (t *body) less() {
	t.lanes(pcmpeqw, mask, vs, vt)
	for _, bits := range []int{lowFlagBits, highFlagBits} {
		t.spread(scratch, carryField, bits)
		t.lanes(pand, mask, mask, scratch)
	}
	t.lanes(pcmpgtw, scratch, vt, vs)
	t.lanes(por, mask, mask, scratch)
}

func (t *body) equal() {
	t.lanes(pcmpeqw, mask, vs, vt)
	t.spread(scratch, carryField, highFlagBits)
	t.lanes(pandn, mask, scratch, mask)
}

func ordering(test func(*body), inverted bool) func(*body) byte {
	return func(t *body) byte {
		if test(t); inverted {
			t.invert(mask)
		}
		t.gather(compareField, mask, constantAt(zeros))
		return t.merge()
	}
}

func (t *body) vmrg() byte {
	t.spread(mask, compareField, lowFlagBits)
	return t.merge()
}

func (t *body) merge() byte {
	t.lanes(pand, vd, mask, vs)
	t.lanes(pandn, scratch, mask, vt)
	t.lanes(por, vd, vd, scratch)
	t.clearCarry()
	return vd
}
