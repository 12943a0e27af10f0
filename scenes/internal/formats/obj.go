package formats

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/material"
)

// objReader is the state of parsing an OBJ file.
type objReader struct {
	*reader
	free      freeForm
	polygon   []corner
	early     []earlyFace
	shortFace int // the line of the first face with fewer than three corners
	materials *objMaterials

	lostAttributes bool
}

// earlyFace is an OBJ face that comes before its vertices in the file, and so is parsed again at the end.
type earlyFace struct {
	before lineScanner
	group  int32
	part   geom.Part
}

// obj reads polygons and free-form surfaces.
func (r *reader) obj(text []byte) error {
	r.Format = "OBJ"
	r.Up = r3.Vec{Y: 1}
	vertices, faces := countOBJLines(text)
	if faces > MaxTriangles {
		return errTooManyTriangles
	}
	r.mesh.reserve(vertices, faces)

	o := objReader{
		reader:    r,
		free:      freeForm{weights: map[int]float64{}},
		materials: &objMaterials{numbers: map[string]int32{}},
	}
	l := lineScanner{rest: text, continues: true}
	if err := o.statements(&l); err != nil {
		return err
	}
	if err := o.addEarlyFaces(); err != nil {
		return err
	}
	if o.shortFace != 0 {
		r.warn(fmt.Sprintf("line %d: faces with fewer than three corners are left out", o.shortFace))
	}
	if o.materials.names != nil {
		r.fillLibrary = o.materials.fill
	}
	return l.wrap(o.free.end(r))
}

func (o *objReader) statements(l *lineScanner) error {
	size := len(l.rest)
	for {
		if l.number%progressInterval == 0 {
			if err := o.progress(size-len(l.rest), size); err != nil {
				return err
			}
		}
		if o.mesh.plainTriangle(l) {
			continue
		}
		before := lineScanner{rest: l.rest, number: l.number, continues: true}
		if !l.next() {
			return nil
		}
		if err := o.statement(l); err != nil {
			if canWait(l, err) {
				o.early = append(o.early, earlyFace{before: before, group: o.mesh.group, part: o.mesh.part()})
			} else if err := o.keepShape(l, err); err != nil {
				return l.wrap(err)
			}
		}
	}
}

// canWait reports whether a line is a face whose vertices may yet come.
// Negative indices count back from their own line, so they cannot wait.
func canWait(l *lineScanner, err error) bool {
	negative := func(word []byte) bool { return bytes.ContainsRune(word, '-') }
	return errors.Is(err, errOutOfRange) && l.is("f") && !slices.ContainsFunc(l.words, negative)
}

func (o *objReader) addEarlyFaces() error {
	for _, face := range o.early {
		o.mesh.group = face.group
		o.mesh.usePart(face.part)
		face.before.next()
		if err := o.keepShape(&face.before, o.statement(&face.before)); err != nil {
			return face.before.wrap(err)
		}
	}
	return nil
}

// keepShape turns a line's error into a warning, if it is only about UVs or normals.
func (o *objReader) keepShape(l *lineScanner, err error) error {
	switch {
	case err == nil:
		return nil
	case l.is("vt"):
		o.mesh.addUV(r2.Vec{})
	case l.is("vn"):
		o.mesh.addNormal(r3.Vec{})
	case l.is("f") && errors.Is(err, errOutOfRange):
		for i, word := range l.words {
			l.words[i], _, _ = bytes.Cut(word, []byte{'/'})
		}
		if err := o.statement(l); err != nil {
			return err
		}
	default:
		return err
	}
	if !o.lostAttributes {
		o.warn(l.wrap(err).Error() + "; bad UVs and normals are left out")
	}
	o.lostAttributes = true
	return nil
}

// countOBJLines roughly counts vertices and faces, to size buffers and to refuse a huge file early. It misses
// unusual spellings, and skips lines too short to be either.
func countOBJLines(text []byte) (vertices, faces int) {
	for line := range bytes.Lines(text) {
		if len(line) < len("v 0 0 0") || line[1] != ' ' {
			continue
		}
		switch line[0] {
		case 'v':
			vertices++
		case 'f':
			faces++
		}
	}
	return vertices, faces
}

func (o *objReader) statement(l *lineScanner) error {
	keyword, words := l.words[0], l.words[1:]
	if keyword[0] < 'a' {
		keyword = bytes.ToLower(keyword)
	}
	switch string(keyword) {
	case "v":
		return o.vertex(words)
	case "vn":
		return o.normal(words)
	case "vt":
		return o.uv(words)
	case "f":
		return o.face(words, l.number)
	case "s":
		o.mesh.setGroup(lowerJoined(words, ""))
	case "o":
		o.mesh.beginObject(joined(words))
	case "mtllib":
		o.materials.libraries = append(o.materials.libraries, joined(words))
	case "usemtl":
		o.mesh.useMaterial(o.materials.number(joined(words)))
	case "cstype", "deg", "surf", "parm", "end", "trim", "hole":
		return o.free.statement(o.reader, string(keyword), words, l.number)
	}
	return nil
}

