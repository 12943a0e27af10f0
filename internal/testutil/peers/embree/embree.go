//go:build peers

// Package embree calls the system's Embree, only to test and benchmark against it.
package embree

/*
#cgo CFLAGS: -O3
#cgo LDFLAGS: -lembree3 -lm
#include <math.h>
#include <string.h>
#include <embree3/rtcore.h>

typedef struct { float x, y, z; } Vec;
typedef struct { RTCDevice device; RTCScene scene; Vec *vertices; unsigned *indices; } Mesh;

static inline Vec sub(Vec a, Vec b) { return (Vec){a.x - b.x, a.y - b.y, a.z - b.z}; }
static inline Vec less(Vec a, float t, Vec b) { return (Vec){a.x - t * b.x, a.y - t * b.y, a.z - t * b.z}; }
static inline float dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

// The way from a triangle to p, by the region that p lies in, with the earliest way out of each.
static inline Vec offset(Vec p, Vec a, Vec b, Vec c) {
	Vec ab = sub(b, a), ac = sub(c, a), ap = sub(p, a);
	float aB = dot(ab, ap), aC = dot(ac, ap);
	if (aB <= 0 && aC <= 0) return ap;
	Vec bp = sub(p, b);
	float bB = dot(ab, bp), bC = dot(ac, bp);
	if (bB >= 0 && bC <= bB) return bp;
	Vec cp = sub(p, c);
	float cB = dot(ab, cp), cC = dot(ac, cp);
	if (cC >= 0 && cB <= cC) return cp;
	float weightC = aB * bC - bB * aC;
	if (weightC <= 0 && aB >= 0 && bB <= 0) return less(ap, aB / (aB - bB), ab);
	float weightB = cB * aC - aB * cC;
	if (weightB <= 0 && aC >= 0 && cC <= 0) return less(ap, aC / (aC - cC), ac);
	float weightA = bB * cC - cB * bC;
	if (weightA <= 0 && bC >= bB && cB >= cC) return less(bp, (bC - bB) / (bC - bB + cB - cC), sub(c, b));
	float whole = 1 / (weightA + weightB + weightC);
	return less(less(ap, weightB * whole, ab), weightC * whole, ac);
}

static bool shrink(struct RTCPointQueryFunctionArguments *args) {
	Mesh *mesh = args->userPtr;
	unsigned *corner = mesh->indices + 3 * args->primID;
	Vec p = {args->query->x, args->query->y, args->query->z};
	Vec way = offset(p, mesh->vertices[corner[0]], mesh->vertices[corner[1]], mesh->vertices[corner[2]]);
	float distance = sqrtf(dot(way, way));
	if (!(distance < args->query->radius)) return false;
	args->query->radius = distance;
	return true;
}

static Mesh newMesh(Vec *vertices, size_t vertexCount, unsigned *indices, size_t triangles) {
	Mesh mesh = {rtcNewDevice(0)};
	mesh.scene = rtcNewScene(mesh.device);
	RTCGeometry geometry = rtcNewGeometry(mesh.device, RTC_GEOMETRY_TYPE_TRIANGLE);
	size_t triangleSize = 3 * sizeof(unsigned);
	mesh.vertices = rtcSetNewGeometryBuffer(
		geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, sizeof(Vec), vertexCount);
	mesh.indices = rtcSetNewGeometryBuffer(
		geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, triangleSize, triangles);
	memcpy(mesh.vertices, vertices, vertexCount * sizeof(Vec));
	memcpy(mesh.indices, indices, triangles * triangleSize);
	rtcCommitGeometry(geometry);
	rtcAttachGeometry(mesh.scene, geometry);
	rtcReleaseGeometry(geometry);
	rtcCommitScene(mesh.scene);
	return mesh;
}

static void measure(Mesh mesh, Vec *points, float *distances, size_t count) {
	for (size_t i = 0; i < count; i++) {
		struct RTCPointQuery query = {points[i].x, points[i].y, points[i].z, 0, INFINITY};
		struct RTCPointQueryContext context;
		rtcInitPointQueryContext(&context);
		rtcPointQuery(mesh.scene, &query, &context, shrink, &mesh);
		distances[i] = query.radius;
	}
}
*/
import "C"

import "unsafe"

// Scene is one mesh in Embree.
type Scene struct{ mesh C.Mesh }

func vectors(points [][3]float32) *C.Vec { return (*C.Vec)(unsafe.Pointer(&points[0])) }

// NewScene copies the mesh.
func NewScene(positions [][3]float32, indices []uint32) *Scene {
	vertices, triangles := C.size_t(len(positions)), C.size_t(len(indices)/3)
	return &Scene{mesh: C.newMesh(vectors(positions), vertices, (*C.uint)(&indices[0]), triangles)}
}

// Distances runs rtcPointQuery for each point, on one core, with the loop in C.
func (s *Scene) Distances(points [][3]float32, distances []float32) {
	C.measure(s.mesh, vectors(points), (*C.float)(&distances[0]), C.size_t(len(points)))
}

// Close frees the scene.
func (s *Scene) Close() {
	C.rtcReleaseScene(s.mesh.scene)
	C.rtcReleaseDevice(s.mesh.device)
}
