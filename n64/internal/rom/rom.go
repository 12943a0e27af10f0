// Package rom writes a cartridge that plays frames of RSP tasks for ever, after it has tested the first.
//
//	rom.go     the cartridge's layout
//	script.go  the steps that the CPU's program, player.mips, can take
//	play.go    the script: the console's registers, and a frame
//	report.go  the verdict and the cycles, on the screen and the IS-Viewer
package rom

import (
	"cmp"
	"embed"
	"encoding/binary"
	"errors"
	"fmt"
	"image/color"
	"strings"

	"tesslab/n64/internal/rdp"
	"tesslab/rspemu/asm"
)

//go:embed *.mips
var sources embed.FS

// The screen, in pixels.
const Width, Height = 320, 240

// RDRAM, of which a console has 4 MB.
const (
	entry = 0x400
	// DataAddress is where Cartridge.Data will be.
	DataAddress = 0x1000
	// FIFOStart and FIFOEnd hold all that one task sends.
	FIFOStart, FIFOEnd = 0x100000, 0x300000

	frameBuffers, frameBufferStride = 0x300000, 0x40000
	depthBuffer                     = 0x380000
)

// Cartridge is the content of a ROM: the microcode, its data, and the tasks of each frame.
type Cartridge struct {
	Title      string
	Boot       []byte // a file of IPL3, with or without a header; or nil for ours
	IMEM, DMEM []byte
	JobPointer uint32 // where in DMEM a job's address goes
	Data       []byte
	Background color.RGBA
	Frames     [][]Task // an even number of frames, as two buffers alternate
	// Predicted is the least and the most cycles of the first frame.
	Predicted [2]uint64
}

// Task is a run of the microcode.
type Task struct {
	SetUp rdp.List
	Job   []byte
	Sent  []byte // in the first frame, what it should send to the RDP
}

// The cartridge's first bytes.
const (
	headerBytes = 0x40
	bootBytes   = 0x1000 - headerBytes
)

// header is the first 64 bytes of a .z64 file.
type header struct {
	Speed, Clock, Entry, _ uint32
	PayloadBytes           uint32
	_                      [3]uint32
	Title                  [20]byte
	_                      [7]byte
	Code                   [4]byte
	_                      byte
}

const bigEndianMark = 0x80371240

// ErrFull is for a cartridge whose payload would not fit below the FIFO.
var ErrFull = errors.New("it needs more than the 1 MB that a cartridge loads")

// ErrBoot is for a Cartridge.Boot that cannot be used.
var ErrBoot = errors.New("it is not boot code")

// Bytes returns the cartridge in the big-endian order of a .z64 file.
func (c *Cartridge) Bytes() ([]byte, error) {
	boot, bootErr := c.bootCode()
	payload, payloadErr := c.payload()
	if err := cmp.Or(bootErr, payloadErr); err != nil {
		return nil, err
	}

	const usualClock = 0xf
	h := header{Speed: bigEndianMark, Clock: usualClock, Entry: cached | entry, PayloadBytes: uint32(len(payload))}
	copy(h.Title[:], fmt.Sprintf("%-20s", strings.Map(printable, c.Title)))
	copy(h.Code[:], "NEDE") // flash carts recognise homebrew by this code

	const leastThatBootCodeLoads = 1 << 20
	image := make([]byte, headerBytes+bootBytes+leastThatBootCodeLoads)
	_, _ = binary.Encode(image, binary.BigEndian, &h) // it has a fixed size
	copy(image[headerBytes:], boot)
	copy(image[headerBytes+bootBytes:], payload)
	return image, nil
}

func printable(r rune) rune {
	if r < ' ' || r > '~' {
		return '_'
	}
	return r
}

func (c *Cartridge) bootCode() ([]byte, error) {
	switch {
	case c.Boot == nil:
		program, err := asm.Assemble("boot.mips", sources.ReadFile)
		if err != nil {
			return nil, err
		}
		return program.IMEM, nil
	case len(c.Boot) == bootBytes:
		return c.Boot, nil
	case len(c.Boot) != headerBytes+bootBytes:
		return nil, fmt.Errorf("%w: that has %d bytes, or %d with a header, and this has %d",
			ErrBoot, bootBytes, headerBytes+bootBytes, len(c.Boot))
	case binary.BigEndian.Uint32(c.Boot)>>24 != bigEndianMark>>24:
		return nil, fmt.Errorf("%w: its header is not that of a big-endian .z64 file", ErrBoot)
	}
	return c.Boot[headerBytes:], nil
}
