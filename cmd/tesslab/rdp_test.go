package main

import (
	"encoding/binary"
	"image"
	"image/color"
	"testing"

	"tesslab/internal/files/imagefile"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
)

func writeCommands(path string, commands ...uint64) {
	write(path, string(must.Get(binary.Append(nil, binary.BigEndian, commands))))
}

func TestRDPRunFillsMemoryAndShowsIt(t *testing.T) {
	const (
		colourImage = 0x3f100007_00000100 // 8 pixels wide
		scissor     = 0x2d000000_00020010 // 8 by 4
		fillMode    = 0x2f300000_00000000
		copyMode    = 0x2f200000_00000000
		red         = 0x37000000_f801f801
		rectangle   = 0x3601c00c_00000000
	)
	t.Chdir(t.TempDir())
	write("in", "kept")
	writeCommands("fill", colourImage, scissor, fillMode, red, rectangle)
	runLine(t, 0, "rdp run fill --rdram in --rdram-out out -o p.png")
	if ram := read("out"); ram[:4] != "kept" || ram[0x13e:0x142] != "\xf8\x01\x00\x00" {
		t.Errorf("RDRAM has %q and %q", ram[:4], ram[0x13e:0x142])
	}
	picture := must.Get(imagefile.Read("p.png"))
	middle := color.RGBAModel.Convert(picture.At(4, 2))
	if picture.Bounds() != image.Rect(0, 0, 8, 4) || middle != (color.RGBA{R: 0xf8, A: 0xff}) {
		t.Errorf("the picture is %v, with %v", picture.Bounds(), middle)
	}

	writeCommands("copy", colourImage, scissor, copyMode, rectangle)
	writeCommands("nothing", scissor)
	write("cut", read("fill")[:35])
	for line, want := range map[string]string{
		"rdp run copy":                  "copy mode",
		"rdp run cut":                   "cut: ",
		"rdp run nothing -o p.png":      "nothing was drawn",
		"rdp run fill --rdram-out fill": "is an input",
	} {
		wantText(t, runLine(t, 2, line).stderr, want)
	}
}

func TestTheCommandsTakeWhatDrawMade(t *testing.T) {
	longtest.Skip(t)
	t.Chdir(t.TempDir())
	const method = "n64:ucode=draw,lod=16"
	near := decode[writtenReport](t, runLine(t, 0, "export teapot -o t.obj --json -m "+method))
	far := decode[writtenReport](t, runLine(t, 0, "export teapot -o t.obj --json --camera 0,20,12 -m "+method))
	if near.Triangles >= 44*128 || far.Triangles >= near.Triangles/4 {
		t.Errorf("there are %d triangles from near, and %d from far", near.Triangles, far.Triangles)
	}
	wantText(t, runLine(t, 0, "check teapot -m "+method).stdout, " 0 cracks")
	wantText(t, runLine(t, 0, "rsp profile --scene teapot -m "+method).stdout, "next_triangle", "includes drawing")

	both := runLine(t, 0, "compare teapot --size 320x240 -a n64:look=rdp -b n64:ucode=draw,look=rdp")
	wantText(t, both.stdout, "set-up by the host", "2,652 to the RDP", "drawing included")
	wantText(t, runLine(t, 0, "render patch -m n64:look=rdp --wireframe -o p.png").stderr, "cannot draw a wireframe")

	runLine(t, 0, "rsp sources mine")
	runLine(t, 0, "export teapot -o own.obj -m n64:ucode=mine/draw.s,lod=16 --camera 0,20,12")
	if read("own.obj") != read("t.obj") {
		t.Error("a copy of draw makes other triangles")
	}
	wantText(t, runLine(t, 2, "check teapot -m n64:ucode=mine/direct.s,lod=4").stderr, "lod needs ucode=draw")
}
