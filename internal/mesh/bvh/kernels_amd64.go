package bvh

import "golang.org/x/sys/cpu"

//go:noescape
func avxSquaredDistances(n *node, point *[3]float32, bound float32, distances *[lanes]float32) uint32

//go:noescape
func avxLineDistances(n *node, l *line, bound float32, distances *[lanes]float32) uint32

func squaredDistances(n *node, point *[3]float32, bound float32, distances *[lanes]float32) uint32 {
	if cpu.X86.HasAVX {
		return avxSquaredDistances(n, point, bound, distances)
	}
	return plainSquaredDistances(n, point, bound, distances)
}

func lineDistances(n *node, l *line, bound float32, distances *[lanes]float32) uint32 {
	if cpu.X86.HasAVX {
		return avxLineDistances(n, l, bound, distances)
	}
	return plainLineDistances(n, l, bound, distances)
}

//go:noescape
func avxNearestLane(l *leaf, point *[3]float32) (squaredDistance float32, lane int)

func nearestLane(l *leaf, point *[3]float32) (float32, int) {
	if cpu.X86.HasAVX && cpu.X86.HasFMA {
		return avxNearestLane(l, point)
	}
	return plainNearestLane(l, point)
}
