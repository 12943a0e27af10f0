package formats

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

const maxPlacements = 1_000_000

// gltfNode is an entry of glTF's nodes: a transform in the scene graph, perhaps with a mesh.
type gltfNode struct {
	Name               string
	Mesh, Skin         *int
	Children           []int
	Weights            []float64
	Matrix             *geom.Mat4
	Translation, Scale *[3]float64
	Rotation           *[4]float64
	Extensions         struct {
		Instancing struct{ Attributes map[string]int } `json:"EXT_mesh_gpu_instancing"`
		Visibility struct{ Visible *bool }             `json:"KHR_node_visibility"`
	}
}

// placedMesh is one instance of a glTF mesh in the scene, with its world transform.
type placedMesh struct {
	name      string // of its node
	mesh      int
	transform geom.Mat4
	skin      *int
	weights   []float64 // of morph targets, if not the mesh's own
}

func (g *gltfReader) placeMeshes() (placed []placedMesh, err error) {
	if len(g.Scenes) == 0 && g.Scene == 0 {
		for mesh := range g.Meshes {
			placed = append(placed, placedMesh{mesh: mesh, transform: geom.Ident4()})
		}
		return placed, nil
	}
	if err := checkIndex(g.Scene, g.Scenes, "scenes"); err != nil {
		return nil, err
	}

	type visit struct {
		node, parent int
		hidden       bool // an ancestor is invisible, though this node may still be a joint
	}
	const root = -1
	g.world = map[int]geom.Mat4{root: geom.Ident4()}
	var queue []visit
	for _, node := range g.Scenes[g.Scene].Nodes {
		queue = append(queue, visit{node: node, parent: root})
	}
	for len(queue) > 0 {
		index, parent, hidden := queue[0].node, queue[0].parent, queue[0].hidden
		queue = queue[1:]
		if err := checkIndex(index, g.Nodes, "nodes"); err != nil {
			return nil, err
		}
		if _, seen := g.world[index]; seen {
			return nil, fmt.Errorf("nodes[%d] is reached twice: the nodes have a cycle, or it has two parents", index)
		}
		node := &g.Nodes[index]
		g.world[index] = g.world[parent].Mul4(node.transform())
		if visible := node.Extensions.Visibility.Visible; visible != nil && !*visible {
			hidden = true
		}
		if node.Mesh != nil && !hidden {
			placed, err = g.place(placed, node, g.world[index])
			if err != nil {
				return nil, fmt.Errorf("nodes[%d]: %w", index, err)
			}
		}
		for _, child := range node.Children {
			queue = append(queue, visit{node: child, parent: index, hidden: hidden})
		}
	}
	return placed, nil
}

// place appends a node's mesh, once for each of its instances.
func (g *gltfReader) place(placed []placedMesh, node *gltfNode, world geom.Mat4) ([]placedMesh, error) {
	if err := checkIndex(*node.Mesh, g.Meshes, "meshes"); err != nil {
		return nil, err
	}
	all, err := g.instances(node)
	if err != nil {
		return nil, err
	}
	if len(placed)+all.count > maxPlacements {
		return nil, fmt.Errorf("it passes the limit of %d placed meshes", maxPlacements)
	}
	for i := range all.count {
		placed = append(placed, placedMesh{
			name:      node.Name,
			mesh:      *node.Mesh,
			transform: world.Mul4(all.transform(i)),
			skin:      node.Skin,
			weights:   node.Weights,
		})
	}
	return placed, nil
}

// instances holds a node's transforms from EXT_mesh_gpu_instancing. A node without that has one instance, with no
// attributes.
type instances struct {
	count                           int
	translations, rotations, scales []float64
}

func (g *gltfReader) instances(node *gltfNode) (instances, error) {
	all := instances{count: 1}
	counted := false
	for _, attribute := range []struct {
		name   string
		width  int
		values *[]float64
	}{
		{name: "TRANSLATION", width: vec3, values: &all.translations},
		{name: "ROTATION", width: vec4, values: &all.rotations},
		{name: "SCALE", width: vec3, values: &all.scales},
	} {
		accessor, has := node.Extensions.Instancing.Attributes[attribute.name]
		if !has {
			continue
		}
		values, err := g.accessor(accessor, attribute.width)
		if err != nil {
			return instances{}, err
		}
		count := len(values) / attribute.width
		if counted && count != all.count || g.Accessors[accessor].BufferView == nil {
			return instances{}, errors.New("its instances' attributes differ in count, or lack a bufferView")
		}
		*attribute.values = values
		all.count = count
		counted = true
	}
	return all, nil
}

func (all *instances) transform(i int) geom.Mat4 {
	var node gltfNode
	if all.translations != nil {
		node.Translation = (*[vec3]float64)(all.translations[vec3*i:])
	}
	if all.rotations != nil {
		node.Rotation = (*[vec4]float64)(all.rotations[vec4*i:])
	}
	if all.scales != nil {
		node.Scale = (*[vec3]float64)(all.scales[vec3*i:])
	}
	return node.transform()
}

func (n *gltfNode) transform() geom.Mat4 {
	if n.Matrix != nil {
		return *n.Matrix
	}
	m := geom.Ident4()
	if t := n.Translation; t != nil {
		m = geom.Translate3D(t[0], t[1], t[2])
	}
	if q := n.Rotation; q != nil && vector(q[:]) != (r3.Vec{}) {
		axis := vector(q[:])
		m = m.Mul4(geom.HomogRotate3D(2*math.Atan2(r3.Norm(axis), q[3]), axis))
	}
	if s := n.Scale; s != nil {
		m = m.Mul4(geom.Scale3D(s[0], s[1], s[2]))
	}
	return m
}
