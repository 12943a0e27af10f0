// Package shaders holds tesslab's GLSL 4.10 source and puts each variant together.
package shaders

import (
	"cmp"
	"embed"
	"fmt"
	"regexp"
	"strings"
)

//go:embed *.glsl
var files embed.FS

// formerNames keeps the names that files had in a release working.
var formerNames = map[string]string{"coat.glsl": "primitive_material.glsl", "patch_rim.glsl": "patch_border.glsl"}

var includeLine = regexp.MustCompile(`(?m)^#include "([^"]+)"\r?$`)

// Source returns a shader, such as "bezier.tese.glsl", ready to compile: the version line, a
// #define for each of defines, and the text with each included file in place once, whatever #if says.
func Source(name string, defines ...string) (string, error) {
	var source strings.Builder
	source.WriteString("#version 410 core\n")
	for _, define := range defines {
		fmt.Fprintf(&source, "#define %s\n", define)
	}
	if err := expand(&source, cmp.Or(formerNames[name], name), map[string]bool{}); err != nil {
		return "", err
	}
	return source.String(), nil
}

func expand(source *strings.Builder, name string, included map[string]bool) error {
	if included[name] {
		return nil
	}
	included[name] = true
	text, err := files.ReadFile(name)
	if err != nil {
		return fmt.Errorf("no shader is named %q", name)
	}

	done := 0
	for _, match := range includeLine.FindAllSubmatchIndex(text, -1) {
		lineStart, lineEnd := match[0], match[1]
		nameStart, nameEnd := match[2], match[3]
		source.Write(text[done:lineStart])
		if err := expand(source, string(text[nameStart:nameEnd]), included); err != nil {
			return err
		}
		done = lineEnd
	}
	source.Write(text[done:])
	return nil
}
