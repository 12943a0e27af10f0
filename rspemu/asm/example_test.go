package asm_test

import (
	"encoding/binary"
	"fmt"
	"log"

	"tesslab/rspemu/asm"
)

func Example() {
	const source = `
		.name sum, $v3
		vadd sum, $v1, $v2[7]`
	read := func(path string) ([]byte, error) { return []byte(source), nil }

	program, err := asm.Assemble("add.s", read)
	if err != nil {
		log.Fatal(err)
	}
	word := binary.BigEndian.Uint32(program.IMEM)
	fmt.Println(asm.Disassemble(word, 0))
	// Output: vadd  $v3, $v1, $v2[7]
}
