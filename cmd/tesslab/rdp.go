package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"tesslab/internal/files/imagefile"
	"tesslab/n64"
	"tesslab/rspemu"
)

const rdpExample = "rdp run frame.rdp --rdram textures.bin -o frame.png"

func newRDPCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "rdp",
		Short:   "Run RDP commands, and see what the VI shows",
		Args:    cobra.NoArgs,
		Example: examples(rdpExample),
		RunE:    func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(newRDPRunCommand())
	return cmd
}

func newRDPRunCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "run COMMANDS",
		Short:   "Run a file of raw big-endian RDP commands",
		Args:    arguments(1, 1),
		Example: examples(rdpExample),
	}
	rdramIn := cmd.Flags().String("rdram", "", "fill RDRAM from this `FILE`")
	rdramOut := addWrittenFileFlag(cmd, "rdram-out", "", "write RDRAM to this `FILE`")
	picturePath := addOutputFlag(cmd, "write the last colour image, through the VI, to this PNG `FILE`")

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		path := args[0]
		rdram := make([]byte, rspemu.RDRAMSize)
		commands, err := readUpTo(path, mostCommandMegabytes<<20)
		if err := cmp.Or(err, refuseOverwrites(cmd, path), fillIfNamed(rdram, *rdramIn)); err != nil {
			return err
		}
		show, err := n64.RunRDP(commands, rdram)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		if *picturePath != "" {
			picture, err := show()
			if err != nil {
				return fmt.Errorf("%s: %w", path, err)
			}
			if err := imagefile.WritePNG(*picturePath, picture); err != nil {
				return err
			}
		}
		return writeIfNamed(*rdramOut, rdram)
	}
	return cmd
}
