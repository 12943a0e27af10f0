// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

const (
	newFileMode = 0o644 // less the umask
	bufferBytes = 1 << 16
)

// Write gives path what fill writes. If anything fails, an existing file is left as it was.
func Write(path string, fill func(io.Writer) error) error {
	if err := write(path, fill); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	return nil
}

// cause drops the name from the system's error: that of the temporary file means nothing to the user.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// WriteBytes is Write for data that is already in memory.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func write(path string, fill func(io.Writer) error) error {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return replace(followDanglingLinks(path), nil, fill)
	case err != nil:
		return err
	case old.IsDir():
		return errors.New("it is a folder")
	case !old.Mode().IsRegular():
		return stream(path, fill)
	}
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	return replace(target, old, fill)
}

// followDanglingLinks returns where a file that does not exist yet belongs.
func followDanglingLinks(path string) string {
	const maxLinks = 255
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if filepath.IsAbs(target) {
			path = target
		} else {
			path = beside(path, target)
		}
	}
	return path
}

// beside returns the path of name in path's folder. It does not clean the result, as only the system can resolve
// ".." after a linked folder.
func beside(path, name string) string {
	folder, _ := filepath.Split(path)
	return folder + name
}

// replace renames a finished temporary file to path. old is the file that is there, or nil.
func replace(path string, old fs.FileInfo, fill func(io.Writer) error) error {
	mode := fs.FileMode(newFileMode)
	if old != nil {
		mode = old.Mode().Perm()
	}
	temp, err := createTemporary(path, mode)
	if err != nil {
		return err
	}
	defer removeTemporary(temp)

	err = buffered(temp, fill)
	if err == nil {
		err = temp.Sync()
	}
	if err := cmp.Or(err, temp.Close()); err != nil {
		return err
	}

	if old != nil { // its mode stays, whatever the umask
		if err := os.Chmod(temp.Name(), mode); err != nil {
			return err
		}
	}
	return os.Rename(temp.Name(), path)
}

// stream writes to a device or pipe, which a rename would destroy.
func stream(path string, fill func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(buffered(file, fill), file.Close())
}

func buffered(w io.Writer, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(w, bufferBytes)
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}
