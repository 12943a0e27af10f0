package gpu

/*
#cgo LDFLAGS: -ldl
#include <dlfcn.h>
#include <stdlib.h>

// EGL is loaded at run time, so that neither building nor a window needs it.
enum {
	NONE = 0x3038,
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

static void *firstDevice(void) {
	if (!getProcAddress("eglQueryDevicesEXT")) return 0;
	void *device = 0;
	int count = 0;
	unsigned ok = EGL(unsigned, "eglQueryDevicesEXT", int, void **, int *)(1, &device, &count);
	return ok && count ? device : 0;
}

static void *openDisplay(unsigned platform) {
	void *device = 0;
	if (platform == PLATFORM_DEVICE) {
		device = firstDevice();
		if (!device) return 0;
	}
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
	"unsafe"
)

func openEGL() (*binding, error) {
	if C.loadEGL() == 0 {
		cause := errors.New("there is no display and no EGL driver (on Debian, install libegl1 and libgl1-mesa-dri)")
		return nil, missingGL(cause)
	}

	// An old context is of no use but to learn the driver's name.
	for _, modern := range []C.int{1, 0} {
		// Mesa offers the surfaceless platform; other vendors offer only devices.
		for _, platform := range []C.unsigned{C.PLATFORM_SURFACELESS, C.PLATFORM_DEVICE} {
			display := C.openDisplay(platform)
			if display == nil {
				continue
			}
			context := C.openContext(display, modern, neededMajor, neededMinor)
			if context != nil {
				return &binding{
					procAddress: eglProcAddress,
					enter:       func() { C.makeCurrent(display, context) },
					leave:       func() { C.makeCurrent(display, nil) },
					destroy:     func() { C.destroyContext(display, context) },
				}, nil
			}
		}
	}
	cause := errors.New("there is no display and EGL found no driver (on Debian, install libgl1-mesa-dri)")
	return nil, missingGL(cause)
}

func eglProcAddress(name string) unsafe.Pointer {
	text := C.CString(name)
	defer C.free(unsafe.Pointer(text))
	return C.procAddress(text)
}
