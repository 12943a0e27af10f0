package formats

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// An STL's facet normals are often wrong, and never smooth, so they are made afresh.

// Sizes in a binary STL, in bytes.
const (
	stlTitle      = 80
	stlHeader     = stlTitle + 4 // the title, then the count
	stlVector     = 12
	stlFacet      = 4*stlVector + 2 // a normal, three vertices and an attribute
	stlMaxPadding = 1023
)

func stlCount(data []byte) int { return int(binary.LittleEndian.Uint32(data[stlTitle:])) }

// isBinarySTL reports whether the file's size matches its triangle count, give or take a little padding. In a text
// file, those bytes would make an enormous count.
func isBinarySTL(data []byte) bool {
	if len(data) < stlHeader || stlCount(data) == 0 {
		return false
	}
	spare := len(data) - stlHeader - stlFacet*stlCount(data)
	return spare >= 0 && spare <= stlMaxPadding
}

// stlFacets is the header's count, or more if whole facets follow that are not padding.
func stlFacets(data []byte) int {
	body := len(data) - stlHeader
	if body < 0 {
		return 0
	}
	facets := stlCount(data)
	if body%stlFacet == 0 {
		unpadded := len(bytes.TrimRight(data[stlHeader:], "\x00 \r\n\x1a"))
		facets = max(facets, (unpadded+stlFacet-1)/stlFacet)
	}
	return facets
}

// isMiscountedSTL reports whether data could be a binary STL whose count is too low. It is the last format tried.
func isMiscountedSTL(data []byte) bool {
	return len(data) > stlHeader && stlFacets(data) > stlCount(data)
}

func unknownBinary(data []byte) error {
	const unknown = "it is binary, and no format that tesslab reads (" + allFormats + ")"
	if len(data) < stlHeader {
		return errors.New(unknown)
	}
	capacity := (len(data) - stlHeader) / stlFacet
	return fmt.Errorf("%s; if it is an STL, byte %d counts %d triangles and there is room for %d",
		unknown, stlTitle, stlCount(data), capacity)
}

func (r *reader) binarySTL(data []byte) error {
	r.Format = "binary STL"
	count := stlFacets(data)
	if said := stlCount(data); said != count {
		r.warn(fmt.Sprintf("byte %d counts %d triangles, but there are %d; all are read", stlTitle, said, count))
	}
	if count > MaxTriangles {
		return errTooManyTriangles
	}
	number := func(at int) float64 { return float64(math.Float32frombits(binary.LittleEndian.Uint32(data[at:]))) }

	m := &r.mesh
	m.reserve(3*count, count)
	for t := range count {
		if t%progressInterval == 0 {
			if err := r.progress(stlFacet*t, len(data)); err != nil {
				return err
			}
		}
		afterNormal := stlHeader + stlFacet*t + stlVector
		var corners [3]corner
		for k := range corners {
			at := afterNormal + stlVector*k
			p := r3.Vec{X: number(at), Y: number(at + 4), Z: number(at + 8)}
			if !isInRange(p) {
				return fmt.Errorf("byte %d: %w", at, errNotFinite)
			}
			corners[k] = m.addPosition(p)
		}
		m.addTriangle(corners[0], corners[1], corners[2])
	}
	return nil
}

func (r *reader) asciiSTL(text []byte) error {
	r.Format = "ASCII STL"
	m := &r.mesh
	ended := false // the last facet is whole
	var loop []corner
	l := lineScanner{rest: text}
	for l.next() {
		closes := l.is("endsolid") || l.is("end") || l.is("endfacet")
		ended = closes || ended && !l.is("facet")

		var err error
		switch {
		case l.is("vertex"):
			var p r3.Vec
			p, err = parseVector(l.words[1:])
			loop = append(loop, m.addPosition(p))
		case l.is("endloop") && len(loop) < 3:
			err = fmt.Errorf("a facet has %d vertices", len(loop))
		case l.is("endloop"):
			err = m.addPolygon(loop)
			loop = loop[:0]
			if err := r.progress(len(text)-len(l.rest), len(text)); err != nil {
				return err
			}
		}
		if err != nil {
			return l.wrap(err)
		}
	}
	if !ended && m.positions != nil {
		return l.wrap(errors.New("the file ends within a facet"))
	}
	return nil
}
