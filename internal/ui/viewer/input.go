package viewer

import (
	"image"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/go-gl/glfw/v3.3/glfw"

	"tesslab/gpu"
)

// input is the state of the mouse, the keys, and the controls that they work.
type input struct {
	pointer   pointer
	tooltip   tooltip
	keyIsText bool // the last key was pressed in the browser

	showPanel  bool
	editedSide int // The side, A or B, that the panel's controls change.
	showHelp   bool
	question   *question
	browser    *browser
}

func (in *input) hasDialog() bool { return in.question != nil || in.browser != nil || in.showHelp }

// connect routes a window's input events to the app.
func connect(a *app, window *gpu.Window) {
	w := window.GLFW
	// Windows and macOS hold up the event loop while the window is resized, and only call this.
	w.SetRefreshCallback(func(*glfw.Window) {
		a.dirty = true
		a.tick(window)
	})
	w.SetFramebufferSizeCallback(func(*glfw.Window, int, int) { a.dirty = true })
	w.SetCloseCallback(func(*glfw.Window) {
		w.SetShouldClose(false)
		a.quit()
	})
	w.SetCursorEnterCallback(a.onCursorEnter)
	w.SetScrollCallback(a.onScroll)
	w.SetDropCallback(a.onDrop)
	w.SetCursorPosCallback(a.onCursor)
	w.SetMouseButtonCallback(a.onMouseButton)
	w.SetKeyCallback(a.onKey)
	w.SetCharCallback(a.onCharacter)
	a.host = &windowHost{window: w}
}

func (a *app) onCursorEnter(_ *glfw.Window, entered bool) {
	if !entered && a.pointer.dragging == notDragging {
		a.move(absentPointer.at)
	}
}

func (a *app) onScroll(w *glfw.Window, _, clicks float64) {
	isHeld := func(key glfw.Key) bool { return w.GetKey(key) == glfw.Press }
	a.scroll(clicks, slices.ContainsFunc([]glfw.Key{glfw.KeyLeftControl, glfw.KeyRightControl}, isHeld))
	a.showWidgets(a.pointer.wheel != 0)
}

// showWidgets lays out a frame at once, so that the widgets see a click or a scroll before the next event replaces it.
func (a *app) showWidgets(needed bool) {
	if needed && a.hasFrame() {
		a.draw(a.frame.Rect.Size())
		a.dirty = true
	}
}

func (a *app) onDrop(_ *glfw.Window, paths []string) {
	if a.presenter != nil {
		return
	}
	for _, path := range paths {
		a.drop(path)
	}
}

// onCursor gets screen units, which on HiDPI are not pixels.
func (a *app) onCursor(w *glfw.Window, x, y float64) {
	a.now = time.Now()
	units, _ := w.GetSize()
	pixels, _ := w.GetFramebufferSize()
	pixelsPerUnit := float64(pixels) / float64(max(units, 1))
	a.move(image.Pt(int(x*pixelsPerUnit), int(y*pixelsPerUnit)))
}

func (a *app) onMouseButton(_ *glfw.Window, pressed glfw.MouseButton, event glfw.Action, mods glfw.ModifierKey) {
	switch {
	case event == glfw.Release:
		a.release()
		return
	case pressed == glfw.MouseButtonLeft && mods&glfw.ModShift == 0:
		a.press(mainButton)
	default:
		a.press(panButton)
	}
	a.showWidgets(a.pointer.clicked)
}

func (a *app) onKey(_ *glfw.Window, key glfw.Key, scancode int, event glfw.Action, mods glfw.ModifierKey) {
	a.keyIsText = a.browser != nil
	name := keyName(key, scancode)
	if mods&(glfw.ModControl|glfw.ModSuper) != 0 {
		name = "Ctrl+" + name
	}
	if name == "Space" {
		a.blinking = event != glfw.Release
		a.dirty = true
	}
	action := a.actionOf(name)
	repeats := event == glfw.Repeat && (a.browser != nil || action != nil && action.repeats)
	if name == "" || event != glfw.Press && !repeats || !a.hasFrame() {
		return
	}

	step := forwards
	if mods&glfw.ModShift != 0 {
		step = backwards
	}
	a.pressKey(name, step)
}

// onCharacter types into the file browser. It is called after onKey, and ignores the key that opened the browser.
func (a *app) onCharacter(_ *glfw.Window, character rune) {
	if a.keyIsText && a.browser != nil && a.question == nil {
		a.typeInBrowser(character)
	}
}

var specialKeyNames = map[glfw.Key]string{
	glfw.KeyEscape:    "Esc",
	glfw.KeyBackspace: "Backspace",
	glfw.KeyTab:       "Tab",
	glfw.KeySpace:     "Space",
	glfw.KeyF1:        "F1",
	glfw.KeyF11:       "F11",
	glfw.KeyEnter:     "Enter",
	glfw.KeyKPEnter:   "Enter",
	glfw.KeyUp:        "Up",
	glfw.KeyDown:      "Down",
	glfw.KeyRight:     "Right",
	glfw.KeyLeft:      "Left",
	// A speaker's clicker sends the page keys.
	glfw.KeyPageDown: "Right",
	glfw.KeyPageUp:   "Left",
}

func keyName(key glfw.Key, scancode int) string {
	if name, special := specialKeyNames[key]; special {
		return name
	}
	return printableKeyName(key, glfw.GetKeyName(key, scancode))
}

// printableKeyName takes a key's place on a US keyboard, and what it types in the layout in use.
// A Latin letter is known by what it types. Digits, and the letters of other alphabets, are known by their place.
func printableKeyName(place glfw.Key, typed string) string {
	typed = strings.ToUpper(typed)
	first, _ := utf8.DecodeRuneInString(typed)
	switch {
	case place >= glfw.Key0 && place <= glfw.Key9:
		return string(rune(place))
	case first >= 'A' && first <= 'Z':
		return typed
	case typed == "/" || place == glfw.KeySlash: // where the question mark is
		return "F1"
	case place <= unicode.MaxASCII && place > ' ' && first > unicode.MaxASCII && typed != "":
		return string(rune(place))
	}
	return typed
}
