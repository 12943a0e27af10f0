package rspemu

import "tesslab/rspemu/internal/isa"

// unpairedReason is why an instruction cannot dual-issue with the next.
type unpairedReason uint8

const (
	paired unpairedReason = iota
	bothScalar
	bothVector
	isBranch
	isDelaySlot
	isOddTarget
	sharesRegister
	sharesFlags
	falseRegister
)

func (l unpairedReason) String() string {
	return [...]string{
		paired:         "",
		bothScalar:     "next is scalar too",
		bothVector:     "next is vector too",
		isBranch:       "branch",
		isDelaySlot:    "delay slot",
		isOddTarget:    "branch target not on 8 bytes",
		sharesRegister: "next uses its register",
		sharesFlags:    "next uses its flags",
		falseRegister:  "next has a field that looks like its register",
	}[l]
}

func (f *flow) whyAlone(first *instruction) unpairedReason {
	switch {
	case f.slot != noSlot:
		return isDelaySlot
	case f.landedOdd && first.alone == paired:
		return isOddTarget
	}
	return first.alone
}

// pairing applies the dual-issue rules that depend only on the two instructions. whyAlone adds those that depend on
// control flow.
func pairing(first, second *instruction) unpairedReason {
	written := first.uses.holds & vectorRegisters
	switch {
	case first.is(isa.Branches):
		return isBranch
	case first.is(isa.Vector) && second.is(isa.Vector):
		return bothVector
	case !first.is(isa.Vector) && !second.is(isa.Vector):
		return bothScalar
	case written&(second.uses.needs|second.uses.holds) != 0:
		return sharesRegister
	case first.flagRegisters(isa.WritesFlags)&second.flagRegisters(isa.ReadsFlags|isa.WritesFlags) != 0:
		return sharesFlags
	case second.is(isa.FalseVS) && written.has(second.rd):
		return falseRegister
	case second.spec.Name == "vnop" && first.is(isa.WritesVS|isa.WholeGroup) && written.has(second.sa):
		return falseRegister
	}
	return paired
}

// flagRegisters returns those that an operation uses, or that a move with one of the traits names.
func (in *instruction) flagRegisters(moves isa.Trait) resources {
	return in.touches(isa.UsesVCO, vcoRegister) |
		in.touches(isa.UsesVCC, vccRegister) |
		in.touches(isa.UsesVCE, vceRegister) |
		in.touches(moves, in.rd&flagRegisterMask)
}
