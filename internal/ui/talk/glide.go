package talk

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"tesslab/internal/lab"
)

// glide animates a numeric option during a chapter's move, from From to the value that each method gives it.
type glide struct {
	Option string   `toml:"option"`
	From   *float64 `toml:"from"`
}

func (g *glide) check(methods []lab.Method) error {
	if g.From == nil {
		return errors.New("it needs a number to start from")
	}
	g.Option = strings.ToLower(g.Option)
	moved := 0
	for _, method := range methods {
		if !method.Has(g.Option) {
			continue
		}
		if _, err := strconv.ParseFloat(method.Value(g.Option), 64); err != nil {
			return fmt.Errorf("%s gives %s no number to end at", method, g.Option)
		}
		if _, err := g.at(method, 0); err != nil {
			return err
		}
		moved++
	}
	if moved == 0 {
		return fmt.Errorf("no method gives the option %q", g.Option)
	}
	return nil
}

// at returns a method as it is at some progress, from 0 to 1.
func (g *glide) at(method lab.Method, progress float64) (lab.Method, error) {
	if !method.Has(g.Option) || progress >= 1 {
		return method, nil
	}
	value := smoothstep(*g.From, method.Number(g.Option), progress)
	if method.Option(g.Option).Whole {
		value = math.Round(value)
	}
	return method.With(g.Option, fmt.Sprintf("%.4g", value))
}
