package main

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tesslab/cmd/tesslab/internal/rsptools"
	"tesslab/internal/files/atomicfile"
	"tesslab/n64"
	"tesslab/rspemu"
	"tesslab/rspemu/asm"
)

const (
	maxSourceBytes   = 4 << 20
	instructionBytes = 4
)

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
			"rsp asm direct --abi libultra -o bezier.c",
		),
	}
	output := addOutputFlag(cmd, "the IMEM image `FILE`, or both memories as C if it ends in .c")
	dmem := addWrittenFileFlag(cmd, "dmem-out", "", "the DMEM image `FILE`")
	abis := n64.ABINames()
	abi := cmd.Flags().String("abi", abis[0], "the `ABI` that it is started by: "+strings.Join(abis, " or "))
	asJSON := addJSONFlag(cmd)

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		program, err := assembleFor(args[0], *abi)
		if err != nil {
			return err
		}
		if err := refuseOverwrites(cmd, program.Files...); err != nil {
			return err
		}

		switch {
		case *output == "":
			err = errNoOutput
		case extension(*output) == ".c":
			err = writeMicrocodeAsC(*output, args[0], *abi)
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

func loadMicrocode(nameOrPath, abi string) (*n64.Microcode, error) {
	microcode, err := n64.Load(nameOrPath)
	if err != nil {
		return nil, err
	}
	return microcode.ForABI(abi)
}

// assembleFor returns a program whose IMEM begins where the ABI loads it.
func assembleFor(nameOrPath, abi string) (*asm.Program, error) {
	if raw := n64.ABINames()[0]; abi == raw {
		return assemble(nameOrPath, asm.Options{})
	}
	microcode, err := loadMicrocode(nameOrPath, abi)
	if err != nil {
		return nil, err
	}
	program := *microcode.Program
	program.IMEM, program.DMEM = microcode.Images()
	return &program, nil
}

func writeMicrocodeAsC(path, nameOrPath, abi string) error {
	microcode, err := loadMicrocode(nameOrPath, abi)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return microcode.WriteC(w, stem(path)) })
}

// assemble assembles any source file. If there is no such file, it loads the built-in microcode of that name.
func assemble(nameOrPath string, options asm.Options) (*asm.Program, error) {
	read := func(path string) ([]byte, error) { return readUpTo(path, maxSourceBytes) }
	program, err := options.Assemble(nameOrPath, read)
	info, statErr := os.Stat(nameOrPath)
	isFolder := statErr == nil && info.IsDir() // A folder must not hide a built-in microcode of the same name.
	if !errors.Is(err, fs.ErrNotExist) && !isFolder || options.Origin != 0 {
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
		Use:     "dis IMEM|ELF",
		Short:   "Disassemble an image to source that assembles back to it",
		Args:    arguments(1, 1),
		Example: examples("rsp dis mine.imem"),
		RunE:    func(cmd *cobra.Command, args []string) error { return disassemble(cmd.OutOrStdout(), args[0]) },
	}
}

func disassemble(listing io.Writer, path string) error {
	data, err := readUpTo(path, maxELFBytes)
	if err != nil {
		return err
	}
	if rsptools.IsELF(data) {
		target := rsptools.Target{Chip: rspemu.New(nil)}
		if err := target.LoadELF(data); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		for _, section := range target.Sections {
			fmt.Fprintf(listing, "# %s\n", section.Name)
			list(listing, section)
		}
		return nil
	}

	if len(data) > rspemu.MemorySize {
		return errTooLarge(path, rspemu.MemorySize)
	}
	if len(data)%instructionBytes != 0 {
		return fmt.Errorf("%s has %d bytes, which is not a whole number of instructions", path, len(data))
	}
	list(listing, rsptools.Section{Code: data})
	return nil
}

func list(listing io.Writer, section rsptools.Section) {
	names := slices.Sorted(maps.Keys(section.Labels))
	for offset := 0; offset+instructionBytes <= len(section.Code); offset += instructionBytes {
		at, word := int(section.Address)+offset, binary.BigEndian.Uint32(section.Code[offset:])
		for _, name := range names {
			if section.Labels[name].Address == at {
				fmt.Fprintf(listing, "# %s:\n", name)
			}
		}
		fmt.Fprintf(listing, "%-36s # %03x  %08x\n", asm.Disassemble(word, at), at, word)
	}
}
