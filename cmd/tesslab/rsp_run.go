package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tesslab/cmd/tesslab/internal/rsptools"
	"tesslab/internal/figure"
	"tesslab/internal/lab"
	"tesslab/n64"
	"tesslab/rspemu"
	"tesslab/rspemu/asm"
	"tesslab/scenes"
)

type rspReport struct {
	Instructions    uint64  `json:"instructions"`
	Cycles          uint64  `json:"cycles"`
	Patches         int     `json:"patches,omitempty"`
	CyclesPerPatch  float64 `json:"cycles_per_patch,omitempty"`
	PatchesPerFrame float64 `json:"patches_per_frame,omitempty"`
	Scale           float64 `json:"scale,omitempty"`
	Saturated       int     `json:"saturated_patches,omitempty"`
}

func newRSPReport(instructions, cycles uint64, patches int) rspReport {
	r := rspReport{Instructions: instructions, Cycles: cycles, Patches: patches}
	if patches > 0 {
		r.CyclesPerPatch = float64(cycles) / float64(patches)
		r.PatchesPerFrame = n64.CyclesPerFrame / r.CyclesPerPatch
	}
	return r
}

func (r rspReport) String() string {
	text := fmt.Sprintf("%d instructions, %d cycles", r.Instructions, r.Cycles)
	if r.Patches > 0 {
		text += fmt.Sprintf("\n%d patches: %s cycles each, or %s patches in a 60 Hz frame. %s.",
			r.Patches, figure.Number(r.CyclesPerPatch), figure.Number(r.PatchesPerFrame), lab.CycleCaveat)
		text += "\nThe article's figures, from a console and with overheads that the model lacks:"
		for _, f := range n64.ArticleFigures() {
			text += fmt.Sprintf("\n  %s: %s CPU cycles a patch, or %d patches in a frame", f.Method, figure.Count(f.CPUCycles), int(f.PatchesPerFrame()))
		}
	}
	return text
}

// addTargetFlags returns what loads an image, a source file, or a scene's task and its patch count.
func addTargetFlags(cmd *cobra.Command) func(args []string) (rsptools.Target, int, error) {
	flags := cmd.Flags()
	sceneName, methodText := flags.String("scene", "", "run this `SCENE`'s task in place of a file"), flags.StringP("method", "m", "n64", "the scene's `METHOD`")
	dmem, rdram := flags.String("dmem", "", "fill DMEM from this `FILE`"), flags.String("rdram", "", "fill RDRAM from this `FILE`")
	limit, plain := flags.Uint64("max-cycles", 200_000_000, "stop a runaway program after `N` cycles"), flags.Bool("plain", false, "interpret; do not translate to the host's code")
	return func(args []string) (t rsptools.Target, patches int, err error) {
		t = rsptools.Target{Chip: rspemu.New(make([]byte, rspemu.RDRAMSize)), Program: new(asm.Program), Limit: *limit}
		switch {
		case len(args) == 1 == (*sceneName != ""):
			err = errors.New("name either an IMEM image or .s file, or --scene")
		case *sceneName != "":
			var task *n64.Task
			if task, err = sceneTask(*sceneName, *methodText); err == nil {
				t.Chip, t.Program, patches = task.Chip, task.Microcode.Program, task.Patches
			}
		case slices.Contains([]string{".s", ".asm"}, strings.ToLower(filepath.Ext(args[0]))):
			if t.Program, err = assemble(args[0]); err == nil {
				copy(t.Chip.IMEM[:], t.Program.IMEM)
				copy(t.Chip.DMEM[:], t.Program.DMEM)
			}
		default:
			_, err = readImage(args[0], t.Chip.IMEM[:])
		}
		if t.Chip.Plain = *plain; err == nil && t.Chip.IMEM == [rspemu.MemorySize]byte{} {
			err = fmt.Errorf("%s has no instructions", append(args, *methodText)[0])
		}
		_, dmemErr := readImage(*dmem, t.Chip.DMEM[:])
		_, rdramErr := readImage(*rdram, t.Chip.RDRAM)
		return t, patches, cmp.Or(err, dmemErr, rdramErr)
	}
}

func sceneTask(name, text string) (*n64.Task, error) {
	scene, sceneErr := scenes.Load(name, scenes.Options{})
	method, methodErr := lab.ParseMethod(text)
	if err := cmp.Or(sceneErr, methodErr); err != nil {
		return nil, err
	}
	return lab.Task(scene, method)
}

func newRunCommand(name string) *cobra.Command {
	cmd := &cobra.Command{
		Use: name + " IMEM|SOURCE.s|--scene SCENE", Args: arguments(0, 1),
		Short:   map[string]string{"run": "Run microcode to its BREAK", "profile": "Run microcode, and annotate it with cycles, pairing and stalls"}[name],
		Example: "  tesslab rsp " + name + " mine.imem --dmem in.bin --dmem-out out.bin\n  tesslab rsp " + name + " --scene teapot -m n64:ucode=tuned",
	}
	load, asJSON, trace := addTargetFlags(cmd), addJSONFlag(cmd), new(false)
	dmem, rdram := cmd.Flags().String("dmem-out", "", "write DMEM to this `FILE`"), cmd.Flags().String("rdram-out", "", "write RDRAM to this `FILE`")
	if name == "run" {
		trace = cmd.Flags().Bool("trace", false, "print each instruction as it runs")
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		t, patches, err := load(args)
		if err != nil {
			return err
		}
		listing := bufio.NewWriter(cmd.OutOrStdout())
		if *asJSON {
			listing.Reset(cmd.ErrOrStderr())
		}
		if name == "profile" {
			err = t.Profile(listing)
		} else if *trace {
			err = t.Trace(listing)
		} else {
			err = t.Chip.Run(t.Limit)
		}
		if err = cmp.Or(listing.Flush(), err); err != nil {
			return fmt.Errorf("%s: %w", append(args, "the scene's microcode")[0], err)
		}
		if err := cmp.Or(writeIfNamed(*dmem, t.Chip.DMEM[:]), writeIfNamed(*rdram, t.Chip.RDRAM)); err != nil {
			return err
		}
		report := newRSPReport(t.Chip.Instructions, t.Chip.Cycles, patches)
		return printReport(cmd, *asJSON, report, report.String())
	}
	return cmd
}

func newDebugCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "debug IMEM|SOURCE.s|--scene SCENE", Short: "Step through microcode, with breakpoints and watchpoints; help lists its commands", Args: arguments(0, 1),
		Example: "  printf 'break splitV\\ncontinue\\nprint bends\\n' | tesslab rsp debug --scene patch",
	}
	load := addTargetFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		t, _, err := load(args)
		if err != nil {
			return err
		}
		return t.Debug(cmd.InOrStdin(), cmd.OutOrStdout())
	}
	return cmd
}
