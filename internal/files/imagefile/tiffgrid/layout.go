package tiffgrid

import (
	"fmt"
	"image"

	"tesslab/internal/files/raster"
)

const separatePlanes = 2 // a value of tagPlanar

// layout is how a picture is cut into blocks: strips or tiles, of all channels or of one.
type layout struct {
	blockName               string
	width, height           int
	blockWidth, blockHeight int
	channels                int
	blockChannels           int
	offsets, sizes          field
}

func readLayout(d directory, fileBytes int) (layout, error) {
	l := layout{
		width:    d.number(tagWidth, 0),
		height:   d.number(tagHeight, 0),
		channels: d.number(tagChannels, 1),
	}
	if err := raster.CheckSize(l.width, l.height, fileBytes); err != nil {
		return l, err
	}
	if l.channels < 1 || l.channels > raster.MaxChannels {
		return l, fmt.Errorf("it has %d channels, and the limit is %d", l.channels, raster.MaxChannels)
	}
	l.blockChannels = l.channels
	if d.isPlanar() {
		l.blockChannels = 1
	}

	if _, tiled := d[tagTileWidth]; tiled {
		l.blockName = "tile"
		l.blockWidth, l.blockHeight = d.number(tagTileWidth, 0), d.number(tagTileHeight, 0)
		l.offsets, l.sizes = d[tagTileOffsets], d[tagTileBytes]
	} else {
		l.blockName = "strip"
		l.blockWidth, l.blockHeight = l.width, min(d.number(tagRowsPerStrip, l.height), l.height)
		l.offsets, l.sizes = d[tagStripOffsets], d[tagStripBytes]
	}
	if min(l.blockWidth, l.blockHeight) < 1 || max(l.blockWidth, l.blockHeight) > raster.MaxSide {
		return l, fmt.Errorf("its %ss are %d×%d, and a side must be from 1 to %d",
			l.blockName, l.blockWidth, l.blockHeight, raster.MaxSide)
	}
	need := l.blocksFor(l.channels)
	if listed := min(l.offsets.count(), l.sizes.count()); listed < need {
		return l, fmt.Errorf("it lists %d of its %d %ss", listed, need, l.blockName)
	}
	return l, nil
}

func (d directory) isPlanar() bool {
	return d.number(tagPlanar, 0) == separatePlanes && d.number(tagChannels, 1) > 1
}

func (l *layout) across() int {
	return (l.width + l.blockWidth - 1) / l.blockWidth
}

func (l *layout) blocksInPlane() int {
	return l.across() * ((l.height + l.blockHeight - 1) / l.blockHeight)
}

// blocksFor says how many blocks, from the first, hold the leading channels.
func (l *layout) blocksFor(channels int) int {
	return l.blocksInPlane() * max(channels/l.blockChannels, 1)
}

// place gives the pixels of a block, without its padding, and the first of its channels.
func (l *layout) place(block int) (area image.Rectangle, firstChannel int) {
	inPlane := block % l.blocksInPlane()
	x := inPlane % l.across() * l.blockWidth
	y := inPlane / l.across() * l.blockHeight
	return image.Rect(x, y, min(x+l.blockWidth, l.width), min(y+l.blockHeight, l.height)), block / l.blocksInPlane()
}

// checkBlocks refuses blocks outside the file, and a file that would be read over and over.
func (l *layout) checkBlocks(data []byte, blocks, sampleBytes int) error {
	const maxRereads = 16 // a writer may store equal tiles once
	var packedBytes, unpackedBytes int
	for block := range blocks {
		packed, whole := section(data, l.offsets.at(block), l.sizes.at(block), 1)
		if !whole {
			return fmt.Errorf("it is cut short: %s %d, at byte %d, runs past its end",
				l.blockName, block, l.offsets.at(block))
		}
		if len(packed) > 0 {
			area, _ := l.place(block)
			packedBytes += len(packed)
			unpackedBytes += area.Dy() * l.blockWidth * l.blockChannels * sampleBytes
		}
	}
	if packedBytes > maxRereads*len(data) {
		return fmt.Errorf("its %ss overlap: they take %d bytes, and it has %d", l.blockName, packedBytes, len(data))
	}
	return raster.CheckUnpacked(unpackedBytes, len(data))
}
