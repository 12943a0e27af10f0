package compare_test

import (
	"fmt"
	"image"
	"image/color"
	"log"

	"tesslab/compare"
)

func Example() {
	dark := image.NewGray(image.Rect(0, 0, 1, 1))
	light := image.NewGray(dark.Rect)
	light.SetGray(0, 0, color.Gray{Y: 51})

	pair, err := compare.NewPair(dark, light)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%g levels, %.1f dB\n", pair.Abs().Stats().Max, pair.PSNR())
	// Output: 51 levels, 14.0 dB
}
