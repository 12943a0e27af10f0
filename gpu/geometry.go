package gpu

import (
	"cmp"
	"fmt"
	"sync"
	"unsafe"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/go-gl/gl/v4.1-core/gl"
	"gonum.org/v1/gonum/spatial/r2"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
	"tesslab/internal/mesh/direction"
)

// Geometry is patches, a mesh or finished triangles, uploaded. What it was made from must not
// change while it lives.
type Geometry struct {
	context    *Context
	input      input
	frame      frame
	primitives int
	sources    int // the primitives, or those that finished triangles were made from

	array        uint32
	vertexBuffer uint32
	indexBuffer  uint32

	surface *geom.Surface
	mesh    *geom.Mesh

	edgeFlags table
	materials table
	// The rest is made when a draw first needs it.
	seams     func() geom.Seams
	borders   map[bool]table // The border tables, keyed by whether seams are smooth.
	densities map[geom.Technique]table
	inStrips  bool // The densities table is laid out in strips; see layout.glsl.
	mapping   *mapping
}

// vertex is the attributes of control.vert.glsl and triangles.vert.glsl.
type vertex struct {
	position, normal [3]float32
	uv               [2]float32
	extra            [3]float32 // the direction, or the place in the domain
	number           uint32     // The index of the primitive.
}

func narrowUV(uv r2.Vec) [2]float32 { return [2]float32{float32(uv.X), float32(uv.Y)} }

// patchPoints is how many vertices a patch is sent as.
const patchPoints = len(geom.Patch{})

// patchCorners are a patch's corners: which control point each is, and where it lies in the domain.
var patchCorners = [4]struct {
	point int
	u, v  float64
}{
	{point: 0, u: 0, v: 0},
	{point: 3, u: 1, v: 0},
	{point: 12, u: 0, v: 1},
	{point: 15, u: 1, v: 1},
}

func newGeometry(input input, primitives int, bounds geom.Sphere) *Geometry {
	return &Geometry{
		input:      input,
		frame:      frameAround(bounds),
		primitives: primitives,
		sources:    primitives,
		borders:    map[bool]table{},
		densities:  map[geom.Technique]table{},
	}
}

// UploadPatches prepares a surface for the Bézier shaders.
func (c *Context) UploadPatches(surface *geom.Surface, bounds geom.Sphere) (*Geometry, error) {
	if err := c.enter(); err != nil {
		return nil, err
	}
	g := newGeometry(patchInput, len(surface.Patches), bounds)
	g.surface = surface
	g.seams = sync.OnceValue(func() geom.Seams { return geom.PatchSeams(surface.Patches) })

	vertices := make([]vertex, patchPoints*len(surface.Patches))
	for p := range surface.Patches {
		net := vertices[patchPoints*p:]
		for i, point := range surface.Patches[p] {
			net[i].position = narrow(g.frame.in(point))
			net[i].number = uint32(p)
		}
		for _, corner := range patchCorners {
			normal, uv := surface.Shade(p, corner.u, corner.v)
			if surface.Shading != nil && surface.Shading[p].Normals == [4]r3.Vec{} {
				normal = r3.Vec{} // The shader then takes the patch's own, as Shade does.
			}
			net[corner.point].normal = narrow(normal)
			net[corner.point].uv = narrowUV(uv)
		}
	}
	return c.upload(g, vertices, nil)
}

// UploadMesh runs the adjacency pre-pass and prepares a mesh, which needs normals, for the
// triangle techniques.
func (c *Context) UploadMesh(mesh *geom.Mesh, bounds geom.Sphere) (*Geometry, error) {
	if err := cmp.Or(c.enter(), checkMesh(mesh)); err != nil {
		return nil, err
	}
	g := newGeometry(meshInput, mesh.Triangles(), bounds)
	g.mesh = mesh
	g.seams = sync.OnceValue(func() geom.Seams { return geom.MeshSeams(mesh) })

	adjacency := geom.NewAdjacency(mesh)
	edgeFlags, err := newTable(c, gl.R8UI, adjacency.Flags)
	if err != nil {
		return nil, err
	}
	g.edgeFlags = edgeFlags

	directions := direction.OfVertices(mesh)
	vertices := meshVertices(mesh, g.frame, mesh.Triangles())
	for i := range vertices {
		vertices[i].number = uint32(i)
	}
	for i, direction := range directions {
		vertices[i].extra = narrow(direction)
	}
	// Each triangle's last point is the vertex that has its number.
	indices := make([]uint32, 0, meshPoints*mesh.Triangles())
	for triangle := range mesh.Triangles() {
		indices = append(indices, adjacency.Indices[(meshPoints-1)*triangle:][:meshPoints-1]...)
		indices = append(indices, uint32(triangle))
	}
	return c.upload(g, vertices, indices)
}

