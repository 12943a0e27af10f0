package scenes

import (
	"math"
	"sync"

	"tesslab/geom"
)

// noise is Perlin's gradient noise, from about -0.7 to 0.7.
func noise(x, y float64) float64 {
	i, j := math.Floor(x), math.Floor(y)
	corner := func(di, dj float64) float64 {
		hash := uint32(int32(i+di))*0x9e3779b1 ^ uint32(int32(j+dj))*0x85ebca6b
		hash = (hash ^ hash>>15) * 0x2c1b3c6d
		gradientX := float64(hash>>24)/127.5 - 1
		gradientY := float64(hash>>16&255)/127.5 - 1
		return gradientX*(x-i-di) + gradientY*(y-j-dj)
	}
	fade := func(a, b, t float64) float64 { return a + (b-a)*t*t*t*(t*(6*t-15)+10) }
	below := fade(corner(0, 0), corner(1, 0), x-i)
	above := fade(corner(0, 1), corner(1, 1), x-i)
	return fade(below, above, y-j)
}

// generated returns a function that samples a height map on first use.
func generated(size int, height func(u, v float64) float64) func() *geom.HeightMap {
	return sync.OnceValue(func() *geom.HeightMap {
		values := make([]float32, size*size)
		for i := range values {
			u := (float64(i%size) + 0.5) / float64(size)
			v := (float64(i/size) + 0.5) / float64(size)
			values[i] = float32(height(u, v))
		}
		stretch(values)
		return &geom.HeightMap{Width: size, Height: size, Values: values}
	})
}

// ripples is the default height map. It does not tile, so that a naive seam shows.
var ripples = generated(256, func(u, v float64) float64 {
	return math.Sin(29*u + 11*v + 7*noise(4*u+0.3, 4*v+0.6))
})

// mountains is ridged noise that fades away from a peak near the middle.
var mountains = generated(512, func(u, v float64) (height float64) {
	const octaves, lacunarity, gain = 7, 2.03, 0.5
	weight := 1.0
	frequency := 2.6
	for octave := range octaves {
		ridge := 1 - math.Abs(1.6*noise(frequency*u+float64(3*octave)+0.4, frequency*v+0.7))
		height += weight * ridge * ridge
		weight = weight * gain * ridge
		frequency *= lacunarity
	}
	squaredDistance := (u-0.5)*(u-0.5) + (v-0.45)*(v-0.45)
	return height * math.Exp(-3.5*squaredDistance)
})
