package viewer

import (
	"io/fs"
	"os"
	"slices"
	"sync"
	"time"

	"tesslab/internal/ui/worker"
)

// pollInterval is also how long a file must stay as it is, which lets an editor finish saving.
const pollInterval = 200 * time.Millisecond

// watcher looks at files by name, again and again. Unlike the system's notices, that follows links, and outlives
// a folder that is deleted and made again.
type watcher struct {
	lock  sync.Mutex
	paths []string
	files map[string]*watchedFile // only look uses it
}

type watchedFile struct {
	reported, last fs.FileInfo // nil while it is absent
}

// watch replaces the files that are watched.
func (w *watcher) watch(paths []string) {
	w.lock.Lock()
	defer w.lock.Unlock()
	w.paths = slices.Clone(paths)
}

// run calls changed, on its own goroutine, until stop is closed.
func (w *watcher) run(stop <-chan struct{}, changed func(path string)) {
	tick := time.NewTicker(pollInterval)
	defer tick.Stop()
	for {
		select {
		case <-stop:
			return
		case <-tick.C:
			for _, path := range w.poll() {
				changed(path)
			}
		}
	}
}

// look returns the files that have changed, and then stayed as they are since the last look.
func (w *watcher) poll() (changed []string) {
	w.lock.Lock()
	paths := w.paths
	w.lock.Unlock()

	files := map[string]*watchedFile{}
	for _, path := range paths {
		if files[path] != nil {
			continue
		}
		now, _ := os.Stat(path) // nil if it is absent
		file := w.files[path]
		if file == nil {
			file = &watchedFile{reported: now}
		}
		if now != nil && now.Mode().IsRegular() && isSame(now, file.last) && !isSame(now, file.reported) {
			file.reported = now
			changed = append(changed, path)
		}
		file.last = now
		files[path] = file
	}
	w.files = files
	return changed
}

func isSame(a, b fs.FileInfo) bool {
	return b != nil && os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime())
}

// watchFilesOf watches what some pictures were made from. After a failure, which has no pictures, it adds all files
// that are named, so that mending one is seen.
func (a *app) watchFilesOf(made *worker.Pictures) {
	if made == nil {
		a.watch(append(a.namedFiles(), a.watched...))
	} else {
		a.watch(made.Files)
	}
}

func (a *app) watch(paths []string) {
	if a.presenter == nil {
		a.watched = slices.Compact(slices.Sorted(slices.Values(paths)))
		a.watcher.watch(a.watched)
	}
}
