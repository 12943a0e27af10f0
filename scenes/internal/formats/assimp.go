package formats

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"tesslab/internal/files/textfile"
)

// assimpFormat is a file format that is read by having the program assimp convert it to GLB.
type assimpFormat struct {
	name      string
	extension string // by which assimp knows it
	sureOfUp  bool   // assimp turns it so that Y is up
}

var (
	fbx         = assimpFormat{name: "FBX", extension: ".fbx"}
	collada     = assimpFormat{name: "COLLADA", extension: ".dae", sureOfUp: true}
	autodesk3DS = assimpFormat{name: "3DS", extension: ".3ds", sureOfUp: true}
	off         = assimpFormat{name: "OFF", extension: ".off"}
	threeMF     = assimpFormat{name: "3MF", extension: ".3mf"}
	dracoGLTF   = assimpFormat{name: "Draco glTF", extension: ".gltf", sureOfUp: true}
	assimpLimit = 5 * time.Minute
)

// throughAssimp converts a file with assimp, and reads the result. assimp gets a copy in a scratch folder, so that
// its name cannot be taken for a flag and the files it refers to are not opened. Companion files are written beside
// the copy.
func (r *reader) throughAssimp(format assimpFormat, data []byte, companions map[string][]byte) error {
	program, err := exec.LookPath("assimp")
	if err != nil {
		return fmt.Errorf("it is %s, which needs the program assimp on PATH; install that (on Debian, assimp-utils), "+
			"or export the model as glTF, OBJ, PLY or STL", format.name)
	}
	if format == off {
		data = textfile.Decode(data)
		if err := r.checkOFFCounts(data); err != nil {
			return err
		}
	}
	converted, err := convert(r.ctx, program, format.extension, data, companions)
	if err != nil {
		return fmt.Errorf("assimp could not convert this %s file: %w", format.name, err)
	}

	r.converted = true
	if err := r.glb(converted); err != nil {
		return fmt.Errorf("as assimp converted it from %s: %w", format.name, err)
	}
	r.Format = format.name + " (through assimp)"
	r.SureOfUp = format.sureOfUp
	if format == threeMF {
		r.Up = zUp
	}
	r.warn(fmt.Sprintf("it is %s, and was read through assimp", format.name))
	return nil
}

// checkOFFCounts checks an OFF file's counts, because assimp silently stops at one that is too low, and aborts on
// one too high.
func (r *reader) checkOFFCounts(text []byte) error {
	l := lineScanner{rest: text}
	l.next()
	counts := l.words[min(1, len(l.words)):] // after the magic
	if len(counts) == 0 && l.next() {
		counts = l.words
	}
	var vertices, faces int
	if _, err := fmt.Sscan(string(bytes.Join(counts, []byte(" "))), &vertices, &faces); err != nil {
		return l.wrap(errors.New("an OFF file counts its vertices and faces here"))
	}
	header := l.number
	found := 0
	for l.next() {
		found++
	}
	miscount := fmt.Sprintf("line %d counts %d vertices and %d faces, but %d lines follow",
		header, vertices, faces, found)
	if found < vertices+faces {
		return errors.New(miscount)
	}
	if found > vertices+faces {
		r.warn(miscount + "; the rest are left out")
	}
	return nil
}

func convert(
	ctx context.Context, program, extension string, data []byte, companions map[string][]byte,
) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "tesslab")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	const output = "converted.glb"
	input := "model" + extension
	errs := []error{os.WriteFile(filepath.Join(scratch, input), data, 0o600)}
	for name, content := range companions {
		errs = append(errs, os.WriteFile(filepath.Join(scratch, name), content, 0o600))
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}

	deadline, cancel := context.WithTimeout(ctx, assimpLimit)
	defer cancel()
	command := exec.CommandContext(deadline, program, "export", input, output, "-fglb2")
	command.Dir = scratch
	command.WaitDelay = time.Second
	printed, err := command.CombinedOutput()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if deadline.Err() != nil {
		return nil, fmt.Errorf("it took over %v", assimpLimit)
	}
	converted, readErr := ReadFile(filepath.Join(scratch, output))
	if err != nil || readErr != nil {
		return nil, assimpError(printed, err)
	}
	return converted, nil
}

// assimpError is assimp's own line about a failure, if it has one.
func assimpError(printed []byte, exit error) error {
	for line := range bytes.Lines(printed) {
		if _, cause, _ := strings.Cut(string(line), "ERROR: "); strings.TrimSpace(cause) != "" {
			return errors.New(strings.TrimSpace(cause))
		}
	}
	if exit != nil {
		return exit
	}
	return errors.New("it wrote no file")
}
