package viewer

import (
	"image"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/go-gl/glfw/v3.3/glfw"

	"tesslab/gpu"
)

// connect joins the app to a window, and returns what parts them.
func connect(a *app, window *gpu.Window) (disconnect func()) {
	w := window.GLFW
	w.SetRefreshCallback(func(*glfw.Window) { a.dirty = true })
	w.SetFramebufferSizeCallback(func(*glfw.Window, int, int) { a.dirty = true })
	w.SetScrollCallback(func(_ *glfw.Window, _, clicks float64) { a.zoom(clicks) })
	w.SetDropCallback(a.onDrop)
	w.SetCursorPosCallback(a.onCursor)
	w.SetMouseButtonCallback(a.onMouseButton)
	w.SetKeyCallback(a.onKey)

	services := &windowHost{window: window}
	a.host = services
	return services.close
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

	// The widgets see a click at once, so that a second quick one cannot replace it.
	if a.pointer.clicked && a.hasFrame() {
		a.draw(a.frame.Rect.Size())
		a.dirty = true
	}
}

func (a *app) onKey(_ *glfw.Window, key glfw.Key, scancode int, event glfw.Action, mods glfw.ModifierKey) {
	name := keyName(key, scancode)
	if mods&(glfw.ModControl|glfw.ModSuper) != 0 {
		name = "Ctrl+" + name
	}
	if name == "Space" {
		a.blinking = event != glfw.Release
		a.dirty = true
	}
	if name == "" || event != glfw.Press || !a.hasFrame() {
		return
	}

	step := forwards
	if mods&glfw.ModShift != 0 {
		step = backwards
	}
	a.pressKey(name, step)
}

var specialKeyNames = map[glfw.Key]string{
	glfw.KeyEscape: "Esc",
	glfw.KeyTab:    "Tab",
	glfw.KeySpace:  "Space",
	glfw.KeyF1:     "F1",
	glfw.KeyF11:    "F11",
	glfw.KeyRight:  "Right",
	glfw.KeyLeft:   "Left",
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
	case place >= glfw.KeyA && place <= glfw.KeyZ && first > unicode.MaxASCII:
		return string(rune(place))
	}
	return typed
}