func (o *objReader) vertex(words [][]byte) error {
	var values [homogeneous]float64
	const withColour = 6
	hasColour := len(words) >= withColour
	shape := words
	if hasColour {
		shape = words[:cartesian]
	}
	if err := parseNumbers(shape, cartesian, values[:]); err != nil {
		return err
	}
	if weight := values[3]; len(words) == homogeneous && weight != 1 {
		o.free.weights[len(o.mesh.positions)] = weight
	}
	o.mesh.addPosition(vector(values[:]))

	if hasColour {
		var rgb [3]float64
		for i := range rgb {
			rgb[i], _ = parseFloat(words[cartesian+i]) // what is no number is black
		}
		full := 1.0
		if slices.Max(rgb[:]) > 1.5 {
			full = math.MaxUint8
		}
		o.mesh.colourLast(material.FromSRGB(rgb[0]/full, rgb[1]/full, rgb[2]/full))
	}
	return nil
}

// normal lets NaN through, which exporters write for a face with no area. Such a normal is made afresh.
func (o *objReader) normal(words [][]byte) (err error) {
	var values [3]float64
	if len(words) < len(values) {
		return parseNumbers(words, len(values), values[:]) // called only for its error message
	}
	for i := range values {
		values[i], err = parseFloat(words[i])
		if err != nil {
			return err
		}
	}
	o.mesh.addNormal(vector(values[:]))
	return nil
}

func (o *objReader) uv(words [][]byte) error {
	var values [2]float64
	if err := parseNumbers(words, 1, values[:]); err != nil {
		return err
	}
	o.mesh.addUV(r2.Vec{X: values[0], Y: values[1]})
	return nil
}

func (o *objReader) face(words [][]byte, line int) (err error) {
	if len(words) < 3 && o.shortFace == 0 {
		o.shortFace = line
	}
	o.polygon, err = o.mesh.objCorners(words, o.polygon[:0])
	if err != nil {
		return err
	}
	return o.mesh.addPolygon(o.polygon)
}

// plainTriangle takes a line such as "f 1 2 3", which is most of any scan, without cutting it into words.
func (m *meshBuilder) plainTriangle(l *lineScanner) bool {
	text := l.rest
	if len(text) < len("f 1 2 3\n") || text[0] != 'f' || text[1] != ' ' || m.triangles() >= MaxTriangles {
		return false
	}

	const afterCorner = "  \n"
	at := len("f ")
	var corners [3]corner
	for k := range corners {
		index := 0
		for ; at < len(text) && isDigit(text[at]) && index <= len(m.positions); at++ {
			index = 10*index + int(text[at]-'0')
		}
		if index < 1 || index > len(m.positions) || at == len(text) || text[at] != afterCorner[k] {
			return false
		}
		corners[k] = bareCorner(index - 1)
		at++
	}

	m.addTriangle(corners[0], corners[1], corners[2])
	l.rest = text[at:]
	l.number++
	return true
}

var errOutOfRange = errors.New("out of range")

func (m *meshBuilder) objCorners(words [][]byte, corners []corner) ([]corner, error) {
	for _, word := range words {
		c, err := m.objCorner(word)
		if err != nil {
			return nil, err
		}
		corners = append(corners, c)
	}
	return corners, nil
}

// The parts of a corner, between its slashes.
const (
	positionPart = iota
	uvPart
	normalPart
	cornerParts
)

var partNames = [cornerParts]string{"vertices", "UVs", "normals"}

func (m *meshBuilder) objCorner(word []byte) (corner, error) {
	counts := [cornerParts]int{len(m.positions), len(m.uvs), len(m.normals)}
	indices := [cornerParts]int32{absent, absent, absent}
	rest := word
	for part, count := range counts {
		number, backwards, length := scanIndex(rest)
		rest = rest[length:]
		if len(rest) > 0 && rest[0] != '/' || part == positionPart && number == absent {
			break
		}

		// Some exporters name UVs or normals, and write none at all.
		switch {
		case number == absent, part != positionPart && count == 0:
		case number < 1 || number > count:
			return corner{}, fmt.Errorf("corner %s is %w: there are %d %s",
				quote(word), errOutOfRange, count, partNames[part])
		case backwards:
			indices[part] = int32(count - number)
		default:
			indices[part] = int32(number - 1)
		}

		if len(rest) == 0 {
			return corner{position: indices[positionPart], uv: indices[uvPart], normal: indices[normalPart]}, nil
		}
		rest = rest[len("/"):]
	}
	return corner{}, fmt.Errorf("%s is not a corner of the form v, v/vt, v//vn or v/vt/vn", quote(word))
}

// scanIndex reads the signs and digits at the start of text. With no digit, the number is absent.
func scanIndex(text []byte) (number int, negative bool, length int) {
	const tooLarge = 1 << 40 // and still far from overflow
	for ; length < len(text) && (text[length] == '-' || text[length] == '+'); length++ {
		negative = text[length] == '-'
	}
	number = absent
	for ; length < len(text) && isDigit(text[length]) && number < tooLarge; length++ {
		number = 10*max(number, 0) + int(text[length]-'0')
	}
	return number, negative, length
}
