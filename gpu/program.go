package gpu

import (
	"errors"
	"fmt"
	"strings"

	"github.com/go-gl/gl/v4.1-core/gl"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/shaders"
)

// program is a linked GL program, with a cache of its uniforms' locations.
type program struct {
	id        uint32
	locations map[string]int32
}

var shaderTypes = map[string]uint32{
	"vert": gl.VERTEX_SHADER,
	"tesc": gl.TESS_CONTROL_SHADER,
	"tese": gl.TESS_EVALUATION_SHADER,
	"geom": gl.GEOMETRY_SHADER,
	"frag": gl.FRAGMENT_SHADER,
}

// stageOf returns the shader type of a file named like "bezier.tese.glsl".
func stageOf(file string) uint32 { return shaderTypes[strings.Split(file, ".")[1]] }

// use makes a variant current, building it the first time.
func (c *Context) use(v variant) (*program, error) {
	p := c.programs[v]
	if p == nil {
		p = &program{id: gl.CreateProgram(), locations: map[string]int32{}}
		if err := p.build(v); err != nil {
			gl.DeleteProgram(p.id)
			return nil, fmt.Errorf("%s refused the shaders: %w", c.driver.Renderer, err)
		}
		c.programs[v] = p
	}
	gl.UseProgram(p.id)
	return p, nil
}

func (p *program) build(v variant) error {
	for _, file := range v.files() {
		shader, err := compile(file, v.defines(file))
		if err != nil {
			return err
		}
		gl.AttachShader(p.id, shader)
		gl.DeleteShader(shader) // GL frees it once it is detached.
		defer gl.DetachShader(p.id, shader)
	}

	if v.feedback {
		var terminated []string
		for _, name := range v.varyings() {
			terminated = append(terminated, name+"\x00")
		}
		names, free := gl.Strs(terminated...)
		defer free()
		gl.TransformFeedbackVaryings(p.id, int32(len(terminated)), names, gl.INTERLEAVED_ATTRIBS)
	}
	gl.LinkProgram(p.id)
	if err := statusError(p.id, gl.LINK_STATUS, gl.GetProgramiv, gl.GetProgramInfoLog); err != nil {
		return err
	}

	gl.UseProgram(p.id)
	for unit, sampler := range samplerNames {
		p.setInt(sampler, unit)
	}
	return nil
}

func compile(file string, defines []string) (uint32, error) {
	source, err := shaders.Source(file, defines...)
	if err != nil {
		return 0, err
	}
	shader := gl.CreateShader(stageOf(file))
	text, free := gl.Strs(source + "\x00")
	defer free()
	gl.ShaderSource(shader, 1, text, nil)
	gl.CompileShader(shader)
	if err := statusError(shader, gl.COMPILE_STATUS, gl.GetShaderiv, gl.GetShaderInfoLog); err != nil {
		gl.DeleteShader(shader)
		return 0, fmt.Errorf("%s: %w", file, err)
	}
	return shader, nil
}

// The calls that ask about a shader, and those that ask about a program, have these types.
type (
	statusGetter func(object, status uint32, value *int32)
	logGetter    func(object uint32, capacity int32, length *int32, log *uint8)
)

// statusError returns the driver's log, on one line, if a shader failed to compile or a program to link.
func statusError(object, status uint32, getStatus statusGetter, getLog logGetter) error {
	var reached int32
	getStatus(object, status, &reached)
	if reached == gl.TRUE {
		return nil
	}

	const longestLog = 4096
	log := make([]byte, longestLog)
	var length int32
	getLog(object, longestLog, &length, &log[0])
	return errors.New(strings.Join(strings.Fields(string(log[:length])), " "))
}

// location is -1, which GL ignores, for a uniform that this variant does not use.
func (p *program) location(name string) int32 {
	location, known := p.locations[name]
	if !known {
		location = gl.GetUniformLocation(p.id, gl.Str(name+"\x00"))
		p.locations[name] = location
	}
	return location
}

func (p *program) setInt(name string, value int) {
	gl.Uniform1i(p.location(name), int32(value))
}

func (p *program) setFloat(name string, value float64) {
	gl.Uniform1f(p.location(name), float32(value))
}

func (p *program) setBool(name string, value bool) {
	if value {
		p.setInt(name, 1)
	} else {
		p.setInt(name, 0)
	}
}

func (p *program) setVec(name string, v r3.Vec) {
	gl.Uniform3f(p.location(name), float32(v.X), float32(v.Y), float32(v.Z))
}

func (p *program) setMatrix(name string, m geom.Mat4) {
	var elements [len(m)]float32
	for i, value := range m {
		elements[i] = float32(value)
	}
	gl.UniformMatrix4fv(p.location(name), 1, false, &elements[0])
}
