package rsptools

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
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

type watchpoint struct {
	words []string
	value string
}

type debugger struct {
	Target
	out         io.Writer
	breakpoints []uint32
	watchpoints []watchpoint
}

// Debug obeys commands, one a line, until they end. An empty line repeats the last.
func (t Target) Debug(in io.Reader, out io.Writer) error {
	d, lines, words := debugger{Target: t, out: out}, bufio.NewScanner(in), []string{"help"}
	for fmt.Fprint(out, "(rsp) "); lines.Scan(); fmt.Fprint(out, "(rsp) ") {
		if typed := strings.Fields(lines.Text()); len(typed) > 0 {
			words = typed
		}
		if words[0] == "quit" || words[0] == "q" {
			break
		}
		if err := d.obey(words[0], words[1:]); err != nil {
			fmt.Fprintln(out, "error:", err)
		}
	}
	fmt.Fprintln(out)
	return lines.Err()
}

func (d *debugger) obey(command string, words []string) error {
	switch command {
	case "step", "s":
		count, err := d.number(cmp.Or(strings.Join(words, ""), "1"), 1<<30)
		if err != nil {
			return err
		}
		return d.run(int(count))
	case "continue", "c":
		return d.run(0)
	case "break", "b":
		address, err := d.number(strings.Join(words, ""), rspemu.MemorySize-4)
		if err == nil {
			d.breakpoints = append(d.breakpoints, address)
		}
		return err
	case "print", "p", "watch", "w":
		value, err := d.show(words)
		if err != nil {
			return err
		}
		if fmt.Fprintln(d.out, words[0], "=", value); command[0] == 'w' {
			d.watchpoints = append(d.watchpoints, watchpoint{words, value})
		}
	case "delete":
		d.breakpoints, d.watchpoints = nil, nil
	case "registers", "r":
		for i := range 32 {
			fmt.Fprintf(d.out, "$%-2d %08x    $v%-2d %04x\n", i, d.Chip.R[i], i, d.Chip.V[i])
		}
	case "list", "l":
		for at := d.Chip.PC(); at < d.Chip.PC()+32; at += 4 {
			fmt.Fprintf(d.out, "%03x  %s\n", at%rspemu.MemorySize, d.describe(at))
		}
	case "help", "h":
		fmt.Fprintln(d.out, debugHelp)
	default:
		return fmt.Errorf("there is no command %q; help lists them", command)
	}
	return nil
}

// run makes so many steps, or if that is 0, goes on until something stops it.
func (d *debugger) run(steps int) error {
	err := d.each(func(g rspemu.Group) bool {
		stop := steps == 1
		if steps > 0 {
			steps--
			d.printGroup(d.out, g)
		}
		for i, w := range d.watchpoints {
			if now, _ := d.show(w.words); now != w.value {
				fmt.Fprintf(d.out, "%s changed at %03x from %s to %s\n", w.words[0], g.PC, w.value, now)
				d.watchpoints[i].value, stop = now, true
			}
		}
		// A pair issues as one, so a breakpoint on its second half stops before both.
		for i := range uint32(d.Chip.Next().Instructions) {
			stop = stop || slices.Contains(d.breakpoints, d.Chip.PC()+4*i)
		}
		return !stop
	})
	if d.Chip.Halted() {
		fmt.Fprintf(d.out, "halted after %d instructions and %d cycles\n", d.Chip.Instructions, d.Chip.Cycles)
	} else {
		fmt.Fprintf(d.out, "cycle %d, next %03x  %s\n", d.Chip.Cycles, d.Chip.PC(), d.describe(d.Chip.PC()))
	}
	return err
}

// number reads an expression, from 0 up to limit.
func (d *debugger) number(text string, limit int64) (uint32, error) {
	value, err := d.Program.Value(text)
	if err == nil && (value < 0 || value > limit) {
		err = fmt.Errorf("%s is not from 0 to %d", text, limit)
	}
	return uint32(value), err
}

func (d *debugger) show(words []string) (string, error) {
	if len(words) == 0 {
		return "", errors.New("name a register or a place in DMEM")
	}
	register, _ := d.Program.Register(words[0])
	chip, name := d.Chip, cmp.Or(register, words[0])
	numbered := func(prefix string) (int, bool) {
		n, err := strconv.Atoi(strings.TrimPrefix(name, prefix))
		return n, err == nil && strings.HasPrefix(name, prefix) && n >= 0 && n < 32
	}
	if n, found := numbered("$v"); found {
		var lanes [8]int16
		for i, lane := range chip.V[n] {
			lanes[i] = int16(lane)
		}
		return fmt.Sprintf("%04x %d", chip.V[n], lanes), nil
	} else if n, found := numbered("$c"); found {
		return fmt.Sprintf("%#x", chip.Control(n)), nil
	} else if n, found := numbered("$"); found {
		return fmt.Sprintf("%#08x %d", chip.R[n], int32(chip.R[n])), nil
	}
	switch name {
	case "acc":
		return fmt.Sprintf("high %04x mid %04x low %04x", chip.AccHigh, chip.AccMid, chip.AccLow), nil
	case "flags", "$f0", "$f1", "$f2":
		return fmt.Sprintf("vco %04x vcc %04x vce %02x", chip.VCO, chip.VCC, chip.VCE), nil
	case "dma":
		return fmt.Sprintf("local %#x rdram %#x length %#x full %d busy %d", chip.Control(0), chip.Control(1), chip.Control(2), chip.Control(5), chip.Control(6)), nil
	}
	address, addressErr := d.number(name, rspemu.MemorySize-1)
	count, countErr := d.number(cmp.Or(strings.Join(words[1:], ""), "16"), rspemu.MemorySize)
	if err := cmp.Or(addressErr, countErr); err != nil {
		return "", err
	}
	return fmt.Sprintf("% x", chip.DMEM[address:address+min(count, rspemu.MemorySize-address)]), nil
}
