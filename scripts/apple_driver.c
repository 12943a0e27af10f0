// A stand-in for Apple's OpenGL driver. Under LD_PRELOAD it wraps Mesa, through EGL and GLX, and does as public
// reports say that Apple's does:
//   - a draw with no fragment shader is an error;
//   - timestamps are 0, and only GL_TIME_ELAPSED works;
//   - a geometry shader cannot follow tessellation (Apple Silicon moves such a program to the CPU);
//   - shaders may hold only ASCII.
// It also makes it an error to wait for the GPU while a timer query runs, as that would time the round trip.
//
// With APPLE_DRIVER=unknown it hides its vendor and refuses timer queries too, so that only probes can find it out.
#define _GNU_SOURCE
#define GL_GLEXT_PROTOTYPES
#include <GL/glcorearb.h>
#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef void *(*Loader)(const char *name);

// The system's eglGetProcAddress or glXGetProcAddress. Under libglvnd, either's functions serve any context.
static Loader systemLoader, systemEGLLoader, systemGLXLoader;

#define MESA(function) ((__typeof__(&function))systemLoader(#function))

static __thread GLenum pendingError;
static __thread bool isTiming;

static bool isUnknown(void) {
	const char *kind = getenv("APPLE_DRIVER");
	return kind && strcmp(kind, "unknown") == 0;
}

static void refuse(const char *what) {
	fprintf(stderr, "the stand-in for Apple's driver refuses %s\n", what);
	pendingError = GL_INVALID_OPERATION;
}

static GLenum getError(void) {
	GLenum error = pendingError;
	pendingError = GL_NO_ERROR;
	return error ? error : MESA(glGetError)();
}

static const GLubyte *getString(GLenum name) {
	if (name == GL_RENDERER) return (const GLubyte *)"a stand-in for Apple's driver";
	if (name == GL_VENDOR) return (const GLubyte *)(isUnknown() ? "an unknown vendor" : "Apple");
	return MESA(glGetString)(name);
}

// Shaders and programs

static void shaderSource(GLuint shader, GLsizei count, const GLchar *const *texts, const GLint *lengths) {
	for (int i = 0; i < count; i++) {
		size_t length = lengths && lengths[i] >= 0 ? (size_t)lengths[i] : strlen(texts[i]);
		for (size_t at = 0; at < length; at++) {
			if (texts[i][at] & 0x80) {
				const GLchar *refusal = "#error a character is not ASCII\n";
				MESA(glShaderSource)(shader, 1, &refusal, NULL);
				return;
			}
		}
	}
	MESA(glShaderSource)(shader, count, texts, lengths);
}

static bool hasStage(GLuint program, GLint stage) {
	enum { mostShaders = 8 };
	GLuint shaders[mostShaders];
	GLsizei count = 0;
	MESA(glGetAttachedShaders)(program, mostShaders, &count, shaders);
	for (int i = 0; i < count; i++) {
		GLint type = 0;
		MESA(glGetShaderiv)(shaders[i], GL_SHADER_TYPE, &type);
		if (type == stage) return true;
	}
	return false;
}

// A program's label holds this mark, as its shaders may be detached once it is linked.
static const char withoutFragmentShader[] = "no fragment shader";

static void linkProgram(GLuint program) {
	// A program that is left unlinked reports that linking failed.
	if (hasStage(program, GL_GEOMETRY_SHADER) && hasStage(program, GL_TESS_EVALUATION_SHADER)) return;
	if (!hasStage(program, GL_FRAGMENT_SHADER)) MESA(glObjectLabel)(GL_PROGRAM, program, -1, withoutFragmentShader);
	MESA(glLinkProgram)(program);
}

static bool mayDraw(void) {
	GLint program = 0;
	GLsizei labelLength = 0;
	MESA(glGetIntegerv)(GL_CURRENT_PROGRAM, &program);
	MESA(glGetObjectLabel)(GL_PROGRAM, program, 0, &labelLength, NULL);
	if (labelLength > 0) refuse("a draw with no fragment shader");
	return labelLength == 0;
}

