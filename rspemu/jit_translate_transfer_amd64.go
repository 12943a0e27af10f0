//go:build unix || windows

package rspemu

import (
	"strings"

	"tesslab/rspemu/internal/isa"
)

// translatableTransfer is true of the loads and stores that move whole lanes, all within the register.
func translatableTransfer(in *instruction) bool {
	return strings.Contains("sldq", in.spec.Name[1:2]) && in.element%2 == 0 && int(in.element)+in.spec.Scale <= 16
}

func transferredLanes(in *instruction) uint8 {
	return uint8((1<<(in.spec.Scale/2) - 1) << (in.element / 2))
}

// By size in bytes.
var (
	vectorLoads  = [17]int{2: pbroadcastw, 4: movdLoad, 8: movddup, 16: vectorLoad}
	vectorStores = [17]int{2: pextrw, 4: movdStore, 8: movqStore, 16: vectorStore}
)

func (t *body) transfer(in *instruction) {
	lane, size := int(in.element/2), in.spec.Scale
	if in.is(isa.Store) {
		t.avx(vectorLoad, vd, 0, t.read(in.rt))
		t.avx(pshufb, vd, vd, constantAt(rotatingShuffles+lane))
		if t.avx(vectorStores[size], vd, 0, t.accessed); size == 2 {
			t.emit(0)
		}
		return
	}
	t.avx(vectorLoads[size], vd, 0, t.accessed)
	t.avx(pshufb, vd, vd, constantAt(rotatingShuffles+(8-lane)%8))
	if kept := t.live.lanes[in.rt] &^ transferredLanes(in); kept != 0 {
		t.avx(pblendw, vd, vd, t.read(in.rt))
		t.emit(kept)
	}
	t.write(in.rt)
}
