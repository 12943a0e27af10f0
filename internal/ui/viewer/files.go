package viewer

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"tesslab/gpu"
	"tesslab/internal/lab"
	"tesslab/internal/ui/worker"
	"tesslab/n64"
	"tesslab/scenes"
)

// loading is a file that is being read in the background.
type loading struct {
	name   string
	share  float64
	cancel context.CancelFunc
}

// Loader reads a scene, and says how far it has got.
type Loader func(ctx context.Context, progress func(done, total int)) (*scenes.Scene, error)

// load reads a scene in the background, and calls then on the event loop unless a newer load or Esc has stopped it.
// The returned channel closes once the reading has ended.
func (a *app) load(name string, read Loader, then func(*scenes.Scene, error)) <-chan struct{} {
	const betweenReports = 100 * time.Millisecond
	a.stopLoading()
	ctx, cancel := context.WithCancel(a.ctx)
	job := &loading{name: filepath.Base(name), cancel: cancel}
	a.loading = job
	a.dirty = true

	reported := time.Now()
	progress := func(done, total int) {
		if time.Since(reported) > betweenReports {
			reported = time.Now()
			a.inbox.post(func() {
				job.share = float64(done) / float64(max(total, 1))
				a.dirty = true
			})
		}
	}

	finished := make(chan struct{})
	go func() {
		defer close(finished)
		defer cancel()
		scene, err := read(ctx, progress)
		a.inbox.post(func() {
			if a.loading == job {
				a.loading = nil
				a.dirty = true
				then(scene, err)
			}
		})
	}()
	if a.isOffscreen {
		<-finished
		a.inbox.deliver()
	}
	return finished
}

func (a *app) loadFirstScene() <-chan struct{} {
	return a.load(a.source, a.read, func(scene *scenes.Scene, err error) {
		if err == nil {
			err = a.open(scene)
		}
		a.fatal = err
	})
}

var pictureExtensions = strings.Fields(".png .jpg .jpeg .tif .tiff .exr .r16 .raw .tga .bmp .pgm .webp .gif")

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func isPictureFile(path string) bool { return slices.Contains(pictureExtensions, extension(path)) }

func isSceneFile(path string) bool { return extension(path) == ".toml" }

// drop opens a file of any kind, or a built-in scene. If that fails, nothing changes.
func (a *app) drop(path string) {
	isPicture := isPictureFile(path)
	switch {
	case a.scene == nil || !isPicture && extension(path) != ".s":
		a.unlessEditsWouldBeLost("opening "+filepath.Base(path), func() { a.openScene(path) })
	case isPicture && a.Show == gpu.ShowMaterial:
		a.openTexture(path)
	case isPicture:
		a.openHeightMap(path)
	default:
		a.openMicrocode(path)
	}
}

// change runs read on a copy of the scene in the background, and then shows the copy. Edits made meanwhile are kept.
func (a *app) change(path string, read func(*scenes.Scene) error, then func()) {
	scene := *a.scene
	a.load(path, func(context.Context, func(int, int)) (*scenes.Scene, error) { return &scene, read(&scene) },
		func(changed *scenes.Scene, err error) {
			if err != nil {
				a.report(err)
				return
			}
			a.scene = changed.WithModelOf(a.scene)
			a.problem = ""
			then()
		})
}

func (a *app) openTexture(path string) {
	read := func(scene *scenes.Scene) error { return scene.LoadTexture(path) }
	a.change(path, read, func() { a.Show = gpu.ShowMaterial })
}

func (a *app) openHeightMap(path string) {
	read := func(scene *scenes.Scene) error {
		scene.HeightMap.Path = path
		return scene.HeightMap.Load()
	}
	a.change(path, read, func() {
		const rule = "It is the height map. In the material view a picture is the texture"
		a.notice = cmp.Or(strings.Join(a.scene.HeightMap.Warnings(), " · "), rule)

		// A height map shows nothing until something is displaced.
		if a.methods[sideA].Has("displace") || a.methods[sideB].Has("displace") {
			return
		}
		if displaced, err := a.methods[sideB].With("displace", "0.1"); err == nil {
			a.methods[sideB] = displaced
		}
	})
}

func (a *app) openMicrocode(path string) {
	onTheRSP := lab.Methods[slices.Index(lab.MethodNames(), "n64")]
	a.setMethod(a.editedSide, onTheRSP)
	a.setOption("ucode", path)
	a.remember(path)
}

func (a *app) openScene(source string) {
	read := a.loaderOf(source)
	before := a.scene
	a.load(source, read, func(scene *scenes.Scene, err error) {
		if err != nil {
			a.report(err)
			return
		}
		a.afterAnyNewEdits(before, "opening "+filepath.Base(source), func() {
			err := a.open(scene)
			a.report(err)
			if err == nil {
				a.source = source
				a.read = read
				a.remember(source)
			}
		})
	})
}

// namedFiles returns the files that the scene and the methods name, without the files that those include.
func (a *app) namedFiles() []string {
	files := append(slices.Clone(a.scene.Files), a.scene.HeightMap.Path, a.scene.Texture.Path)
	for _, method := range a.methods {
		if path := method.Value("ucode"); !slices.Contains(n64.Names(), path) {
			files = append(files, path)
		}
	}
	return slices.DeleteFunc(files, func(path string) bool { return path == "" })
}

// reload follows a change to one of the source files.
func (a *app) reload(path string) {
	name := filepath.Base(path)
	a.notice = ""
	refresh := func() {
		a.pictures.worker.Do(func(j *worker.Job) error { j.Forget(); return nil }, func(error) {})
		a.pictures.asked = nil
		a.pictures.pendingNotice = "Reloaded " + name
		a.dirty = true
	}
	switch {
	case path == a.scene.HeightMap.Path:
		a.change(path, func(scene *scenes.Scene) error { return scene.HeightMap.Load() }, refresh)
	case path == a.scene.Texture.Path:
		a.change(path, func(scene *scenes.Scene) error { return scene.LoadTexture(path) }, refresh)
	case slices.Contains([]string{".s", ".inc"}, extension(path)):
		refresh()
	default:
		a.unlessEditsWouldBeLost("reloading "+name, func() { a.reloadScene(path, refresh) })
	}
}

// reloadScene reads the scene again. The view is kept, unless the changed file is the scene file.
func (a *app) reloadScene(path string, then func()) {
	before := a.scene
	a.load(path, a.read, func(scene *scenes.Scene, err error) {
		if err != nil {
			a.report(err)
			return
		}
		a.afterAnyNewEdits(before, "reloading "+filepath.Base(path), func() {
			if isSceneFile(path) {
				err = a.open(scene)
			} else {
				scene.Subdivision = a.scene.Subdivision && scene.Model.Mesh != nil
				scene.HeightMap = a.scene.HeightMap
				scene.Texture = cmp.Or(a.scene.Texture, scene.Texture)
				a.adopt(scene)
			}
			a.report(err)
			if err == nil {
				then()
			}
		})
	})
}
