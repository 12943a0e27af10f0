package n64

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"tesslab/rspemu"
	"tesslab/rspemu/asm"
)

// ABINames returns the ways to start microcode. The first is that of Load.
func ABINames() []string { return []string{"raw", "libultra"} }

// libultra's boot microcode fixes these addresses.
const (
	libultraEntry = 0x80  // in IMEM
	taskHeader    = 0xfc0 // in DMEM; its data_ptr is at listPointer
)

// ForABI returns the microcode, assembled to be started in one of the ways of ABINames.
func (m *Microcode) ForABI(name string) (*Microcode, error) {
	switch slices.Index(ABINames(), name) {
	case 0:
		return m, nil
	case 1:
		return m.forLibultra()
	}
	return nil, fmt.Errorf("there is no ABI %q; there are %s", name, strings.Join(ABINames(), ", "))
}

func (m *Microcode) forLibultra() (*Microcode, error) {
	other := &Microcode{Name: m.Name, entry: libultraEntry}
	path, read := m.Name, other.readOwnOrBuiltin
	if m.Files == nil {
		path, read = m.Name+".s", readBuiltin
	}
	options := asm.Options{Origin: libultraEntry, Symbols: map[string]int64{"LIBULTRA": 1}}
	if m.Draws() {
		options.Origin = 0 // draw also fills the boot microcode's part of IMEM, and fetches that itself
	}
	if err := other.assemble(path, read, options); err != nil {
		return nil, err
	}
	if len(other.Program.DMEM) > taskHeader {
		return nil, fmt.Errorf("%s: its data reaches DMEM %#x, where libultra puts the task", path, taskHeader)
	}
	return other, other.checkSignalsDone()
}

func (m *Microcode) checkSignalsDone() error {
	const statusRegister, signal2 = 4, 1 << 9
	task := m.NewTask(nil, Placement{Scale: 1})
	if m.Draws() {
		m.loadJob(task.Chip, job{}, nil)
	}
	if err := task.Chip.Run(task.CycleLimit()); err != nil {
		return m.runawayError(err)
	}
	if task.Chip.Control(statusRegister)&signal2 == 0 {
		return fmt.Errorf("%s would hang under libultra: before break it must write 0x4000 to the status", m.Name)
	}
	return nil
}

// textBytes is how much text the boot microcode loads.
const textBytes = rspemu.MemorySize - libultraEntry

const libultraComment = `/* RSP microcode that %s Bezier patches, written by tesslab, for libultra.
 * Give the task at the end of this file to osSpTaskStart.
 * %s */

#ifndef OS_TASK_YIELDED
#include <ultra64.h>
#endif

`

// taskFunction is the C source that builds an OSTask. It must run, because rspboot's size is not a C constant.
const taskFunction = `
/* The list must have been written back from the CPU's cache. */
OSTask %[1]s_task(void *list, unsigned list_bytes)
{
    static OSTask empty;
    OSTask task = empty;
    task.t.type = 0x42; /* neither graphics nor audio, which an emulator might take it for */
    task.t.ucode_boot = (u64 *)rspbootTextStart;
    task.t.ucode_boot_size = (char *)rspbootTextEnd - (char *)rspbootTextStart;
    task.t.ucode = (u64 *)%[1]s_imem;
    task.t.ucode_size = %[2]d;
    task.t.ucode_data = (u64 *)%[1]s_dmem;
    task.t.ucode_data_size = sizeof %[1]s_dmem;
    task.t.data_ptr = (u64 *)list;
    task.t.data_size = list_bytes;
    return task;
}
`

func (m *Microcode) writeHeading(out *bufio.Writer) {
	verb, list := "tessellates", "A command is a word from here, then an address."
	if m.Draws() {
		verb, list = "draws", "Its list is a job, which tesslab's docs/draw.md describes."
	}
	if m.entry == libultraEntry {
		fmt.Fprintf(out, libultraComment, verb, list)
	} else {
		fmt.Fprintf(out, microcodeComment, verb, listPointer, list)
	}
}
