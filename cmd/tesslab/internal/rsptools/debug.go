package rsptools

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"tesslab/rspemu"
)

const debugHelp = `step [N]           run N issue groups
continue           run to a breakpoint, a watchpoint or the end
break PLACE        stop before a label or IMEM address
watch WHAT [N]     stop when WHAT changes
delete             forget all breakpoints and watchpoints
print WHAT [N]     a register by number or .name; acc, flags or dma; or N bytes of DMEM
                   at a label or address, such as vertices+32
registers          all scalar and vector registers
list               the next instructions
quit               a first letter does for any command but delete`

const (
	prompt     = "(rsp) "
	mostSteps  = 1 << 30
	listLength = 8 // instructions
)

// A watchpoint stops the debugger when a register or a range of DMEM changes.
type watchpoint struct {
	what  []string // the arguments of a print command
	value string
}

// debugger is the state of an interactive session on a Target.
type debugger struct {
	Target
	out         io.Writer
	breakpoints []uint32
	watchpoints []watchpoint
}

// Debug obeys commands, one a line, until they end. An empty line repeats the last.
func (t Target) Debug(in io.Reader, out io.Writer) error {
	d := debugger{Target: t, out: out}
	lines := bufio.NewScanner(in)
	words := []string{"help"}
	for {
		fmt.Fprint(out, prompt)
		if !lines.Scan() {
			break
		}
		if typed := strings.Fields(lines.Text()); len(typed) > 0 {
			words = typed
		}
		command, arguments := words[0], words[1:]
		if command == "quit" || command == "q" {
			break
		}
		if err := d.execute(command, arguments); err != nil {
			fmt.Fprintln(out, "error:", err)
		}
	}
	fmt.Fprintln(out)
	return lines.Err()
}

func (d *debugger) execute(command string, arguments []string) error {
	switch command {
	case "step", "s":
		return d.step(arguments)
	case "continue", "c":
		return d.run(func(rspemu.Group) bool { return true })
	case "break", "b":
		return d.addBreakpoint(arguments)
	case "print", "p":
		_, err := d.print(arguments)
		return err
	case "watch", "w":
		return d.addWatchpoint(arguments)
	case "delete":
		d.breakpoints = nil
		d.watchpoints = nil
	case "registers", "r":
		for i := range registerCount {
			fmt.Fprintf(d.out, "$%-2d %08x    $v%-2d %04x\n", i, d.Chip.R[i], i, d.Chip.V[i])
		}
	case "list", "l":
		for i := range listLength {
			address := addressAfter(d.Chip.PC(), i)
			fmt.Fprintf(d.out, "%03x  %s\n", address, d.describe(address))
		}
	case "help", "h":
		fmt.Fprintln(d.out, debugHelp)
	default:
		return fmt.Errorf("there is no command %q; help lists them", command)
	}
	return nil
}

func (d *debugger) step(arguments []string) error {
	left, err := d.number(cmp.Or(strings.Join(arguments, ""), "1"), 1, mostSteps)
	if err != nil {
		return err
	}
	return d.run(func(g rspemu.Group) bool {
		d.printGroup(d.out, g)
		left--
		return left > 0
	})
}

func (d *debugger) addBreakpoint(arguments []string) error {
	place := strings.Join(arguments, "")
	address, err := d.number(place, 0, rspemu.MemorySize-wordSize)
	if err != nil {
		return err
	}
	if address%wordSize != 0 {
		return fmt.Errorf("%s is not a multiple of %d, so no instruction starts there", place, wordSize)
	}
	d.breakpoints = append(d.breakpoints, address)
	return nil
}

func (d *debugger) addWatchpoint(what []string) error {
	value, err := d.print(what)
	if err != nil {
		return err
	}
	d.watchpoints = append(d.watchpoints, watchpoint{what: what, value: value})
	return nil
}

func (d *debugger) print(what []string) (value string, err error) {
	value, err = d.inspect(what)
	if err != nil {
		return "", err
	}
	fmt.Fprintln(d.out, what[0], "=", value)
	return value, nil
}

// run goes on until visit returns false, or something else stops the program, and says where that was.
func (d *debugger) run(visit func(rspemu.Group) bool) error {
	err := d.each(func(g rspemu.Group) bool {
		goOn := visit(g)
		changed := d.reportChanges(g.PC)
		return goOn && !changed && !d.atBreakpoint()
	})

	chip := d.Chip
	if chip.Halted() {
		fmt.Fprintf(d.out, "halted after %d instructions and %d cycles\n", chip.Instructions, chip.Cycles)
	} else {
		fmt.Fprintf(d.out, "cycle %d, next %03x  %s\n", chip.Cycles, chip.PC(), d.describe(chip.PC()))
	}
	return err
}

// reportChanges prints the watchpoints that the group at pc has changed, and reports whether there were any.
func (d *debugger) reportChanges(pc uint32) (changed bool) {
	for i, w := range d.watchpoints {
		now, _ := d.inspect(w.what) // addWatchpoint has checked the arguments
		if now != w.value {
			fmt.Fprintf(d.out, "%s changed at %03x from %s to %s\n", w.what[0], pc, w.value, now)
			d.watchpoints[i].value = now
			changed = true
		}
	}
	return changed
}

// atBreakpoint checks both instructions of the next group, because a pair cannot be stopped in the middle.
func (d *debugger) atBreakpoint() bool {
	next := d.Chip.Next()
	for i := range next.Instructions {
		if slices.Contains(d.breakpoints, addressAfter(next.PC, i)) {
			return true
		}
	}
	return false
}
