package screenshots

import (
	"math"
	"runtime"

	"tesslab/gpu"
	"tesslab/scenes"
)

// Standard is how strictly a case is held to its goldens.
type Standard string

// The standards.
const (
	SameDriver  Standard = "same-driver"  // this driver made the goldens, so only its noise is allowed
	OtherDriver Standard = "other-driver" // edges may move by a pixel, and levels may round either way
)

// driver identifies the GL driver and system that made a snapshot. Pictures match exactly only if these do.
type driver struct {
	Renderer        string `json:"renderer"`
	Version         string `json:"version"`
	SamplePositions string `json:"sample_positions"`
	System          string `json:"system"` // as Go fuses multiplies and adds on some processors
}

func driverOf(d gpu.Driver) *driver {
	return &driver{
		Renderer:        d.Renderer,
		Version:         d.Version,
		SamplePositions: d.SamplePositions,
		System:          runtime.GOOS + "/" + runtime.GOARCH,
	}
}

func (d *driver) String() string {
	return d.Renderer + ", OpenGL " + d.Version + ", on " + d.System + ", with samples at " + d.SamplePositions
}

func (s *snapshot) hasDriverOf(golden *snapshot) bool {
	return golden.Driver != nil && *golden.Driver == *s.Driver
}

func (s *snapshot) standard(golden *snapshot) Standard {
	if s.hasDriverOf(golden) && !s.tolerance.OtherDriver {
		return SameDriver
	}
	return OtherDriver
}

// pixelTolerances are how much one pane's pixels may differ from the golden's.
type pixelTolerances struct {
	reach  int     // how many pixels away the other picture's match for a pixel may be
	levels float64 // A pixel that differs by more 8-bit levels than this is a stray.

	cluster       float64 // The most strays that may touch each other.
	clusterLevels float64 // Replaces levels when finding clusters.
	strayShare    float64

	paneColour, regionColour float64 // levels by which a channel's mean may change
}

// geometryTolerances are how much one side's geometry may change. All but shape are shares of the golden's figure.
type geometryTolerances struct {
	counts, area, meanError, maxError float64
	shape                             float64 // a share of the model's size
}

// unlimited turns a check off.
const unlimited = math.MaxFloat32

// docs/screenshot-tests.md has the measurements behind these.
var (
	sidePixels = map[Standard]pixelTolerances{
		SameDriver: {
			levels:        1,
			clusterLevels: 1,
			cluster:       1,
			strayShare:    0.0001,
			paneColour:    0.01,
			regionColour:  0.1,
		},
		OtherDriver: {
			reach:         1,
			levels:        12,
			clusterLevels: 12,
			cluster:       3,
			strayShare:    0.002,
			paneColour:    0.5,
			regionColour:  2,
		},
	}
	// A heatmap magnifies every pixel that differs.
	heatStrayShare = map[Standard]float64{SameDriver: 0.001, OtherDriver: 0.08}
	// No driver has a part in the RDP's pixels.
	rdpPixels = pixelTolerances{cluster: unlimited, paneColour: unlimited, regionColour: unlimited}

	sameDriverGeometry = geometryTolerances{area: 1e-6, meanError: 0.001, maxError: 0.001, shape: 2e-7}
	// GL leaves the choice of diagonals to the driver.
	otherDriverGeometry = geometryTolerances{area: 0.002, meanError: 0.1, maxError: 0.25, shape: 2e-4}
)

// These looser tolerances apply when another driver made the goldens.
const (
	hairlineLevels = 64    // one of four samples can change a pixel by this much, where a crack thins out
	adaptiveShare  = 0.02  // a level that follows the camera, and lands on a whole number, may round either way
	byAreaShape    = 0.004 // Such rounding, and fractional spacing, move the surface.
)

// pixelTolerances returns those for a pane: the standard's, but for what the scene sets.
func (s *snapshot) pixelTolerances(golden *snapshot, pane int) pixelTolerances {
	standard := s.standard(golden)
	allowed := sidePixels[standard]
	strayShare := s.tolerance.Strays
	switch sides := golden.sides(); {
	case pane >= len(sides):
		allowed.strayShare = heatStrayShare[standard]
		strayShare = s.tolerance.HeatStrays
	case sides[pane].RDP:
		allowed = rdpPixels
	case sides[pane].Cracks > 0 && standard == OtherDriver:
		allowed.clusterLevels = hairlineLevels
	}

	override(strayShare, &allowed.strayShare)
	override(s.tolerance.Levels, &allowed.levels)
	override(s.tolerance.Cluster, &allowed.cluster)
	override(s.tolerance.Colour, &allowed.paneColour, &allowed.regionColour)
	allowed.clusterLevels = max(allowed.clusterLevels, allowed.levels)
	return allowed
}

func (golden *geometry) tolerances(standard Standard, own scenes.Tolerance) geometryTolerances {
	allowed := sameDriverGeometry
	if standard == OtherDriver {
		allowed = otherDriverGeometry
		if golden.Adaptive {
			allowed.counts += adaptiveShare
			allowed.area += adaptiveShare
		}
		if golden.Signature != nil && golden.Signature.ByArea {
			allowed.shape = byAreaShape
		}
	}
	override(own.Figures, &allowed.counts, &allowed.area, &allowed.meanError, &allowed.maxError)
	override(own.Shape, &allowed.shape)
	return allowed
}

func override(value *float64, tolerances ...*float64) {
	for _, tolerance := range tolerances {
		if value != nil {
			*tolerance = *value
		}
	}
}
