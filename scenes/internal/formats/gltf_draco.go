package formats

import (
	"encoding/json"
	"fmt"
	"strconv"
)

const dracoExtension = "KHR_draco_mesh_compression"

// throughDraco has assimp unpack the file. Its buffers are read here, under our rules, and handed over by name.
func (g *gltfReader) throughDraco(text []byte) error {
	var document map[string]json.RawMessage
	if err := json.Unmarshal(text, &document); err != nil {
		return err
	}
	type namedBuffer struct {
		URI        string `json:"uri"`
		ByteLength int    `json:"byteLength"`
	}
	var buffers []namedBuffer
	companions := map[string][]byte{}
	for i := range g.Buffers {
		data, err := g.buffer(i)
		if err != nil {
			return fmt.Errorf("buffers[%d]: %w", i, err)
		}
		name := strconv.Itoa(i) + ".bin"
		companions[name] = data
		buffers = append(buffers, namedBuffer{URI: name, ByteLength: len(data)})
	}
	document["buffers"], _ = json.Marshal(buffers) // strings and numbers cannot fail to marshal
	renamed, _ := json.Marshal(document)
	return g.throughAssimp(dracoGLTF, renamed, companions)
}
