package scenes

import (
	"fmt"
	"math"
)

// Check reports a camera, light, height map, tolerance or window setting that is out of range.
func (s *Scene) Check() error {
	_, err := s.outOfRange()
	return err
}

func (s *Scene) outOfRange() (key string, err error) {
	target := s.Camera.Target
	for _, r := range []struct {
		key              string
		value, low, high float64
	}{
		{key: "camera.yaw", value: s.Camera.Yaw, low: -1e6, high: 1e6},
		{key: "camera.pitch", value: s.Camera.Pitch, low: -360, high: 360},
		{key: "camera.distance", value: s.Camera.Distance, low: 0, high: 1e4},
		{key: "camera.fov", value: s.Camera.FOV, low: 0.1, high: 170},
		{key: "camera.target", value: math.Abs(target.X) + math.Abs(target.Y) + math.Abs(target.Z), low: 0, high: 1e4},
		{key: "light.yaw", value: s.Light.Yaw, low: -360, high: 360},
		{key: "light.pitch", value: s.Light.Pitch, low: -360, high: 360},
		{key: "light.ambient", value: s.Light.Ambient, low: 0, high: 1},
		{key: "height_map.tiling", value: s.HeightMap.Tiling, low: 0.001, high: 1000},
		{key: "height_map.mid_level", value: s.HeightMap.MidLevel, low: 0, high: 1},
	} {
		if !(r.value >= r.low && r.value <= r.high) {
			return r.key, fmt.Errorf("%s is %g, and must be from %g to %g", r.key, r.value, r.low, r.high)
		}
	}
	if key, err := s.Tolerance.outOfRange(); err != nil {
		return key, err
	}
	return s.Window.outOfRange()
}
