package viewer

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"tesslab/internal/canvas"
	"tesslab/n64"
	"tesslab/scenes"
)

// browser is the state of the dialog that opens files and built-in scenes.
type browser struct {
	folder   string
	entries  []entry // The files and subfolders of folder.
	typed    string  // What the user has typed of a name so far.
	selected int
	first    int // The index of the top visible row.
}

// entry is one row of the file browser.
type entry struct {
	label, kind string
	open        func(*app)
}

const browserRows = 20

var fileKinds = map[string]string{
	"model":     ".obj .gltf .glb .ply .stl .bpt .bez .bbp .bv .patch .rib .fbx .dae .3ds .off .3mf",
	"scene":     ".toml",
	"microcode": ".s",
	"picture":   strings.Join(pictureExtensions, " "),
}

func fileEntry(label, path string) entry {
	found := entry{label: label, kind: "file", open: func(a *app) { a.openChosen(path) }}
	for kind, extensions := range fileKinds {
		if slices.Contains(strings.Fields(extensions), extension(path)) {
			found.kind = kind
		}
	}
	return found
}

// openChosen opens a file from the browser. For a picture, it first asks if it is a texture or a height map.
func (a *app) openChosen(path string) {
	if a.scene == nil || !isPictureFile(path) {
		a.drop(path)
		return
	}
	a.askUser("What is "+filepath.Base(path)+"?",
		answer("T", "a texture", func() { a.openTexture(path) }),
		answer("H", "a height map", func() { a.openHeightMap(path) }))
}

func (a *app) openBrowser() { a.browse(a.lastFolder) }

// browse lists a folder in the background, as it may be on a slow network.
func (a *app) browse(folder string) {
	b := &browser{folder: folder}
	a.browser = b
	a.lastFolder = folder
	list := func() {
		entries, err := listFolder(folder)
		a.inbox.post(func() {
			b.entries = entries
			b.seek()
			a.report(err)
		})
	}
	if a.isOffscreen {
		list()
	} else {
		go list()
	}
}

func listFolder(folder string) ([]entry, error) {
	folderEntry := func(name string) entry {
		path := filepath.Join(folder, name)
		return entry{label: name + string(filepath.Separator), kind: "folder", open: func(a *app) { a.browse(path) }}
	}
	folders := []entry{folderEntry("..")}
	var files []entry
	found, err := os.ReadDir(folder)
	for _, item := range found {
		name := item.Name()
		path := filepath.Join(folder, name)
		info, err := os.Stat(path)
		file := fileEntry(name, path)
		switch {
		case err != nil || strings.HasPrefix(name, "."):
		case info.IsDir():
			folders = append(folders, folderEntry(name))
		case file.kind != "file" || extension(name) == "": // Newell's patch files have no extension.
			files = append(files, file)
		}
	}
	return append(folders, files...), err
}

// shortcuts lists the files opened before and the built-in scenes and microcodes, for the browser's left column.
func (a *app) shortcuts() (entries []entry) {
	for _, path := range a.opened {
		entries = append(entries, fileEntry(filepath.Base(path), path))
	}
	for _, name := range scenes.BuiltinNames() {
		entries = append(entries, entry{label: name, kind: "scene", open: func(a *app) { a.drop(name) }})
	}
	for _, name := range n64.Names() {
		entries = append(entries, entry{label: name, kind: "microcode", open: func(a *app) { a.openMicrocode(name) }})
	}
	return entries
}

func (a *app) choose(chosen entry) {
	a.browser = nil
	if a.scene != nil || chosen.kind != "microcode" {
		chosen.open(a)
	}
}

func (b *browser) move(rows int) {
	b.selected = min(max(b.selected+rows, 0), max(len(b.entries)-1, 0))
	b.first = min(max(b.first, b.selected-browserRows+1), b.selected)
}

func (a *app) browserKey(name string) {
	b := a.browser
	switch name {
	case "Esc":
		a.browser = nil
	case "Up":
		b.move(-1)
	case "Down":
		b.move(1)
	case "Backspace":
		_, size := utf8.DecodeLastRuneInString(b.typed)
		b.typed = b.typed[:len(b.typed)-size]
		b.seek()
	case "Enter":
		if b.typed != "" && !b.seek() { // The typed name is not in the list, which may still be loading.
			a.choose(fileEntry(b.typed, filepath.Join(b.folder, b.typed)))
		} else if b.selected < len(b.entries) {
			a.choose(b.entries[b.selected])
		}
	}
}

// typeInBrowser takes a path, a character at a time.
func (a *app) typeInBrowser(character rune) {
	b := a.browser
	a.dirty = true
	b.typed += string(character)
	switch {
	case character != '/' && character != filepath.Separator:
		b.seek()
	case filepath.IsAbs(b.typed):
		a.browse(b.typed)
	default:
		a.browse(filepath.Join(b.folder, b.typed))
	}
}

// seek selects a name that starts with what has been typed, and reports whether there is one.
func (b *browser) seek() bool {
	matches := func(e entry) bool { return strings.HasPrefix(strings.ToLower(e.label), strings.ToLower(b.typed)) }
	first := slices.IndexFunc(b.entries, matches)
	if first >= 0 && !matches(b.entries[b.selected]) {
		b.move(first - b.selected)
	}
	return first >= 0
}

func (a *app) drawBrowser() {
	const width, margin, shortcutsWidth, gap = 820, 16, 280, 20
	b := a.browser
	box := a.drawDialog(width, (browserRows+2)*rowHeight+2*margin, margin)
	hint := canvas.CutBottom(&box, a.scale.Px(rowHeight))
	a.frame.Text(hint, canvas.Centre, a.smallStyle(canvas.Muted),
		"Click, or type a name or a path, then Enter. Esc closes. A file can be dropped on the window too.")

	shortcuts := panel{app: a, area: canvas.CutLeft(&box, a.scale.Px(shortcutsWidth)), accent: canvas.Muted}
	shortcuts.heading("Yours, and built in", "")
	entries := a.shortcuts()
	shortcuts.entries(entries[max(len(entries)-browserRows, 0):], -1)

	canvas.CutLeft(&box, a.scale.Px(gap))
	files := panel{app: a, area: box, accent: canvas.Muted}
	folder, _ := filepath.Abs(b.folder) // It is empty if the working folder is gone.
	files.heading(strings.TrimSuffix(folder, string(filepath.Separator))+string(filepath.Separator)+b.typed, "")
	files.entries(b.entries[b.first:min(b.first+browserRows, len(b.entries))], b.selected-b.first)
}

func (p *panel) entries(entries []entry, selected int) {
	for i, e := range entries {
		if p.button(p.cut(rowHeight), buttonText{label: e.label, key: e.kind}, i == selected) {
			p.choose(e)
		}
	}
}
