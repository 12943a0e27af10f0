package n64

import (
	"bytes"
	"math/rand/v2"

	"tesslab/rspemu"
)

// The DMA engine's registers in coprocessor 0.
const (
	dmaNear = iota
	dmaFar
	dmaRead
	dmaWrite
	spStatus
	dmaFull
	dmaBusy
)

// slowDMA stands in for the emulator's engine. A transfer takes any time at all: it spoils its DMEM
// at the start if it is a read, and copies only at the end.
type slowDMA struct {
	chip      *rspemu.RSP
	random    *rand.Rand
	near, far uint32
	queue     []slowTransfer // the running one, then the waiting one
	ticksLeft int
	overrun   bool // a register was written while a transfer was waiting
}

type slowTransfer struct {
	near, far []byte
	write     bool
}

func (d *slowDMA) tick() {
	if len(d.queue) == 0 {
		return
	}
	running := d.queue[0]
	if d.ticksLeft == 0 {
		longest := 1 << d.random.IntN(12)
		d.ticksLeft = 1 + d.random.IntN(longest)
		if !running.write {
			copy(running.near, bytes.Repeat([]byte{0x55}, len(running.near)))
		}
	}

	d.ticksLeft--
	if d.ticksLeft > 0 {
		return
	}
	d.queue = d.queue[1:]
	if running.write {
		copy(running.far, running.near)
	} else {
		copy(running.near, running.far)
	}
}

func isCOP0(word uint32) bool { return word>>26 == 0x10 }

// execute does an mfc0 or mtc0.
func (d *slowDMA) execute(word uint32) {
	rs, rt, rd := word>>21&31, word>>16&31, word>>11&31
	if isMFC0 := rs == 0; isMFC0 {
		d.chip.R[rt] = d.read(rd)
	} else {
		d.write(rd, d.chip.R[rt])
	}
}

func (d *slowDMA) read(register uint32) uint32 {
	busy := uint32(min(len(d.queue), 1))
	full := uint32(len(d.queue) / 2)
	switch register {
	case spStatus:
		return busy<<2 | full<<3
	case dmaFull:
		return full
	case dmaBusy:
		return busy
	}
	return 0
}

func (d *slowDMA) write(register, value uint32) {
	const nearMask, farMask = 0xff8, 0xfffff8
	if len(d.queue) == 2 {
		d.overrun = true
	}
	switch register {
	case dmaNear:
		d.near = value & nearMask
	case dmaFar:
		d.far = value & farMask
	case dmaRead, dmaWrite:
		size := (value | 7) + 1
		d.queue = append(d.queue, slowTransfer{
			near:  d.chip.DMEM[d.near:][:size],
			far:   d.chip.RDRAM[d.far:][:size],
			write: register == dmaWrite,
		})
	}
}
