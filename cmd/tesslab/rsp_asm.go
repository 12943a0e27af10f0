package main

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/spf13/cobra"

	"tesslab/internal/files/atomicfile"
	"tesslab/n64"
	"tesslab/rspemu"
	"tesslab/rspemu/asm"
)

const maxSourceBytes = 4 << 20

type asmReport struct {
	IMEM int `json:"imem_bytes"`
	DMEM int `json:"dmem_bytes"`
}

func newAsmCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "asm SOURCE -o IMEM",
		Short: "Assemble a file, or article, tuned or direct, to images or to C arrays",
		Args:  arguments(1, 1),
		Example: examples(
			"rsp asm mine.s -o mine.imem --dmem-out mine.dmem",
			"rsp asm direct -o bezier_ucode.c",
		),
	}
	output := addOutputFlag(cmd, "the IMEM image `FILE`, or both memories as C if it ends in .c")
	dmem := addWrittenFileFlag(cmd, "dmem-out", "", "the DMEM image `FILE`")
	asJSON := addJSONFlag(cmd)

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		program, err := assemble(args[0])
		if err != nil {
			return err
		}
		if err := spareInputs(cmd, program.Files...); err != nil {
			return err
		}

		switch {
		case *output == "":
			err = errNoOutput
		case extension(*output) == ".c":
			err = writeMicrocodeAsC(*output, args[0])
		default:
			if *dmem == "" && len(program.DMEM) > 0 {
				warn(cmd, "the program has data, which only --dmem-out writes")
			}
			err = atomicfile.WriteBytes(*output, program.IMEM)
		}
		if err == nil {
			err = writeIfNamed(*dmem, program.DMEM)
		}
		if err != nil {
			return err
		}

		report := asmReport{IMEM: len(program.IMEM), DMEM: len(program.DMEM)}
		return printReport(cmd, *asJSON, report, fmt.Sprintf("%d bytes of IMEM, %d of DMEM", report.IMEM, report.DMEM))
	}
	return cmd
}

func writeMicrocodeAsC(path, nameOrPath string) error {
	microcode, err := n64.Load(nameOrPath)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return microcode.WriteC(w, stem(path)) })
}

// assemble takes any program. Only one that names a built-in source is held to the microcode's contract.
func assemble(nameOrPath string) (*asm.Program, error) {
	read := func(path string) ([]byte, error) { return readUpTo(path, maxSourceBytes) }
	program, err := asm.Assemble(nameOrPath, read)
	if !errors.Is(err, fs.ErrNotExist) {
		return program, err
	}
	microcode, err := n64.Load(nameOrPath)
	if err != nil {
		return nil, err
	}
	return microcode.Program, nil
}

func newDisCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "dis IMEM",
		Short:   "Disassemble an image to source that assembles back to it",
		Args:    arguments(1, 1),
		Example: examples("rsp dis mine.imem"),
		RunE:    func(cmd *cobra.Command, args []string) error { return disassemble(cmd.OutOrStdout(), args[0]) },
	}
}

func disassemble(listing io.Writer, path string) error {
	const instructionBytes = 4
	imem, err := readUpTo(path, rspemu.MemorySize)
	if err != nil {
		return err
	}
	if len(imem)%instructionBytes != 0 {
		return fmt.Errorf("%s has %d bytes, which is not a whole number of instructions", path, len(imem))
	}
	for at := 0; at < len(imem); at += instructionBytes {
		word := binary.BigEndian.Uint32(imem[at:])
		fmt.Fprintf(listing, "%-36s # %03x  %08x\n", asm.Disassemble(word, at), at, word)
	}
	return nil
}
