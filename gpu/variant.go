package gpu

import (
	"github.com/go-gl/gl/v4.1-core/gl"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// input is what a draw call is fed.
type input int

const (
	triangleInput input = iota
	patchInput
	meshInput
	replayInput // captured triangles
	lineInput
	probeInput
	shapesInput
	heatInput
)

// displacing is the kind of map that moves the surface.
type displacing int

const (
	notDisplaced displacing = iota
	byHeights
	byBake
)

// variant is everything that is compiled into a program and not set by a uniform.
type variant struct {
	input            input
	technique        geom.Technique
	rule             Rule
	spacing          Spacing
	displacing       displacing
	dominant         bool // both sides of a seam sample what the dominant one does
	smooth           bool // The mismatch at a seam is spread inwards.
	triplanar        bool
	normalMap        bool // a height map has the normals to light it by
	quadraticNormals bool
	cornerNormals    bool

	show      Show
	outline   bool
	console   bool
	gBuffer   bool // write depth, normal and source in place of colour
	feedback  bool // it runs under transform feedback
	forReplay bool // The capture includes all that drawByReplay needs.

	shapeProgram shapeProgram // Used only with shapesInput.
	abs          bool         // With heatInput, shows the absolute difference and not FLIP.
}

func (d *Drawing) variant() variant {
	g := d.Geometry
	v := variant{input: g.input}
	if g.input == triangleInput {
		return v
	}

	t := &d.Tessellator
	v.rule = t.Rule
	v.spacing = t.Spacing
	if g.input == meshInput {
		v.technique = t.Technique
		v.quadraticNormals = t.QuadraticNormals
	} else {
		v.cornerNormals = g.surface.Shading != nil
	}
	if m := t.Displacement.Map; m != nil {
		v.displacing = m.kind
		v.dominant = !t.Displacement.NaiveSeams
		v.smooth = m.kind == byHeights && v.dominant && t.Displacement.SmoothSeams
		v.normalMap = m.kind == byHeights && m.normals != 0
		v.triplanar = m.kind == byHeights && t.Displacement.Triplanar != r3.Vec{}
	}
	return v
}

func (v variant) files() []string {
	var files []string
	switch v.input {
	case lineInput:
		return []string{"lines.vert.glsl", "lines.frag.glsl"}
	case shapesInput:
		return []string{"shapes.vert.glsl", "shapes.frag.glsl"}
	case heatInput:
		return []string{"heat.vert.glsl", "heat.frag.glsl"}
	case replayInput:
		return []string{"replay.vert.glsl", "surface.frag.glsl"}
	case probeInput:
		// Apple's driver refuses to draw without a fragment shader.
		files = []string{"probe.vert.glsl", "probe.tesc.glsl", "probe.tese.glsl", "probe.frag.glsl"}
		if v.outline {
			files = append(files, "probe.geom.glsl")
		}
		return files
	case triangleInput:
		files = []string{"triangles.vert.glsl"}
	case patchInput:
		files = []string{"control.vert.glsl", "bezier.tesc.glsl", "bezier.tese.glsl"}
	case meshInput:
		files = []string{"control.vert.glsl", "triangle.tesc.glsl", "triangle.tese.glsl"}
	}
	if v.outline {
		files = append(files, "outline.geom.glsl")
	}
	return append(files, "surface.frag.glsl")
}

// What the shaders call each option.
var (
	showDefines = map[Show]string{
		ShowLit:         "SHOW_LIT",
		ShowBarycentric: "SHOW_BARYCENTRIC",
		ShowLevel:       "SHOW_LEVEL",
		ShowNormals:     "SHOW_NORMALS",
		ShowUV:          "SHOW_UV",
		ShowSmall:       "SHOW_SMALL",
		ShowMaterial:    "SHOW_MATERIAL",
	}
	techniqueDefines = map[geom.Technique]string{
		geom.Flat:  "FLAT",
		geom.Phong: "PHONG",
		geom.PN:    "PN",
		geom.PNAEN: "PN_AEN",
	}
	ruleDefines = map[Rule]string{
		Uniform:  "LOD_UNIFORM",
		ByLength: "LOD_LENGTH",
		ByError:  "LOD_ERROR",
	}
	spacingDefines = map[Spacing]string{
		Equal:          "SPACING equal_spacing",
		FractionalOdd:  "SPACING fractional_odd_spacing",
		FractionalEven: "SPACING fractional_even_spacing",
	}
)

// defines returns only the macros that a file's stage uses, so that the driver's shader cache serves many variants.
func (v variant) defines(file string) []string {
	var defines []string
	addIf := func(wanted bool, define string) {
		if wanted {
			defines = append(defines, define)
		}
	}

	addIf(v.console, "CONSOLE")
	addIf(v.normalMap, "NORMAL_MAP")
	addIf(v.smooth, "SMOOTH")
	addIf(v.show == ShowMaterial, "MATERIAL")
	switch stageOf(file) {
	case gl.FRAGMENT_SHADER:
		defines = append(defines, showDefines[v.show])
		addIf(v.shapeProgram == fillProgram, "FILLS")
		addIf(v.shapeProgram == pictureProgram, "PICTURES")
		addIf(v.abs, "ABS")
		addIf(v.outline, "OUTLINE")
		addIf(v.gBuffer, "GEOMETRY")
	case gl.TESS_CONTROL_SHADER, gl.TESS_EVALUATION_SHADER:
		addIf(v.input == meshInput, techniqueDefines[v.technique])
		defines = append(defines, ruleDefines[v.rule], spacingDefines[v.spacing])
		addIf(v.displacing == byHeights, "DISPLACE")
		addIf(v.displacing == byBake, "BAKE")
		addIf(v.dominant, "DOMINANT")
		addIf(v.triplanar, "TRIPLANAR")
		addIf(v.quadraticNormals, "QUADRATIC_NORMALS")
		addIf(v.cornerNormals, "CORNER_NORMALS")
	}
	return defines
}
