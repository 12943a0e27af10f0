package rdp

import "math"

const (
	subLines    = 1 << quarterBits // in a row of pixels
	lastSubLine = subLines - 1

	positionBits = 28 // an edge's X wraps at this width
	eighthBits   = 3
)

// An edge is an X and its change from one row to the next.
type edge struct{ x, slope int32 }

// after returns the edge's X some sub-lines below its start.
func (e edge) after(lines int32) int32 {
	return signExtend(trim(e.x, 1)+lines*trim(e.slope>>quarterBits, 1), positionBits)
}

func (p *primitive) majorAt(line int32) int32 {
	return p.major.after(line - trim(p.top, quarterBits))
}

func (p *primitive) minorAt(line int32) int32 {
	start := trim(p.top, quarterBits)

	// The chip changes edge as it walks past the middle, so it never does if that lies above its start.
	if line >= p.middle && p.middle >= start {
		return p.lower.after(line - p.middle)
	}
	return p.upper.after(line - start)
}

// eighths rounds an X down to quarters, and adds an eighth if that lost anything.
func eighths(x int32) int32 {
	const lost = 1<<quarterShift - 1
	return x>>quarterShift + (x+lost)>>quarterShift
}

// An interval is the part of a sub-line that is inside a primitive, in eighths of a pixel, without its right end.
type interval struct{ left, right int32 }

// A span is what a primitive touches of one row.
type span struct {
	y           int32
	first, last int32 // pixels, both included
	lines       [subLines]interval
}

// walk finds the span of row y within the scissor, and reports whether there is one.
func (s *span) walk(p *primitive, y int32, scissor box) bool {
	top := max(p.top, scissor.top)
	bottom := min(p.bottom, scissor.bottom)
	leftLimit := 2 * scissor.left
	rightLimit := 2 * scissor.right

	// The reach of all eight edge positions, and that of the sub-lines that are drawn.
	all := interval{left: math.MaxInt32, right: math.MinInt32}
	live := all

	for i := range s.lines {
		line := y*subLines + int32(i)
		left, right := p.majorAt(line), p.minorAt(line)
		if !p.majorLeft {
			left, right = right, left
		}
		crossed := right>>quarterShift < left>>quarterShift

		left, right = eighths(left), eighths(right)
		all = interval{left: min(all.left, left, right), right: max(all.right, left, right)}
		if crossed || line < top || line >= bottom {
			s.lines[i] = interval{}
			continue
		}

		left, right = clamp(left, leftLimit, rightLimit), clamp(right, leftLimit, rightLimit)
		live = interval{left: min(live.left, left), right: max(live.right, right)}
		s.lines[i] = interval{left: left, right: right}
	}

	s.y = y
	s.first = live.left >> eighthBits
	s.last = live.right >> eighthBits
	return s.first <= s.last && all.right >= leftLimit && all.left < rightLimit
}