// UploadTriangles prepares patches that were tessellated elsewhere, at the given level.
// With level 0, each has that of its finest step.
func (c *Context) UploadTriangles(t *geom.Tessellation, level int, bounds geom.Sphere) (*Geometry, error) {
	if err := cmp.Or(c.enter(), checkMesh(&t.Mesh)); err != nil {
		return nil, err
	}
	if len(t.Sources) < len(t.Positions) {
		return nil, fmt.Errorf("the mesh has %d vertices, but %d sources", len(t.Positions), len(t.Sources))
	}

	g := newGeometry(triangleInput, t.Triangles(), bounds)
	g.sources = 0
	vertices := meshVertices(&t.Mesh, g.frame, 0)
	for i, source := range t.Sources[:len(vertices)] {
		vertices[i].extra = [3]float32{source.U, source.V, float32(level)}
		vertices[i].number = source.Primitive
		g.sources = max(g.sources, int(source.Primitive)+1)
	}
	if level == 0 {
		findLevels(vertices, g.sources)
	}
	return c.upload(g, vertices, t.Indices)
}

func findLevels(vertices []vertex, primitives int) {
	levels := make([]float32, primitives)
	for _, v := range vertices {
		for _, parameter := range v.extra[:2] {
			if parameter > 0 {
				levels[v.number] = max(levels[v.number], 1/parameter)
			}
		}
	}
	for i := range vertices {
		vertices[i].extra[2] = levels[vertices[i].number]
	}
}

// meshVertices converts a mesh's vertices for upload, and pads them with blank ones up to least.
func meshVertices(mesh *geom.Mesh, f frame, least int) []vertex {
	const verticesPerTask = 1 << 14
	vertices := make([]vertex, max(len(mesh.Positions), least))
	parallel.For(len(mesh.Positions), verticesPerTask, func(start, end int) {
		for i := start; i < end; i++ {
			vertices[i].position = narrow(f.in(mesh.Positions[i]))
			vertices[i].normal = narrow(mesh.Normals[i])
			if mesh.UVs != nil {
				vertices[i].uv = narrowUV(mesh.UVs[i])
			}
		}
	})
	return vertices
}

func (c *Context) upload(g *Geometry, vertices []vertex, indices []uint32) (*Geometry, error) {
	g.context = c
	gl.GenVertexArrays(1, &g.array)
	gl.BindVertexArray(g.array)
	g.vertexBuffer = newBuffer(gl.ARRAY_BUFFER, vertices)
	const stride, numberLocation = int32(unsafe.Sizeof(vertex{})), 4
	setAttributes(stride, 3, 3, 2, 3) // the fields of vertex
	gl.EnableVertexAttribArray(numberLocation)
	gl.VertexAttribIPointerWithOffset(numberLocation, 1, gl.INT, stride, unsafe.Offsetof(vertex{}.number))
	if indices != nil {
		g.indexBuffer = newBuffer(gl.ELEMENT_ARRAY_BUFFER, indices)
	}
	if err := c.failed("uploading the model"); err != nil {
		g.Delete()
		return nil, err
	}
	return g, nil
}

// Delete frees the geometry's GL objects.
func (g *Geometry) Delete() {
	if g.context.enter() != nil {
		return
	}
	gl.DeleteVertexArrays(1, &g.array)
	gl.DeleteBuffers(1, &g.vertexBuffer)
	gl.DeleteBuffers(1, &g.indexBuffer)
	g.edgeFlags.delete()
	g.materials.delete()
	for _, borders := range g.borders {
		borders.delete()
	}
	for _, densities := range g.densities {
		densities.delete()
	}
}

// issue draws some of the primitives.
func (g *Geometry) issue(first, count int) {
	drawIndexed := func(mode uint32, perPrimitive int) {
		offset := uintptr(bytesPerIndex * perPrimitive * first)
		gl.DrawElementsWithOffset(mode, int32(perPrimitive*count), gl.UNSIGNED_INT, offset)
	}
	switch g.input {
	case triangleInput:
		drawIndexed(gl.TRIANGLES, 3)
	case patchInput:
		gl.PatchParameteri(gl.PATCH_VERTICES, int32(patchPoints))
		gl.DrawArrays(gl.PATCHES, int32(patchPoints*first), int32(patchPoints*count))
	case meshInput:
		gl.PatchParameteri(gl.PATCH_VERTICES, int32(meshPoints))
		drawIndexed(gl.PATCHES, meshPoints)
	}
}
