package geom

import "tesslab/internal/base/parallel"

// Adjacency is the pre-pass of McDonald and Kilgard's "Crack-Free Point-Normal Triangles Using
// Adjacent Edge Normals", with the dominant edges and vertices of "Tessellation on Any Budget".
type Adjacency struct {
	// Indices has twelve per triangle, in meshoptimizer's layout: the triangle; the neighbour's
	// two vertices for edges 01, 12 and 20, in this triangle's direction (a border repeats its
	// own); and each corner's dominant vertex, the lowest index at that position.
	Indices []uint32
	// Flags has one per triangle. Bit e says that the neighbour across edge e is the dominant
	// side. Bit 3+e says that three or more triangles share edge e: then each names the dominant
	// one as its neighbour and takes its curve unaveraged, so that all agree.
	Flags []uint8
}

// The layout of a triangle's share of Adjacency.Indices, and the flags of its edge 0.
const (
	adjacencyStride     = 12
	firstNeighbour      = 3
	firstDominant       = 9
	neighbourIsDominant = 1 << 0
	edgeIsNonManifold   = 1 << 3
	trianglesPerTask    = 1 << 14
)

// NewAdjacency finds each triangle's neighbours by position, in linear time.
func NewAdjacency(mesh *Mesh) *Adjacency {
	corners := cornerIDs(mesh)
	partners, nonManifold := pairHalfEdges(corners, len(mesh.Positions))

	adjacency := &Adjacency{
		Indices: make([]uint32, adjacencyStride*mesh.Triangles()),
		Flags:   make([]uint8, mesh.Triangles()),
	}
	parallel.For(mesh.Triangles(), trianglesPerTask, func(start, end int) {
		for t := start; t < end; t++ {
			patch := (*[adjacencyStride]uint32)(adjacency.Indices[adjacencyStride*t:])
			var flags uint8
			for e := range 3 {
				h := uint32(3*t + e)
				partner := partners[h]
				from, to := mesh.Indices[partner], mesh.Indices[nextCorner(partner)]
				if corners[partner] != corners[h] {
					from, to = to, from
				}
				patch[e] = mesh.Indices[h]
				patch[firstNeighbour+2*e] = from
				patch[firstNeighbour+2*e+1] = to
				patch[firstDominant+e] = corners[h]
				if partner < h {
					flags |= neighbourIsDominant << e
				}
				if nonManifold[h] {
					flags |= edgeIsNonManifold << e
				}
			}
			adjacency.Flags[t] = flags
		}
	})
	return adjacency
}

// neighbour returns the vertices that the other side has at the ends of a triangle's edge.
func (a *Adjacency) neighbour(triangle, edge int) (from, to uint32) {
	ends := a.Indices[adjacencyStride*triangle+firstNeighbour+2*edge:]
	return ends[0], ends[1]
}

func (a *Adjacency) isNonManifold(triangle, edge int) bool {
	return a.Flags[triangle]&(edgeIsNonManifold<<edge) != 0
}
