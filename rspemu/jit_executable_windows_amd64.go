package rspemu

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func mapPages(size int) ([]byte, error) {
	const allocation = windows.MEM_COMMIT | windows.MEM_RESERVE
	address, err := windows.VirtualAlloc(0, uintptr(size), allocation, windows.PAGE_READONLY)
	if err != nil {
		return nil, err
	}
	return unsafe.Slice(*(**byte)(unsafe.Pointer(&address)), size), nil
}

func protect(pages []byte, writable bool) error {
	var old uint32
	access := uint32(windows.PAGE_EXECUTE_READ)
	if writable {
		access = windows.PAGE_READWRITE
	}
	return windows.VirtualProtect(uintptr(unsafe.Pointer(&pages[0])), uintptr(len(pages)), access, &old)
}

func freePages(pages []byte) {
	_ = windows.VirtualFree(uintptr(unsafe.Pointer(&pages[0])), 0, windows.MEM_RELEASE)
}
