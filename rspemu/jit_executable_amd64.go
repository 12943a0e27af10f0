//go:build unix || windows

package rspemu

import (
	"os"
	"runtime"
)

// executable is memory that is writable or runnable, never both.
type executable struct{ bytes []byte }

func newExecutable(size int) (*executable, error) {
	bytes, err := mapPages(size)
	if err != nil {
		return nil, err
	}
	e := &executable{bytes: bytes}
	runtime.AddCleanup(e, freePages, bytes)
	return e, nil
}

func (e *executable) write(at int, code []byte) error {
	defer runtime.KeepAlive(e)
	pageStart := at - at%os.Getpagesize()
	pages := e.bytes[pageStart : at+len(code)]
	if err := protect(pages, true); err != nil {
		return err
	}
	copy(e.bytes[at:], code)
	return protect(pages, false)
}
