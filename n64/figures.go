package n64

// CyclesPerFrame is the RSP's 62.5 MHz over 60 frames a second.
const CyclesPerFrame = 62_500_000 / 60.0

const cpuCyclesPerFrame = 93_750_000 / 60.0

// ConsoleFigure is one of the article's timings of a patch. They were taken on a console, with
// overheads that the emulator's model lacks: show them beside a Result's, never as a speed-up.
type ConsoleFigure struct {
	Method    string
	CPUCycles int
}

// ArticleFigures returns the timings in "Putting Curved Surfaces to Work on the Nintendo 64".
func ArticleFigures() []ConsoleFigure {
	return []ConsoleFigure{
		{Method: "direct evaluation on the CPU, in floating point", CPUCycles: 272_500},
		{Method: "central differencing on the CPU", CPUCycles: 70_400},
		{Method: "central differencing on the RSP, with loading and saving", CPUCycles: 16_600},
	}
}

// PatchesPerFrame is how many patches would fill a 60th of a second.
func (f ConsoleFigure) PatchesPerFrame() float64 { return cpuCyclesPerFrame / float64(f.CPUCycles) }

// CyclesPerPatch is the mean, in the RSP's cycles.
func (r *Result) CyclesPerPatch() float64 { return float64(r.Cycles) / float64(r.Patches) }

// DrawCyclesPerPatch is what F3DEX2 2.08 takes on this emulator for a patch of the built-in teapot: lit, textured,
// with a Z-buffer, and back faces culled.
const DrawCyclesPerPatch = 18_372

// DrawCycles is about what F3DEX2 would then take to draw the triangles, or 0 if the microcode has drawn them.
func (r *Result) DrawCycles() uint64 {
	if r.Drawn {
		return 0
	}
	return DrawCyclesPerPatch * uint64(r.Patches)
}

// DrawnPatchesPerFrame is how many patches could be made with the slowest DMA, and drawn, in a 60th of a second.
func (r *Result) DrawnPatchesPerFrame() float64 {
	return CyclesPerFrame * float64(r.Patches) / float64(r.CycleRange.Most+r.DrawCycles())
}

// PatchesPerFrame is how many patches would fill a 60th of a second of an RSP that did nothing else.
func (r *Result) PatchesPerFrame() float64 { return CyclesPerFrame / r.CyclesPerPatch() }
