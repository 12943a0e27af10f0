package formats

import (
	"bytes"
	"errors"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"tesslab/internal/files/textfile"
	"tesslab/internal/mesh/material"
)

// objMaterials is what an OBJ file says of materials.
type objMaterials struct {
	libraries []string // each the rest of an mtllib line
	names     []string // of materials 1 and up
	numbers   map[string]int32
}

func joined(words [][]byte) string { return string(bytes.Join(words, []byte{' '})) }

func (o *objMaterials) number(name string) int32 {
	if o.numbers[name] == 0 {
		o.names = append(o.names, name)
		o.numbers[name] = int32(len(o.names))
	}
	return o.numbers[name]
}

// mtlEntry is one newmtl, with its texture not yet opened.
type mtlEntry struct {
	material.Material
	textureName string
}

func (o *objMaterials) fill(l *libraryBuilder) {
	entries := map[string]*mtlEntry{}
	for _, line := range o.libraries {
		l.readMTLs(line, entries)
	}
	isWhole := l.Warnings == nil

	for _, name := range o.names {
		entry := entries[name]
		if entry == nil {
			entry = &mtlEntry{Material: l.Materials[0]}
			if isWhole {
				l.warn("the material "+quote([]byte(name)), errors.New("no MTL file has it"))
			}
		}
		if entry.textureName != "" {
			entry.Texture = l.textureFile(entry.textureName)
			if entry.Colour == (material.Linear{}) { // some exporters write black for a textured material
				entry.Colour = material.White
			}
		}
		l.Materials = append(l.Materials, entry.Material)
	}
}

// readMTLs reads the files on an mtllib line. It tries the line as one name with spaces, and then as several names.
func (l *libraryBuilder) readMTLs(line string, entries map[string]*mtlEntry) {
	data, err := l.readMoved(line)
	names := strings.Fields(line)
	switch {
	case err == nil:
		parseMTL(textfile.Decode(data), entries)
	case len(names) > 1 && strings.HasSuffix(strings.ToLower(names[0]), ".mtl"):
		for _, name := range names {
			l.readMTLs(name, entries)
		}
	default:
		l.warn("a material file", err)
	}
}

// parseMTL adds an MTL file's materials to entries. It skips what it cannot read, as a bad colour should not fail
// the model.
func parseMTL(text []byte, entries map[string]*mtlEntry) {
	entry := new(mtlEntry)
	l := lineScanner{rest: text}
	for l.next() {
		words := l.words[1:]
		switch {
		case l.is("newmtl"):
			entry = &mtlEntry{Material: material.Plain(material.White)}
			entries[joined(words)] = entry
		case l.is("Kd"):
			values, _ := leadingNumbers(words, len(entry.Colour))
			for i := 0; i < len(entry.Colour) && values != nil; i++ {
				entry.Colour[i] = float32(min(max(values[min(i, len(values)-1)], 0), 1))
			}
		case l.is("map_Kd"):
			entry.setMap(words)
		}
	}
}

func leadingNumbers(words [][]byte, most int) (values []float64, rest [][]byte) {
	for len(words) > 0 && len(values) < most {
		value, err := parseNumber(bytes.ReplaceAll(words[0], []byte{','}, []byte{'.'}))
		if err != nil {
			break
		}
		values = append(values, value)
		words = words[1:]
	}
	return values, words
}

// setMap takes options, each with a word or up to three numbers, and then a file's name.
func (e *mtlEntry) setMap(words [][]byte) {
	for len(words) > 2 && words[0][0] == '-' {
		option, word := lowerJoined(words[:1], ""), lowerJoined(words[1:2], "")
		values, _ := leadingNumbers(words[1:len(words)-1], 3)
		words = words[1+max(len(values), 1):]
		switch {
		case option == "-clamp" && word == "on":
			e.Wraps = [2]material.Wrap{material.Clamp, material.Clamp}
		case option == "-s" && values != nil:
			values = append(values, 1)
			e.AlongU, e.AlongV = r2.Vec{X: values[0]}, r2.Vec{Y: values[1]}
		case option == "-o" && values != nil:
			values = append(values, 0)
			e.Origin = r2.Vec{X: values[0], Y: values[1]}
		}
	}
	e.textureName = strings.Trim(joined(words), `"`)
}
