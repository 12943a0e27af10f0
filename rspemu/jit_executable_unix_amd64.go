//go:build unix

package rspemu

import "golang.org/x/sys/unix"

func mapPages(size int) ([]byte, error) {
	return unix.Mmap(-1, 0, size, unix.PROT_READ, unix.MAP_PRIVATE|unix.MAP_ANON)
}

func protect(pages []byte, writable bool) error {
	if writable {
		return unix.Mprotect(pages, unix.PROT_READ|unix.PROT_WRITE)
	}
	return unix.Mprotect(pages, unix.PROT_READ|unix.PROT_EXEC)
}

func freePages(pages []byte) { _ = unix.Munmap(pages) }
