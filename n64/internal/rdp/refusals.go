package rdp

import (
	"cmp"
	"errors"
	"fmt"
)

const (
	maxTileMask = 10
	maxTileRows = 256
)

func unsupported(what string) error {
	return fmt.Errorf("%w: %s", errors.ErrUnsupported, what)
}

// checkDrawing refuses the state if a primitive with the given tile would need something that is not emulated.
func (r *RDP) checkDrawing(t *tile) error {
	err := cmp.Or(r.modes.check(), r.colorImage.check("colour image"))
	switch {
	case err != nil:
		return err
	case r.interlaced:
		return unsupported("interlaced scissor")
	case r.modes.cycle == fillCycle:
		return nil
	case (r.modes.depthTest || r.modes.depthWrite) && r.depthAddress%pixelBytes != 0:
		return unsupported("depth image at an odd address")
	case !r.combiner.configured:
		return unsupported("one-cycle mode before any Set Combine")
	case r.combiner.refusal != nil:
		return r.combiner.refusal
	case r.combiner.usesTexel:
		return cmp.Or(r.modes.checkSampling(), t.checkSampling())
	}
	return nil
}

func (m *modes) check() error {
	switch m.cycle {
	case twoCycle:
		return unsupported("two-cycle mode")
	case copyCycle:
		return unsupported("copy mode")
	case fillCycle:
		if m.readFrameBuffer || m.depthTest || m.depthWrite {
			return unsupported("fill mode that reads the frame buffer or uses depth, which hangs the chip")
		}
		return nil
	}

	// Without the read every covered pixel overflows, so the usual opaque modes name M but never use it.
	usesM := m.forceBlend || m.colorOnOverflowOnly
	usesMemory := m.blendP == fromMemory || (usesM && m.blendM == fromMemory)
	switch {
	case m.chromaKey:
		return unsupported("chroma key")
	case m.colorDither == colorNoise:
		return unsupported("noise dither of colour")
	case m.alphaDither == alphaNoise:
		return unsupported("noise dither of alpha")
	case m.alphaTest && m.noiseThreshold:
		return unsupported("alpha test against noise")
	case usesMemory && !m.readFrameBuffer:
		return unsupported("blending the memory colour without reading the frame buffer")
	}
	return nil
}

func (m *modes) checkSampling() error {
	switch {
	case m.palette:
		return unsupported("palettes (TLUT)")
	case m.mipMaps:
		return unsupported("mip-maps (LOD)")
	case m.detail || m.sharpen:
		return unsupported("detail and sharpened textures")
	case m.filter && m.midTexel:
		return unsupported("mid-texel filter")
	case m.convertYUV:
		return unsupported("YUV conversion of texels")
	}
	return nil
}

func (t *tile) checkSampling() error {
	rows := t.t.lastIndex() + 1
	if t.t.mask != 0 {
		rows = 1 << t.t.mask
	}

	switch {
	case max(t.s.mask, t.t.mask) > maxTileMask:
		return unsupported(fmt.Sprintf("tile mask above %d", maxTileMask))
	case rows > maxTileRows:
		return unsupported(fmt.Sprintf("tile of more than %d rows", maxTileRows))
	}
	return t.format.check("tile")
}

func (r *RDP) checkLoading(t *tile) error {
	return cmp.Or(r.textureImage.check("texture image"), t.format.check("tile"))
}

func (b *buffer) check(role string) error {
	if b.address%pixelBytes != 0 {
		return unsupported(role + " at an odd address")
	}
	return b.format.check(role)
}

func (f format) check(role string) error {
	if f == rgba16 {
		return nil
	}

	const smallestBits = 4
	kinds := [...]string{"RGBA", "YUV", "CI", "IA", "I", "reserved", "reserved", "reserved"}
	return unsupported(fmt.Sprintf("%s in the %d-bit %s format", role, smallestBits<<f.size, kinds[f.kind]))
}
