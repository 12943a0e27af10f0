package formats

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
)

// ReadFile reads a whole file, unless it is no file or too large.
func ReadFile(path string) ([]byte, error) {
	data, err := readWithinLimit(path)
	if pathErr, is := errors.AsType[*fs.PathError](err); is {
		err = pathErr.Err
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return data, nil
}

const megabyte = 1 << 20

func readWithinLimit(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder")
	case info.Size() > MaxFileSize:
		return nil, fmt.Errorf("its %d MB pass the limit of %d", info.Size()/megabyte, MaxFileSize/megabyte)
	case info.Mode().IsRegular():
		return os.ReadFile(path)
	case info.Mode()&fs.ModeNamedPipe != 0:
		return readPipe(path)
	}
	return nil, errors.New("it is not a file")
}

func readPipe(path string) ([]byte, error) {
	pipe, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer pipe.Close()

	data, err := io.ReadAll(io.LimitReader(pipe, MaxFileSize+1))
	if len(data) > MaxFileSize {
		return nil, fmt.Errorf("it passes the limit of %d MB", MaxFileSize/megabyte)
	}
	return data, err
}

// NativePath takes a path with slashes of either kind.
func NativePath(path string) string { return filepath.FromSlash(strings.ReplaceAll(path, `\`, "/")) }

// readBeside reads a file that a model refers to. Links count as where they lead.
func (r *reader) readBeside(uri string) ([]byte, error) {
	if strings.Contains(uri, "://") {
		return nil, fmt.Errorf("%q is not a local file", uri)
	}
	if name, err := url.PathUnescape(uri); err == nil {
		uri = name
	}
	folder := filepath.Dir(r.path)
	path := NativePath(uri)
	inside := filepath.IsLocal(path)
	if !filepath.IsAbs(path) {
		path = filepath.Join(folder, path)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil && inside {
		realFolder, _ := filepath.EvalSymlinks(folder) // path resolved, so its folder does
		relative, err := filepath.Rel(realFolder, target)
		inside = err == nil && filepath.IsLocal(relative)
	}
	if !inside && !r.AllowOutside {
		return nil, fmt.Errorf("%q lies outside the model's folder; --allow-outside permits that", uri)
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() { // a pipe would wait for ever
		return nil, fmt.Errorf("%q is not a file", uri)
	}
	r.Files = append(r.Files, path)
	return ReadFile(path)
}
