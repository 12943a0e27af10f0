package asm

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The kinds of register, by how their numbers are written.
const (
	scalar  = "$"
	vector  = "$v"
	control = "$c"
	flags   = "$f"
)

const (
	registerCount  = 32
	returnRegister = 31
)

var (
	registerPattern = regexp.MustCompile(`^(\$[vcf]?)(\d+|\(.*\))$`)
	kindNames       = map[string]string{scalar: "scalar", vector: "vector", control: "COP0", flags: "flag"}
	flagNames       = []string{"$vco", "$vcc", "$vce"}
	// MIPS's v0 and v1 are left out: here those are vector registers.
	scalarNames = strings.Fields(`
		zero at -  -  a0 a1 a2 a3
		t0   t1 t2 t3 t4 t5 t6 t7
		s0   s1 s2 s3 s4 s5 s6 s7
		t8   t9 k0 k1 gp sp fp ra`)
)

func (p *pass) lookUpRegister(text string) (kind string, number int, found bool) {
	if meaning, named := p.Registers[text]; named {
		text = meaning
	}
	lower := strings.ToLower(text)
	if n := slices.Index(flagNames, lower); n >= 0 {
		return flags, n, true
	}
	if n := slices.Index(scalarNames, strings.TrimPrefix(lower, "$")); n >= 0 && scalarNames[n] != "-" {
		return scalar, n, true
	}
	if lower == "return" {
		return scalar, returnRegister, true
	}

	match := registerPattern.FindStringSubmatch(lower)
	if match == nil {
		return "", 0, false
	}
	kind = match[1]
	numeral := text[len(kind):] // not from lower, as symbols keep their case
	number, err := strconv.Atoi(numeral)
	if err != nil {
		number = int(p.value(numeral))
	}
	return kind, number, number >= 0 && number < registerCount
}

func (p *pass) register(want, text string) uint32 {
	kind, number, found := p.lookUpRegister(text)
	fits := kind == want || want == control && kind == scalar // MIPS writes $4 for $c4
	if !found || !fits {
		p.fail(fmt.Errorf("%q is not a %s register", text, kindNames[want]))
		return 0
	}
	return uint32(number)
}
