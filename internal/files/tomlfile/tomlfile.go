// Package tomlfile reads tesslab's TOML files strictly.
package tomlfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"tesslab/internal/base/suggest"
	"tesslab/internal/files/textfile"
)

// Version is the format version that scene files and demo scripts must state.
const Version = 1

// File is the source of a decoded TOML value, kept so that errors can name a line.
type File struct {
	Path     string
	Text     []byte
	Warnings []string
}

// Decode fills into, a struct with toml tags. An unknown key is an error.
func Decode[Content any](path string, data []byte, into *Content) (File, error) {
	f := File{Path: path, Text: textfile.Decode(data)}
	if textfile.IsGuessed(data) {
		f.Warnings = []string{path + " is read as Windows-1252; if its letters look wrong, save it as UTF-8"}
	}

	// The version comes first, as a later one may have keys that are unknown here.
	var header struct{ Version int }
	if err := toml.Unmarshal(f.Text, &header); err != nil {
		return f, f.explain(err)
	}
	if header.Version != Version {
		return f, f.At("version", fmt.Errorf("this tesslab reads files that say version = %d", Version))
	}

	err := toml.NewDecoder(bytes.NewReader(f.Text)).DisallowUnknownFields().Decode(into)
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		return f, f.unknownKey(&unknown.Errors[0], keys(reflect.TypeFor[Content](), ""))
	}
	if err != nil {
		return f, f.explain(err)
	}
	return f, nil
}

func (f File) unknownKey(at *toml.DecodeError, known []string) error {
	line, _ := at.Position()
	key := strings.Join(at.Key(), ".")
	return f.atLine(line, fmt.Errorf("there is no key %s%s", key, adviceOn(key, known)))
}

// adviceOn offers the nearest key of the same table, or of another, or else all that the table has.
func adviceOn(key string, known []string) string {
	table, name := splitKey(key)
	var names, siblings []string
	for _, other := range known {
		otherTable, otherName := splitKey(other)
		names = append(names, otherName)
		if otherTable == table {
			siblings = append(siblings, otherName)
		}
	}

	if nearest := suggest.Nearest(name, siblings); nearest != "" {
		return "; did you mean " + table + nearest + "?"
	}
	// The library leaves an inline table's name out of a key, so one inside a table may be misspelt as well.
	if table != "" {
		name = cmp.Or(suggest.Nearest(name, names), name)
	}
	if i := slices.Index(names, name); i >= 0 {
		return "; did you mean " + known[i] + "?"
	}
	if siblings == nil {
		return suggest.Hint(key, known)
	}
	return suggest.Choices(name, siblings)
}

// splitKey splits a dotted key into its table, with the final dot, and its name.
func splitKey(key string) (table, name string) {
	afterDot := strings.LastIndex(key, ".") + 1
	return key[:afterDot], key[afterDot:]
}

// goField is how the library names a key, which means nothing to the user.
var goField = regexp.MustCompile(`struct field .*\.\w+`)

// explain puts the library's error in the file's terms.
func (f File) explain(err error) error {
	malformed, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return fmt.Errorf("%s: %w", f.Path, err)
	}
	line, _ := malformed.Position()
	message := strings.TrimPrefix(err.Error(), "toml: ")
	return f.atLine(line, errors.New(goField.ReplaceAllString(message, "a key")))
}

// keys returns the dotted name of every key and table that a type takes.
func keys(t reflect.Type, prefix string) (names []string) {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct {
		return nil
	}
	for field := range t.Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("toml"), ",")
		names = append(names, prefix+name)
		names = append(names, keys(field.Type, prefix+name+".")...)
	}
	return names
}

func (f File) atLine(line int, err error) error {
	return fmt.Errorf("%s: line %d: %w", f.Path, line, err)
}

// At names the file and, if it can be found, the first line that sets key.
func (f File) At(key string, err error) error {
	if err == nil {
		return nil
	}
	setsKey := regexp.MustCompile(`(?mi)^[ \t]*` + regexp.QuoteMeta(key) + `[ \t]*=`)
	match := setsKey.FindIndex(f.Text)
	if match == nil {
		return fmt.Errorf("%s: %w", f.Path, err)
	}
	before := f.Text[:match[0]]
	return f.atLine(1+bytes.Count(before, []byte{'\n'}), err)
}
