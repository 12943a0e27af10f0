package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"tesslab/cmd/tesslab/internal/rsptools"
	"tesslab/n64"
)

func newRunCommand() *cobra.Command {
	var trace bool
	cmd := newRunningCommand("run", "Run microcode to its BREAK", func(t *rsptools.Target, listing io.Writer) error {
		if trace {
			return t.Trace(listing)
		}
		return t.Chip.Run(t.Limit)
	})
	cmd.Flags().BoolVar(&trace, "trace", false, "print each instruction as it runs")
	return cmd
}

func newProfileCommand() *cobra.Command {
	const summary = "Run microcode, and annotate it with cycles, pairing and stalls"
	return newRunningCommand("profile", summary, (*rsptools.Target).Profile)
}

// newRunningCommand makes a command that runs a program to its end, and reports what that took.
func newRunningCommand(name, summary string, run func(*rsptools.Target, io.Writer) error) *cobra.Command {
	cmd := &cobra.Command{
		Use:   name + " " + targetUsage,
		Short: summary,
		Args:  arguments(0, 1),
		Example: examples(
			"rsp "+name+" mine.imem --dmem in.bin --dmem-out out.bin",
			"rsp "+name+" --scene teapot -m n64:ucode=tuned",
		),
	}
	flags := addTargetFlags(cmd)
	dmem := addWrittenFileFlag(cmd, "dmem-out", "", "write DMEM to this `FILE`")
	rdram := addWrittenFileFlag(cmd, "rdram-out", "", "write RDRAM to this `FILE`")
	asJSON := addJSONFlag(cmd)

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		target, err := flags.load(args)
		if err != nil {
			return err
		}
		if err := spareInputs(cmd, target.files...); err != nil {
			return err
		}

		listing := bufio.NewWriter(cmd.OutOrStdout())
		if *asJSON {
			listing.Reset(cmd.ErrOrStderr())
		}
		runErr := run(&target.Target, listing)
		if err := cmp.Or(listing.Flush(), runErr); err != nil {
			return fmt.Errorf("%s: %w", target.name, err)
		}

		chip := target.Chip
		if err := cmp.Or(writeIfNamed(*dmem, chip.DMEM[:]), writeIfNamed(*rdram, chip.RDRAM)); err != nil {
			return err
		}
		totals := n64.Result{Instructions: chip.Instructions, Cycles: chip.Cycles, Patches: target.patches}
		report := newRSPReport(&totals)
		return printReport(cmd, *asJSON, report, report.String())
	}
	return cmd
}

func newDebugCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "debug " + targetUsage,
		Short:   "Step through microcode, with breakpoints and watchpoints; help lists its commands",
		Args:    arguments(0, 1),
		Example: `  printf 'break splitV\ncontinue\nprint bends\n' | tesslab rsp debug --scene patch`,
	}
	flags := addTargetFlags(cmd)

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		target, err := flags.load(args)
		if err != nil {
			return err
		}
		return target.Debug(cmd.InOrStdin(), cmd.OutOrStdout())
	}
	return cmd
}
