package interrupt

import (
	"errors"
	"io"
	"testing"
)

func TestOnlyAnInterruptIsCaught(t *testing.T) {
	stopped := Catch(func() error { Now(); return nil })
	failed := Catch(func() error { return io.EOF })
	if !errors.Is(stopped, ErrStopped) || !errors.Is(failed, io.EOF) {
		t.Errorf("got %v and %v", stopped, failed)
	}
	defer func() {
		if recover() != "a bug" {
			t.Error("another panic was swallowed")
		}
	}()
	t.Error(Catch(func() error { panic("a bug") }))
}
