package geom

import "slices"

// cornerIDs is the index buffer with every vertex replaced by the lowest one at its position.
func cornerIDs(mesh *Mesh) []uint32 {
	ids := PositionIDs(mesh.Positions)
	corners := slices.Clone(mesh.Indices)
	for i, vertex := range corners {
		corners[i] = ids[vertex]
	}
	return corners
}

// nextCorner is where half-edge h ends. A half-edge has the number of the corner that it starts at.
func nextCorner(h uint32) uint32 {
	if h%3 == 2 {
		return h - 2
	}
	return h + 1
}

// pairHalfEdges gives each half-edge its partner: itself on a border, the opposite half-edge on a manifold edge, and
// the lowest half-edge on a non-manifold edge (three triangles or more). It takes linear time whatever the valence,
// and unlike a hash table it keeps the mesh's memory locality.
func pairHalfEdges(corners []uint32, vertices int) (partners []uint32, nonManifold []bool) {
	// Build a linked list of half-edges for each lower vertex, in rising order. A link is a half-edge's index + 1.
	// The links are stored in partners, and each is read before a partner overwrites it.
	heads := make([]uint32, vertices)
	partners = make([]uint32, len(corners))
	prepend := func(h int, low uint32) {
		partners[h] = heads[low]
		heads[low] = uint32(h + 1)
	}
	for t := len(corners) - 3; t >= 0; t -= 3 {
		a, b, c := corners[t], corners[t+1], corners[t+2]
		prepend(t+2, min(c, a))
		prepend(t+1, min(b, c))
		prepend(t, min(a, b))
	}

	// Within one list, half-edges with the same higher vertex belong to the same edge.
	type sighting struct{ chain, first uint32 }
	seen := make([]sighting, vertices)
	nonManifold = make([]bool, len(corners))
	for low, link := range heads {
		chain := uint32(low + 1)
		for link != 0 {
			h := link - 1
			link = partners[h]
			high := max(corners[h], corners[nextCorner(h)])
			if seen[high].chain != chain || high == uint32(low) {
				seen[high] = sighting{chain: chain, first: h}
				partners[h] = h
				continue
			}
			first := seen[high].first
			second := partners[first]
			partners[h] = first
			if second == first && !nonManifold[first] {
				partners[first] = h
			} else {
				partners[first] = first
				nonManifold[first], nonManifold[second], nonManifold[h] = true, true, true
			}
		}
	}
	return partners, nonManifold
}
