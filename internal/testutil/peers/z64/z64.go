//go:build peers

// Package z64 drives Debian's mupen64plus-rsp-z64, only to benchmark against it.
package z64

/*
#cgo LDFLAGS: -ldl
#include <dlfcn.h>
#include <stdlib.h>

typedef struct { void *memories[3]; unsigned *registers[18]; void (*callbacks[5])(void); } Info;
enum { STATUS = 5, PC = 8 };
static unsigned char memory[0x2000] __attribute__((aligned(16))), rdram[8 << 20];
static unsigned registers[18];
static void ignore(void) {}

// The plug-in keeps its memory as the host's own 32-bit words.
static int run(const char *path, const unsigned char *imem, unsigned char *dmem) {
	void *library = dlopen(path, RTLD_NOW);
	if (!library) return 0;
	Info info = {{rdram, memory, memory + 0x1000}, {0}, {ignore, ignore, ignore, ignore, ignore}};
	for (int i = 0; i < 18; i++) info.registers[i] = &registers[i];
	((void (*)(Info, unsigned *))dlsym(library, "InitiateRSP"))(info, 0);
	for (int i = 0; i < 0x1000; i++) memory[i ^ 3] = dmem[i], memory[0x1000 + (i ^ 3)] = imem[i];
	registers[PC] = registers[STATUS] = 0;
	while (!(registers[STATUS] & 1)) ((unsigned (*)(unsigned))dlsym(library, "DoRspCycles"))(0);
	for (int i = 0; i < 0x1000; i++) dmem[i] = memory[i ^ 3];
	return 1;
}
*/
import "C"

import (
	"errors"
	"path/filepath"
	"unsafe"
)

// Run runs a program to its BREAK.
func Run(imem, dmem *[4096]byte) error {
	found, _ := filepath.Glob("/usr/lib/*/mupen64plus/mupen64plus-rsp-z64.so")
	path := C.CString(append(found, "mupen64plus-rsp-z64.so")[0])
	defer C.free(unsafe.Pointer(path))
	if C.run(path, (*C.uchar)(&imem[0]), (*C.uchar)(&dmem[0])) == 0 {
		return errors.New("mupen64plus-rsp-z64 is not installed")
	}
	return nil
}
