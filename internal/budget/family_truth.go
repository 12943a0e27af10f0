package budget

import (
	"cmp"
	"fmt"
	"strings"

	"tesslab/internal/lab"
	"tesslab/n64"
)

// These families need a truth that is given. A fit is slow, so each starts from a guess that the families before it
// supply.
const (
	simplifiedPrefix = "exact:reduce="
	fittedPrefix     = "exact:fit=on,reduce="
	mappedPrefix     = "exact:shade=bake,reduce="

	largestFitted        = 24_000 // triangles
	largestFittedPatches = 2_000
	fittedLevel          = 4
)

// How the primitives for one error compare, on the bunny and on Spot.
const (
	fittedPerSimplified = 0.35
	curvedPerFitted     = 0.5
	patchesPerFitted    = 0.2
)

func counts(most int, stride float64) valueRange {
	first := lab.ReduceOption.Min
	return valueRange{first: first, last: max(float64(most), first), stride: stride, whole: true}
}

// bestOf returns the trial with the fewest triangles among those with a prefix that meet the limits, or nil.
func (s *Sweep) bestOf(prefix string) *Trial {
	return s.cheapest(Triangles, func(t *Trial) bool { return strings.HasPrefix(t.Method, prefix) })
}

// guessFrom starts a family at a share of the reduce= of another's best. It is not tried if that is far too large.
func guessFrom(prefix string, share float64) func(*family, *Sweep) bool {
	const farTooLarge = 1.5
	return func(f *family, s *Sweep) bool {
		best := s.bestOf(prefix)
		if best == nil {
			return false
		}
		f.guess = float64(best.Parsed.Reduction())
		if s.Limits.LimitsQuality() {
			f.guess *= share
		}
		return f.guess < f.valueRange.last*farTooLarge
	}
}

// plainFamilies are the rivals that do not tessellate: simplified, fitted, and lit by a normal map.
func plainFamilies(base lab.Base, limits Limits) []family {
	const simplifiedStride, fittedStride = 5, 2
	simplified := counts(base.TruthTriangles, simplifiedStride)
	all := []family{
		{prefix: simplifiedPrefix, valueRange: simplified},
		{
			prefix: fittedPrefix, valueRange: counts(min(base.TruthTriangles, largestFitted), fittedStride),
			settle: guessFrom(simplifiedPrefix, fittedPerSimplified),
		},
	}

	// A normal map changes only the look. So unless that is limited, one row is enough to show what it costs.
	withMap := func(f *family, s *Sweep) bool {
		best := cmp.Or(s.bestOf(mappedPrefix), s.bestOf(fittedPrefix))
		if best != nil {
			f.prefix = strings.Replace(best.Method, "shade=bake,", "", 1) + "," + f.prefix
		}
		return best != nil
	}
	if limits.MaxFLIP > 0 || !limits.LimitsQuality() {
		const fewestWorthAMap = 100
		simplified.first = min(fewestWorthAMap, simplified.last)
		all = append(all,
			family{prefix: mappedPrefix, valueRange: simplified},
			family{prefix: "shade=bake,map=", valueRange: texels, settle: withMap},
		)
	} else {
		all = append(all, family{prefix: "shade=bake", settle: withMap})
	}
	if limits.MaxFLIP > 0 && limits.MaxError > 0 {
		all = append(all, family{
			prefix: "exact:shade=bake,fit=on,reduce=", valueRange: all[1].valueRange,
			settle: guessFrom(mappedPrefix, fittedPerSimplified),
		})
	}
	for i := range all {
		all[i].kind = plainMesh
	}
	return all
}

// fittedFamilies are the techniques on bases that are fitted for them.
func fittedFamilies(base lab.Base, limits Limits) (all []family) {
	const stride = 2
	// Where all is smooth, pn draws what pn-aen does, from a quarter of the indices.
	technique := "pn"
	if base.HasHardEdges {
		technique = "pn-aen"
	}
	curved := fmt.Sprint("fit=on,level=", fittedLevel)
	onConsole := "ucode=" + n64.DrawName + ",fit=on"

	if limits.Reduce > 0 {
		all = append(all, limits.familyOf(technique, curved, valueRange{}))
	} else {
		bySize := family{prefix: technique + ":" + curved + ",reduce=", valueRange: counts(largestFitted/2, stride)}
		bySize.settle = guessFrom(fittedPrefix, curvedPerFitted)
		if !limits.LimitsQuality() {
			bySize.settle = func(f *family, _ *Sweep) bool {
				f.guess = float64(min(base.Patches, largestFittedPatches))
				return true
			}
		}
		all = append(all, bySize)
	}
	if base.Triangles == 0 || base.Triangles > largestFittedPatches {
		return all
	}

	all = append(all, limits.familyOf("pn-aen", "fit=on,displace=bake,level=", levels))
	if base.IsCage {
		all = append(all, limits.familyOf("bezier", "fit=on,error=", pixels))
	}
	if base.IsCage || limits.Least == Cycles {
		all = append(all, limits.familyOf("n64", onConsole+",lod=", lengths).as(onRSP))
	}
	if limits.Least == Cycles && limits.Reduce == 0 {
		all = append(all, family{
			prefix: "n64:" + onConsole + ",reduce=", valueRange: counts(largestFittedPatches, stride), kind: onRSP,
			settle: guessFrom(fittedPrefix, patchesPerFitted),
		})
	}
	return all
}
