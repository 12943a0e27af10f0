// Command tesslab tessellates one surface on an emulated N64 RSP and with GL tessellation
// shaders, and compares the two.
package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"tesslab/internal/lab"
	"tesslab/scenes"
)

// On Windows, cobra would refuse a double-click, which should open the window.
func init() { cobra.MousetrapHelpText = "" }

const (
	exitFailure = 1
	exitError   = 2 // bad usage, bad input or no usable GL
)

// failure is a check, test or threshold that ran and was not met.
type failure struct{ reason string }

func (f failure) Error() string { return f.reason }

func main() {
	root := newRootCommand()
	err := mistypedCommand(root, os.Args[1:])
	if err == nil {
		err = runInterruptibly(root.ExecuteContext)
	}
	if err == nil {
		return
	}
	fmt.Fprintln(os.Stderr, "tesslab:", err)
	if errors.As(err, new(failure)) {
		os.Exit(exitFailure)
	}
	os.Exit(exitError)
}

// version is set when a release is built.
var version = "devel"

func newRootCommand() *cobra.Command {
	root := newViewCommand()
	root.Use = "tesslab [SCENE]"
	root.Version = version
	root.SilenceUsage = true
	root.SilenceErrors = true
	root.SetFlagErrorFunc(explainFlag)
	root.Long = `tesslab tessellates one surface with microcode on an emulated N64 RSP and with GL
tessellation shaders, and shows how the two differ. With no command, it opens the window.

` + sceneHelp() + "\n\n" + methodHelp()
	root.AddCommand(
		newViewCommand(),
		newCompareCommand(),
		newRenderCommand(),
		newExportCommand(),
		newCheckCommand(),
		newBudgetCommand(),
		newBakeCommand(),
		newInfoCommand(),
		newDiffCommand(),
		newTestCommand(),
		newDemoCommand(),
		newDoctorCommand(),
		newRSPCommand(),
		newRDPCommand(),
	)
	return root
}

func sceneHelp() string {
	return "SCENE is a model file, a scene file, or one of: " + strings.Join(scenes.BuiltinNames(), ", ") + "."
}

func methodHelp() string {
	text := "METHOD is name[:key=value,...], such as n64:ucode=direct or pn-aen:lod=8,displace=0.05."
	for _, method := range lab.Methods {
		text += fmt.Sprintf("\n  %-7s %s", method.Name, method.Summary)
		if len(method.Options) > 0 {
			text += "\n         "
		}
		for _, option := range method.Options {
			text += " " + option.Key + "="
		}
	}
	return text
}
