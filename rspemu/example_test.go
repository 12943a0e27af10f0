package rspemu_test

import (
	"encoding/binary"
	"fmt"

	"tesslab/rspemu"
)

func Example() {
	chip := rspemu.New(nil)
	binary.BigEndian.PutUint32(chip.IMEM[0:], 0x2401002a) // addiu $1, $0, 42
	binary.BigEndian.PutUint32(chip.IMEM[4:], 0x0000000d) // break
	err := chip.Run(1000)
	fmt.Println(chip.R[1], chip.Cycles, err)
	// Output: 42 2 <nil>
}
