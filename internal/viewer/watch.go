package viewer

import (
	"path/filepath"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	// quietTime lets an editor finish saving.
	quietTime         = 120 * time.Millisecond
	maxPendingChanges = 16
)

// watcher watches folders, as editors replace a file when they save it.
type watcher struct {
	*fsnotify.Watcher
	changes chan string

	lock  sync.Mutex
	names map[string]string // from absolute paths to how the scene has them
}

// newWatcher calls wake, from another goroutine, after each name that it sends on changes.
func newWatcher(wake func()) (*watcher, error) {
	notifier, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, err
	}
	w := &watcher{Watcher: notifier, changes: make(chan string, maxPendingChanges)}
	go w.discardErrors()
	go w.debounceEvents(wake)
	return w, nil
}

func (w *watcher) discardErrors() {
	for range w.Errors { // an overflow only loses a reload
	}
}

func (w *watcher) debounceEvents(wake func()) {
	timers := map[string]*time.Timer{}
	for event := range w.Events {
		name, watched := w.nameOf(event.Name)
		if !watched || !event.Has(fsnotify.Write|fsnotify.Create) {
			continue
		}
		if timer := timers[name]; timer != nil {
			timer.Reset(quietTime)
			continue
		}
		timers[name] = time.AfterFunc(quietTime, func() {
			w.changes <- name
			wake()
		})
	}
}

func (w *watcher) nameOf(path string) (name string, watched bool) {
	w.lock.Lock()
	defer w.lock.Unlock()
	name, watched = w.names[filepath.Clean(path)]
	return name, watched
}

// watch replaces the files that are watched. One that cannot be is left out.
func (w *watcher) watch(files []string) {
	names := map[string]string{}
	for _, name := range files {
		path, err := filepath.Abs(name)
		if err != nil {
			continue
		}
		if err := w.Add(filepath.Dir(path)); err == nil {
			names[path] = name
		}
	}

	w.lock.Lock()
	defer w.lock.Unlock()
	w.names = names
}
