// Package tiffgrid reads TIFFs and BigTIFFs of numbers, as bakers and GIS tools write them.
// golang.org/x/image/tiff reads only those that are pictures of up to 16 unsigned bits.
package tiffgrid

import (
	"fmt"
	"io"
	"math"

	"tesslab/internal/files/raster"
)

// Values of tagPhotometric.
const (
	whiteIsZero = 0
	blackIsZero = 1
	rgb         = 2
)

const convertAdvice = "convert it with `gdal_translate -ot Float32 -co COMPRESS=DEFLATE IN OUT.tif`"

// Recognise reports whether data begins as a TIFF or BigTIFF does.
func Recognise(data []byte) bool {
	_, known := variantOf(data)
	return known
}

// Traits are what a reader of plain pictures overlooks in a TIFF.
type Traits struct {
	Planar      bool // its channels are stored apart
	MarksNoData bool
	Turned      bool // it asks to be shown turned or mirrored
	Indexed     bool // its samples are no measure of anything: a palette's indices, single bits or inks
}

// Inspect returns a TIFF's traits. A broken file has none.
func Inspect(data []byte) Traits {
	d, err := readDirectory(data)
	if err != nil {
		return Traits{}
	}
	const topLeft = 1
	return Traits{
		Turned:      d.number(tagOrientation, topLeft) != topLeft,
		Planar:      d.isPlanar(),
		MarksNoData: d.text(tagNoData) != "",
		Indexed:     d.number(tagPhotometric, blackIsZero) > rgb || d.number(tagBits, 1) == 1,
	}
}

// decoder holds the state of decoding one TIFF into a grid.
type decoder struct {
	layout
	coding
	decompressor
	weights raster.Weights // of the leading channels
	grid    *raster.Grid
	missing []uint8  // for each pixel, the channels that have no data
	row     []byte   // of a block
	words   []uint64 // the samples of row
}

// Decode mixes the channels of an RGB file by colour. Of any other it takes the first.
func Decode(data []byte, colour raster.Weights) (*raster.Grid, error) {
	tags, err := readDirectory(data)
	if err != nil {
		return nil, err
	}
	d, err := newDecoder(tags, len(data))
	if err != nil {
		return nil, err
	}
	photometric := tags.number(tagPhotometric, blackIsZero)
	if photometric > rgb {
		return nil, fmt.Errorf("its colours, of kind %d, are neither grey nor RGB: save it as either", photometric)
	}
	if photometric == rgb && d.channels >= len(colour) {
		d.weights = colour
	}
	if err := d.readBlocks(data); err != nil {
		return nil, err
	}
	d.finish(photometric == whiteIsZero)
	return d.grid, nil
}

func newDecoder(tags directory, fileBytes int) (*decoder, error) {
	d := &decoder{weights: raster.Grey}
	var err error
	d.layout, err = readLayout(tags, fileBytes)
	if err != nil {
		return nil, err
	}
	d.coding, err = readCoding(tags)
	if err != nil {
		return nil, err
	}
	d.decompressor, err = decompressorFor(tags.number(tagCompression, uncompressed))
	if !d.predicts {
		d.predictor = predictNothing
	}
	return d, err
}

func (d *decoder) readBlocks(data []byte) error {
	blocks := d.blocksFor(len(d.weights))
	if err := d.checkBlocks(data, blocks, d.sampleBytes()); err != nil {
		return err
	}
	d.grid = raster.NewGrid(d.width, d.height)
	d.missing = make([]uint8, len(d.grid.Values))
	d.words = make([]uint64, d.blockWidth*d.blockChannels)
	d.row = make([]byte, len(d.words)*d.sampleBytes())
	for block := range blocks {
		packed := data[d.offsets.at(block):][:d.sizes.at(block)]
		if len(packed) == 0 {
			d.leaveEmpty(block)
		} else if err := d.readBlock(block, packed); err != nil {
			return fmt.Errorf("%s %d is damaged or cut short: %w", d.blockName, block, err)
		}
	}
	return nil
}

// leaveEmpty handles a block that a sparse file leaves out. It has no data if the file marks that, or else zeros.
func (d *decoder) leaveEmpty(block int) {
	if !d.marksNoData {
		return
	}
	area, _ := d.place(block)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			d.grid.Values[y*d.width+x] = math.NaN()
		}
	}
}

func (d *decoder) readBlock(block int, packed []byte) error {
	rows, err := d.open(packed)
	if err != nil {
		return err
	}
	area, firstChannel := d.place(block)
	weights := d.weights[firstChannel:min(firstChannel+d.blockChannels, len(d.weights))]
	for y := area.Min.Y; y < area.Max.Y; y++ {
		if _, err := io.ReadFull(rows, d.row); err != nil {
			return err
		}
		d.unpack(d.words, d.row, d.blockChannels)
		for x := range area.Dx() {
			pixel := y*d.width + area.Min.X + x
			for channel, weight := range weights {
				number := d.number(d.words[x*d.blockChannels+channel])
				d.grid.Values[pixel] += weight * number
				if d.isNoData(number) {
					d.missing[pixel]++
				}
			}
		}
	}
	return nil
}

// finish turns weighted totals into values.
func (d *decoder) finish(inverted bool) {
	missingInHole := 1
	if d.format == formatUnsigned { // a true colour may well have the mark in one channel
		missingInHole = len(d.weights)
	}
	sum, fullScale := d.weights.Sum(), d.fullScale()
	for pixel, total := range d.grid.Values {
		value := total / sum / fullScale
		if inverted {
			value = 1 - value
		}
		if int(d.missing[pixel]) >= missingInHole {
			value = math.NaN()
		}
		d.grid.Values[pixel] = value
	}
}
