package rspemu

import (
	"fmt"
	"math/bits"
)

// This file is the chip's timing. It never changes a result.

// resources is a set of things that one instruction can make another wait for, a bit each.
type resources uint64

const (
	firstScalar = 32 // the bits below are the vector registers'

	vectorRegisters resources = 1<<firstScalar - 1
	memoryPort      resources = 1 << firstScalar // in the place of r0, which nothing waits for
	scalarRegisters           = ^(vectorRegisters | memoryPort)
)

func (r resources) has(vectorRegister uint8) bool { return r>>vectorRegister&1 != 0 }

// usage is what an instruction or a group must wait for, and what it makes later ones wait for.
type usage struct{ needs, holds resources }

// pipeline is the resources held by the groups of the last three cycles, from which stalls follow.
type pipeline struct{ last, second, third resources }

// A vector register is held for three cycles, a loaded scalar for two, and the port in the second alone.
func (p pipeline) held() resources { return p.last&^memoryPort | p.second | p.third }

func (p pipeline) after(holds resources) pipeline {
	return pipeline{last: holds, second: p.last, third: p.second & vectorRegisters}
}

// issue returns the pipeline after a group, and the cycles that the group takes.
func (p pipeline) issue(u usage) (pipeline, int) {
	cycles := 1
	for ; p.held()&u.needs != 0; cycles++ {
		p = p.after(0)
	}
	return p.after(u.holds), cycles
}

var registerNames = func() (names [64]string) {
	for n := range 32 {
		names[n] = fmt.Sprint("$v", n)
		names[firstScalar+n] = fmt.Sprint("$", n)
	}
	return names
}()

// explain records in g the cause of each stall that issue would count.
func (p pipeline) explain(u usage, g *Group) {
	for ; p.held()&u.needs != 0; p = p.after(0) {
		awaited := p.held() & u.needs &^ memoryPort
		switch {
		case awaited&scalarRegisters != 0:
			g.ScalarStall++
		case awaited != 0:
			g.VectorStall++
		default:
			g.StoreStall++
			continue
		}
		g.WaitsFor = registerNames[bits.Len64(uint64(awaited))-1]
	}
}

// slot says whether an instruction is in a delay slot, and if so of what kind of branch.
type slot uint32

const (
	noSlot slot = iota
	untakenSlot
	takenSlot
)

// flow is the program counter, with the branch and pipeline state that the next group's timing depends on.
type flow struct {
	pipeline   pipeline
	pc, target uint32 // target is that of the branch whose delay slot is next, else 0
	slot       slot
	landedOdd  bool // a taken branch has just led here, to the second word of a doubleword
}

// advance moves past an instruction that ran in the given kind of slot, and returns the cycles lost.
func (f *flow) advance(was slot, target uint32) int {
	if f.slot != takenSlot {
		f.target = 0
	}
	if was != takenSlot {
		f.pc = nextAddress(f.pc)
		f.landedOdd = false
		return 0
	}
	f.land(target)
	f.pipeline = f.pipeline.after(0)
	return 1
}

// land moves to the target of a taken branch.
func (f *flow) land(target uint32) {
	f.pc = target
	f.landedOdd = target&wordSize != 0
}
