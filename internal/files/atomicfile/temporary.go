package atomicfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"sync"
)

// unfinished has the temporary files that are being written.
var unfinished = struct {
	sync.Mutex
	files     map[*os.File]bool
	abandoned bool
}{files: map[*os.File]bool{}}

var errAbandoned = errors.New("the program is ending")

func createTemporary(path string, mode fs.FileMode) (*os.File, error) {
	unfinished.Lock()
	defer unfinished.Unlock()
	if unfinished.abandoned {
		return nil, errAbandoned
	}
	file, err := os.OpenFile(beside(path, ".tesslab-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err == nil {
		unfinished.files[file] = true
	}
	return file, err
}

func removeTemporary(file *os.File) {
	unfinished.Lock()
	defer unfinished.Unlock()
	os.Remove(file.Name())
	delete(unfinished.files, file)
}

// Abandon removes what is half written, and fails every later write. It is for a program that is about to exit.
func Abandon() {
	unfinished.Lock()
	defer unfinished.Unlock()
	unfinished.abandoned = true
	for file := range unfinished.files {
		file.Close() // Windows removes no file that is open
		os.Remove(file.Name())
	}
}
