package screenshots

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"image"
	"image/draw"
	"os"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/compare"
	"tesslab/geom"
	"tesslab/internal/canvas"
	"tesslab/internal/files/atomicfile"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/files/textfile"
	"tesslab/internal/lab"
	"tesslab/internal/ui/figure"
	"tesslab/n64"
	"tesslab/scenes"
)

const (
	sceneSuffix    = ".toml"
	pictureSuffix  = ".golden.png"
	geometrySuffix = ".golden.json"
	goldenVersion  = 1
)

// automaticRange lets a heatmap choose its own.
const automaticRange = 0.0

// snapshot is what a case gives: A, B and their heat side by side, with no text, and their geometry.
type snapshot struct {
	picture   *image.RGBA
	Version   int      `json:"version"`
	Driver    *driver  `json:"driver"` // nil in an old golden
	Panes     int      `json:"panes"`
	HeatRange float64  `json:"heat_range"`
	A         geometry `json:"a"`
	B         geometry `json:"b"`

	// These are not stored, so a golden that is read back lacks them.
	labels    []string // of the panes
	view      geom.View
	tolerance scenes.Tolerance
}

func (s *snapshot) sides() [2]*geometry { return [2]*geometry{&s.A, &s.B} }

// geometry is the measurements of one side's triangles that a golden stores.
type geometry struct {
	Triangles int                   `json:"triangles"`
	Adaptive  bool                  `json:"adaptive"` // its levels follow the camera
	Cracks    int                   `json:"cracks"`
	Area      float64               `json:"area"`
	Facing    float64               `json:"facing"` // the share of the area whose normals agree with its winding
	Error     *compare.SurfaceError `json:"error,omitempty"`
	Vertices  string                `json:"n64_vertices_sha256,omitempty"`
	RDP       bool                  `json:"rdp,omitempty"` // no driver has a part in its pixels
	Signature *signature            `json:"signature,omitempty"`
}

// takeSnapshot draws and measures a scene. Given a golden, it reuses the golden's signature grids and heat range, as
// an automatic range could jump a step.
func takeSnapshot(ctx context.Context, l *lab.Lab, scene *scenes.Scene, golden *snapshot) (*snapshot, error) {
	golden = cmp.Or(golden, &snapshot{HeatRange: automaticRange})
	setup, err := lab.SetUp(scene)
	if err != nil {
		return nil, err
	}
	gl, err := l.GL()
	if err != nil {
		return nil, err
	}
	s := &snapshot{
		Version:   goldenVersion,
		Driver:    driverOf(gl.Driver()),
		view:      setup.Settings.View,
		tolerance: scene.Tolerance,
	}

	var results [2]*lab.Result
	var pictures []*image.RGBA
	for side, method := range setup.Methods {
		results[side], err = l.Run(ctx, scene, method, setup.Settings)
		if err != nil {
			return nil, err
		}
		*s.sides()[side], err = measure(ctx, results[side], golden.sides()[side].Signature)
		if err != nil {
			return nil, err
		}
		pictures = append(pictures, results[side].Image)
		s.labels = append(s.labels, sideNames[side]+": "+method.String())
	}

	heats, err := figure.Heats(ctx, setup.Heat, results[0], results[1], golden.HeatRange)
	if err != nil {
		return nil, err
	}
	for _, heat := range heats {
		pictures = append(pictures, heat.Image)
		s.labels = append(s.labels, heat.Label)
	}
	s.picture = sideBySide(pictures, scene.Size)
	s.Panes = len(pictures)
	s.HeatRange = heats[0].Limit
	return s, nil
}

func sideBySide(pictures []*image.RGBA, size image.Point) *image.RGBA {
	strip := canvas.New(len(pictures)*size.X, size.Y)
	for i, picture := range pictures {
		strip.Blit(image.Pt(i*size.X, 0), picture)
	}
	return strip.RGBA
}

func measure(ctx context.Context, r *lab.Result, golden *signature) (geometry, error) {
	captured, err := r.Capture(ctx)
	if err != nil {
		return geometry{}, err
	}
	m := captured.Measure()
	g := geometry{
		Triangles: m.Triangles,
		Adaptive:  r.N64 == nil && (r.Method.Has("lod") || r.Method.Has("error")),
		RDP:       r.RDP != nil,
		Cracks:    len(m.Cracks),
		Error:     m.Error,
	}

	isFractional := r.Method.Has("spacing") && r.Method.Value("spacing") != "equal"
	g.Signature = newSignature(&captured.Mesh, g.Adaptive || isFractional, golden)

	var facingArea float64
	for t := range m.Triangles {
		normal := r3.Triangle(captured.Corners(t)).Normal()
		area := r3.Norm(normal) / 2
		g.Area += area
		if r3.Dot(normal, captured.Normals[captured.Indices[3*t]]) >= 0 {
			facingArea += area
		}
	}
	if g.Area > 0 {
		g.Facing = facingArea / g.Area
	}

	if r.N64 != nil && !r.N64.Drawn {
		g.Vertices = hashPositions(r.N64.Vertices)
	}
	return g, nil
}

func hashPositions(vertices []n64.Vtx) string {
	var positions []byte
	for _, v := range vertices {
		for _, coordinate := range v.Position {
			positions = binary.BigEndian.AppendUint16(positions, uint16(coordinate))
		}
	}
	return fmt.Sprintf("%x", sha256.Sum256(positions))
}

func readSnapshot(base string) (*snapshot, error) {
	picture, err := imagefile.Read(base + pictureSuffix)
	if err != nil {
		return nil, err
	}
	path := base + geometrySuffix
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}

	s := &snapshot{picture: image.NewRGBA(picture.Bounds())}
	draw.Draw(s.picture, s.picture.Rect, picture, image.Point{}, draw.Src)
	if err := json.Unmarshal(textfile.Decode(text), s); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if s.Version != goldenVersion {
		return nil, fmt.Errorf("%s: its version is %d, and this tesslab reads %d", path, s.Version, goldenVersion)
	}
	for side, g := range s.sides() {
		if g.Signature == nil {
			continue
		}
		if err := g.Signature.check(); err != nil {
			return nil, fmt.Errorf("%s: side %s: %w", path, sideNames[side], err)
		}
	}
	return s, nil
}

func (s *snapshot) write(base string) error {
	text, err := json.MarshalIndent(s, "", "  ")
	if err != nil {
		return err
	}
	if err := imagefile.WritePNG(base+pictureSuffix, s.picture); err != nil {
		return err
	}
	return atomicfile.WriteBytes(base+geometrySuffix, append(text, '\n'))
}
