// Package n64 tessellates Bézier patches with microcode on the emulated RSP, and turns what the
// microcode wrote into the vertices and display lists that a Nintendo 64 draws.
package n64

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"tesslab/internal/base/suggest"
	"tesslab/rspemu"
	"tesslab/rspemu/asm"
)

//go:embed ucode
var embedded embed.FS

// Microcode is an assembled program that obeys the five commands, or Draws. It is safe for concurrent use.
type Microcode struct {
	Name    string       // a built-in microcode's name, or a source file's path
	Program *asm.Program // shared, so not to be changed
	Files   []string     // the files on disk that were read

	stride              int  // bytes from one saved vertex to the next
	coordinateLimit     int  // the largest control coordinate that it takes
	centralDifferencing bool // it uses the article's arithmetic, whose sums can saturate
	isRegular           bool // its cost does not depend on data; see patchChunk
	entry               uint32
	dma                 rspemu.DMAModel
	onHazard            func(rspemu.Hazard)

	idle        chan *rspemu.RSP             // used chips, which have the program translated already
	vertexProbe func() (*vertexProbe, error) // made on first use, for a drawing microcode
	costCache   *sync.Map                    // from costKey to cost
}

// VERTEX_STRIDE, in bytes.
const (
	defaultStride = 32
	maxStride     = 48
)

// Names returns the names of all our microcodes: BuiltinNames, and DrawName.
func Names() []string { return append(BuiltinNames(), DrawName) }

// BuiltinNames returns the names of our microcodes that make positions. The first is the article's.
func BuiltinNames() []string { return []string{"article", "tuned", "direct"} }

// Sources returns the source files of our microcodes.
func Sources() fs.FS {
	sources, _ := fs.Sub(embedded, "ucode") // the folder is embedded above
	return sources
}

func readBuiltin(name string) ([]byte, error) { return fs.ReadFile(Sources(), filepath.Base(name)) }

var builtins = func() map[string]func() (*Microcode, error) {
	byName := map[string]func() (*Microcode, error){}
	for _, name := range Names() {
		byName[name] = sync.OnceValues(func() (*Microcode, error) {
			m := &Microcode{Name: name, isRegular: true}
			return m, m.assemble(name+".s", readBuiltin, asm.Options{})
		})
	}
	return byName
}()

// Load returns one of our microcodes by name, or assembles a source file. An include that is not
// beside that file is looked for among Sources.
func Load(nameOrPath string) (*Microcode, error) {
	if assembled := builtins[nameOrPath]; assembled != nil {
		return assembled()
	}
	m := &Microcode{Name: nameOrPath}
	err := m.assemble(nameOrPath, m.readOwnOrBuiltin, asm.Options{})
	looksLikeName := m.Files == nil && filepath.Ext(nameOrPath) == ""
	if errors.Is(err, fs.ErrNotExist) && looksLikeName {
		choices := suggest.Choices(nameOrPath, Names())
		return nil, fmt.Errorf("there is no microcode %q%s, or name a .s file", nameOrPath, choices)
	}
	if err != nil {
		return nil, err
	}
	return m, nil
}

// readOwnOrBuiltin reads a file of a user's microcode, and notes it in m.Files.
func (m *Microcode) readOwnOrBuiltin(path string) ([]byte, error) {
	source, err := readSource(path)
	if err == nil {
		m.Files = append(m.Files, path)
		return source, nil
	}
	if isInclude := path != m.Name; isInclude && errors.Is(err, fs.ErrNotExist) {
		if ours, builtinErr := readBuiltin(path); builtinErr == nil {
			return ours, nil
		}
	}
	return nil, err
}

// readSource refuses devices and pipes, which may never end.
func readSource(name string) ([]byte, error) {
	if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a file", name)
	}
	return os.ReadFile(name)
}

func (m *Microcode) assemble(path string, read func(string) ([]byte, error), options asm.Options) error {
	program, err := options.Assemble(path, read)
	if err != nil {
		return err
	}

	declared := func(symbol string, otherwise int64) int64 {
		if value, found := program.Symbols[symbol]; found {
			return value
		}
		return otherwise
	}
	stride := declared("VERTEX_STRIDE", defaultStride)
	limit := declared("COORDINATE_LIMIT", math.MaxInt16)
	switch {
	case len(program.IMEM) == options.Origin:
		return fmt.Errorf("%s holds no instructions", path)
	case len(program.DMEM) > listPointer:
		return fmt.Errorf("%s: its data reaches DMEM %#x, where the list's address goes", path, listPointer)
	case stride < dmaWordBytes || stride > maxStride || stride%dmaWordBytes != 0:
		return fmt.Errorf("%s: VERTEX_STRIDE must be a multiple of 8 from 8 to %d, and is %d", path, maxStride, stride)
	case limit < 1 || limit > math.MaxInt16:
		return fmt.Errorf("%s: COORDINATE_LIMIT must be from 1 to 32767, and is %d", path, limit)
	}

	m.Program = program
	m.stride = int(stride)
	m.coordinateLimit = int(limit)
	m.centralDifferencing = declared("CENTRAL_DIFFERENCING", 0) != 0
	m.idle = make(chan *rspemu.RSP, runtime.NumCPU())
	m.costCache = new(sync.Map)
	m.vertexProbe = sync.OnceValues(m.newVertexProbe)
	return nil
}
