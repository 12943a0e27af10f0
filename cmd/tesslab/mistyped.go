package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"tesslab/internal/base/suggest"
	"tesslab/scenes"
)

// mistypedCommand returns an error, with suggestions, if the first argument is a misspelt command. It runs before
// cobra, which would complain about the flags or arguments instead.
func mistypedCommand(root *cobra.Command, args []string) error {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	parent, rest, err := root.Find(args)
	if err != nil || !parent.HasSubCommands() || len(rest) == 0 || !isWord(rest[0]) {
		return nil
	}

	var commands []string
	for _, command := range parent.Commands() {
		commands = append(commands, command.Name())
	}
	if parent == root && isMeantAsScene(rest, commands) {
		return nil
	}
	return fmt.Errorf("there is no command %q%s", rest[0], suggest.Choices(rest[0], commands))
}

// isWord reports whether an argument could be a command: not a flag, a path, or a shell's request for completion.
func isWord(argument string) bool {
	return !strings.HasPrefix(argument, "-") && !strings.ContainsAny(argument, `./\_`)
}

func isMeantAsScene(args, commands []string) bool {
	if _, err := os.Stat(args[0]); err == nil {
		return true
	}
	builtins := scenes.BuiltinNames()
	if nearest := suggest.Nearest(args[0], slices.Concat(builtins, commands)); nearest != "" {
		return slices.Contains(builtins, nearest)
	}
	return len(args) == 1 || strings.HasPrefix(args[1], "-")
}

// explainFlag adds the likely flag to the error for an unknown one.
func explainFlag(cmd *cobra.Command, err error) error {
	unknown, isUnknown := errors.AsType[*pflag.NotExistError](err)
	if !isUnknown {
		return err
	}
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	if nearest := suggest.Nearest(unknown.GetSpecifiedName(), names); nearest != "" {
		return fmt.Errorf("%w; did you mean --%s?", err, nearest)
	}
	return fmt.Errorf("%w; %s --help lists them", err, cmd.CommandPath())
}
