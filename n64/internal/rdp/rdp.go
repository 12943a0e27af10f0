package rdp

import (
	"errors"
	"fmt"
)

// errMalformed marks bytes that are no command, as errors.ErrUnsupported marks a command that is not emulated.
var errMalformed = errors.New("malformed")

// RDP is the chip: its registers, its texture memory, and the RDRAM that it draws into.
type RDP struct {
	memory memory

	colorImage   buffer
	textureImage buffer
	depthAddress int

	scissor    box
	interlaced bool
	modes      modes
	combiner   combiner

	fillColor      uint32
	fogColor       color
	blendColor     color
	primitiveZ     int32
	primitiveSlope int32

	tiles         [tileCount]tile
	textureMemory textureMemory

	lastFrame Frame
}

// A Frame is a 16-bit colour image in RDRAM. The address is in bytes, and rows have no padding.
type Frame struct{ Address, Width, Height int }

// New returns an RDP that draws into rdram, which is big-endian and of any size. Reads past its end give 0, and writes
// there are dropped.
//
// The RDP keeps the hidden bits itself. Where it has not drawn they are as a CPU store leaves them, but it cannot see a
// store over its own pixels: clear those with a fill.
func New(rdram []byte) *RDP {
	return &RDP{memory: newMemory(rdram)}
}

// Run carries out big-endian commands, and stops at the first that fails. State carries over from one call to the
// next. The error wraps errors.ErrUnsupported if the command is well formed but needs something that is not emulated.
func (r *RDP) Run(commands []byte) error {
	for offset := 0; offset < len(commands); offset += CommandBytes(commands[offset]) {
		err := r.runFirst(commands[offset:])
		if err != nil {
			return fmt.Errorf("RDP command at byte %d, %s: %w", offset, commandName(commands[offset]), err)
		}
	}
	return nil
}

func (r *RDP) runFirst(commands []byte) error {
	run := commandTable[commands[0]&opcodeMask].run
	if run == nil {
		return fmt.Errorf("%w: unknown opcode", errMalformed)
	}

	length := CommandBytes(commands[0])
	if len(commands) < length {
		return fmt.Errorf("%w: truncated to %d of its %d bytes", errMalformed, len(commands), length)
	}
	return run(r, commands[:length])
}

// Frame returns the colour image that was last drawn to, as high as the scissor's bottom was then. It reports false if
// nothing has been drawn.
func (r *RDP) Frame() (Frame, bool) {
	return r.lastFrame, r.lastFrame != Frame{}
}
