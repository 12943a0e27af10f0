package formats

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// ribState is the graphics state that RIB's Begin and End blocks save and restore.
type ribState struct {
	transform geom.Mat4
	bases     [2]basis
}

// ribReader is the state of parsing a RenderMan RIB file.
type ribReader struct {
	*reader
	ribState
	stack   []ribState
	skipped []string
	made    int  // patches, in objects too
	ended   bool // a world with patches is over

	hasProjection bool

	objects  map[string][]net
	defining *ribObject

	inMotion bool
	moments  int // the requests so far in a motion block
}

// ribObject is an ObjectBegin block that is being read, with the state to restore at its ObjectEnd.
type ribObject struct {
	name       string
	outerNets  []net
	outerState ribState
}

func (r *reader) rib(text []byte) error {
	r.Format = "RIB"
	bezier := basis{toBezier: ribBases["bezier"], step: 3}
	rib := ribReader{
		reader:   r,
		ribState: ribState{transform: geom.Ident4(), bases: [2]basis{bezier, bezier}},
		objects:  map[string][]net{},
	}
	lastLine, err := eachRequest(text, rib.do)
	if err != nil {
		return err
	}
	if rib.defining != nil {
		return atLine(lastLine, errors.New("the file ends within an object"))
	}
	if rib.skipped != nil {
		r.warn("these are left out: " + strings.Join(rib.skipped, ", "))
	}
	return nil
}

var (
	ribArguments  = map[string]int{"translate": 3, "scale": 3, "rotate": 4, "transform": 16, "concattransform": 16}
	otherGeometry = []string{
		"sphere", "cone", "cylinder", "disk", "torus", "hyperboloid", "paraboloid",
		"polygon", "generalpolygon", "pointspolygons", "pointsgeneralpolygons",
		"nupatch", "subdivisionmesh", "readarchive", "skew", "coordsystransform",
	}
)

func (r *ribReader) do(q ribRequest) error {
	if want := ribArguments[q.name]; want != 0 && len(q.runs[0]) != want {
		return fmt.Errorf("%s takes %d numbers, not %d", q.name, want, len(q.runs[0]))
	}
	if r.ended {
		if q.name == "worldbegin" {
			r.skip("later frames")
		}
		return nil
	}
	if r.inMotion && q.name != "motionend" {
		r.moments++
		if r.moments > 1 { // only the first counts
			return nil
		}
	}

	switch q.name {
	case "worldend":
		r.ended = len(r.nets) > 0
	case "motionbegin":
		r.inMotion = true
		r.moments = 0
	case "motionend":
		r.inMotion = false
	case "objectbegin":
		return r.beginObject(q)
	case "objectend":
		return r.endObject()
	case "objectinstance":
		return r.placeObject(q)
	case "projection":
		r.hasProjection = true
		r.transform = geom.Ident4()
	case "worldbegin": // until now, the transform was the camera's
		if r.hasProjection || r.transform != geom.Ident4() {
			r.adoptCamera(r.transform)
		}
		r.transform = geom.Ident4()
	case "identity":
		r.transform = geom.Ident4()
	case "transform":
		r.transform = q.matrix()
	case "translate", "scale", "rotate", "concattransform":
		r.transform = r.transform.Mul4(q.matrix())
	case "transformbegin", "attributebegin":
		r.stack = append(r.stack, r.ribState)
	case "transformend", "attributeend":
		return r.restore(q)
	case "basis":
		return r.setBases(q)
	case "patch", "patchmesh":
		return r.patchMesh(q)
	default:
		if slices.Contains(otherGeometry, q.name) {
			r.skip(q.name)
		}
	}
	return nil
}

// matrix returns the transform of a request that is listed in ribArguments.
func (q ribRequest) matrix() geom.Mat4 {
	v := q.runs[0]
	switch q.name {
	case "translate":
		return geom.Translate3D(v[0], v[1], v[2])
	case "scale":
		return geom.Scale3D(v[0], v[1], v[2])
	case "rotate":
		degrees, axis := v[0], vector(v[1:])
		return geom.HomogRotate3D(degrees*math.Pi/180, axis)
	}
	return geom.Mat4(v)
}

func (r *ribReader) restore(q ribRequest) error {
	if len(r.stack) == 0 {
		return fmt.Errorf("%s has no begin", q.name)
	}
	saved := r.stack[len(r.stack)-1]
	r.stack = r.stack[:len(r.stack)-1]
	r.transform = saved.transform
	if q.name == "attributeend" {
		r.bases = saved.bases
	}
	return nil
}

func (r *ribReader) skip(what string) {
	if !slices.Contains(r.skipped, what) {
		r.skipped = append(r.skipped, what)
	}
}

var errUnpairedObject = errors.New("ObjectBegin and ObjectEnd do not pair up")

// objectName may be a number or a string.
func (q ribRequest) objectName() string { return fmt.Sprint(q.runs[0], q.strings) }

// beginObject sets the world aside: an object shows only where it is placed.
func (r *ribReader) beginObject(q ribRequest) error {
	if r.defining != nil {
		return errUnpairedObject
	}
	r.defining = &ribObject{name: q.objectName(), outerNets: r.nets, outerState: r.ribState}
	r.nets = nil
	r.transform = geom.Ident4()
	return nil
}

func (r *ribReader) endObject() error {
	if r.defining == nil {
		return errUnpairedObject
	}
	r.objects[r.defining.name] = r.nets
	r.nets = r.defining.outerNets
	r.ribState = r.defining.outerState
	r.defining = nil
	return nil
}

func (r *ribReader) placeObject(q ribRequest) error {
	nets, known := r.objects[q.objectName()]
	if !known {
		return errors.New("no ObjectBegin defines this object")
	}
	for _, n := range nets {
		n.points = slices.Clone(n.points)
		if err := r.place(n); err != nil {
			return err
		}
	}
	return nil
}

// place adds a net under the current transform.
func (r *ribReader) place(n net) error {
	r.made++
	if r.made > MaxPatches {
		return errTooManyPatches
	}
	translation := r.transform.Point(r3.Vec{})
	for k, p := range n.points {
		n.points[k].Vec = r3.Add(r.transform.Direction(p.Vec), r3.Scale(p.weight, translation))
	}
	r.nets = append(r.nets, n)
	return nil
}