static void drawArrays(GLenum mode, GLint first, GLsizei count) {
	if (mayDraw()) MESA(glDrawArrays)(mode, first, count);
}

static void drawArraysInstanced(GLenum mode, GLint first, GLsizei count, GLsizei instances) {
	if (mayDraw()) MESA(glDrawArraysInstanced)(mode, first, count, instances);
}

static void drawElements(GLenum mode, GLsizei count, GLenum type, const void *indices) {
	if (mayDraw()) MESA(glDrawElements)(mode, count, type, indices);
}

// Queries

static void beginQuery(GLenum target, GLuint query) {
	if (target == GL_TIME_ELAPSED && isUnknown()) {
		pendingError = GL_INVALID_ENUM;
		return;
	}
	isTiming = isTiming || target == GL_TIME_ELAPSED;
	MESA(glBeginQuery)(target, query);
}

static void endQuery(GLenum target) {
	isTiming = isTiming && target != GL_TIME_ELAPSED;
	MESA(glEndQuery)(target);
}

// A timestamp that was never taken has no result, which getQueryObjectui64v turns into 0.
static void queryCounter(GLuint query, GLenum target) {
	(void)query;
	(void)target;
}

static void waitForGPU(void) {
	if (isTiming) refuse("to wait for the GPU while a timer query runs");
}

static void getQueryObjectui64v(GLuint query, GLenum name, GLuint64 *result) {
	waitForGPU();
	*result = 0;
	if (MESA(glIsQuery)(query)) MESA(glGetQueryObjectui64v)(query, name, result);
}

static void getQueryObjectuiv(GLuint query, GLenum name, GLuint *result) {
	waitForGPU();
	MESA(glGetQueryObjectuiv)(query, name, result);
}

static void finish(void) {
	waitForGPU();
	MESA(glFinish)();
}

// Loading

static const struct {
	const char *name;
	void *function;
} replacements[] = {
	{"glGetError", getError},
	{"glGetString", getString},
	{"glShaderSource", shaderSource},
	{"glLinkProgram", linkProgram},
	{"glDrawArrays", drawArrays},
	{"glDrawArraysInstanced", drawArraysInstanced},
	{"glDrawElements", drawElements},
	{"glBeginQuery", beginQuery},
	{"glEndQuery", endQuery},
	{"glQueryCounter", queryCounter},
	{"glGetQueryObjectui64v", getQueryObjectui64v},
	{"glGetQueryObjectuiv", getQueryObjectuiv},
	{"glFinish", finish},
};

static void *load(Loader loader, const char *name) {
	systemLoader = loader;
	for (size_t i = 0; i < sizeof replacements / sizeof *replacements; i++) {
		if (strcmp(name, replacements[i].name) == 0) return replacements[i].function;
	}
	return loader(name);
}

static void *loadByEGL(const char *name) { return load(systemEGLLoader, name); }
static void *loadByGLX(const char *name) { return load(systemGLXLoader, name); }

// Both tesslab and GLFW open their library at run time, so dlsym is the one way in.
void *dlsym(void *restrict library, const char *restrict name) {
	static void *(*systemDlsym)(void *, const char *);
	const char *versions[] = {"GLIBC_2.34", "GLIBC_2.17", "GLIBC_2.2.5"};
	for (size_t i = 0; !systemDlsym && i < sizeof versions / sizeof *versions; i++) {
		systemDlsym = dlvsym(RTLD_NEXT, "dlsym", versions[i]);
	}

	void *found = systemDlsym(library, name);
	if (found && strcmp(name, "eglGetProcAddress") == 0) {
		systemEGLLoader = found;
		return loadByEGL;
	}
	if (found && (strcmp(name, "glXGetProcAddress") == 0 || strcmp(name, "glXGetProcAddressARB") == 0)) {
		systemGLXLoader = found;
		return loadByGLX;
	}
	return found;
}
