//go:build peers

// Package z64 drives Debian's mupen64plus-rsp-z64, only to benchmark against it.
package z64

/*
#cgo LDFLAGS: -ldl
#include <dlfcn.h>
#include <stdlib.h>

enum { BANK = 0x1000, REGISTERS = 18, STATUS = 5, PC = 8, HALTED = 1 };

// RSP_INFO, of the plug-in interface.
typedef struct {
	void *rdram, *dmem, *imem;
	unsigned *registers[REGISTERS];
	void (*callbacks[5])(void);
} Info;

static unsigned char memory[2 * BANK] __attribute__((aligned(16))); // DMEM, then IMEM
static unsigned char rdram[8 << 20];
static unsigned registers[REGISTERS];

static void ignore(void) {}

// The plug-in keeps its memory as the host's own 32-bit words.
static void copy_swapped(unsigned char *to, const unsigned char *from) {
	for (int i = 0; i < BANK; i++) to[i ^ 3] = from[i];
}

static int run(const char *path, const unsigned char *imem, unsigned char *dmem) {
	void *library = dlopen(path, RTLD_NOW);
	if (!library) return 0;
	void (*initiate)(Info, unsigned *) = dlsym(library, "InitiateRSP");
	unsigned (*do_cycles)(unsigned) = dlsym(library, "DoRspCycles");

	Info info = {
		.rdram = rdram,
		.dmem = memory,
		.imem = memory + BANK,
		.callbacks = {ignore, ignore, ignore, ignore, ignore},
	};
	for (int i = 0; i < REGISTERS; i++) info.registers[i] = &registers[i];
	initiate(info, 0);

	copy_swapped(info.dmem, dmem);
	copy_swapped(info.imem, imem);
	registers[PC] = 0;
	registers[STATUS] = 0;
	while (!(registers[STATUS] & HALTED)) do_cycles(0);
	copy_swapped(dmem, info.dmem);
	return 1;
}
*/
import "C"

import (
	"errors"
	"path/filepath"
	"unsafe"
)

// pluginPath leaves the search to dlopen if the plug-in is not where Debian puts it.
func pluginPath() string {
	const name = "mupen64plus-rsp-z64.so"
	if found, _ := filepath.Glob("/usr/lib/*/mupen64plus/" + name); len(found) > 0 {
		return found[0]
	}
	return name
}

// Run runs a program to its BREAK.
func Run(imem, dmem *[4096]byte) error {
	path := C.CString(pluginPath())
	defer C.free(unsafe.Pointer(path))
	if C.run(path, (*C.uchar)(&imem[0]), (*C.uchar)(&dmem[0])) == 0 {
		return errors.New("mupen64plus-rsp-z64 is not installed")
	}
	return nil
}
