// Package asm assembles and disassembles RSP microcode, in the dialect of DeLoura's "Putting
// Curved Surfaces to Work on the Nintendo 64".
package asm

import (
	"errors"
	"fmt"
	"maps"
	"slices"
)

const (
	memorySize = 0x1000
	wordSize   = 4
	maxPasses  = 10
)

// Program is assembled microcode.
type Program struct {
	IMEM, DMEM []byte            // from address 0, as far as they are used
	Symbols    map[string]int64  // labels too
	Labels     map[string]Label  // the symbols that are addresses
	Registers  map[string]string // the last meaning of each .name, such as "$10" or "$v7"
	Lines      []Line            // one for each word of IMEM
	Files      []string          // the source, then what it included
}

// Label is a place in one of the two memories.
type Label struct {
	Address int
	Data    bool // in DMEM
	InMacro bool // defined by a macro, so profiles do not group by it
}

// Line is a statement of source, with a macro's arguments filled in.
type Line struct {
	File   string
	Number int
	Text   string
}

// Error is a mistake in source.
type Error struct {
	Line Line
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("%s:%d: %v", e.Line.File, e.Line.Number, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

// Assemble assembles the file at path. read fetches it and its includes, whose paths are
// relative to the file that names them; os.ReadFile will do.
func Assemble(path string, read func(path string) ([]byte, error)) (*Program, error) {
	return Options{}.Assemble(path, read)
}

// Options set the origin and the predefined symbols of an assembly.
type Options struct {
	Origin  int // where its text starts; IMEM is zero before that
	Symbols map[string]int64
}

// Assemble is the function of that name, with options.
func (o Options) Assemble(path string, read func(path string) ([]byte, error)) (*Program, error) {
	files := &sources{read: read, lines: map[string][]Line{}}
	main, err := files.load(path)
	if err != nil {
		return nil, err
	}

	// Each pass reads forward references from the last, until they settle. Until then, an error
	// may only be a value that is not known yet.
	var earlier map[string]int64
	for range maxPasses {
		p := newPass(files, earlier)
		maps.Copy(p.Symbols, o.Symbols)
		p.pad(int64(min(o.Origin, memorySize)))
		p.run(main, 0)
		settled := earlier != nil && maps.Equal(earlier, p.Symbols)
		switch {
		case !settled && !p.gaveUp:
			earlier = p.Symbols
		case p.err != nil:
			return nil, p.err
		default:
			p.Files = slices.Clone(files.order)
			return &p.Program, nil
		}
	}
	return nil, fmt.Errorf("%s: the symbols never settle; one must depend on itself", path)
}

// Value works out an expression over the program's symbols.
func (p *Program) Value(expression string) (int64, error) {
	scope := pass{Program: *p}
	value := scope.value(expression)
	return value, errors.Unwrap(scope.err)
}

// Register returns the plain spelling, such as "$8", "$v7", "$c6" or "$f0", of any name for a register.
func (p *Program) Register(name string) (plain string, found bool) {
	scope := pass{Program: *p}
	if kind, number, found := scope.lookUpRegister(name); found && scope.err == nil {
		return fmt.Sprint(kind, number), true
	}
	return "", false
}
