package formats

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"

	"tesslab/internal/files/textfile"
)

const allFormats = "OBJ, glTF, GLB, PLY or STL; patches as BPT, Newell's, CS184, RIB, Geomview or BezierView; " +
	"through assimp, FBX, COLLADA, 3DS, OFF or 3MF"

var binaryPLYHeader = regexp.MustCompile(`(?is)^\s*ply\s.*\bformat\s+binary_`)

// signatures identify the text formats by patterns that only one has. They are tried in order.
var signatures = []struct {
	pattern *regexp.Regexp
	parse   func(*reader, []byte) error
}{
	{pattern: regexp.MustCompile(`(?i)^\s*\{\s*("|\}|$)`), parse: (*reader).gltf},
	{pattern: regexp.MustCompile(`(?im)^\s*ply\s+(format|comment|obj_info|element)\s`), parse: (*reader).ply},
	{pattern: regexp.MustCompile(`(?im)^\s*(facet\s+normal|outer\s+loop|endsolid)\b`), parse: (*reader).asciiSTL},
	{pattern: regexp.MustCompile(objStatement), parse: (*reader).obj},
	{pattern: regexp.MustCompile(`(?im)^\s*[{=\s]*(C?(ST)?BBP|C?BEZ\d\d\d(_ST)?)\b`), parse: (*reader).geomview},
	{pattern: regexp.MustCompile(`(?im)` + ribWorldRequest + `|` + ribOption), parse: (*reader).rib},
}

const (
	objStatement    = `(?im)^\s*(v[tn]?\s+[-+.\dn]|(mtllib|usemtl|cstype)\s|f\s+-?\d)`
	ribWorldRequest = `^[^#\n]*\b(Patch(Mesh)?\s+"|(World|Attribute|Transform)Begin\b)`
	ribOption       = `^\s*(Display|Projection|Option)\s+"`
)

// assimpFormats are the formats that assimp reads for us.
var assimpFormats = []struct {
	pattern *regexp.Regexp
	format  assimpFormat
}{
	{pattern: regexp.MustCompile(`^(Kaydara FBX|.?; FBX)`), format: fbx},
	{pattern: regexp.MustCompile(`^.?\s*<(?s:.*<)?COLLADA\b`), format: collada},
	{pattern: regexp.MustCompile(`^.?(\s*#.*\n)*\s*(ST)?C?N?OFF\s+[\d#]`), format: off},
}

// assimpFormatOf recognises the formats that assimp reads. Two need more than a pattern: a 3DS states its own
// length, and a 3MF is a zip with a model in it.
func assimpFormatOf(data []byte) (format assimpFormat, found bool) {
	const studioHeader = 6 // bytes: the magic and the length
	switch {
	case len(data) > studioHeader && string(data[:2]) == "MM" && int(binary.LittleEndian.Uint32(data[2:])) == len(data):
		return autodesk3DS, true
	case bytes.HasPrefix(data, []byte(zipMagic)):
		return threeMF, threeMFEntry.Match(data[max(len(data)-textLookahead, 0):])
	}
	start := firstBytes(data, binaryLookahead)
	for _, known := range assimpFormats {
		if known.pattern.Match(start) || known.pattern.Match(textfile.Decode(start)) {
			return known.format, true
		}
	}
	return assimpFormat{}, false
}

// IsForeign reports whether data is in a format that assimp reads for us.
func IsForeign(data []byte) bool {
	_, found := assimpFormatOf(data)
	return found
}

const zipMagic = "PK\x03\x04"

var threeMFEntry = regexp.MustCompile(`(?i)3D/[^/\x00]+\.model`)

const openInBlender = "; open it in Blender, and export glTF or OBJ"

// unsupportedFormats recognises files that are often mistaken for a readable model, and says what to do with each.
var unsupportedFormats = []struct {
	pattern *regexp.Regexp
	what    string
}{
	{regexp.MustCompile(`^version \S+git-lfs`), "a Git LFS pointer, not the model; fetch that with git lfs pull"},
	{regexp.MustCompile(`(?i)^\s*<(!doctype html|html)`), "a web page, not the model; download the raw file"},
	{regexp.MustCompile(`^(PXR-USDC|#usda|` + zipMagic + `(?s:.{0,280})\.usd)`), "USD" + openInBlender},
	{regexp.MustCompile(`^(` + zipMagic + `|\x1f.\x08)`), "an archive; unpack it first"},
	{pictureMagic, "a picture; to see it as terrain, open terrain with --height-map"},
	{regexp.MustCompile(`^DDS \|\x00`), "DDS, a texture; convert it to PNG (magick IN.dds OUT.png) for --texture"},
	{regexp.MustCompile(`^BLENDER[-_\d]`), "a Blender file" + openInBlender},
	{regexp.MustCompile(`^.?\s*ISO-10303`), "STEP; open it in FreeCAD, and export STL or glTF"},
	{regexp.MustCompile(`^DRACO`), "a bare Draco mesh; unpack it with draco_decoder -i IN -o OUT.ply"},
	{regexp.MustCompile(`^\s*<\?xml`), "XML, such as X3D or AMF; convert it with assimp export IN OUT.glb"},
}

var pictureMagic = regexp.MustCompile(`^(.PNG\r|II\*\x00|MM\x00\*|(?s:.{5,6})(JFIF|Exif)\x00)`)

// How many bytes are searched for a signature.
const (
	binaryLookahead = 1 << 12
	textLookahead   = 1 << 16
)

func firstBytes(data []byte, count int) []byte { return data[:min(len(data), count)] }

// isGLB reports whether data is binary glTF. The zeros in its version tell it from text that starts with "glTF".
func isGLB(data []byte) bool {
	afterMagic, found := bytes.CutPrefix(data, []byte(glbMagic))
	return found && bytes.IndexByte(firstBytes(afterMagic, 4), 0) >= 0
}

func (r *reader) parse(data []byte) error {
	start := firstBytes(data, binaryLookahead)
	format, isForeign := assimpFormatOf(data)
	switch {
	case len(data) == 0:
		return errors.New("it has no surface: the file is empty")
	case isGLB(data):
		return r.glb(data)
	case isForeign && !(isBinarySTL(data) && len(data) == stlHeader+stlFacet*stlCount(data)):
		return r.throughAssimp(format, data, nil)
	case isBinarySTL(data):
		return r.binarySTL(data)
	case binaryPLYHeader.Match(start):
		return r.ply(data)
	}
	for _, unsupported := range unsupportedFormats {
		if unsupported.pattern.Match(start) {
			return fmt.Errorf("it is %s", unsupported.what)
		}
	}

	text := textfile.Decode(data)
	head := firstBytes(afterComments(text), textLookahead)
	// A binary STL's header may hold any words, and zero bytes tell it from text.
	zeros := bytes.Count(head, []byte{0})
	isText := zeros <= len(head)/100
	for _, signature := range signatures {
		if isText && signature.pattern.Match(head) {
			return signature.parse(r, text)
		}
	}
	if zeros > 0 && isMiscountedSTL(data) {
		return r.binarySTL(data)
	}
	if zeros > 0 {
		return unknownBinary(data)
	}
	return r.numericPatches(text)
}

// afterComments skips the opening comments, which can be a whole licence.
func afterComments(text []byte) []byte {
	for {
		text = bytes.TrimLeft(text, " \t\n")
		if len(text) == 0 || text[0] != '#' {
			return text
		}
		_, text, _ = bytes.Cut(text, []byte{'\n'})
	}
}
