package n64

import (
	"encoding/binary"
	"errors"
	"image"
	"slices"

	"tesslab/geom"
	"tesslab/n64/internal/rdp"
)

// Picture is what the emulated RDP and VI made of a shot.
type Picture struct {
	Image     *image.RGBA
	Triangles int // how many the RDP was sent
	Warnings  []string
}

const pixelBytes = 2

// gameVI has a column for each pixel.
var gameVI = rdp.VI{Control: rdp.GameControl, XStep: 1024}

// Picture draws a result. Unless it is one of Draw's, the host transforms, lights and sets up its triangles.
func (r *Result) Picture(shot Shot) (*Picture, error) {
	if err := shot.check(); err != nil {
		return nil, err
	}
	size := image.Pt(shot.View.Width, shot.View.Height)
	const texels, colour = 0, 0x1000
	depth := uint32(colour + pixelBytes*size.X*size.Y)
	rdram := make([]byte, 2*depth)
	chip := rdp.New(rdram)
	var clearing rdp.List
	clearing.BeginFrame(size, colour, depth, shot.Background)
	if err := chip.Run(clearing); err != nil {
		return nil, err
	}

	picture := new(Picture)
	var err error
	picture.Warnings, err = r.eachPass(&shot, func(p *pass, triangles rdp.List) error {
		copy(rdram[texels:], p.texels())
		picture.Triangles += len(triangles) / triangleBytes
		return errors.Join(chip.Run(p.setUp(texels)), chip.Run(triangles))
	})
	if err != nil {
		return nil, err
	}
	picture.Image, err = chip.Picture(rdp.Frame{Address: colour, Width: size.X, Height: size.Y}, gameVI)
	if err == nil {
		restoreBackground(picture.Image, rdram[depth:], &shot)
	}
	return picture, err
}

func (r *Result) eachPass(shot *Shot, draw func(*pass, rdp.List) error) (warnings []string, err error) {
	if r.drawing == nil {
		return r.eachHostPass(shot, draw)
	}
	d, light := r.drawing, shot.fittedLight()
	camera := newCamera(shot.View, d.placement, d.box)
	passes, warnings := d.passes(shot, PatchesPerTask)
	for _, p := range passes {
		var triangles rdp.List
		keep := func(sent []byte) { triangles = append(triangles, sent...) }
		if _, err := d.microcode.runJob(camera.job(light, p.side, shot.LOD), p.records, keep); err != nil {
			return nil, err
		}
		if err := draw(&p, triangles); err != nil {
			return nil, err
		}
	}
	return warnings, nil
}

func (r *Result) eachHostPass(shot *Shot, draw func(*pass, rdp.List) error) (warnings []string, err error) {
	t := &r.Tessellation
	camera, fitted := newCamera(shot.View, r.Placement, geom.Bounds(t.Positions)), shot.fittedLight()
	for _, l := range shot.textureGroups(r.Patches) {
		for patches := range slices.Chunk(l.patches, PatchesPerTask) {
			for _, side := range shot.faceSigns() {
				p, light := &pass{textureGroup: l, side: side}, fitted.inModelSpace(&shot.View, side)
				var triangles rdp.List
				for _, patch := range patches {
					triangles = append(triangles, camera.hostTriangles(t, patch, shot, p, &light)...)
				}
				if err := draw(p, triangles); err != nil {
					return nil, err
				}
			}
		}
	}
	return camera.rejectionWarning(&t.Mesh), nil
}

// restoreBackground gives pixels that no triangle touched the exact background colour, which the frame buffer's five
// bits a channel cannot hold.
func restoreBackground(picture *image.RGBA, depths []byte, shot *Shot) {
	isEmpty := func(p image.Point) bool {
		at := pixelBytes * (p.Y*picture.Rect.Dx() + p.X)
		return !p.In(picture.Rect) || binary.BigEndian.Uint16(depths[at:]) == rdp.FarthestDepth
	}
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			// The divot filter reaches one pixel to each side.
			if isEmpty(image.Pt(x, y)) && isEmpty(image.Pt(x-1, y)) && isEmpty(image.Pt(x+1, y)) {
				picture.SetRGBA(x, y, shot.Background)
			}
		}
	}
}

// RunRDP carries out raw big-endian commands in RDRAM. Then show gives what the VI makes of the colour image that
// was last drawn to, with a game's usual filters.
func RunRDP(commands, rdram []byte) (show func() (*image.RGBA, error), err error) {
	chip := rdp.New(rdram)
	if err := chip.Run(commands); err != nil {
		return nil, err
	}
	return func() (*image.RGBA, error) {
		frame, drawn := chip.Frame()
		if !drawn {
			return nil, errors.New("nothing was drawn, so there is no picture")
		}
		return chip.Picture(frame, gameVI)
	}, nil
}
