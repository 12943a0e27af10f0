package rdp

import (
	"errors"
	"fmt"
)

// The chip ignores the top two bits of a command's first byte.
const opcodeMask = 0x3f

const (
	opNoOp                 = 0x00
	opTriangle             = 0x08 // plus any of withDepth, withTexture and withShade
	opTextureRectangle     = 0x24
	opTextureRectangleFlip = 0x25
	opSyncLoad             = 0x26
	opSyncPipe             = 0x27
	opSyncTile             = 0x28
	opSyncFull             = 0x29
	opSetKeyGB             = 0x2a
	opSetKeyR              = 0x2b
	opSetConvert           = 0x2c
	opSetScissor           = 0x2d
	opSetPrimitiveDepth    = 0x2e
	opSetOtherModes        = 0x2f
	opLoadTLUT             = 0x30
	opSetTileSize          = 0x32
	opLoadBlock            = 0x33
	opLoadTile             = 0x34
	opSetTile              = 0x35
	opFillRectangle        = 0x36
	opSetFillColor         = 0x37
	opSetFogColor          = 0x38
	opSetBlendColor        = 0x39
	opSetPrimitiveColor    = 0x3a
	opSetEnvironmentColor  = 0x3b
	opSetCombine           = 0x3c
	opSetTextureImage      = 0x3d
	opSetDepthImage        = 0x3e
	opSetColorImage        = 0x3f
)

// A handler executes one RDP command, and is given exactly that command's bytes.
type handler func(r *RDP, command []byte) error

// commandKind is an opcode's name, length and handler.
type commandKind struct {
	name       string
	extraWords int // after the first
	run        handler
}

var commandTable = [opcodeMask + 1]commandKind{
	opNoOp:     {name: "No Op", run: ignore},
	opSyncLoad: {name: "Sync Load", run: ignore},
	opSyncPipe: {name: "Sync Pipe", run: ignore},
	opSyncTile: {name: "Sync Tile", run: ignore},
	opSyncFull: {name: "Sync Full", run: ignore},

	// Only modes that are refused would read what these set.
	opSetKeyGB:   {name: "Set Key GB", run: ignore},
	opSetKeyR:    {name: "Set Key R", run: ignore},
	opSetConvert: {name: "Set Convert", run: ignore},

	opSetScissor:          {name: "Set Scissor", run: setter((*RDP).setScissor)},
	opSetPrimitiveDepth:   {name: "Set Primitive Depth", run: setter((*RDP).setPrimitiveDepth)},
	opSetOtherModes:       {name: "Set Other Modes", run: setter((*RDP).setOtherModes)},
	opSetTileSize:         {name: "Set Tile Size", run: setter((*RDP).setTileSize)},
	opSetTile:             {name: "Set Tile", run: setter((*RDP).setTile)},
	opSetFillColor:        {name: "Set Fill Color", run: setter((*RDP).setFillColor)},
	opSetFogColor:         {name: "Set Fog Color", run: setter((*RDP).setFogColor)},
	opSetBlendColor:       {name: "Set Blend Color", run: setter((*RDP).setBlendColor)},
	opSetPrimitiveColor:   {name: "Set Primitive Color", run: setter((*RDP).setPrimitiveColor)},
	opSetEnvironmentColor: {name: "Set Environment Color", run: setter((*RDP).setEnvironmentColor)},
	opSetCombine:          {name: "Set Combine", run: setter((*RDP).setCombine)},
	opSetTextureImage:     {name: "Set Texture Image", run: setter((*RDP).setTextureImage)},
	opSetDepthImage:       {name: "Set Depth Image", run: setter((*RDP).setDepthImage)},
	opSetColorImage:       {name: "Set Color Image", run: setter((*RDP).setColorImage)},

	opLoadBlock: {name: "Load Block", run: (*RDP).loadBlock},
	opLoadTile:  {name: "Load Tile", run: (*RDP).loadTile},
	opLoadTLUT:  {name: "Load TLUT", run: refuse},

	opFillRectangle:        {name: "Fill Rectangle", run: (*RDP).fillRectangle},
	opTextureRectangle:     {name: "Texture Rectangle", extraWords: 1, run: (*RDP).textureRectangle},
	opTextureRectangleFlip: {name: "Texture Rectangle Flip", extraWords: 1, run: refuse},

	opTriangle:                                       triangleKind(0),
	opTriangle | withDepth:                           triangleKind(depthWords),
	opTriangle | withTexture:                         triangleKind(blockWords),
	opTriangle | withTexture | withDepth:             triangleKind(blockWords + depthWords),
	opTriangle | withShade:                           triangleKind(blockWords),
	opTriangle | withShade | withDepth:               triangleKind(blockWords + depthWords),
	opTriangle | withShade | withTexture:             triangleKind(2 * blockWords),
	opTriangle | withShade | withTexture | withDepth: triangleKind(2*blockWords + depthWords),
}

func triangleKind(attributeWords int) commandKind {
	return commandKind{name: "Triangle", extraWords: edgeWords - 1 + attributeWords, run: (*RDP).triangle}
}

// CommandBytes returns the length of the command that starts with the given byte. An unknown one counts as 8 bytes.
func CommandBytes(first byte) int {
	return (1 + commandTable[first&opcodeMask].extraWords) * wordBytes
}

func commandName(first byte) string {
	opcode := first & opcodeMask
	if commandTable[opcode].name == "" {
		return fmt.Sprintf("opcode %#02x", opcode)
	}
	return commandTable[opcode].name
}

func ignore(*RDP, []byte) error { return nil }

func refuse(*RDP, []byte) error { return errors.ErrUnsupported }

// setter makes the handler of a one-word command that cannot fail.
func setter(set func(*RDP, word)) handler {
	return func(r *RDP, command []byte) error {
		set(r, wordAt(command, 0))
		return nil
	}
}

func (r *RDP) setColorImage(w word)       { r.colorImage = decodeBuffer(w) }
func (r *RDP) setTextureImage(w word)     { r.textureImage = decodeBuffer(w) }
func (r *RDP) setDepthImage(w word)       { r.depthAddress = decodeAddress(w) }
func (r *RDP) setOtherModes(w word)       { r.modes = decodeModes(w) }
func (r *RDP) setCombine(w word)          { r.combiner.configure(w) }
func (r *RDP) setFillColor(w word)        { r.fillColor = uint32(w) }
func (r *RDP) setFogColor(w word)         { r.fogColor = decodeColor(w) }
func (r *RDP) setBlendColor(w word)       { r.blendColor = decodeColor(w) }
func (r *RDP) setEnvironmentColor(w word) { r.combiner.set(environmentInput, decodeColor(w)) }

func (r *RDP) setPrimitiveColor(w word) {
	r.combiner.set(primitiveInput, decodeColor(w))
	r.combiner.inputs[fractionInput] = w.field(39, 32)
}

func (r *RDP) setPrimitiveDepth(w word) {
	r.primitiveZ = w.field(30, 16) << depthFractionBits
	r.primitiveSlope = w.field(15, 0)
}

func (r *RDP) setScissor(w word) {
	r.scissor = decodeBox(w)
	r.interlaced = w.flag(25)
}

// A box is a rectangle of the screen or of a texture, in quarters of a pixel or texel.
type box struct{ left, top, right, bottom int32 }

const quarterBits = 2

func decodeBox(w word) box {
	return box{left: w.field(55, 44), top: w.field(43, 32), right: w.field(23, 12), bottom: w.field(11, 0)}
}
