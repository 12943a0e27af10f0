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
	e := &executable{bytes}
	runtime.AddCleanup(e, freePages, bytes)
	return e, nil
}

func (e *executable) write(at int, code []byte) error {
	defer runtime.KeepAlive(e)
	pages := e.bytes[at&^(os.Getpagesize()-1) : at+len(code)]
	if err := protect(pages, true); err != nil {
		return err
	}
	copy(e.bytes[at:], code)
	return protect(pages, false)
}
