package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"tesslab/cmd/tesslab/internal/rsptools"
	"tesslab/n64"
	"tesslab/rspemu"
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
	commandsFile := addWrittenFileFlag(cmd, "rdp-out", "", "write the commands that the RDP is sent to this `FILE`")
	asJSON := addJSONFlag(cmd)

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		target, err := flags.load(args)
		if err != nil {
			return err
		}
		if err := refuseOverwrites(cmd, target.files...); err != nil {
			return err
		}

		listing := bufio.NewWriter(cmd.OutOrStdout())
		if *asJSON {
			listing.Reset(cmd.ErrOrStderr())
		}
		chip := target.Chip
		untouched := copyOf(chip)
		var commands commandLog
		if *commandsFile != "" {
			chip.OnCommands = commands.add
		}
		runErr := run(&target.Target, listing)
		if err := cmp.Or(listing.Flush(), runErr, commands.err); err != nil {
			return fmt.Errorf("%s: %w", target.name, err)
		}

		if err := cmp.Or(
			writeIfNamed(*dmem, chip.DMEM[:]),
			writeIfNamed(*rdram, chip.RDRAM),
			writeIfNamed(*commandsFile, commands.sent),
		); err != nil {
			return err
		}
		totals := n64.Result{Instructions: chip.Instructions, Cycles: chip.Cycles, Patches: target.patches}
		totals.Drawn = target.draws
		totals.CycleRange = target.cycleRange(untouched, func(text string) { warn(cmd, text) })
		report := newRSPReport(&totals)
		return printReport(cmd, *asJSON, report, report.String())
	}
	return cmd
}

// commandLog keeps what the RDP is sent.
type commandLog struct {
	sent []byte
	err  error
}

const mostCommandMegabytes = 256

func (l *commandLog) add(commands []byte) {
	if len(l.sent)+len(commands) > mostCommandMegabytes<<20 {
		l.err = fmt.Errorf("it sends the RDP more than %d MB", mostCommandMegabytes)
		return
	}
	l.sent = append(l.sent, commands...)
}

// copyOf clones a chip that has not run yet.
func copyOf(chip *rspemu.RSP) *rspemu.RSP {
	other := rspemu.New(slices.Clone(chip.RDRAM))
	other.State = chip.State
	other.Plain = chip.Plain
	other.Start(chip.PC())
	return other
}

// cycleRange returns the least and most cycles over all DMA models, running the program again if it used DMA.
func (t *loadedTarget) cycleRange(untouched *rspemu.RSP, warn func(string)) n64.CycleRange {
	const lengthRegister = 2 // never 0 after a transfer
	cycles := n64.CycleRange{}.With(t.Chip.Cycles)
	if t.Chip.Control(lengthRegister) == 0 {
		return cycles
	}
	for _, model := range rspemu.DMAModels() {
		chip := copyOf(untouched)
		chip.DMA = model
		if err := chip.Run(t.Limit); err != nil {
			warn(fmt.Sprintf("with --dma %s, %v", model.Name, err))
			continue
		}
		cycles = cycles.With(chip.Cycles)
	}
	return cycles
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
