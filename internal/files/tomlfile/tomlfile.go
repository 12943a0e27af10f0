// Package tomlfile reads tesslab's TOML files strictly.
package tomlfile

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"tesslab/internal/files/textfile"
	"tesslab/internal/suggest"
)

// Version is that of scene files and demo scripts.
const Version = 1

// File is where a decoded value came from.
type File struct {
	Path string
	Text []byte
}

// Decode fills into, a struct with toml tags. An unknown key is an error that names the nearest right one.
func Decode[Content any](path string, data []byte, into *Content) (File, error) {
	f := File{path, textfile.Decode(data)}
	var header struct{ Version int }
	err := toml.Unmarshal(f.Text, &header)
	if err == nil && header.Version != Version {
		return f, f.At("version", fmt.Errorf("this tesslab reads files that say version = %d", Version))
	}
	if err == nil {
		err = toml.NewDecoder(bytes.NewReader(f.Text)).DisallowUnknownFields().Decode(into)
	}
	var unknown *toml.StrictMissingError
	var malformed *toml.DecodeError
	switch {
	case err == nil:
		return f, nil
	case errors.As(err, &unknown):
		first := &unknown.Errors[0]
		line, _ := first.Position()
		key := strings.Join(first.Key(), ".")
		return f, fmt.Errorf("%s: line %d: there is no key %s; did you mean %s?", path, line, key, suggest.Nearest(key, keys(reflect.TypeFor[Content](), "")))
	case errors.As(err, &malformed):
		line, _ := malformed.Position()
		return f, fmt.Errorf("%s: line %d: %s", path, line, goNames.ReplaceAllString(strings.TrimPrefix(err.Error(), "toml: "), "a key"))
	}
	return f, fmt.Errorf("%s: %w", path, err)
}

var goNames = regexp.MustCompile(`struct field .*\.\w+`)

func keys(t reflect.Type, prefix string) (names []string) {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	for i := 0; t.Kind() == reflect.Struct && i < t.NumField(); i++ {
		name, _, _ := strings.Cut(t.Field(i).Tag.Get("toml"), ",")
		names = append(append(names, prefix+name), keys(t.Field(i).Type, prefix+name+".")...)
	}
	return names
}

// At names the file and, if it can be found, the first line that sets key.
func (f File) At(key string, err error) error {
	if err == nil {
		return nil
	}
	if at := regexp.MustCompile(`(?mi)^[ \t]*` + regexp.QuoteMeta(key) + `[ \t]*=`).FindIndex(f.Text); at != nil {
		return fmt.Errorf("%s: line %d: %w", f.Path, 1+bytes.Count(f.Text[:at[0]], []byte{'\n'}), err)
	}
	return fmt.Errorf("%s: %w", f.Path, err)
}
