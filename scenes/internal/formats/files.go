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

	"tesslab/internal/base/memory"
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
		const bytesPerByte = 6 // the file, and what is built from it
		if err := memory.Check("reading it", bytesPerByte*int(info.Size())); err != nil {
			return nil, err
		}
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

// NativePath converts a path with slashes of either kind to this system's form.
func NativePath(path string) string { return filepath.FromSlash(strings.ReplaceAll(path, `\`, "/")) }

// folder reads the files that a model refers to, and keeps them within the model's folder unless allowOutside is
// set.
type folder struct {
	model        string // its path
	allowOutside bool
	files        []string // that have been asked for
}

// readMoved is like read, but falls back on the bare file name beside the model, as exporters write their own
// machines' paths.
func (f *folder) readMoved(uri string) ([]byte, error) {
	data, err := f.read(uri)
	bare := filepath.Base(NativePath(uri))
	if err == nil || bare == uri {
		return data, err
	}
	if data, bareErr := f.read(bare); bareErr == nil {
		return data, nil
	}
	return nil, err
}

// read reads a file that a model refers to. Links count as where they lead.
func (f *folder) read(uri string) ([]byte, error) {
	if strings.Contains(uri, "://") {
		return nil, fmt.Errorf("%q is not a local file", uri)
	}
	if name, err := url.PathUnescape(uri); err == nil {
		uri = name
	}

	folder := filepath.Dir(f.model)
	path := NativePath(uri)
	local := filepath.IsLocal(path)
	if !filepath.IsAbs(path) {
		path = filepath.Join(folder, path)
	}
	if !f.allowOutside && (!local || leadsOutside(path, folder)) {
		return nil, fmt.Errorf("%q lies outside the model's folder; --allow-outside permits that", uri)
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() { // a pipe would wait for ever
		return nil, fmt.Errorf("%q is not a file", uri)
	}
	f.files = append(f.files, path)
	return ReadFile(path)
}

// leadsOutside reports whether links take path out of folder. A missing file is left for its reader to report.
func leadsOutside(path, folder string) bool {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return false
	}
	realFolder, err := filepath.EvalSymlinks(folder)
	if err != nil {
		return true
	}
	relative, err := filepath.Rel(fromRoot(realFolder), fromRoot(target))
	return err != nil || !filepath.IsLocal(relative)
}

// fromRoot is filepath.Abs without the links that the working folder's name may hold.
// If that folder cannot be found, the path stays as it is.
func fromRoot(path string) string {
	working, err := os.Getwd()
	if err != nil || filepath.IsAbs(path) {
		return path
	}
	working, err = filepath.EvalSymlinks(working)
	if err != nil {
		return path
	}
	return filepath.Join(working, path)
}
