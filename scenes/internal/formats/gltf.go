package formats

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// gltfFile is the part of a glTF 2 file that holds geometry.
type gltfFile struct {
	Asset              struct{ Version string }
	ExtensionsRequired []string
	Scene              int
	Scenes             []struct{ Nodes []int }
	Nodes              []gltfNode
	Meshes             []gltfMesh
	Skins              []gltfSkin
	Accessors          []gltfAccessor
	BufferViews        []struct{ Buffer, ByteOffset, ByteLength, ByteStride int }
	Buffers            []struct{ URI string }
	Materials          []json.RawMessage // parsed later, as gltfAppearance
}

// gltfReader is the state of reading a glTF or GLB file.
type gltfReader struct {
	*reader
	gltfFile
	buffers map[int][]byte
	size    int               // of the file and the buffers read so far
	decoded int               // accessors' elements so far
	world   map[int]geom.Mat4 // of each node in the scene
}

// The layout of a GLB: a header, a chunk of JSON, and perhaps a binary chunk.
const (
	glbMagic       = "glTF"
	glbVersion     = 2
	glbHeader      = 12 // bytes: the magic, the version and the length
	glbChunkHeader = 8  // bytes: the length and the type
)

func (r *reader) glb(data []byte) error {
	const versionAt = len(glbMagic)
	if len(data) >= glbHeader && data[versionAt] != glbVersion {
		return fmt.Errorf("byte %d: GLB version %d is not supported; %d is", versionAt, data[versionAt], glbVersion)
	}

	var chunks [][]byte
	for at := glbHeader; at+glbChunkHeader <= len(data) && len(chunks) < 2; {
		length := int(binary.LittleEndian.Uint32(data[at:]))
		rest := data[at+glbChunkHeader:]
		if length > len(rest) {
			return fmt.Errorf("byte %d: a chunk of %d bytes: %w", at, length, errTruncated)
		}
		chunks = append(chunks, rest[:length])
		at += glbChunkHeader + length
	}
	if chunks == nil {
		return fmt.Errorf("byte %d: %w", len(data), errTruncated)
	}

	r.Format = "GLB"
	g := gltfReader{reader: r, buffers: map[int][]byte{}, size: len(data)}
	if len(chunks) > 1 {
		g.buffers[embeddedBuffer] = chunks[1]
	}
	return g.read(bytes.TrimRight(chunks[0], "\x00"))
}

func (r *reader) gltf(text []byte) error {
	r.Format = "glTF"
	g := gltfReader{reader: r, buffers: map[int][]byte{}, size: len(text)}
	return g.read(text)
}

// tolerated is true of the extensions that we support or can do without.
func tolerated(extension string) bool {
	return slices.Contains(supportedExtensions, extension) || cosmeticExtension.MatchString(extension)
}

var supportedExtensions = []string{"KHR_mesh_quantization", "EXT_mesh_gpu_instancing", "KHR_node_visibility"}

var cosmeticExtension = regexp.MustCompile(
	`_materials_|_texture_|_lights_|_technique|_animation_|_audio|_xmp|_interactivity|_(select|hover)ability|_physics_`)

// refusal returns the error for a required extension that is not supported.
func refusal(extension string) error {
	if strings.HasSuffix(extension, "_meshopt_compression") {
		return fmt.Errorf("it is packed by meshopt (%s); unpack it with gltfpack -i IN -o OUT.glb -noq", extension)
	}
	return fmt.Errorf("it requires the extension %s, which is not supported; export it without that", extension)
}

var stringOrZeroFraction = regexp.MustCompile(`("(?:[^"\\]|\\.)*")|\.0+\b`)

// isZeroFraction reports whether JSON was refused for a number such as 3.0, which glTF allows for an integer.
func isZeroFraction(err error) bool {
	wrong, is := errors.AsType[*json.UnmarshalTypeError](err)
	return is && strings.HasSuffix(strings.TrimRight(wrong.Value, "0"), ".")
}

func (g *gltfReader) unmarshal(text []byte) error {
	err := json.Unmarshal(text, &g.gltfFile)
	if isZeroFraction(err) {
		text = stringOrZeroFraction.ReplaceAll(text, []byte("$1"))
		err = json.Unmarshal(text, &g.gltfFile)
	}
	if strings.HasPrefix(g.Asset.Version, "1") {
		return errors.New("glTF 1 is not supported; 2 is")
	}

	lineAt := func(offset int64) int { return 1 + bytes.Count(text[:min(int(offset), len(text))], []byte{'\n'}) }
	if syntax, is := errors.AsType[*json.SyntaxError](err); is {
		return atLine(lineAt(syntax.Offset), err)
	}
	if wrong, is := errors.AsType[*json.UnmarshalTypeError](err); is {
		return atLine(lineAt(wrong.Offset), fmt.Errorf("%s cannot be a JSON %s", wrong.Field, wrong.Value))
	}
	return err
}

func (g *gltfReader) read(text []byte) error {
	g.Up = r3.Vec{Y: 1}
	g.SureOfUp = true
	if err := g.unmarshal(text); err != nil {
		return err
	}
	for _, extension := range g.ExtensionsRequired {
		if extension == dracoExtension && !g.converted {
			return g.throughDraco(text)
		}
		if !tolerated(extension) {
			return refusal(extension)
		}
	}
	placed, err := g.placeMeshes()
	if err != nil {
		return err
	}
	if err := g.addMeshes(placed); err != nil {
		return err
	}
	g.readAppearance(text)
	return nil
}

func (g *gltfReader) addMeshes(placed []placedMesh) error {
	// A small file can place a large mesh very often, so count before reading any.
	sizes := make([]int, len(g.Meshes))
	for i := range g.Meshes {
		sizes[i] = g.findSharedVertices(&g.Meshes[i])
	}
	total := 0
	for _, place := range placed {
		total += sizes[place.mesh]
		if total > 3*MaxTriangles {
			return errTooManyTriangles
		}
	}

	done := 0
	for _, place := range placed {
		first := g.mesh.triangles()
		g.mesh.beginObject(cmp.Or(place.name, g.Meshes[place.mesh].Name))
		if err := g.addMesh(place); err != nil {
			return err
		}
		// Games hide a part by scaling it to nothing, and may park it far away.
		g.mesh.dropIfNoArea(first)
		done += sizes[place.mesh]
		if err := g.progress(done, total); err != nil {
			return err
		}
	}
	return nil
}

// checkIndex returns an error that names the array if index is outside it.
func checkIndex[Item any](index int, items []Item, name string) error {
	if index < 0 || index >= len(items) {
		return fmt.Errorf("%s[%d] is out of range: there are %d", name, index, len(items))
	}
	return nil
}
