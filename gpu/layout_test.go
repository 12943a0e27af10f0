package gpu

import "testing"

func TestTheLayoutAddsUp(t *testing.T) {
	all := LevelColours()
	colours := all[:]
	if rimFirstCorner != len(patchEdges)*rimEdgeTexels {
		t.Errorf("the corners start at %d, which is not where the edges end", rimFirstCorner)
	}
	if rimRecordTexels != rimFirstCorner+len(patchCorners)*rimCornerTexels {
		t.Errorf("a record has %d texels, which is not where the corners end", rimRecordTexels)
	}
	if got := layoutConstant("levelColourCount"); got != len(colours) {
		t.Errorf("the shaders have room for %d of %d colours", got, len(colours))
	}
}

func TestAMissingLayoutConstantIsNoticed(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("it was given a value")
		}
	}()
	layoutConstant("missing")
}
