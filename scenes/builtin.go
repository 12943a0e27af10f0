package scenes

import (
	"maps"
	"slices"

	"tesslab/geom"
)

const builtinFormat = "built in"

var builtins = map[string]func() *Scene{
	"patch": func() *Scene {
		return withRakingLight(framed(&Model{Patches: []geom.Patch{wavyPatch()}}, 25, 32, 3.7))
	},
	"teapot":   func() *Scene { return framed(&Model{Patches: teapot()}, 20, 18, 3.9) },
	"torus":    func() *Scene { return framed(&Model{Patches: torus()}, 20, 38, 4) },
	"barrel":   func() *Scene { return framed(&Model{Mesh: barrel()}, 20, 28, 4.2) },
	"pebble":   func() *Scene { return framed(&Model{Mesh: pebble()}, 30, 20, 4.3) },
	"pup":      pupScene,
	"ammonite": ammonitePair,
	"terrain": func() *Scene {
		s := withRakingLight(framed(&Model{Mesh: terrain()}, 25, 32, 3.7))
		s.A = "flat:level=3,displace=0.35"
		s.B = "flat:lod=4,displace=0.35"
		s.HeightMap.builtin = mountains
		s.HeightMap.MidLevel = 0.3
		return s
	},
}

// BuiltinNames returns the scenes that need no file.
func BuiltinNames() []string { return slices.Sorted(maps.Keys(builtins)) }

func isBuiltin(name string) bool { return builtins[name] != nil }

func loadBuiltin(name string) *Scene {
	s := builtins[name]()
	s.Name = name
	s.source = name
	s.bringsReference = s.Reference.Model != nil
	return s
}

func framed(model *Model, yaw, pitch, distance float64) *Scene {
	model.Format = builtinFormat
	s := newScene(model)
	s.Camera.Yaw, s.Camera.Pitch, s.Camera.Distance = yaw, pitch, distance
	return s
}

// withRakingLight lowers the light, so that a sheet shows its relief.
func withRakingLight(s *Scene) *Scene {
	s.Light.Yaw, s.Light.Pitch = -65, 28
	return s
}
