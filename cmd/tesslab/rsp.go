package main

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"tesslab/internal/files/atomicfile"
	"tesslab/n64"
)

func newRSPCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "rsp",
		Short:   "Assemble, run, profile and debug RSP microcode",
		Args:    cobra.NoArgs,
		Example: examples("rsp profile --scene teapot -m n64:ucode=direct"),
		RunE:    func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(
		newAsmCommand(),
		newDisCommand(),
		newRunCommand(),
		newProfileCommand(),
		newDebugCommand(),
		newSourcesCommand(),
	)
	return cmd
}

func newSourcesCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "sources DIR",
		Short:   "Write the built-in microcodes' source into a folder; nothing is overwritten",
		Args:    arguments(1, 1),
		Example: examples("rsp sources ucode"),
		RunE:    func(_ *cobra.Command, args []string) error { return os.CopyFS(args[0], n64.Sources()) },
	}
}

func writeIfNamed(path string, data []byte) error {
	if path == "" {
		return nil
	}
	return atomicfile.WriteBytes(path, data)
}

// readUpTo refuses a file of more than limit bytes.
func readUpTo(path string, limit int) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, int64(limit)+1))
	if len(data) > limit {
		return nil, errTooLarge(path, limit)
	}
	return data, err
}

func errTooLarge(path string, limit int) error {
	return fmt.Errorf("%s is larger than the %d bytes that it is to fill", path, limit)
}

// fillIfNamed fills the start of a memory from a file.
func fillIfNamed(memory []byte, path string) error {
	if path == "" {
		return nil
	}
	data, err := readUpTo(path, len(memory))
	copy(memory, data)
	return err
}
