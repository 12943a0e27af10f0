package viewer

import (
	"io/fs"
	"os"
	"slices"
	"sync"
	"time"

	"tesslab/internal/ui/worker"
)

// pollInterval is the time between polls. A file must stay unchanged this long, so that an editor can finish saving.
const pollInterval = 200 * time.Millisecond

// watcher polls files by name for changes. Unlike the system's notifications, polling follows links and survives a
// folder being deleted and made again.
type watcher struct {
	lock  sync.Mutex
	paths []string
	files map[string]*watchedFile // Only poll uses this, so it needs no lock.
}

// watchedFile is a file's state when a change was last reported, and at the last poll.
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

// poll returns the files that have changed, and then stayed the same since the last poll.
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

// watchFilesOf watches the files that some pictures were made from. After a failure made is nil, and it adds every
// named file, so that a fix to any of them is noticed.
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
