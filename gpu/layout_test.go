package gpu

import "testing"

func TestTheLayoutAddsUp(t *testing.T) {
	all := LevelColours()
	colours := all[:]
	if borderFirstCorner != len(patchEdges)*borderEdgeTexels {
		t.Errorf("the corners start at %d, which is not where the edges end", borderFirstCorner)
	}
	if borderRecordTexels != borderFirstCorner+len(patchCorners)*borderCornerTexels {
		t.Errorf("a record has %d texels, which is not where the corners end", borderRecordTexels)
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
