package lab

import "testing"

func TestEachAlgorithmHasItsOwnCostInOneLab(t *testing.T) {
	// Direct evaluation at level 2 has 3 sets of weights, of 10 multiplies each. Each of its 3 columns blends
	// 4 control points and then 3 vertices, and a blend takes 4 products of 3 multiplies.
	const direct = 3*10 + 3*(4+3)*4*3
	// De Casteljau halves 4 rows and then 3 columns, and a halving takes 6 means of 3 multiplies.
	const casteljau = (4 + 3) * 6 * 3
	l, scene := newLab(t), load("patch")
	for method, want := range map[string]int{
		"cpu:algorithm=direct,level=2":    direct,
		"cpu:algorithm=casteljau,level=2": casteljau,
	} {
		if got := l.prepared(scene, method).Cost.Multiplies; got != want {
			t.Errorf("%s takes %d multiplies, want %d", method, got, want)
		}
	}
}
