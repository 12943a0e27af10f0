// Package rdp is the Nintendo 64's rasteriser (the RDP) and the filters of its video interface (the VI), in software.
//
// It covers the fill and one-cycle modes, a 16-bit RGBA frame buffer, the depth buffer and RGBA16 textures. Within
// those it equals the reference data to the bit; that data comes from an emulator, not from a console. Any other mode
// is refused by name when a primitive or a load would use it. There is no timing.
//
// The files, in the order that a command meets them:
//
//	rdp.go          the chip's state, and the loop over commands
//	commands.go     the table of commands, and those that only set a register
//	modes.go        Set Other Modes
//	refusals.go     what is not supported
//	primitive.go    triangles and rectangles, decoded
//	edges.go        from edges to the span of each row
//	draw.go         a span through the stages below, or filled
//	coverage.go     the eight samples of a pixel
//	attributes.go   shade, depth and texture coordinates at a pixel
//	tiles.go        tiles, and loading texture memory
//	perspective.go  the division by W
//	sampling.go     from texture coordinates to a filtered texel
//	combiner.go     the pixel's colour and alpha
//	depth.go        the depth buffer's encoding and test
//	blender.go      mixing with the frame buffer
//	store.go        dither, and the coverage that is stored
//	vi.go           from a frame buffer to a picture
//	vi_filters.go   the dither, anti-alias and divot filters
//
// All of them use memory.go, color.go and bits.go. list.go goes the other way, and writes commands.
package rdp
