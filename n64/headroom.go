package n64

// articleRounding bounds how far rounding moves any value of the article's arithmetic. The worst is
// a sum of two Quuvv: each weighs the control points, which are off by up to a half, by 576 in all.
// The splits add a few units.
const articleRounding = 600

// valueRange tracks the least and greatest of a computation's values, to tell whether they fit 16 bits.
type valueRange struct{ low, high int64 }

// note widens the range to hold a value, and passes the value on.
func (s *valueRange) note(value int64) int64 {
	s.low = min(s.low, value)
	s.high = max(s.high, value)
	return value
}

// peak is the least n for which the values lie in −n−1 to n.
func (s *valueRange) peak() int64 { return max(s.high, -s.low-1) }

// secondDerivative returns the second derivative at the end of a cubic that starts a, b, c.
func (s *valueRange) secondDerivative(a, b, c int64) int64 {
	return s.note(6 * s.note(s.note(a+c)+s.note(-2*b)))
}

// split returns the middle of a cubic and of its second derivative. h²/2 is 2 to the −shift.
func (s *valueRange) split(a, b, secondA, secondB int64, shift int) (value, second int64) {
	second = s.note(secondA+secondB) >> 1
	return s.note(s.note(a+b)>>1 - second>>shift), second
}

// patchCorners gives each corner's grid vertex, its control point, and the steps from that into the patch.
var patchCorners = [4]struct{ vertex, point, du, dv int }{
	{vertex: 0, point: 0, du: 1, dv: 4},
	{vertex: Level, point: 3, du: -1, dv: 4},
	{vertex: Level * side, point: 12, du: 1, dv: -4},
	{vertex: Level*side + Level, point: 15, du: -1, dv: -4},
}

// articleGrid is one axis of the article's vertices: Q, Quu, Qvv and Quuvv.
type articleGrid [gridVertices]struct{ q, uu, vv, uuvv int64 }

// articlePeak returns the peak of every value that the article's arithmetic would make if nothing
// saturated. The chip has no flag to say that it did. Nothing that is drawn comes from here.
func articlePeak(n *net) int64 {
	var s valueRange
	var grid articleGrid
	for axis := range n {
		s.startCorners(&grid, &n[axis])
		shift := 3 // h is ½ in the first round, and halves in each
		for half := Level / 2; half > 0; half /= 2 {
			s.splitAlongU(&grid, half, shift)
			s.splitAlongV(&grid, half, shift)
			shift += 2
		}
	}
	return s.peak()
}

func (s *valueRange) startCorners(grid *articleGrid, points *[controlPoints]int64) {
	second := func(from, step int) int64 {
		return s.secondDerivative(points[from], points[from+step], points[from+2*step])
	}
	for _, c := range patchCorners {
		corner := &grid[c.vertex]
		corner.q = points[c.point]
		corner.uu = second(c.point, c.du)
		corner.vv = second(c.point, c.dv)
		corner.uuvv = s.secondDerivative(corner.uu, second(c.point+c.dv, c.du), second(c.point+2*c.dv, c.du))
	}
}

// splitAlongU halves the gaps in each row that exists. half is the columns from an end to the middle.
func (s *valueRange) splitAlongU(grid *articleGrid, half, shift int) {
	for row := 0; row < side; row += 2 * half {
		for k := side*row + half; k < side*(row+1); k += 2 * half {
			a, middle, b := &grid[k-half], &grid[k], &grid[k+half]
			middle.q, middle.uu = s.split(a.q, b.q, a.uu, b.uu, shift)
			middle.vv, middle.uuvv = s.split(a.vv, b.vv, a.uuvv, b.uuvv, shift)
		}
	}
}

// splitAlongV makes the rows between those that exist.
func (s *valueRange) splitAlongV(grid *articleGrid, half, shift int) {
	for row := half; row < side; row += 2 * half {
		for k := side * row; k < side*(row+1); k += half {
			a, middle, b := &grid[k-side*half], &grid[k], &grid[k+side*half]
			middle.q, middle.vv = s.split(a.q, b.q, a.vv, b.vv, shift)
			middle.uu, middle.uuvv = s.split(a.uu, b.uu, a.uuvv, b.uuvv, shift)
		}
	}
}
