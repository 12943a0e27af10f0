package budget

import (
	"cmp"
	"fmt"
	"math"

	"tesslab/internal/lab"
	"tesslab/n64"
)

// family is a method with one number to vary, which is appended to prefix. With no range, it is a single setting.
type family struct {
	prefix     string
	valueRange valueRange
	kind       kind
	// settle, if not nil, completes the family from the trials before it, and reports whether it is worth trying.
	settle func(*family, *Sweep) bool
	guess  float64 // If above 0, the search starts here.
}

// kind is where a family's triangles come from.
type kind int

const (
	onGPU kind = iota
	onCPU
	onRSP
	plainMesh // The stored triangles are drawn without tessellation.
)

// as returns the family with another kind.
func (f family) as(k kind) family {
	f.kind = k
	return f
}

// valueRange is the values that a family is tried at.
type valueRange struct {
	first, last float64 // the coarsest and the finest
	stride      float64 // the most that one step multiplies by
	whole       bool
}

const (
	largestSwept      = 150_000   // The triangles at which a sweep stops, unless its budget is larger.
	largestSweptOnRSP = 3_000_000 // the RSP has one level, so it is allowed more
	closingSteps      = 6
)

var (
	levels  = valueRange{first: 2, last: 64, stride: 3, whole: true}
	lengths = valueRange{first: 96, last: 3, stride: 3}
	pixels  = valueRange{first: 16, last: 0.015, stride: 8}
	texels  = valueRange{first: 64, last: 1024, stride: 2, whole: true}
)

// familyOf starts a technique from the base that the limits name.
func (l Limits) familyOf(name, options string, steps valueRange) family {
	if l.Reduce > 0 {
		options = fmt.Sprint("reduce=", l.Reduce, ",", options)
	}
	return family{prefix: name + ":" + options, valueRange: steps}
}

// families lists the likely winners first, which spares the others a close search.
func families(base lab.Base, limits Limits) []family {
	of := limits.familyOf
	isPatches := base.Triangles == 0
	fromOne := levels
	fromOne.first = 1

	var all []family
	if base.Against == lab.GivenTruth {
		all = append(all, plainFamilies(base, limits)...)
		all = append(all, fittedFamilies(base, limits)...)
	}
	if isPatches || base.IsCage {
		all = append(all, of("bezier", "error=", pixels), of("bezier", "lod=", lengths))
	}
	if isPatches {
		all = append(all,
			of("bezier", "level=", fromOne),
			family{prefix: "cpu:level=", valueRange: levels, kind: onCPU},
			of("flat", "level=1,base=", levels),
			of("phong", "level=2,base=", levels),
			of("pn", "level=3,base=", levels),
			of("pn-aen", "level=3,base=", levels),
		)
	} else {
		all = append(all,
			of("flat", "level=1", valueRange{}).as(plainMesh),
			of("pn-aen", "error=", pixels),
			of("pn-aen", "level=", fromOne),
			of("pn-aen", "lod=", lengths),
			of("pn", "level=", levels),
			of("phong", "level=", levels),
			of("bezier", "level=", fromOne),
		)
	}
	if base.Against == lab.GivenTruth {
		for _, name := range []string{"pn-aen", "phong", "flat"} {
			all = append(all, of(name, "displace=bake,level=", levels))
		}
		if !isPatches {
			// Above, the map's size follows the level. A fine level on a small map may store far less, so try that too.
			squaredLevel := float64(cmp.Or(limits.MaxTriangles, largestSwept)) /
				lab.TrianglesPerSquaredLevel / float64(base.Triangles)
			level := min(max(math.Floor(math.Sqrt(squaredLevel)), levels.first), levels.last)
			all = append(all, of("pn-aen", fmt.Sprint("displace=bake,level=", level, ",map="), texels))
		}
	} else if isPatches {
		all = append(all, of("flat", "displace=bake,level=", fromOne))
	}
	if lab.GridTriangles(base.Patches, n64.Level) <= largestSweptOnRSP {
		for _, name := range n64.BuiltinNames() {
			all = append(all, of("n64", "ucode="+name, valueRange{}).as(onRSP))
		}
	}
	if lab.GridTriangles(base.Patches, n64.Level) <= largestSwept {
		all = append(all, of("n64", "ucode="+n64.DrawName+",lod=", lengths).as(onRSP))
	}
	return all
}

func (f family) isOneSetting() bool { return f.valueRange == valueRange{} }

func (f family) name() string {
	if f.isOneSetting() {
		return f.prefix
	}
	return f.prefix + "N"
}
