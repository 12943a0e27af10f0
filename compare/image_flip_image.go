package compare

import (
	"image"
	"math"
	"slices"

	"tesslab/compare/internal/lanes"
)

// flipImage holds one tile of the reference or the test picture, at each stage of FLIP's filtering.
type flipImage struct {
	// One row and its margins, in opponent colours.
	luminance, redGreen, blueYellow []float32

	// The tile and its margins above and below, after each filter has gone across.
	across flipPlanes

	// One row, after the filters have gone down too.
	filtered struct {
		luminance, redGreen, blueYellowWide, blueYellowNarrow tileRow
		edgeX, edgeY, pointX, pointY                          tileRow
	}

	// That row's colours as X, Y and Z, one after another, and their cube roots.
	xyz, roots [3 * tileWidth]float32
}

func resized(s []float32, n int) []float32 { return slices.Grow(s[:0], n)[:n] }

// read converts row y, from x0 on, to opponent colours. Beyond the picture, its border pixels repeat.
func (s *flipImage) read(p *picture, x0, y int, backdrop float64) {
	from := max(x0, 0)
	to := min(x0+len(s.luminance), p.width)
	pix := p.row(min(max(y, 0), p.height-1), from, to)

	start, end := from-x0, to-x0
	luminance := s.luminance[start:end]
	redGreen := s.redGreen[start:end]
	blueYellow := s.blueYellow[start:end]
	if p.deep {
		table := linear16()
		for i := range luminance {
			c := deepPixel(pix[deepPixelBytes*i:])
			shown := func(channel int) float32 {
				blended := c[channel]*c[alphaChannel] + backdrop*(1-c[alphaChannel])
				return table[uint16(math.MaxUint16*blended+0.5)]
			}
			luminance[i], redGreen[i], blueYellow[i] = opponents(shown(0), shown(1), shown(2))
		}
	} else {
		for i := range luminance {
			c := pix[shallowPixelBytes*i : shallowPixelBytes*i+3]
			luminance[i], redGreen[i], blueYellow[i] = opponents(linear8[c[0]], linear8[c[1]], linear8[c[2]])
		}
	}

	repeatBeyond(s.luminance, start, end)
	repeatBeyond(s.redGreen, start, end)
	repeatBeyond(s.blueYellow, start, end)
}

// repeatBeyond copies the ends of row[start:end] out to the ends of the row.
func repeatBeyond(row []float32, start, end int) {
	for i := range start {
		row[i] = row[start]
	}
	for i := end; i < len(row); i++ {
		row[i] = row[end-1]
	}
}

// filterAcross reads an area with its margins, and runs each filter along the rows.
func (s *flipImage) filterAcross(p *picture, area image.Rectangle, backdrop float64, f *flipFilters) {
	seen := area.Inset(-f.radius)
	s.luminance = resized(s.luminance, tileWidth+2*f.radius)
	s.redGreen = resized(s.redGreen, tileWidth+2*f.radius)
	s.blueYellow = resized(s.blueYellow, tileWidth+2*f.radius)
	s.across.resize(seen.Dy() * tileWidth)

	for row := range seen.Dy() {
		s.read(p, seen.Min.X, seen.Min.Y+row, backdrop)
		filter := func(to, from, weights []float32) {
			lanes.Weigh(to[row*tileWidth:][:tileWidth], from[f.radius-len(weights)/2:], 1, weights)
		}
		filter(s.across.luminance, s.luminance, f.luminance)
		filter(s.across.redGreen, s.redGreen, f.redGreen)
		filter(s.across.blueYellowWide, s.blueYellow, f.blueYellowWide)
		filter(s.across.blueYellowNarrow, s.blueYellow, f.blueYellowNarrow)
		filter(s.across.edge, s.luminance, f.edge)
		filter(s.across.point, s.luminance, f.point)
		filter(s.across.smooth, s.luminance, f.smooth)
	}
}

// finishRow makes row y of the area ready to be compared.
func (s *flipImage) finishRow(y int, f *flipFilters) {
	s.filterDown(y, f)
	s.clampToGamut()
	s.takeRoots()
}

func (s *flipImage) filterDown(y int, f *flipFilters) {
	filter := func(to *tileRow, from, weights []float32) {
		top := y + f.radius - len(weights)/2
		lanes.Weigh(to[:], from[top*tileWidth:], tileWidth, weights)
	}
	filter(&s.filtered.luminance, s.across.luminance, f.luminance)
	filter(&s.filtered.redGreen, s.across.redGreen, f.redGreen)
	filter(&s.filtered.blueYellowWide, s.across.blueYellowWide, f.blueYellowWide)
	filter(&s.filtered.blueYellowNarrow, s.across.blueYellowNarrow, f.blueYellowNarrow)

	// A feature's filter is a derivative one way, and smooth the other.
	filter(&s.filtered.edgeX, s.across.edge, f.smooth)
	filter(&s.filtered.edgeY, s.across.smooth, f.edge)
	filter(&s.filtered.pointX, s.across.point, f.smooth)
	filter(&s.filtered.pointY, s.across.smooth, f.point)
}

// clampToGamut takes the filtered opponents to XYZ by way of linear RGB, where they are clamped.
func (s *flipImage) clampToGamut() {
	rgb := &s.roots // borrowed as scratch space until takeRoots fills it
	for i := range tileWidth {
		y := s.filtered.luminance[i]
		x := whiteX * (y + s.filtered.redGreen[i])
		z := whiteZ * (y - s.filtered.blueYellowWide[i] - s.filtered.blueYellowNarrow[i])
		red, green, blue := fromXYZ(x, y, z)
		rgb[i] = inGamut(red)
		rgb[tileWidth+i] = inGamut(green)
		rgb[2*tileWidth+i] = inGamut(blue)
	}
	for k := range toXYZ {
		lanes.Weigh(s.xyz[k*tileWidth:][:tileWidth], rgb[:], tileWidth, toXYZ[k][:])
	}
}

// takeRoots applies L*a*b*'s curve: a cube root, which turns straight near black.
func (s *flipImage) takeRoots() {
	s.roots = s.xyz
	lanes.Power(s.roots[:], thirds[:])
	for i, t := range &s.xyz {
		if t < labKnee*labKnee*labKnee {
			s.roots[i] = t*labToeSlope + labToeOffset
		}
	}
}

func (s *flipImage) edgeStrength(i int) float32 {
	return hypot32(s.filtered.edgeX[i], s.filtered.edgeY[i])
}

func (s *flipImage) pointStrength(i int) float32 {
	return hypot32(s.filtered.pointX[i], s.filtered.pointY[i])
}
