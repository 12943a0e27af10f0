package screenshots

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"image"
	"image/draw"
	"os"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/compare"
	"tesslab/internal/figure/canvas"
	"tesslab/internal/files/atomicfile"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/files/textfile"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

const pictureSuffix, geometrySuffix, goldenVersion = ".golden.png", ".golden.json", 1

// snapshot is what a case gives: A, B and their heat side by side, with no text, and their geometry.
type snapshot struct {
	picture   *image.RGBA
	Version   int      `json:"version"`
	Panes     int      `json:"panes"`
	HeatRange float64  `json:"heat_range"`
	A         geometry `json:"a"`
	B         geometry `json:"b"`
}

type geometry struct {
	Triangles int                   `json:"triangles"`
	Adaptive  bool                  `json:"adaptive"` // its levels follow the camera
	Cracks    int                   `json:"cracks"`
	Area      float64               `json:"area"`
	Facing    float64               `json:"facing"` // the share of the area whose normals agree with its winding
	Error     *compare.SurfaceError `json:"error,omitempty"`
	Vertices  string                `json:"n64_vertices_sha256,omitempty"`
}

// take paints the heat up to limit: a golden's own, as an automatic range could jump a step.
func take(l *lab.Lab, scene *scenes.Scene, limit float64) (*snapshot, error) {
	setup, err := lab.SetUp(scene)
	if err != nil {
		return nil, err
	}
	s := &snapshot{Version: goldenVersion}
	var results [2]*lab.Result
	var pictures []*image.RGBA
	for i, side := range []*geometry{&s.A, &s.B} {
		if results[i], err = l.Run(scene, setup.Methods[i], setup.Look); err != nil {
			return nil, err
		}
		if *side, err = measure(results[i]); err != nil {
			return nil, err
		}
		pictures = append(pictures, results[i].Image)
	}
	heats, err := lab.Heats(setup.Heat, results[0], results[1], limit)
	if err != nil {
		return nil, err
	}
	for _, heat := range heats {
		pictures = append(pictures, heat.Image)
	}
	strip := canvas.New(len(pictures)*scene.Size.X, scene.Size.Y)
	for i, picture := range pictures {
		strip.Blit(image.Pt(i*scene.Size.X, 0), picture)
	}
	s.picture, s.Panes, s.HeatRange = strip.RGBA, len(pictures), heats[0].Limit
	return s, nil
}

func measure(r *lab.Result) (geometry, error) {
	output, err := r.Output()
	if err != nil {
		return geometry{}, err
	}
	m := output.Measure()
	g := geometry{Triangles: m.Triangles, Adaptive: r.Method.Has("lod") || r.Method.Has("error"), Cracks: len(m.Cracks), Error: m.Error}
	for t := range m.Triangles {
		normal := r3.Triangle(output.Corners(t)).Normal()
		if g.Area += r3.Norm(normal) / 2; r3.Dot(normal, output.Normals[output.Indices[3*t]]) >= 0 {
			g.Facing += r3.Norm(normal) / 2
		}
	}
	if g.Area > 0 {
		g.Facing /= g.Area
	}
	if r.N64 != nil {
		var positions []byte
		for _, v := range r.N64.Vertices {
			for _, coordinate := range v.Position {
				positions = binary.BigEndian.AppendUint16(positions, uint16(coordinate))
			}
		}
		g.Vertices = fmt.Sprintf("%x", sha256.Sum256(positions))
	}
	return g, nil
}

func readSnapshot(base string) (*snapshot, error) {
	picture, err := imagefile.Read(base + pictureSuffix)
	if err != nil {
		return nil, err
	}
	text, err := os.ReadFile(base + geometrySuffix)
	if err != nil {
		return nil, err
	}
	s := &snapshot{picture: image.NewRGBA(picture.Bounds())}
	draw.Draw(s.picture, s.picture.Rect, picture, image.Point{}, draw.Src)
	if err := json.Unmarshal(textfile.Decode(text), s); err != nil {
		return nil, fmt.Errorf("%s: %w", base+geometrySuffix, err)
	} else if s.Version != goldenVersion {
		return nil, fmt.Errorf("%s: its version is %d, and this tesslab reads %d", base+geometrySuffix, s.Version, goldenVersion)
	}
	return s, nil
}

func (s *snapshot) write(base string) error {
	text, err := json.MarshalIndent(s, "", "  ")
	if err == nil {
		err = imagefile.WritePNG(base+pictureSuffix, s.picture)
	}
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(base+geometrySuffix, append(text, '\n'))
}
