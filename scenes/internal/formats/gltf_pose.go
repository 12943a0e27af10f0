package formats

import (
	"cmp"
	"fmt"

	"tesslab/geom"
)

// gltfSkin is an entry of glTF's skins: the joints that deform a mesh.
type gltfSkin struct {
	Joints              []int
	InverseBindMatrices *int
}

// joints returns what each of a skin's joints does to a vertex, in the pose that the nodes have.
func (g *gltfReader) joints(index int) (matrices []geom.Mat4, err error) {
	if err := checkIndex(index, g.Skins, "skins"); err != nil {
		return nil, err
	}
	skin := g.Skins[index]
	if err := g.spend(len(skin.Joints)); err != nil {
		return nil, err
	}
	var inverses []float64
	if skin.InverseBindMatrices != nil {
		inverses, err = g.accessor(*skin.InverseBindMatrices, mat4)
		if err != nil {
			return nil, err
		}
		if len(inverses) < mat4*len(skin.Joints) {
			return nil, fmt.Errorf("skins[%d] has more joints than inverseBindMatrices", index)
		}
	}
	for i, node := range skin.Joints {
		matrix, inScene := g.world[node]
		if !inScene {
			return nil, nil // there is no pose, so the mesh stays as it was bound
		}
		if inverses != nil {
			matrix = matrix.Mul4(geom.Mat4(inverses[mat4*i:]))
		}
		matrices = append(matrices, matrix)
	}
	return matrices, nil
}

// morph adds to an attribute its targets, each by its weight.
func (g *gltfReader) morph(p gltfPrimitive, name string, values, weights []float64) error {
	for t, weight := range weights[:min(len(weights), len(p.Targets))] {
		if err := g.spend(1); err != nil {
			return err
		}
		if weight == 0 || values == nil {
			continue
		}
		offsets, err := g.attribute(p.Targets[t], name, vec3, len(values)/vec3)
		if err != nil {
			return fmt.Errorf("targets[%d]: %w", t, err)
		}
		for i, offset := range offsets {
			values[i] += weight * offset
		}
	}
	return nil
}

// pose is the transforms that place a primitive's vertices in the scene: its skin's joints, or else its node's
// matrix.
type pose struct {
	rigid      geom.Mat4   // the node's, for a vertex that no joint moves
	matrices   []geom.Mat4 // by joint
	influences []influence
}

// influence has four joints and their weights for each vertex.
type influence struct{ joints, weights []float64 }

const maxInfluences = 4

func (g *gltfReader) pose(p gltfPrimitive, place placedMesh, count int) (*pose, error) {
	posed := &pose{rigid: place.transform}
	if place.skin == nil {
		return posed, nil
	}
	matrices, err := g.joints(*place.skin)
	if matrices == nil {
		return posed, err
	}
	posed.matrices = matrices

	for set := range maxInfluences {
		joints, jointsErr := g.attribute(p.Attributes, fmt.Sprint("JOINTS_", set), vec4, count)
		weights, weightsErr := g.attribute(p.Attributes, fmt.Sprint("WEIGHTS_", set), vec4, count)
		if err := cmp.Or(jointsErr, weightsErr); err != nil {
			return nil, err
		}
		if joints == nil || weights == nil {
			break
		}
		for i, joint := range joints {
			if weights[i] != 0 && !isIndex(joint, len(matrices)) {
				return nil, fmt.Errorf("joint %g is out of range: there are %d", joint, len(matrices))
			}
		}
		posed.influences = append(posed.influences, influence{joints: joints, weights: weights})
	}
	return posed, nil
}

// transform blends the matrices of a vertex's joints.
func (p *pose) transform(vertex int) (blend geom.Mat4) {
	total := 0.0
	for _, set := range p.influences {
		joints := set.joints[vec4*vertex:]
		for k, weight := range set.weights[vec4*vertex:][:vec4] {
			if weight == 0 {
				continue
			}
			total += weight
			for i, value := range p.matrices[int(joints[k])] {
				blend[i] += weight * value
			}
		}
	}
	if total == 0 {
		return p.rigid
	}
	for i := range blend {
		blend[i] /= total
	}
	return blend
}
