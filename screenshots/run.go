// Package screenshots runs regression tests: it checks a folder of scene files against golden pictures and geometry.
// The folder that this package is in is tesslab's own suite.
package screenshots

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"tesslab/internal/base/suggest"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

// Status is how a case came out.
type Status string

// The statuses. Any but Passed fails a suite, unless the case was updated.
const (
	Passed  Status = "passed"
	Changed Status = "changed"
	New     Status = "new"     // it has no golden
	Missing Status = "missing" // a golden has no scene file
	Broken  Status = "broken"  // it cannot be loaded or drawn
)

// Case is NAME.toml, with its goldens NAME.golden.png and NAME.golden.json.
type Case struct {
	Name     string   `json:"name"`
	Status   Status   `json:"status"`
	Standard Standard `json:"standard,omitempty"` // "" if there was nothing to compare
	Updated  bool     `json:"updated"`
	Reasons  []string `json:"reasons,omitempty"`
	Seconds  float64  `json:"seconds"`

	golden, now *snapshot
}

// Failed reports whether the case fails its suite.
func (c *Case) Failed() bool { return c.Status != Passed && !c.Updated }

// Suite is a folder's outcome.
type Suite struct {
	Renderer string `json:"renderer"`
	Cases    []Case `json:"cases"`
}

// Options choose what Run does.
type Options struct {
	Filter *regexp.Regexp // of names; nil for all
	// Update writes the goldens of changed and new cases, and those that name no driver. Nothing is ever deleted.
	Update bool
	// UpdateDriver is Update, and also writes the goldens that another driver made.
	UpdateDriver bool
	Load         scenes.Options // cancelling its Context ends the whole run
	Done         func(Case)     // if not nil, called after each case
}

// Run checks every case in a folder and below it. It opens a GL context on the calling goroutine.
func Run(dir string, options Options) (*Suite, error) {
	names, err := caseNames(os.DirFS(dir), options.Filter)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	var l lab.Lab
	defer l.Close()
	if _, err := l.GL(); err != nil {
		return nil, err
	}

	ctx := cmp.Or(options.Load.Context, context.Background())
	suite := &Suite{Renderer: l.Renderer()}
	for _, name := range names {
		c := Case{Name: name}
		start := time.Now()
		if err := c.run(ctx, &l, filepath.Join(dir, name), options); err != nil {
			c.conclude(Broken, err.Error())
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.Seconds = time.Since(start).Seconds()
		suite.Cases = append(suite.Cases, c)
		if options.Done != nil {
			options.Done(c)
		}
	}
	return suite, nil
}

// caseNames returns, in order, the names that have a scene file or a golden picture.
func caseNames(folder fs.FS, filter *regexp.Regexp) (names []string, err error) {
	err = fs.WalkDir(folder, ".", func(path string, _ fs.DirEntry, err error) error {
		for _, suffix := range []string{sceneSuffix, pictureSuffix} {
			name, found := strings.CutSuffix(path, suffix)
			if found {
				names = append(names, name)
			}
		}
		return err
	})
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok && pathErr.Path == "." {
		return nil, pathErr.Err // the caller names the folder
	}
	if err != nil {
		return nil, err
	}
	if names == nil {
		return nil, errors.New("there is no scene file (.toml) to test")
	}
	slices.Sort(names)
	return matching(slices.Compact(names), filter)
}

func matching(names []string, filter *regexp.Regexp) ([]string, error) {
	if filter == nil {
		return names, nil
	}
	kept := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !filter.MatchString(name) })
	if len(kept) == 0 {
		hint := suggest.Hint(filter.String(), names)
		return nil, fmt.Errorf("%q matches no case of the %d there%s", filter, len(names), hint)
	}
	return kept, nil
}

func (c *Case) conclude(status Status, reasons ...string) {
	c.Status = status
	c.Reasons = reasons
}

// run judges the case whose files begin with base. An error means that it is Broken.
func (c *Case) run(ctx context.Context, l *lab.Lab, base string, options Options) error {
	golden, goldenErr := readSnapshot(base)
	c.golden = golden
	if _, err := os.Stat(base + sceneSuffix); errors.Is(err, fs.ErrNotExist) {
		c.conclude(Missing, "its scene file is gone; restore that, or delete the goldens")
		return nil
	}

	scene, err := scenes.Load(base+sceneSuffix, options.Load)
	if err != nil {
		return err
	}
	c.now, err = takeSnapshot(ctx, l, scene, golden)
	if err != nil {
		return err
	}

	c.judge(goldenErr)
	if c.needsUpdate(options) {
		return c.update(ctx, l, scene, base)
	}
	return nil
}

func (c *Case) needsUpdate(options Options) bool {
	if c.Status != Passed || c.golden.Driver == nil {
		return options.Update || options.UpdateDriver
	}
	return options.UpdateDriver && !c.now.hasDriverOf(c.golden)
}

// judge compares the case with its goldens, and sets its status. goldenErr is the error from reading them.
func (c *Case) judge(goldenErr error) {
	switch {
	case errors.Is(goldenErr, fs.ErrNotExist):
		c.conclude(New)
	case goldenErr != nil:
		c.conclude(Changed, goldenErr.Error())
	default:
		c.Standard = c.now.standard(c.golden)
		c.conclude(Passed)
		if reasons := c.now.differences(c.golden); len(reasons) > 0 {
			c.conclude(Changed, reasons...)
		}
	}
}

// update draws the scene again, as new goldens choose their own heat range and grids.
func (c *Case) update(ctx context.Context, l *lab.Lab, scene *scenes.Scene, base string) (err error) {
	c.now, err = takeSnapshot(ctx, l, scene, nil)
	if err != nil {
		return err
	}
	if err := c.now.write(base); err != nil {
		return err
	}
	c.Updated = true
	return nil
}
