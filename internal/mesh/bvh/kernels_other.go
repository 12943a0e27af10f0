//go:build !amd64

package bvh

func squaredDistances(n *node, point *[3]float32, bound float32, distances *[lanes]float32) uint32 {
	return plainSquaredDistances(n, point, bound, distances)
}

func lineDistances(n *node, l *line, bound float32, distances *[lanes]float32) uint32 {
	return plainLineDistances(n, l, bound, distances)
}

func nearestLane(l *leaf, point *[3]float32) (float32, int) { return plainNearestLane(l, point) }
