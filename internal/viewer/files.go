package viewer

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"tesslab/gpu"
	"tesslab/internal/lab"
	"tesslab/n64"
	"tesslab/scenes"
)

// drop opens a file, or a built-in scene. A bad scene or height map leaves all as it was.
func (a *app) drop(path string) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".png", ".jpg", ".jpeg", ".tif", ".tiff", ".exr", ".r16", ".raw", ".tga", ".bmp", ".pgm", ".webp", ".gif":
		if a.Show == gpu.ShowMaterial {
			a.report(a.openTexture(path))
		} else {
			a.report(a.openHeightMap(path))
		}
	case ".s":
		a.openMicrocode(path)
	default:
		a.report(a.openScene(path))
	}
}

func (a *app) openTexture(path string) error {
	scene := *a.scene
	if err := scene.LoadTexture(path); err != nil {
		return err
	}
	a.scene = &scene
	return nil
}

func (a *app) openHeightMap(path string) error {
	scene := *a.scene
	scene.HeightMap.Path = path
	if err := scene.HeightMap.Load(); err != nil {
		return err
	}
	a.scene = &scene

	a.notice = strings.Join(scene.HeightMap.Warnings(), " · ")

	// A height map shows nothing until something is displaced.
	if a.methods[sideA].Has("displace") || a.methods[sideB].Has("displace") {
		return nil
	}
	if displaced, err := a.methods[sideB].With("displace", "0.1"); err == nil {
		a.methods[sideB] = displaced
	}
	return nil
}

func (a *app) openMicrocode(path string) {
	onTheRSP := lab.Methods[slices.Index(lab.MethodNames(), "n64")]
	a.setMethod(a.editedSide, onTheRSP)
	a.setOption("ucode", path)
}

func (a *app) openScene(source string) error {
	load := func() (*scenes.Scene, error) { return scenes.Load(source, a.config.Options) }
	scene, err := load()
	if err != nil {
		return err
	}
	if err := a.open(scene); err != nil {
		return err
	}

	a.config.Source = source
	a.config.Reload = load
	a.undo = nil
	return nil
}

func isSceneFile(path string) bool { return strings.EqualFold(filepath.Ext(path), ".toml") }

// sourceFiles returns the files that the pictures come from.
func (a *app) sourceFiles() []string {
	files := slices.Clone(a.scene.Files)
	for _, path := range []string{a.scene.HeightMap.Path, a.scene.Texture.Path} {
		if path != "" {
			files = append(files, path)
		}
	}
	files = append(files, a.materialFiles()...)
	for _, method := range a.methods {
		path := method.Value("ucode")
		if path == "" || slices.Contains(n64.BuiltinNames(), path) {
			continue
		}
		files = append(files, path)
		if microcode, err := n64.Load(path); err == nil {
			files = append(files, microcode.Files...)
		}
	}
	return files
}

func (a *app) materialFiles() []string {
	if look := a.scene.LookOf(a.scene.Model); look != nil && a.Show == gpu.ShowMaterial && a.scene.Texture.Path == "" {
		return look.Library().Files
	}
	return nil
}

// reload follows a change to one of the source files.
func (a *app) reload(path string) {
	old := a.scene
	err := a.reloadScene(path)
	a.report(err)
	if err != nil {
		return
	}

	if a.undo != nil && a.scene.Model != old.Model {
		a.undo = append(a.undo, old) // so that edits are not lost
	}
	a.lab.Forget()
	a.problem = ""
	a.notice = "Reloaded " + filepath.Base(path)
}

// reloadScene replaces the scene. Only a scene file may change the camera, methods and height map.
func (a *app) reloadScene(changedPath string) error {
	scene := new(*a.scene)
	if slices.Contains(a.scene.Files, changedPath) || slices.Contains(a.materialFiles(), changedPath) {
		reloaded, err := a.config.Reload()
		if err != nil {
			return err
		}
		scene = reloaded
	}
	if isSceneFile(changedPath) {
		return a.open(scene)
	}

	scene.Subdivision = a.scene.Subdivision && scene.Model.Mesh != nil
	scene.HeightMap = a.scene.HeightMap
	if err := cmp.Or(scene.HeightMap.Load(), scene.LoadTexture(a.scene.Texture.Path)); err != nil {
		return err
	}
	a.scene = scene
	return nil
}
