package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"tesslab/internal/testutil/must"
)

func TestAbandoningRemovesWhatIsHalfWritten(t *testing.T) {
	defer func() { unfinished.abandoned = false }()
	folder := t.TempDir()
	path := filepath.Join(folder, "out")
	err := Write(path, func(io.Writer) error {
		Abandon()
		if left := must.Get(os.ReadDir(folder)); len(left) > 0 {
			t.Errorf("%v is left", left)
		}
		return nil
	})
	if laterErr := WriteBytes(path, nil); err == nil || !errors.Is(laterErr, errAbandoned) {
		t.Errorf("the write ended with %v, and a later one with %v", err, laterErr)
	}
}
