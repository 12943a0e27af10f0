package rspemu

import "encoding/binary"

func init() {
	define(map[string]operation{
		"sll": sll, "srl": srl, "sra": sra, "sllv": sllv, "srlv": srlv, "srav": srav,
		"add": addu, "addu": addu, "sub": subu, "subu": subu, // the RSP has no overflow trap
		"and": and, "or": or, "xor": xor, "nor": nor, "slt": slt, "sltu": sltu,
		"addi": addiu, "addiu": addiu, "slti": slti, "sltiu": sltiu, "andi": andi, "ori": ori, "xori": xori, "lui": lui,
		"j": j, "jal": jal, "jr": jr, "jalr": jalr, "beq": beq, "bne": bne, "blez": blez, "bgtz": bgtz,
		"bltz": bltz, "bgez": bgez, "bltzal": bltzal, "bgezal": bgezal,
		"lb": lb, "lbu": lbu, "lh": lh, "lhu": lhu, "lw": lw, "lwu": lw, "sb": sb, "sh": sh, "sw": sw,
		"reserved": nothing, "reserved_special": reservedSpecial,
	})
}

func bit(condition bool) uint32 {
	if condition {
		return 1
	}
	return 0
}

func sll(m *RSP, i *instruction)   { m.R[i.rd] = m.R[i.rt] << i.sa }
func srl(m *RSP, i *instruction)   { m.R[i.rd] = m.R[i.rt] >> i.sa }
func sra(m *RSP, i *instruction)   { m.R[i.rd] = uint32(int32(m.R[i.rt]) >> i.sa) }
func sllv(m *RSP, i *instruction)  { m.R[i.rd] = m.R[i.rt] << (m.R[i.rs] & 31) }
func srlv(m *RSP, i *instruction)  { m.R[i.rd] = m.R[i.rt] >> (m.R[i.rs] & 31) }
func srav(m *RSP, i *instruction)  { m.R[i.rd] = uint32(int32(m.R[i.rt]) >> (m.R[i.rs] & 31)) }
func addu(m *RSP, i *instruction)  { m.R[i.rd] = m.R[i.rs] + m.R[i.rt] }
func subu(m *RSP, i *instruction)  { m.R[i.rd] = m.R[i.rs] - m.R[i.rt] }
func and(m *RSP, i *instruction)   { m.R[i.rd] = m.R[i.rs] & m.R[i.rt] }
func or(m *RSP, i *instruction)    { m.R[i.rd] = m.R[i.rs] | m.R[i.rt] }
func xor(m *RSP, i *instruction)   { m.R[i.rd] = m.R[i.rs] ^ m.R[i.rt] }
func nor(m *RSP, i *instruction)   { m.R[i.rd] = ^(m.R[i.rs] | m.R[i.rt]) }
func slt(m *RSP, i *instruction)   { m.R[i.rd] = bit(int32(m.R[i.rs]) < int32(m.R[i.rt])) }
func sltu(m *RSP, i *instruction)  { m.R[i.rd] = bit(m.R[i.rs] < m.R[i.rt]) }
func addiu(m *RSP, i *instruction) { m.R[i.rt] = m.R[i.rs] + i.immediate }
func slti(m *RSP, i *instruction)  { m.R[i.rt] = bit(int32(m.R[i.rs]) < int32(i.immediate)) }
func sltiu(m *RSP, i *instruction) { m.R[i.rt] = bit(m.R[i.rs] < i.immediate) }
func andi(m *RSP, i *instruction)  { m.R[i.rt] = m.R[i.rs] & (i.immediate & 0xffff) }
func ori(m *RSP, i *instruction)   { m.R[i.rt] = m.R[i.rs] | i.immediate&0xffff }
func xori(m *RSP, i *instruction)  { m.R[i.rt] = m.R[i.rs] ^ i.immediate&0xffff }
func lui(m *RSP, i *instruction)   { m.R[i.rt] = i.immediate << 16 }

