package lab

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"tesslab/internal/base/suggest"
)

// Method is one way to tessellate: a row of the table, and the options given to it.
type Method struct {
	*Definition
	given []setting
}

// setting is one key=value of a METHOD string.
type setting struct{ key, value string }

var decimalComma = regexp.MustCompile(`=-?\d+,\d+(,|$)`)

// ParseMethod reads name[:key=value,...].
func ParseMethod(text string) (Method, error) {
	method, err := parseMethod(text)
	if err != nil {
		return Method{}, fmt.Errorf("method %q: %w", text, err)
	}
	return method, nil
}

func parseMethod(text string) (Method, error) {
	name, options, _ := strings.Cut(text, ":")
	index, err := choose("method", strings.TrimSpace(name), MethodNames())
	if err != nil {
		return Method{}, err
	}
	if decimalComma.MatchString(options) {
		return Method{}, errors.New("write decimals with a point, as commas part the options")
	}

	method := Method{Definition: Methods[index]}
	for piece := range strings.SplitSeq(options, ",") {
		if strings.TrimSpace(piece) == "" {
			continue
		}
		given, err := method.parseSetting(piece)
		if err != nil {
			return Method{}, err
		}
		method.given = append(method.given, given)
	}
	if method.MakesOnlyPositions() && method.Number("lod") > 0 {
		return Method{}, errFixedGrid
	}
	return method, nil
}

// parseSetting reads a key=value that is to join those already given.
func (m Method) parseSetting(text string) (setting, error) {
	key, value, found := strings.Cut(text, "=")
	key = strings.ToLower(strings.TrimSpace(key))
	switch {
	case !found:
		return setting{}, fmt.Errorf("%q is not key=value", text)
	case m.Has(key):
		return setting{}, fmt.Errorf("%s is given twice", key)
	}
	value, err := m.accept(key, strings.TrimSpace(value))
	if err != nil {
		return setting{}, err
	}
	if other := slices.IndexFunc(detailKeys, m.Has); other >= 0 && slices.Contains(detailKeys, key) {
		return setting{}, fmt.Errorf("%s and %s both choose the level; give one", detailKeys[other], key)
	}
	return setting{key: key, value: value}, nil
}

// accept checks an option and returns its value as it is kept.
func (m Method) accept(key, value string) (string, error) {
	if option := m.Option(key); option != nil {
		return option.accept(value)
	}
	var keys []string
	for _, option := range m.Options {
		keys = append(keys, option.Key)
	}
	return "", fmt.Errorf("%s has no option %q%s", m.Name, key, suggest.Choices(key, keys))
}

// String returns the text that ParseMethod reads.
func (m Method) String() string {
	if len(m.given) == 0 {
		return m.Name
	}
	var options []string
	for _, s := range m.given {
		options = append(options, s.key+"="+s.value)
	}
	return m.Name + ":" + strings.Join(options, ",")
}

// choose finds a name in a list, in any case, or suggests the nearest.
func choose(what, name string, names []string) (int, error) {
	if i := slices.Index(names, strings.ToLower(name)); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("there is no %s %q%s", what, name, suggest.Choices(name, names))
}

// Has reports whether an option was given.
func (m Method) Has(key string) bool {
	return slices.ContainsFunc(m.given, func(s setting) bool { return s.key == key })
}

// Value returns an option as given, or its default, or "" if it has neither.
func (m Method) Value(key string) string {
	for _, s := range m.given {
		if s.key == key {
			return s.value
		}
	}
	if option := m.Option(key); option != nil {
		return option.Default
	}
	return ""
}

// Number returns an option's value, or 0 if that is no number.
func (m Method) Number(key string) float64 {
	number, _ := strconv.ParseFloat(m.Value(key), 64)
	return number
}

// With returns the method with one option set. Setting one of level, lod and error drops the
// others, and a default is left unsaid.
func (m Method) With(key, value string) (Method, error) {
	value, err := m.accept(key, value)
	if err != nil {
		return Method{}, err
	}
	m.given = slices.DeleteFunc(slices.Clone(m.given), func(s setting) bool {
		return s.key == key || slices.Contains(detailKeys, key) && slices.Contains(detailKeys, s.key)
	})
	if value != m.Option(key).Default {
		m.given = append(m.given, setting{key: key, value: value})
	}
	if m.MakesOnlyPositions() && m.Has("lod") {
		return m.With("lod", "off")
	}
	return m, nil
}
