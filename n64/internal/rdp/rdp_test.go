package rdp

import (
	"bytes"
	"errors"
	"slices"
	"testing"
)

func TestCommandBytes(t *testing.T) {
	lengths := map[byte]int{
		0x00: 8, 0x01: 8, 0x24: 16, 0x25: 16, 0x3f: 8,
		0x08: 32, 0x09: 48, 0x0a: 96, 0x0b: 112, 0x0c: 96, 0x0d: 112, 0x0e: 160, 0x0f: 176,
		0xcf: 176, 0xe4: 16,
	}
	for first, want := range lengths {
		if CommandBytes(first) != want {
			t.Errorf("%#02x has %d bytes, want %d", first, CommandBytes(first), want)
		}
	}
}

func TestMalformedCommands(t *testing.T) {
	tests := map[string][]byte{
		"RDP command at byte 8, opcode 0x31: malformed: unknown opcode":              encode(0, op(0x31, 0)),
		"RDP command at byte 0, Triangle: malformed: truncated to 8 of its 32 bytes": encode(op(opTriangle, 0)),
		"RDP command at byte 0, No Op: malformed: truncated to 1 of its 8 bytes":     {0},
	}
	for want, commands := range tests {
		err := New(nil).Run(commands)
		if err == nil || err.Error() != want || errors.Is(err, errors.ErrUnsupported) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestFrameIsWhatWasLastDrawnTo(t *testing.T) {
	r := newScreen()
	r.do(op(opNoOp, 0), op(opSyncLoad, 0), op(opSyncPipe, 0), op(opSyncTile, 0), op(opSyncFull, 0))
	frame, drawn := r.Frame()
	if drawn {
		t.Errorf("got %+v before any drawing", frame)
	}

	r.do(wholeScreen, op(opSetColorImage, imageAt(depthAddress)), op(opSetScissor, 0))
	frame, drawn = r.Frame()
	if !drawn || frame != screen {
		t.Errorf("got %+v, %t, want %+v", frame, drawn, screen)
	}
}

func TestMemoryEndsAnywhere(t *testing.T) {
	r := New(make([]byte, 5))
	r.do(setUp...)
	r.do(op(opSetPrimitiveColor, 0xffffffff), wholeScreen)
	if !bytes.Equal(r.memory.bytes, []byte{0xff, 0xff, 0xff, 0xff, 0}) || r.pixel(2, 0) != 0 {
		t.Errorf("memory is %x, and past it %04x", r.memory.bytes, r.pixel(2, 0))
	}
}

func FuzzRun(f *testing.F) {
	wild := fullScreen()
	wild.major.slope = -1 << 31
	for i := range wild.attributes {
		wild.attributes[i] = attribute{value: 1<<31 - 1, dx: -1 << 31, de: 1 << 30, dy: -1}
	}
	seeds := [][]word{
		{op(opSetOtherModes, modeFill), op(opSetScissor, 0xfff_fff), op(opFillRectangle, 0xfff_fff<<32)},
		{op(opSetOtherModes, modeTranslucent), wholeScreen},
		{op(opLoadTile, 0xfff_fff), op(opLoadBlock, 0xfff_000)},
		slices.Concat([]word{combineTexel, loadWholeTile}, texelForPixel),
		slices.Concat([]word{combineTexel, op(opSetOtherModes, modeSmoothZ|modePerspective|modeFilter)}, wild.words()),
		{op(opTriangle, 0)},
	}
	for _, seed := range seeds {
		f.Add(encode(seed...), uint32(GameControl), 512)
	}

	f.Fuzz(func(t *testing.T, commands []byte, control uint32, step int) {
		r := newScreen()
		err := r.Run(commands)
		if err != nil && errors.Is(err, errMalformed) == errors.Is(err, errors.ErrUnsupported) {
			t.Errorf("%v is not exactly one of malformed and unsupported", err)
		}

		frame, _ := r.Frame()
		picture, err := r.Picture(frame, VI{Control: control, XStep: step})
		if err == nil && !picture.Opaque() {
			t.Error("the picture is not opaque")
		}
	})
}
