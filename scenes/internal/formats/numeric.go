package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
)

// This file reads the patch formats that are only numbers. Their layout tells them apart.

// patchParser reads one numeric patch format. It also returns how many patches the file says there are.
type patchParser func(*numberScanner) (nets []net, declared int)

func (n *numberScanner) patchCount() int { return n.whole(0, math.MaxInt32, "the patch count") }

// bptHeader is how a BPT file gives its patches' sizes.
type bptHeader struct {
	orders bool // the sizes are orders, one more than the degrees
	once   bool // the sizes come only before the first patch
}

func (h bptHeader) read(n *numberScanner) (nets []net, declared int) {
	declared = n.patchCount()
	var rows, columns int
	for n.more() {
		if nets == nil || !h.once {
			rows = h.order(n)
			columns = h.order(n)
		}
		nets = append(nets, n.net(columns, rows, cartesian))
	}
	return nets, declared
}

func (h bptHeader) order(n *numberScanner) int {
	if h.orders {
		return n.whole(2, maxDegree, "a degree")
	}
	return n.degree() + 1
}

func (n *numberScanner) degree() int { return n.whole(1, maxDegree, "a degree") }

func cs184(n *numberScanner) (nets []net, declared int) {
	declared = n.patchCount()
	for n.more() {
		nets = append(nets, n.net(4, 4, cartesian))
	}
	return nets, declared
}

const newellIndices = 16 // of each patch

func newell(n *numberScanner) (nets []net, declared int) {
	declared = n.patchCount()
	indices := *n // a second place to read from, once the vertices are known
	patches := cmp.Or(countIndexLines(n), declared)
	base := 1
	if slices.Contains(n.take(newellIndices*patches, "the patches"), 0) {
		base = 0
	}

	count := n.whole(1, math.MaxInt32, "the vertex count")
	vertices := n.take(cartesian*count, "the vertices")
	if n.more() {
		n.fail(n.line(), fmt.Errorf("numbers follow the last of the %d vertices", count))
	}

	for n.err == nil && len(nets) < patches {
		line := indices.line()
		var values []float64
		for range newellIndices {
			vertex := indices.whole(base, count-1+base, "a vertex number") - base
			values = append(values, vertices[cartesian*vertex:][:cartesian]...)
		}
		nets = append(nets, newNet(values, 4, cartesian, line))
		n.err = indices.err
	}
	return nets, declared
}

// countIndexLines counts the lines of sixteen numbers, which are patches whatever the file's count says. The file's
// last line is never one.
func countIndexLines(n *numberScanner) (patches int) {
	for at := n.at; at+newellIndices < len(n.values) && n.onLineFrom(at) == newellIndices; at += newellIndices {
		patches++
	}
	return patches
}

func bezierView(n *numberScanner) (nets []net, declared int) {
	const square, tensorProduct, rational, lastKind = 4, 5, 8, 11
	for n.more() {
		line := n.line()
		kind := n.whole(1, lastKind, "the kind of patch")
		if kind != square && kind != tensorProduct && kind != rational {
			n.fail(line, fmt.Errorf("BezierView's kind %d is not supported; 4, 5 and 8 are", kind))
		}
		rows := n.degree() + 1
		columns := rows
		if kind != square {
			columns = n.degree() + 1
		}
		perPoint := cartesian
		if kind == rational {
			perPoint = homogeneous
		}
		nets = append(nets, n.net(columns, rows, perPoint))
	}
	return nets, len(nets)
}

var (
	startsWithNumber = regexp.MustCompile(`^[-+.]?\d[\d.,;eEdD+-]*$`)
	twoLetters       = regexp.MustCompile(`\pL\pL`)
)

func isTitle(words [][]byte) bool {
	return !startsWithNumber.Match(words[0]) || slices.ContainsFunc(words, twoLetters.Match)
}

func (r *reader) numericPatches(text []byte) error {
	var all numberScanner
	grouped := false
	for l := (lineScanner{rest: text}); l.next(); {
		if l.is("group") {
			grouped = true
		} else if all.values != nil || !isTitle(l.words) {
			if err := all.collect(&l); err != nil {
				return err
			}
		}
	}
	if len(all.values) < 2 {
		return errors.New("there is no surface in it, in any format that tesslab reads: " + allFormats)
	}

	best := bestParse(all, patchFormats(all.onLineFrom(1), grouped))
	if best.err != nil {
		return fmt.Errorf("%w (read as %s)", best.err, best.format)
	}
	r.Format = best.format
	r.nets = best.nets
	if best.declared != len(best.nets) {
		r.warn(fmt.Sprintf("line %d says %d patches, and there are %d", all.lines[0], best.declared, len(best.nets)))
	}
	return nil
}

// patchFormat is a numeric patch format that a file may be in, with its parser.
type patchFormat struct {
	name   string
	read   patchParser
	likely bool // the file's layout suggests this format
}

// patchFormats returns the formats in the order in which they are tried. At least one is likely.
// onSecondLine counts the numbers from the second to the end of its line.
func patchFormats(onSecondLine int, grouped bool) []patchFormat {
	likeBPT := onSecondLine == 2 && !grouped
	likeNewell := onSecondLine == newellIndices
	return []patchFormat{
		{name: "BPT", read: bptHeader{}.read, likely: likeBPT},
		{name: "BPT with orders", read: bptHeader{orders: true}.read, likely: likeBPT},
		{name: "BPT with one header", read: bptHeader{once: true}.read, likely: likeBPT},
		{name: "Newell's indexed patches", read: newell, likely: likeNewell},
		{name: "CS184", read: cs184, likely: onSecondLine > 2 && !likeNewell && !grouped},
		{name: "BezierView", read: bezierView, likely: onSecondLine == 1 || grouped},
	}
}

// parseResult is the outcome of parsing a file as one patchFormat.
type parseResult struct {
	format   string
	nets     []net
	declared int
	reached  int // how many numbers it took
	err      error
}

// bestParse returns the first format that fits exactly. Failing that, it takes a likely format whose patch count is
// wrong, or else the error of the likely one that got furthest.
func bestParse(all numberScanner, formats []patchFormat) parseResult {
	const clearLead = 64 // numbers; a later format can get a little further by chance
	var miscounted, failed *parseResult
	for _, c := range formats {
		n := all
		nets, declared := c.read(&n)
		this := &parseResult{format: c.name, nets: nets, declared: declared, reached: n.at, err: n.err}
		switch {
		case n.err == nil && declared == len(nets):
			return *this
		case !c.likely:
		case n.err != nil:
			if failed == nil || this.reached > failed.reached+clearLead {
				failed = this
			}
		case miscounted == nil && (failed == nil || failed.reached < len(all.values)/2):
			miscounted = this
		}
	}
	return *cmp.Or(miscounted, failed)
}
