// Package compare measures differences. It has two halves, which share only Field, a value for each pixel.
//
// The files image_* compare two pictures: Pair gives FLIP, PSNR and plain differences, and a Field is
// summed up by Stats and painted by the colour maps.
//
// The files surface* compare geometry: Depth, Normal and Silhouette take what two methods show, and a
// Surface measures how far triangles, or the points under pixels, lie from exact patches.
package compare
