//go:build unix || windows

package rspemu

// translatableTransfer is true of the loads and stores that move whole lanes, all within the register.
func translatableTransfer(in *instruction) bool {
	switch in.spec.Name {
	case "lsv", "llv", "ldv", "lqv", "ssv", "slv", "sdv", "sqv":
		return in.element%2 == 0 && int(in.element)+in.spec.Scale <= vectorBytes
	}
	return false
}

// transferredLanes has a bit for each lane that a load or store moves.
func transferredLanes(in *instruction) uint8 {
	first, count := in.element/2, in.spec.Scale/2
	return uint8((1<<count - 1) << first)
}

// By size in bytes.
var (
	vectorLoads  = [...]int{2: pbroadcastw, 4: movdLoad, 8: movddup, 16: vectorLoad}
	vectorStores = [...]int{2: pextrw, 4: movdStore, 8: movqStore, 16: vectorStore}
)

func (t *blockEmitter) storeVector(in *instruction) {
	firstLane := int(in.element / 2)
	opcode := vectorStores[in.spec.Scale]
	t.avx(vectorLoad, vd, 0, t.read(in.rt))
	t.avx(pshufb, vd, vd, constantAt(rotatingShuffles+firstLane))
	t.avx(opcode, vd, 0, t.accessed)
	if opcode == pextrw {
		t.emit(0) // the lane to extract
	}
}

func (t *blockEmitter) loadVector(in *instruction) {
	firstLane := int(in.element / 2)
	rotation := (laneCount - firstLane) % laneCount
	t.avx(vectorLoads[in.spec.Scale], vd, 0, t.accessed)
	t.avx(pshufb, vd, vd, constantAt(rotatingShuffles+rotation))
	if kept := t.live.lanes[in.rt] &^ transferredLanes(in); kept != 0 {
		t.avx(pblendw, vd, vd, t.read(in.rt))
		t.emit(kept)
	}
	t.write(in.rt)
}
