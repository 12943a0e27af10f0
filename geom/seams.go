package geom

import "slices"

// Side is one primitive's side of an edge. A patch's edges are numbered as in Patch.Edge;
// a triangle's edge e runs from corner e to the next.
type Side struct {
	Primitive uint32
	Edge      uint8
	Reversed  bool // it runs against the first side of the same edge
}

// Seams lists the edges of a model, and which triangles or patches meet along each.
type Seams struct {
	// Edges has the sides of each edge, lowest primitive first: one on a border, two where
	// neighbours meet, and more where the model is not a manifold.
	Edges [][]Side
	// Collapsed has the sides that are a single point.
	Collapsed []Side
	// Corners is 3 for triangles and 4 for patches.
	Corners int
}

// PatchSeams finds the edges along which patches have exactly equal control points.
func PatchSeams(patches []Patch) Seams {
	seams := Seams{Corners: 4}
	known := make(map[Curve]int, 2*len(patches))
	for p := range patches {
		for e := range 4 {
			side := Side{Primitive: uint32(p), Edge: uint8(e)}
			curve := patches[p].Edge(e)
			if curve.Collapsed() {
				seams.Collapsed = append(seams.Collapsed, side)
				continue
			}
			edge, found := known[curve]
			if !found {
				edge, found = known[Curve{curve[3], curve[2], curve[1], curve[0]}]
				side.Reversed = found
			}
			if found {
				seams.Edges[edge] = append(seams.Edges[edge], side)
			} else {
				known[curve] = len(seams.Edges)
				seams.Edges = append(seams.Edges, []Side{side})
			}
		}
	}
	return seams
}

// MeshSeams finds the edges at whose ends triangles have exactly equal positions.
func MeshSeams(mesh *Mesh) Seams {
	seams := Seams{Corners: 3}
	corners := cornerIDs(mesh)
	partners, _ := pairHalfEdges(corners, len(mesh.Positions))

	edges := 0
	for h, partner := range partners {
		if int(partner) >= h && corners[h] != corners[nextCorner(uint32(h))] {
			edges++
		}
	}
	seams.Edges = slices.Grow(seams.Edges, edges)

	edgeOf := make([]uint32, len(corners))
	buffer := make([]Side, 0, len(corners))
	for h, from := range corners {
		side := Side{Primitive: uint32(h / 3), Edge: uint8(h % 3)}
		first := int(partners[h])
		switch {
		case from == corners[nextCorner(uint32(h))]:
			seams.Collapsed = append(seams.Collapsed, side)
		case first < h:
			side.Reversed = from != corners[first]
			seams.Edges[edgeOf[first]] = append(seams.Edges[edgeOf[first]], side)
		default:
			// Carving each edge out of one array, with space for a neighbour, saves millions of allocations.
			start := len(buffer)
			buffer = append(buffer, side)
			if first > h {
				buffer = append(buffer, Side{})
			}
			edgeOf[h] = uint32(len(seams.Edges))
			seams.Edges = append(seams.Edges, buffer[start:start+1:len(buffer)])
		}
	}
	return seams
}
