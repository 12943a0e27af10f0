package rdp

const (
	tileCount     = 8
	textureTexels = 2048
	groupTexels   = 4 // texture memory is addressed and loaded in groups

	tileIndexMask = 1<<10 - 1
)

var errReversedLoad = unsupported("load that ends before it starts")

// textureMemory holds its texels already widened to eight bits a channel.
type textureMemory [textureTexels]lanes

// A tile is a view of texture memory as an image.
type tile struct {
	format format
	base   int32 // in groups
	line   int32 // groups from one row to the next
	s, t   axis
}

// An axis is a tile's clamp, mirror, mask and shift settings for one texture coordinate, s or t.
type axis struct {
	clamp, mirror bool
	mask, shift   int32
	low, high     int32 // in quarters of a texel
}

// lastIndex is where clamping stops.
func (a *axis) lastIndex() int32 {
	return (a.high>>quarterBits - a.low>>quarterBits) & tileIndexMask
}

// index returns the place of a texel in texture memory. Odd rows have the halves of each group swapped.
func (t *tile) index(column, row int32) uint32 {
	swap := row & 1 * (groupTexels / 2)
	return uint32((groupTexels*(t.base+t.line*row)+column)^swap) % textureTexels
}

func decodeTileNumber(w word) int32 {
	return w.field(26, 24)
}

func (r *RDP) setTile(w word) {
	t := &r.tiles[decodeTileNumber(w)]
	t.format = decodeFormat(w)
	t.line = w.field(49, 41)
	t.base = w.field(40, 32)
	t.t.configure(word(w.field(19, 10)))
	t.s.configure(word(w.field(9, 0)))
}

func (a *axis) configure(w word) {
	a.clamp = w.flag(9)
	a.mirror = w.flag(8)
	a.mask = w.field(7, 4)
	a.shift = w.field(3, 0)
}

func (r *RDP) setTileSize(w word) {
	t := &r.tiles[decodeTileNumber(w)]
	size := decodeBox(w)
	t.s.low = size.left
	t.t.low = size.top
	t.s.high = size.right
	t.t.high = size.bottom
}

// startLoad stores a load's coordinates in its tile, as Set Tile Size does, and returns that tile.
func (r *RDP) startLoad(command []byte) (*tile, error) {
	w := wordAt(command, 0)
	r.setTileSize(w)
	t := &r.tiles[decodeTileNumber(w)]
	return t, r.checkLoading(t)
}

func (r *RDP) loadTile(command []byte) error {
	t, err := r.startLoad(command)
	if err != nil {
		return err
	}

	left := t.s.low >> quarterBits
	top := t.t.low >> quarterBits
	columns := t.s.high>>quarterBits - left + 1
	rows := t.t.high>>quarterBits - top + 1
	if columns < 1 || rows < 1 {
		return errReversedLoad
	}

	for row := range rows {
		for column := int32(0); column < columns; column += groupTexels {
			r.loadGroup(t, column, row, r.textureImage.index(left+column, top+row))
		}
	}
	return nil
}

func (r *RDP) loadBlock(command []byte) error {
	const rowStepFractionBits = 11

	t, err := r.startLoad(command)
	if err != nil {
		return err
	}

	// Here the coordinates are whole texels, and the last is the part of a row that one group makes up.
	count := t.s.high - t.s.low + 1
	rowStep := t.t.high
	switch {
	case count < 1:
		return errReversedLoad
	case t.line != 0 && rowStep != 0:
		return unsupported("block that steps through the rows of a tile whose line is not 0")
	}

	for column := int32(0); column < count; column += groupTexels {
		row := column / groupTexels * rowStep >> rowStepFractionBits
		r.loadGroup(t, column, row, r.textureImage.index(t.s.low+column, t.t.low))
	}
	return nil
}

func (r *RDP) loadGroup(t *tile, column, row int32, source int) {
	for i := range int32(groupTexels) {
		texel, _ := r.memory.read(source + int(i))
		r.textureMemory[t.index(column+i, row)] = widen(texel)
	}
}

// widen repeats the top bits of each channel below it, so that white stays white.
func widen(texel uint16) lanes {
	const lowBits = (1<<droppedBits - 1) * colorLanes

	channels := unpack(texel)
	alpha := lanes(texel&1) * channelMax
	return channels | channels>>storedBits&lowBits | alpha<<alphaLane
}