func reservedSpecial(m *RSP, i *instruction) { m.R[i.rd] = m.R[i.rs] >> (m.R[i.rs] & 31) }

const returnRegister = 31

// returnAddress is past the delay slot of the call at pc.
func returnAddress(pc uint32) uint32 { return (pc + 2*wordSize) & byteMask }

func (m *RSP) link(register uint8) { m.R[register] = returnAddress(m.PC()) }

func (m *RSP) jump(target uint32) {
	m.flow.slot = takenSlot
	m.flow.target = target & addressMask
}

func (m *RSP) branch(i *instruction, taken bool) {
	m.flow.slot = untakenSlot
	if taken {
		m.jump(m.PC() + wordSize + i.immediate*wordSize)
	}
}

func j(m *RSP, i *instruction)    { m.jump(i.immediate * wordSize) }
func jr(m *RSP, i *instruction)   { m.jump(m.R[i.rs]) }
func beq(m *RSP, i *instruction)  { m.branch(i, m.R[i.rs] == m.R[i.rt]) }
func bne(m *RSP, i *instruction)  { m.branch(i, m.R[i.rs] != m.R[i.rt]) }
func blez(m *RSP, i *instruction) { m.branch(i, int32(m.R[i.rs]) <= 0) }
func bgtz(m *RSP, i *instruction) { m.branch(i, int32(m.R[i.rs]) > 0) }
func bltz(m *RSP, i *instruction) { m.branch(i, int32(m.R[i.rs]) < 0) }
func bgez(m *RSP, i *instruction) { m.branch(i, int32(m.R[i.rs]) >= 0) }

func jal(m *RSP, i *instruction) {
	j(m, i)
	m.link(returnRegister)
}

func jalr(m *RSP, i *instruction) {
	jr(m, i)
	m.link(i.rd)
}

func bltzal(m *RSP, i *instruction) {
	bltz(m, i)
	m.link(returnRegister)
}

func bgezal(m *RSP, i *instruction) {
	bgez(m, i)
	m.link(returnRegister)
}

// Accesses need no alignment, and wrap at the end of DMEM.

func (m *RSP) address(i *instruction) uint32 { return (m.R[i.rs&31] + i.immediate) & byteMask }
func (m *RSP) at(address uint32) *byte       { return &m.DMEM[address&byteMask] }
func (m *RSP) half(a uint32) uint16          { return uint16(*m.at(a))<<8 | uint16(*m.at(a + 1)) }

func (m *RSP) setHalf(a, value uint32) {
	*m.at(a) = byte(value >> 8)
	*m.at(a + 1) = byte(value)
}

func lb(m *RSP, i *instruction)  { m.R[i.rt] = uint32(int8(*m.at(m.address(i)))) }
func lbu(m *RSP, i *instruction) { m.R[i.rt] = uint32(*m.at(m.address(i))) }
func lh(m *RSP, i *instruction)  { m.R[i.rt] = uint32(int16(m.half(m.address(i)))) }
func lhu(m *RSP, i *instruction) { m.R[i.rt] = uint32(m.half(m.address(i))) }
func sb(m *RSP, i *instruction)  { *m.at(m.address(i)) = byte(m.R[i.rt]) }
func sh(m *RSP, i *instruction)  { m.setHalf(m.address(i), m.R[i.rt]) }

func lw(m *RSP, i *instruction) {
	if a := m.address(i); a <= MemorySize-wordSize {
		m.R[i.rt] = binary.BigEndian.Uint32(m.DMEM[a:])
	} else {
		m.R[i.rt] = uint32(m.half(a))<<16 | uint32(m.half(a+2))
	}
}

func sw(m *RSP, i *instruction) {
	m.setHalf(m.address(i), m.R[i.rt]>>16)
	m.setHalf(m.address(i)+2, m.R[i.rt])
}
