package scenes

import (
	"fmt"
	"image"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

var axes = map[string]r3.Vec{"x": {X: 1}, "y": {Y: 1}, "z": {Z: 1}, "-x": {X: -1}, "-y": {Y: -1}, "-z": {Z: -1}}

// ParseAxis reads x, y, z, -x, -y or -z.
func ParseAxis(name string) (r3.Vec, error) {
	if axis, known := axes[strings.TrimPrefix(strings.ToLower(name), "+")]; known {
		return axis, nil
	}
	return r3.Vec{}, fmt.Errorf("%q is not an axis; they are x, y, z, -x, -y and -z", name)
}

// AxisName undoes ParseAxis.
func AxisName(axis r3.Vec) string {
	for name, known := range axes {
		if known == axis {
			return name
		}
	}
	return ""
}

// ParseSize reads WIDTHxHEIGHT.
func ParseSize(text string) (size image.Point, err error) {
	const maxSide = 8192
	var rest string
	plain := strings.NewReplacer("X", "x", "×", "x").Replace(text)
	n, _ := fmt.Sscanf(plain, "%dx%d%s", &size.X, &size.Y, &rest)
	if n != 2 || min(size.X, size.Y) < 1 || max(size.X, size.Y) > maxSide {
		return size, fmt.Errorf("%q is not a size such as 800x600, of 1 to %d a side", text, maxSide)
	}
	return size, nil
}
