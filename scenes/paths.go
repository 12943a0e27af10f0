package scenes

import (
	"path/filepath"
	"regexp"

	"tesslab/scenes/internal/formats"
)

// besideScene turns a path as a scene file has it into one that can be opened.
func besideScene(scenePath, name string) string {
	name = formats.NativePath(name)
	if name == "" || filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(filepath.Dir(scenePath), name)
}

// modelBesideScene is besideScene for what may be a built-in name.
func modelBesideScene(scenePath, name string) string {
	if isBuiltin(name) {
		return name
	}
	return besideScene(scenePath, name)
}

// relativeToScene undoes besideScene.
func relativeToScene(scenePath, name string) string {
	folder, folderErr := filepath.Abs(filepath.Dir(scenePath))
	target, targetErr := filepath.Abs(name)
	if name == "" || folderErr != nil || targetErr != nil {
		return name
	}
	if short, err := filepath.Rel(folder, target); err == nil {
		target = short
	}
	if isBuiltin(target) {
		return "./" + target
	}
	return filepath.ToSlash(target)
}

var microcodePath = regexp.MustCompile(`(?i)ucode=([^,]*\.s)\b`)

// movePath rewrites the file that a method may name.
func movePath(method string, move func(string) string) string {
	match := microcodePath.FindStringSubmatchIndex(method)
	if match == nil {
		return method
	}
	start, end := match[2], match[3] // of the group
	return method[:start] + move(method[start:end]) + method[end:]
}
