package gpu

/*
#cgo LDFLAGS: -ldl
#include <dlfcn.h>
#include <stdlib.h>

// EGL is loaded at run time, so that neither building nor a window needs it.
enum {
	NONE = 0x3038,
	EXTENSIONS = 0x3055,
	OPENGL_API = 0x30A2,
	PLATFORM_DEVICE = 0x313F,
	PLATFORM_SURFACELESS = 0x31DD,
	MAJOR = 0x3098,
	MINOR = 0x30FB,
	PROFILE_MASK = 0x30FD,
	CORE_PROFILE = 1,
};

static void *(*getProcAddress)(const char *);

// EGL is the named function, given its result's and its parameters' types.
#define EGL(result, name, ...) ((result (*)(__VA_ARGS__))getProcAddress(name))

static int loadEGL(void) {
	if (!getProcAddress) {
		void *library = dlopen("libEGL.so.1", RTLD_NOW | RTLD_GLOBAL);
		if (!library) return 0;
		getProcAddress = dlsym(library, "eglGetProcAddress");
	}
	return getProcAddress && getProcAddress("eglGetPlatformDisplayEXT");
}

static void *procAddress(const char *name) { return getProcAddress(name); }

static int listDevices(void **devices, int room) {
	if (!getProcAddress("eglQueryDevicesEXT") || !getProcAddress("eglQueryDeviceStringEXT")) return 0;
	int count = 0;
	return EGL(unsigned, "eglQueryDevicesEXT", int, void **, int *)(room, devices, &count) ? count : 0;
}

static const char *deviceExtensions(void *device) {
	return EGL(const char *, "eglQueryDeviceStringEXT", void *, int)(device, EXTENSIONS);
}

// With no device, the display is the surfaceless platform's.
static void *openDisplay(void *device) {
	unsigned platform = device ? PLATFORM_DEVICE : PLATFORM_SURFACELESS;
	void *display = EGL(void *, "eglGetPlatformDisplayEXT", unsigned, void *, const int *)(platform, device, 0);
	if (!display) return 0;
	return EGL(unsigned, "eglInitialize", void *, int *, int *)(display, 0, 0) ? display : 0;
}

static unsigned makeCurrent(void *display, void *context) {
	return EGL(unsigned, "eglMakeCurrent", void *, void *, void *, void *)(display, 0, 0, context);
}

static void destroyContext(void *display, void *context) {
	EGL(unsigned, "eglDestroyContext", void *, void *)(display, context);
}

// Unless it must be modern, the context is whatever the driver gives by default.
static void *openContext(void *display, int modern, int major, int minor) {
	const int core[] = {MAJOR, major, MINOR, minor, PROFILE_MASK, CORE_PROFILE, NONE};
	const int *wanted = modern ? core : 0;
	EGL(unsigned, "eglBindAPI", unsigned)(OPENGL_API);
	void *context = EGL(void *, "eglCreateContext", void *, void *, void *, const int *)(display, 0, 0, wanted);
	if (!context || makeCurrent(display, context)) return context;
	destroyContext(display, context);
	return 0;
}
*/
import "C"

import (
	"errors"
	"os"
	"strconv"
	"strings"
	"unsafe"
)

func openEGL() (*binding, error) {
	if C.loadEGL() == 0 {
		cause := errors.New("there is no display and no EGL driver (on Debian, install libegl1 and libgl1-mesa-dri)")
		return nil, missingGL(cause)
	}

	// An old context is of no use but to learn the driver's name.
	onlySoftware, _ := strconv.ParseBool(os.Getenv("LIBGL_ALWAYS_SOFTWARE")) // anything else means no
	for _, modern := range []C.int{1, 0} {
		if bound := openBest(eglDisplays(modern), onlySoftware); bound != nil {
			return bound, nil
		}
	}
	cause := errors.New("there is no display and EGL found no driver (on Debian, install libgl1-mesa-dri)")
	return nil, missingGL(cause)
}

// eglDisplay is a device or platform on which EGL may be able to open a context.
type eglDisplay struct {
	knownAsSoftware bool
	// open leaves the context current, or returns nil.
	open func() (bound *binding, isSoftware bool)
}

// eglDisplays are Mesa's surfaceless platform, which heeds the user's choice of GPU, and then every device, which is
// all that other vendors offer.
func eglDisplays(modern C.int) []eglDisplay {
	opener := func(device unsafe.Pointer) func() (*binding, bool) {
		return func() (*binding, bool) {
			bound := openOnDevice(device, modern)
			return bound, bound != nil && identify("EGL", bound).Software
		}
	}
	displays := []eglDisplay{{open: opener(nil)}}

	const mostDevices = 32
	var devices [mostDevices]unsafe.Pointer
	for _, device := range devices[:C.listDevices(&devices[0], mostDevices)] {
		isSoftware := strings.Contains(C.GoString(C.deviceExtensions(device)), "EGL_MESA_device_software")
		displays = append(displays, eglDisplay{knownAsSoftware: isSoftware, open: opener(device)})
	}
	return displays
}

// openBest opens the first display that has a GPU, or else the first that works. With onlySoftware it takes the
// first that has none. The context is left current.
func openBest(displays []eglDisplay, onlySoftware bool) (best *binding) {
	for _, display := range displays {
		if best != nil && display.knownAsSoftware && !onlySoftware {
			continue
		}
		bound, isSoftware := display.open()
		switch {
		case bound == nil:
		case isSoftware == onlySoftware:
			if best != nil {
				best.destroy()
			}
			return bound
		case best == nil:
			bound.leave()
			best = bound
		default:
			bound.leave()
			bound.destroy()
		}
	}
	if best != nil {
		best.enter()
	}
	return best
}

func openOnDevice(device unsafe.Pointer, modern C.int) *binding {
	display := C.openDisplay(device)
	if display == nil {
		return nil
	}
	context := C.openContext(display, modern, neededMajor, neededMinor)
	if context == nil {
		return nil
	}
	return &binding{
		procAddress: eglProcAddress,
		enter:       func() { C.makeCurrent(display, context) },
		leave:       func() { C.makeCurrent(display, nil) },
		destroy:     func() { C.destroyContext(display, context) },
	}
}

func eglProcAddress(name string) unsafe.Pointer {
	text := C.CString(name)
	defer C.free(unsafe.Pointer(text))
	return C.procAddress(text)
}
