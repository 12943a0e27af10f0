package gpu

import (
	"regexp"
	"strconv"

	"tesslab/shaders"
)

// The numbers that this package and the shaders must agree on. layout.glsl states and explains them.
var (
	densityRecordTexels = layoutConstant("densityRecordTexels")
	densityOfEdges      = layoutConstant("densityOfEdges")
	densityOfInside     = layoutConstant("densityOfInside")

	meshPoints = layoutConstant("numberingPoint") + 1

	materialRecordTexels = layoutConstant("materialRecordTexels")
	materialUVs          = layoutConstant("materialUVs")

	boundingSampleTexels  = layoutConstant("boundingSampleTexels")
	boundingSampleDensity = layoutConstant("boundingSampleDensity")

	borderRecordTexels = layoutConstant("borderRecordTexels")
	borderFirstCorner  = layoutConstant("borderFirstCorner")
	borderEdgeTexels   = layoutConstant("borderEdgeTexels")
	borderEdgeUVs      = layoutConstant("borderEdgeUVs")
	borderCornerTexels = layoutConstant("borderCornerTexels")
	borderCornerUV     = layoutConstant("borderCornerUV")
)

var integerConstant = regexp.MustCompile(`const int (\w+) = (\d+);`)

// layoutConstant panics at a missing name, as the file is embedded and no input can cause that.
func layoutConstant(name string) int {
	source, _ := shaders.Source("layout.glsl")
	for _, match := range integerConstant.FindAllStringSubmatch(source, -1) {
		value, err := strconv.Atoi(match[2])
		if match[1] == name && err == nil {
			return value
		}
	}
	panic("layout.glsl has no integer constant " + name)
}
