// Package rspemu emulates the Nintendo 64's Reality Signal Processor, and counts its cycles by
// a model of dual issue and stalls that has not been checked on a console.
//
// The package has two halves, which give the same results and the same cycles.
//
// # The plain path
//
// An interpreter that runs anywhere. It is the reference, so read it first.
//
//	rsp.go       the chip, and the loop that runs it
//	group.go     stepping, with the cause of each cycle
//	decode.go    IMEM's words, decoded once
//	pipeline.go  stalls and delay slots
//	pairing.go   which two instructions issue together
//	scalar.go    the scalar unit
//	control.go   COP0: status, semaphore and BREAK
//	dma.go       the DMA engine
//	dma_model.go its speeds on a console, at which data lands word by word
//	hazard.go    uses of memory that a transfer still owns
//	rdp_port.go  the RDP's registers
//	vector.go    selectors, sums, logic and COP2 moves
//	multiply.go  products and the accumulator
//	select.go    comparisons and clips
//	divide.go    reciprocals
//	transfer.go  vector loads and stores
//
// # The fast path
//
// A translator from microcode to amd64 with AVX2. It takes its timing from the plain path, and hands
// rare instructions back to it.
//
//	jit_amd64.go              runs translated code, and links its blocks
//	jit_amd64.s               the way in and out of translated code
//	jit_block_amd64.go        plans a block and its timing
//	jit_liveness_amd64.go     which of a block's values are ever read
//	jit_translate_amd64.go    a block's frame: its budget and its exits
//	jit_translate_*_amd64.go  the scalar, vector, multiply and transfer instructions
//	jit_layout_amd64.go       where translated code finds the chip
//	jit_constants_amd64.go    its vector constants
//	jit_encode_amd64.go       x86 machine code
//	jit_executable*.go        executable memory, for each system
//	jit_other.go              hosts that have no translator
//
// The table of instructions is in internal/isa, and the assembler in package asm.
package rspemu
