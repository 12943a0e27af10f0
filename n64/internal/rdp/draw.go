package rdp

// A drawing is a primitive while it is drawn, with the row that it has reached.
type drawing struct {
	*primitive
	slope      depthSlope
	depthImage buffer

	span  span
	ramps ramps
}

func (r *RDP) draw(p *primitive) error {
	err := r.checkDrawing(&r.tiles[p.tile])
	if err != nil {
		return err
	}
	r.lastFrame = Frame{
		Address: r.colorImage.address,
		Width:   r.colorImage.width,
		Height:  int(r.scissor.bottom+lastSubLine) / subLines,
	}

	d := drawing{
		primitive:  p,
		slope:      gradientSlope(p.attributes[attributeZ]),
		depthImage: buffer{address: r.depthAddress, width: r.colorImage.width},
	}
	if r.modes.primitiveDepth {
		d.slope = givenSlope(r.primitiveSlope)
	}

	end := min(p.bottom, r.scissor.bottom)
	for y := max(p.top, r.scissor.top) / subLines; y*subLines < end; y++ {
		if !d.span.walk(p, y, r.scissor) {
			continue
		}
		if r.modes.cycle == fillCycle {
			r.fillSpan(&d.span)
			continue
		}

		err := r.drawSpan(&d)
		if err != nil {
			return err
		}
	}
	return nil
}

// fillSpan writes the two pixels of the fill colour in turn, by address.
func (r *RDP) fillSpan(s *span) {
	halves := [2]uint16{uint16(r.fillColor >> 16), uint16(r.fillColor)}
	last := r.colorImage.index(s.last, s.y)
	for index := r.colorImage.index(s.first, s.y); index <= last; index++ {
		value := halves[index&1]
		r.memory.write(index, value, plainHidden(value))
	}
}

func (r *RDP) drawSpan(d *drawing) error {
	// A pixel is drawn if it covers one of these samples.
	needed := cornerSample
	if r.modes.antiAlias {
		needed = ^samples(0)
	}

	d.ramps.start(d.primitive, d.span.y)
	for x := d.span.first; x <= d.span.last; x++ {
		covered := d.span.samplesAt(x)
		if covered&needed == 0 {
			continue
		}

		err := r.drawPixel(d, x, covered)
		if err != nil {
			return err
		}
	}
	return nil
}

// drawPixel is the one-cycle pipeline.
func (r *RDP) drawPixel(d *drawing, x int32, covered samples) error {
	m := &r.modes
	y := d.span.y
	sample := covered.first()

	// Depth comes first, to spare the colouring of most hidden pixels.
	z := r.primitiveZ
	if !m.primitiveDepth {
		z = d.ramps.depth(d.primitive, x, sample)
	}
	depthIndex := d.depthImage.index(x, y)
	depth := depthComparison{storedSlope: maxSlopeCode} // what the blender assumes without the test
	if m.depthTest {
		value, hidden := r.memory.read(depthIndex)
		depth = compareDepth(z, d.slope, value, hidden)
		if depth.clearlyBehind() {
			return nil
		}
	}

	// The combiner gives the pixel's own colour.
	var f fragment
	threshold, alphaNudge := m.dither(x, y)
	shade := d.ramps.shade(d.primitive, x, sample)
	r.combiner.set(shadeInput, shade)
	if r.combiner.usesTexel {
		r.combiner.set(texelInput, r.texel(d, x).color())
	}
	f.color = r.combiner.combine()
	f.color.a, f.coverage = m.coupleAlpha(f.color.a, covered.count(), alphaNudge)
	f.shadeAlpha = min(shade.a+alphaNudge, channelMax)

	// Coverage tells another surface from the other side of a shared edge.
	colorIndex := r.colorImage.index(x, y)
	f.memoryCoverage = fullCoverage
	if m.readFrameBuffer {
		value, hidden := r.memory.read(colorIndex)
		f.memory = value
		f.memoryCoverage = decodeCoverage(value, hidden)
	}
	f.overflows = f.coverage+f.memoryCoverage >= sampleCount
	f.mixed = m.forceBlend || (m.antiAlias && !f.overflows && !depth.clearlyInFront())
	f.steeperBy = d.slope.code - depth.storedSlope

	// The tests that had to wait for alpha and coverage.
	if m.depthTest && !depth.passes(m.depthMode, f.overflows) {
		return nil
	}
	if m.depthMode == interpenetrating && f.overflows {
		f.coverage = depth.intersect(z, f.coverage)
	}
	if (m.alphaTest && f.color.a < r.blendColor.a) || (m.antiAlias && f.coverage == 0) {
		return nil
	}

	blended, err := r.blend(&f)
	if err != nil {
		return err
	}
	value, hidden := encodePixel(blended, threshold, m.coverageRule.stored(&f))
	r.memory.write(colorIndex, value, hidden)
	if m.depthWrite {
		value, hidden = encodeDepth(z, d.slope.code)
		r.memory.write(depthIndex, value, hidden)
	}
	return nil
}

func (r *RDP) texel(d *drawing, x int32) lanes {
	s, t, w := d.ramps.textureCoordinates(x)
	if r.modes.perspective {
		s, t = divideByW(s, t, w)
	}
	return r.textureMemory.sample(&r.tiles[d.tile], s, t, r.modes.filter)
}
