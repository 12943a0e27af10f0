package lab

import (
	"slices"

	"tesslab/n64"
)

// The cache holds enough inputs for a grid of all methods, unless they are large. It always holds two, for A and B.
const (
	mostKeptInputs   = 12
	leastKeptInputs  = 2
	mostKeptVertices = 8_000_000
)

// inputCache is a least-recently-used cache of glInputs. It also keeps the microcodes that have been loaded.
type inputCache struct {
	kept []keptInput // the latest used is last

	microcodes map[string]*n64.Microcode
}

type inputKey struct {
	model *model
	name  string
}

type keptInput struct {
	key inputKey
	*glInput
}

// get returns what key names, making it unless it is kept.
func (c *inputCache) get(key inputKey, create func() (*glInput, error)) (*glInput, error) {
	if i := slices.IndexFunc(c.kept, func(k keptInput) bool { return k.key == key }); i >= 0 {
		found := c.kept[i]
		c.kept = append(slices.Delete(c.kept, i, i+1), found)
		return found.glInput, nil
	}

	input, err := create()
	if err != nil {
		return nil, err
	}
	c.kept = append(c.kept, keptInput{key: key, glInput: input})
	for c.overfull() {
		c.kept[0].release()
		c.kept = slices.Delete(c.kept, 0, 1)
	}
	return input, nil
}

// microcode loads a microcode by name or path, and caches it.
func (c *inputCache) microcode(nameOrPath string) (*n64.Microcode, error) {
	if kept := c.microcodes[nameOrPath]; kept != nil {
		return kept, nil
	}
	loaded, err := n64.Load(nameOrPath)
	if c.microcodes == nil {
		c.microcodes = map[string]*n64.Microcode{}
	}
	c.microcodes[nameOrPath] = loaded
	return loaded, err
}

func (c *inputCache) overfull() bool {
	vertices := 0
	for _, input := range c.kept {
		vertices += input.vertices()
	}
	return len(c.kept) > mostKeptInputs || len(c.kept) > leastKeptInputs && vertices > mostKeptVertices
}

func (c *inputCache) release() {
	for _, input := range c.kept {
		input.release()
	}
	c.kept = nil
}
