package main

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"tesslab/internal/files/atomicfile"
	"tesslab/n64"
	"tesslab/rspemu"
	"tesslab/rspemu/asm"
)

func newRSPCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "rsp", Short: "Assemble, run, profile and debug RSP microcode", Example: "  tesslab rsp profile --scene teapot -m n64:ucode=direct",
		Args: cobra.NoArgs, RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(newAsmCommand(), newDisCommand(), newRunCommand("run"), newRunCommand("profile"), newDebugCommand(), newSourcesCommand())
	return cmd
}

func writeIfNamed(path string, data []byte) error {
	if path == "" {
		return nil
	}
	return atomicfile.WriteBytes(path, data)
}

// readImage fills the start of a memory from a file, if one is named.
func readImage(path string, memory []byte) (int, error) {
	if path == "" {
		return 0, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, int64(len(memory))+1))
	if len(data) > len(memory) {
		return 0, fmt.Errorf("%s is larger than the %d bytes that it is to fill", path, len(memory))
	}
	return copy(memory, data), err
}

func newAsmCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "asm SOURCE -o IMEM", Short: "Assemble a file, or article, tuned or direct, to images or to C arrays", Args: arguments(1, 1),
		Example: "  tesslab rsp asm mine.s -o mine.imem --dmem-out mine.dmem\n  tesslab rsp asm direct -o bezier_ucode.c",
	}
	output, dmem := addOutputFlag(cmd, "the IMEM image `FILE`, or both memories as C if it ends in .c"), cmd.Flags().String("dmem-out", "", "the DMEM image `FILE`")
	asJSON := addJSONFlag(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		program, err := assemble(args[0])
		if err == nil {
			err = cmp.Or(spareInputs(*output, program.Files...), spareInputs(*dmem, program.Files...))
		}
		switch {
		case err != nil:
		case *output == "":
			err = errNoOutput
		case strings.EqualFold(filepath.Ext(*output), ".c"):
			var microcode *n64.Microcode
			if microcode, err = n64.Load(args[0]); err == nil {
				err = atomicfile.Write(*output, func(w io.Writer) error { return microcode.WriteC(w, stem(*output)) })
			}
		default:
			if err = atomicfile.WriteBytes(*output, program.IMEM); *dmem == "" && len(program.DMEM) > 0 {
				warn(cmd, "the program has data, which only --dmem-out writes")
			}
		}
		if err == nil {
			err = writeIfNamed(*dmem, program.DMEM)
		}
		if err != nil {
			return err
		}
		return printReport(cmd, *asJSON, struct {
			IMEM int `json:"imem_bytes"`
			DMEM int `json:"dmem_bytes"`
		}{len(program.IMEM), len(program.DMEM)}, fmt.Sprintf("%d bytes of IMEM, %d of DMEM", len(program.IMEM), len(program.DMEM)))
	}
	return cmd
}

// assemble takes any program. Only one that names a built-in source is held to the microcode's contract.
func assemble(nameOrPath string) (*asm.Program, error) {
	program, err := asm.Assemble(nameOrPath, func(path string) ([]byte, error) {
		source := make([]byte, 4<<20)
		size, err := readImage(path, source)
		return source[:size], err
	})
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
		Use: "dis IMEM", Short: "Disassemble an image to source that assembles back to it", Args: arguments(1, 1), Example: "  tesslab rsp dis mine.imem",
		RunE: func(cmd *cobra.Command, args []string) error {
			var imem [rspemu.MemorySize]byte
			size, err := readImage(args[0], imem[:])
			if size%4 != 0 {
				return fmt.Errorf("%s has %d bytes, which is not a whole number of instructions", args[0], size)
			}
			for at := 0; at < size; at += 4 {
				word := binary.BigEndian.Uint32(imem[at:])
				fmt.Fprintf(cmd.OutOrStdout(), "%-36s # %03x  %08x\n", asm.Disassemble(word, at), at, word)
			}
			return err
		},
	}
}

func newSourcesCommand() *cobra.Command {
	return &cobra.Command{
		Use: "sources DIR", Short: "Write the built-in microcodes' source into a folder; nothing is overwritten", Args: arguments(1, 1), Example: "  tesslab rsp sources ucode",
		RunE: func(_ *cobra.Command, args []string) error { return os.CopyFS(args[0], n64.Sources()) },
	}
}
