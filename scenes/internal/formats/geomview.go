package formats

import (
	"errors"
	"regexp"
	"strings"
)

var geomviewKeyword = regexp.MustCompile(
	`^(?P<colours>C?)(?:(?:ST)?BBP|BEZ(?P<u>[1-9])(?P<v>[1-9])(?P<perPoint>[34])(?:_ST)?)$`)

// geomviewLayout is what a keyword says of each patch.
type geomviewLayout struct {
	columns, rows, perPoint int
	extras                  int // numbers after the points
}

// parseGeomviewKeyword gives nil for any other word.
func parseGeomviewKeyword(word []byte) *geomviewLayout {
	keyword := strings.ToUpper(strings.TrimLeft(string(word), "{="))
	match := geomviewKeyword.FindStringSubmatch(keyword)
	if match == nil {
		return nil
	}
	group := func(name string) string { return match[geomviewKeyword.SubexpIndex(name)] }
	digit := func(name string) int { return int(group(name)[0] - '0') }

	layout := &geomviewLayout{columns: 4, rows: 4, perPoint: cartesian}
	if group("u") != "" {
		layout = &geomviewLayout{columns: digit("u") + 1, rows: digit("v") + 1, perPoint: digit("perPoint")}
	}
	const corners, perColour, perUV = 4, 4, 2
	if group("colours") != "" {
		layout.extras += corners * perColour
	}
	if strings.Contains(keyword, "ST") {
		layout.extras += corners * perUV
	}
	return layout
}

func (r *reader) geomview(text []byte) error {
	r.Format = "Geomview"
	var n numberScanner
	var layout *geomviewLayout
	for l := (lineScanner{rest: text}); l.next(); {
		for layout == nil && len(l.words) > 0 {
			layout = parseGeomviewKeyword(l.words[0])
			l.words = l.words[1:]
		}
		if err := n.collect(&l); err != nil {
			return err
		}
	}
	if layout == nil {
		return errors.New("its Geomview keyword is neither BBP nor BEZ with two degrees and a 3 or 4")
	}

	for n.more() {
		r.nets = append(r.nets, n.net(layout.columns, layout.rows, layout.perPoint))
		n.take(layout.extras, "a patch's colours and texture coordinates")
	}
	return n.err
}
