package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tesslab/cmd/tesslab/internal/rsptools"
	"tesslab/internal/lab"
	"tesslab/rspemu"
	"tesslab/rspemu/asm"
	"tesslab/scenes"
)

const targetUsage = "IMEM|SOURCE.s|ELF|--scene SCENE"

// targetFlags say what the RSP tools work on: an image, a source file, or a scene's task.
type targetFlags struct {
	scene, method      string
	surface            string
	dmem, rdram        string
	maxCycles          uint64
	plain              bool
	dma                string
	loadAddress, start uint32

	cmd *cobra.Command
}

// loadedTarget is a program that is loaded on an RSP, and where it came from.
type loadedTarget struct {
	rsptools.Target
	name    string
	files   []string // The input files, which no output may overwrite.
	patches int
	draws   bool
}

func addTargetFlags(cmd *cobra.Command) *targetFlags {
	f := &targetFlags{cmd: cmd}
	flags := cmd.Flags()
	flags.StringVar(&f.scene, "scene", "", "run this `SCENE`'s task in place of a file")
	flags.StringVarP(&f.method, "method", "m", "n64", "the scene's `METHOD`")
	flags.StringVar(&f.surface, "surface", "", "the `KIND` of surface that the scene's polygons mean")
	flags.StringVar(&f.dmem, "dmem", "", "fill DMEM from this `FILE`")
	flags.StringVar(&f.rdram, "rdram", "", "fill RDRAM from this `FILE`")
	flags.Uint64Var(&f.maxCycles, "max-cycles", 200_000_000, "stop a runaway program after `N` cycles")
	flags.BoolVar(&f.plain, "plain", false, "interpret; do not translate to the host's code")
	flags.StringVar(&f.dma, "dma", "", "the DMA `MODEL`: "+strings.Join(rspemu.DMANames(), ", "))
	flags.Uint32Var(&f.loadAddress, "load-address", 0, "where in IMEM an image or a source's text goes, such as 0x80")
	flags.Uint32Var(&f.start, "start", 0, "the `ADDRESS` to run from (default: the load address, or an ELF's entry)")
	return f
}

func (f *targetFlags) load(args []string) (target *loadedTarget, err error) {
	hasFile, hasScene := len(args) == 1, f.scene != ""
	switch {
	case hasFile == hasScene:
		err = errors.New("name either an IMEM image, .s file or ELF, or --scene")
	case (f.loadAddress|f.start)%instructionBytes != 0:
		err = errors.New("--load-address and --start must be multiples of 4")
	case hasFile:
		target, err = loadProgram(args[0], f.loadAddress%rspemu.MemorySize)
		if err != nil && (f.cmd.Flags().Changed("method") || slices.Contains(scenes.BuiltinNames(), args[0])) {
			err = fmt.Errorf("%w; a scene goes after --scene", err)
		}
	default:
		target, err = f.loadSceneTask()
	}
	if err != nil {
		return nil, err
	}

	chip := target.Chip
	if chip.IMEM == [rspemu.MemorySize]byte{} {
		return nil, fmt.Errorf("%s has no instructions", target.name)
	}
	if f.dma != "" {
		chip.DMA, err = rspemu.ParseDMA(f.dma)
	}
	if f.cmd.Flags().Changed("start") {
		chip.Start(f.start)
	}
	chip.Plain = f.plain
	target.Limit = f.maxCycles
	target.WarnOfHazards(func(text string) { warn(f.cmd, text) })
	return target, cmp.Or(err, fillIfNamed(chip.DMEM[:], f.dmem), fillIfNamed(chip.RDRAM, f.rdram))
}

func loadProgram(path string, address uint32) (*loadedTarget, error) {
	chip := rspemu.New(make([]byte, rspemu.RDRAMSize))
	chip.Start(address)
	target := &loadedTarget{Target: rsptools.Target{Chip: chip, Program: new(asm.Program)}, name: path}
	if kind := extension(path); kind != ".s" && kind != ".asm" {
		target.files = []string{path}
		return target, target.loadBinary(path, address)
	}

	program, err := assemble(path, asm.Options{Origin: int(address)})
	if err != nil {
		return nil, err
	}
	copy(chip.IMEM[:], program.IMEM)
	copy(chip.DMEM[:], program.DMEM)
	target.Program = program
	target.files = program.Files
	return target, nil
}

const maxELFBytes = 64 << 20

// loadBinary loads an ELF file, or else a raw IMEM image at address.
func (t *loadedTarget) loadBinary(path string, address uint32) error {
	data, err := readUpTo(path, maxELFBytes)
	imem := t.Chip.IMEM[address:]
	switch {
	case err != nil:
		return err
	case rsptools.IsELF(data) && address != 0:
		return fmt.Errorf("%s is an ELF, which has its own addresses; leave out --load-address", path)
	case rsptools.IsELF(data):
		if err := t.LoadELF(data); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	case len(data) > len(imem):
		return errTooLarge(path, len(imem))
	default:
		copy(imem, data)
	}
	return nil
}

func (f *targetFlags) loadSceneTask() (*loadedTarget, error) {
	scene, sceneErr := scenes.Load(f.scene, scenes.Options{})
	if sceneErr == nil && f.surface != "" {
		sceneErr = scene.SetSurface(f.surface)
	}
	method, methodErr := lab.ParseMethod(f.method)
	if err := cmp.Or(sceneErr, methodErr); err != nil {
		return nil, err
	}
	task, err := lab.Task(f.cmd.Context(), scene, method)
	if err != nil {
		return nil, err
	}
	program := task.Microcode.Program
	return &loadedTarget{
		Target:  rsptools.Target{Chip: task.Chip, Program: program},
		name:    "the scene's microcode",
		files:   append(scene.Files, program.Files...),
		patches: task.Patches,
		draws:   task.Microcode.Draws(),
	}, nil
}
