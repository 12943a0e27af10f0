package rom

import (
	"encoding/binary"
	"image"

	"tesslab/n64/internal/rdp"
)

// The console's registers, and the bits of them that we use.
const (
	dmem, imem = 0x04000000, 0x04001000
	taskType   = dmem + 0xfc0 // by which emulators tell whether to run the microcode, or to imitate a known one

	spMemory, spRDRAM, spRead, spStatus = 0x04040000, 0x04040004, 0x04040008, 0x04040010
	spPC                                = 0x04080000
	spHalted, spDMA                     = 0x1, 0xc
	spGo                                = 0x12d // and interrupt at the break, without which mupen64plus hangs

	dpStart, dpEnd, dpStatus = 0x04100000, 0x04100004, 0x0410000c
	dpFetching               = 0x700
	dpFromRDRAMAndThawed     = 0x15

	miMode, miInterrupts = 0x04300000, 0x04300008
	miVI, miDP           = 0x08, 0x20
	miClearDP            = 0x800

	vi, viOrigin, viCurrent = 0x04400000, 0x04400004, 0x04400010

	piStatus, piBusy = 0x04600010, 0x3

	pifCommand, pifBootIsOver = 0x1fc007fc, 8 // without which a console halts after five seconds
)

// ntsc is the VI's registers, in their order.
var ntsc = []uint32{
	rdp.GameControl, frameBuffers, Width, 2, 0, 0x03e52239, 0x20d, 0xc15,
	0x0c150c15, 0x006c02ec, 0x002501ff, 0x000e0204, 0x200, 0x400,
}

func (c *Cartridge) payload() ([]byte, error) {
	s := &script{ram: make([]byte, DataAddress), interned: map[string]uint32{}}
	s.reserve(c.Data)
	s.write(pifCommand, pifBootIsOver)
	s.write(dpStatus, dpFromRDRAMAndThawed)
	s.loadRSP(imem, c.IMEM)
	s.loadRSP(dmem, c.DMEM)

	c.beginFrame(s, 0)
	for _, task := range c.Frames[0] {
		c.run(s, task, true)
	}
	text := s.report(c.Predicted)
	for i, value := range ntsc {
		s.write(vi+uint32(wordBytes*i), value)
	}

	loop := len(s.steps)
	for i, tasks := range c.Frames {
		buffer := c.beginFrame(s, i+1)
		for _, task := range tasks {
			c.run(s, task, false)
		}
		s.show(text, buffer)
	}
	return s.finish(loop)
}

func (s *script) loadRSP(to uint32, image []byte) {
	s.write(spMemory, to-dmem)
	s.write(spRDRAM, s.intern(image))
	s.write(spRead, uint32(len(image)-1))
	s.wait(spStatus, spDMA, 0)
}

// listRange is the start and end address of an RDP command list in RDRAM.
type listRange struct{ start, end uint32 }

func (s *script) internList(list rdp.List) listRange {
	start := s.intern(list)
	return listRange{start: start, end: start + uint32(len(list))}
}

// send adds steps that give the RDP a list, and wait until it is fetched, so that the FIFO is free.
func (s *script) send(list listRange) {
	s.write(dpStart, list.start)
	s.write(dpEnd, list.end)
	s.wait(dpStatus, dpFetching, 0)
}

func (c *Cartridge) beginFrame(s *script, number int) (buffer uint32) {
	buffer = uint32(frameBuffers + number%2*frameBufferStride)
	var list rdp.List
	list.BeginFrame(image.Pt(Width, Height), buffer, depthBuffer, c.Background)
	s.send(s.internList(list))
	return buffer
}

func (c *Cartridge) run(s *script, task Task, isTest bool) {
	s.send(s.internList(task.SetUp))
	s.write(dmem+c.JobPointer, s.intern(task.Job))
	s.write(taskType, 0)
	s.write(spPC, 0)
	if isTest {
		s.do("start_clock")
	}
	s.write(spStatus, spGo)
	s.wait(spStatus, spHalted, spHalted)
	if isTest {
		s.do("stop_clock")
		s.check(FIFOStart, task.Sent)
		s.check(dpEnd, binary.BigEndian.AppendUint32(nil, uint32(FIFOStart+len(task.Sent))))
	}
	s.wait(dpStatus, dpFetching, 0)
}

// show finishes a frame with a last list, and has the VI take it between two fields.
func (s *script) show(last listRange, buffer uint32) {
	s.write(miMode, miClearDP)
	s.send(last)
	s.wait(miInterrupts, miDP, miDP)
	s.write(viCurrent, 0)
	s.wait(miInterrupts, miVI, miVI)
	s.write(viOrigin, buffer)
}
