package geom

// HeightMap is a grid of heights from 0 to 1, row by row from the top left.
// A float32 is precise enough to keep all 16-bit samples distinct.
type HeightMap struct {
	Width, Height int
	Values        []float32
}
