package formats

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

var plyTypes = map[string]scalarType{
	"char": int8Type, "int8": int8Type,
	"uchar": uint8Type, "uint8": uint8Type,
	"short": int16Type, "int16": int16Type,
	"ushort": uint16Type, "uint16": uint16Type,
	"int": int32Type, "int32": int32Type,
	"uint": uint32Type, "uint32": uint32Type,
	"float": float32Type, "float32": float32Type,
	"double": float64Type, "float64": float64Type,
}

var plyByteOrders = map[string]binary.ByteOrder{
	"ascii":                nil,
	"binary_little_endian": binary.LittleEndian,
	"binary_big_endian":    binary.BigEndian,
}

// plyProperty is a property line of a PLY header: a number or a list that each row has.
type plyProperty struct {
	name         string
	count, value scalarType // count is zero unless this is a list
}

// plyElement is an element of a PLY header, such as vertex or face: a table of count rows.
type plyElement struct {
	name       string
	count      int
	properties []plyProperty
}

func (p plyProperty) isList() bool { return p.count.size != 0 }

// find returns the place of the first property that has one of these names, or absent.
func (e *plyElement) find(names ...string) int {
	return slices.IndexFunc(e.properties, func(p plyProperty) bool { return slices.Contains(names, p.name) })
}

// plyRow is one item of an element: for each property its value, or its list.
type plyRow [][]float64

// number is 0 for a property that is absent.
func (row plyRow) number(property int) float64 {
	if property == absent || len(row[property]) == 0 {
		return 0
	}
	return row[property][0]
}

func (row plyRow) vector(properties [3]int) r3.Vec {
	return r3.Vec{X: row.number(properties[0]), Y: row.number(properties[1]), Z: row.number(properties[2])}
}

// plyReader reads a PLY file's header and rows, as text or binary.
type plyReader struct {
	lineScanner
	order binary.ByteOrder // nil for ASCII
	size  int

	textureName string
}

func (p *plyReader) header() (elements []plyElement, err error) {
	for p.next() {
		words := strings.Fields(lowerJoined(p.words, " "))
		if len(words) == 0 {
			continue
		}
		keyword, rest := words[0], words[1:]
		switch {
		case keyword == "end_header":
			p.words = nil
			return elements, nil
		case keyword == "comment" && len(rest) >= 2 && rest[0] == "texturefile" && p.textureName == "":
			p.textureName = joined(p.words[min(2, len(p.words)):])
		case keyword == "format" && len(rest) >= 1:
			err = p.setFormat(rest[0])
		case keyword == "element" && len(rest) == 2:
			var element plyElement
			element, err = p.element(rest[0], rest[1])
			elements = append(elements, element)
		case keyword == "property" && len(rest) >= 2 && elements != nil:
			err = elements[len(elements)-1].addProperty(rest)
		}
		if err != nil {
			return nil, p.wrap(err)
		}
	}
	return nil, p.wrap(errors.New("the header has no end_header"))
}

func (p *plyReader) setFormat(name string) error {
	order, known := plyByteOrders[name]
	if !known {
		return fmt.Errorf("there is no PLY format %q", name)
	}
	p.order = order
	return nil
}

func (p *plyReader) element(name, countText string) (plyElement, error) {
	count, err := strconv.Atoi(countText)
	if err != nil || count < 0 || count > len(p.rest) {
		err = fmt.Errorf("the count %s is no count, or far more than the file's %d bytes can hold", countText, p.size)
	} else if name == "face" && count > MaxTriangles {
		err = errTooManyTriangles
	}
	return plyElement{name: name, count: count}, err
}

// addProperty takes "TYPE NAME" or "list TYPE TYPE NAME".
func (e *plyElement) addProperty(words []string) error {
	last := len(words) - 1
	property := plyProperty{name: words[last], value: plyTypes[words[last-1]]}
	if last >= 2 {
		property.count = plyTypes[words[last-2]]
	}
	if property.value.size == 0 || words[0] == "list" && !property.isList() {
		return fmt.Errorf("property %s has an unknown type", property.name)
	}
	e.properties = append(e.properties, property)
	return nil
}

func (p *plyReader) value(t scalarType) (value float64, err error) {
	if p.order != nil {
		if len(p.rest) < t.size {
			return 0, errTruncated
		}
		value = t.read(p.rest, p.order)
		p.rest = p.rest[t.size:]
		return value, nil
	}
	if len(p.words) == 0 && !p.next() {
		return 0, errTruncated
	}
	word := p.words[0]
	p.words = p.words[1:]
	return parseFloat(word)
}

// appendValues reads a property's value, or its list.
func (p *plyReader) appendValues(values []float64, property plyProperty) ([]float64, error) {
	count := 1
	if property.isList() {
		length, err := p.value(property.count)
		if err != nil {
			return nil, err
		}
		if !isIndex(length, math.MaxInt32) {
			return nil, fmt.Errorf("a list cannot have %g values", length)
		}
		count = int(length)
	}
	for range count {
		value, err := p.value(property.value)
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

func (p *plyReader) readRow(e *plyElement, row plyRow) (err error) {
	for i, property := range e.properties {
		row[i], err = p.appendValues(row[i][:0], property)
		if err != nil {
			return err
		}
	}
	if len(p.words) > 0 {
		return errors.New("this line, or the one before, has other values than the header lists")
	}
	return nil
}

// readRows hands each of an element's items to use.
func (p *plyReader) readRows(e *plyElement, use func(plyRow) error, progress func(done, total int) error) error {
	row := make(plyRow, len(e.properties))
	for i := range e.count {
		err := p.readRow(e, row)
		if err == nil {
			err = use(row)
		}
		if err != nil {
			return p.atPlace(fmt.Errorf("%s %d of %d: %w", e.name, i, e.count, err))
		}
		if i%progressInterval == 0 {
			if err := progress(p.offset(), p.size); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *plyReader) offset() int { return p.size - len(p.rest) }

func (p *plyReader) atPlace(err error) error {
	if p.order == nil {
		return p.wrap(err)
	}
	return fmt.Errorf("byte %d: %w", p.offset(), err)
}
