package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"tesslab/cmd/tesslab/internal/rsptools"
	"tesslab/internal/lab"
	"tesslab/rspemu"
	"tesslab/rspemu/asm"
	"tesslab/scenes"
)

const targetUsage = "IMEM|SOURCE.s|--scene SCENE"

// targetFlags say what the RSP tools work on: an image, a source file, or a scene's task.
type targetFlags struct {
	scene, method string
	surface       string
	dmem, rdram   string
	maxCycles     uint64
	plain         bool
}

type loadedTarget struct {
	rsptools.Target
	name    string
	files   []string // that hold the program or the scene
	patches int
}

func addTargetFlags(cmd *cobra.Command) *targetFlags {
	f := new(targetFlags)
	flags := cmd.Flags()
	flags.StringVar(&f.scene, "scene", "", "run this `SCENE`'s task in place of a file")
	flags.StringVarP(&f.method, "method", "m", "n64", "the scene's `METHOD`")
	flags.StringVar(&f.surface, "surface", "", "the `KIND` of surface that the scene's polygons mean")
	flags.StringVar(&f.dmem, "dmem", "", "fill DMEM from this `FILE`")
	flags.StringVar(&f.rdram, "rdram", "", "fill RDRAM from this `FILE`")
	flags.Uint64Var(&f.maxCycles, "max-cycles", 200_000_000, "stop a runaway program after `N` cycles")
	flags.BoolVar(&f.plain, "plain", false, "interpret; do not translate to the host's code")
	return f
}

func (f *targetFlags) load(args []string) (target *loadedTarget, err error) {
	hasFile, hasScene := len(args) == 1, f.scene != ""
	switch {
	case hasFile == hasScene:
		err = errors.New("name either an IMEM image or .s file, or --scene")
	case hasFile:
		target, err = loadProgram(args[0])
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
	chip.Plain = f.plain
	target.Limit = f.maxCycles
	return target, cmp.Or(fillIfNamed(chip.DMEM[:], f.dmem), fillIfNamed(chip.RDRAM, f.rdram))
}

func loadProgram(path string) (*loadedTarget, error) {
	chip := rspemu.New(make([]byte, rspemu.RDRAMSize))
	target := &loadedTarget{Target: rsptools.Target{Chip: chip, Program: new(asm.Program)}, name: path}
	if kind := extension(path); kind != ".s" && kind != ".asm" {
		target.files = []string{path}
		return target, fillIfNamed(chip.IMEM[:], path)
	}

	program, err := assemble(path)
	if err != nil {
		return nil, err
	}
	copy(chip.IMEM[:], program.IMEM)
	copy(chip.DMEM[:], program.DMEM)
	target.Program = program
	target.files = program.Files
	return target, nil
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
	task, err := lab.Task(scene, method)
	if err != nil {
		return nil, err
	}
	program := task.Microcode.Program
	return &loadedTarget{
		Target:  rsptools.Target{Chip: task.Chip, Program: program},
		name:    "the scene's microcode",
		files:   append(scene.Files, program.Files...),
		patches: task.Patches,
	}, nil
}
