// A 64×48 pbuffer and a triangle, for the programs that `glassbox exec` is tested on.
#ifndef SCENE_H
#define SCENE_H

#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glcorearb.h>

#include "check.h"
#include "pixels.h"

static EGLDisplay display;
static EGLSurface surface;
static EGLConfig config;

static inline EGLContext make_context(EGLContext share) {
  const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 5, EGL_NONE};
  EGLContext context = eglCreateContext(display, config, share, attributes);
  CHECK(eglMakeCurrent(display, surface, surface, context));
  return context;
}

static inline EGLContext open_scene(void) {
  const EGLint wanted[] = {
      EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8, EGL_ALPHA_SIZE, 8,
      EGL_NONE};
  EGLint count = 0;
  display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
  CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
  CHECK(eglChooseConfig(display, wanted, &config, 1, &count));
  surface = eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, 64, EGL_HEIGHT, 48, EGL_NONE});
  return make_context(EGL_NO_CONTEXT);
}

static inline void close_scene(void) {
  eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglTerminate(display);
}

static inline void attach(GLuint program, GLenum type, const char *source) {
  const GLuint shader = glCreateShader(type);
  glShaderSource(shader, 1, &source, NULL);
  glCompileShader(shader); // compiles
  glAttachShader(program, shader);
  glDeleteShader(shader);
}

struct triangle {
  GLuint program;
  GLuint array;
};

// Orange and half transparent, over the lower left half.
static inline struct triangle make_triangle(void) {
  struct triangle made = {.program = glCreateProgram()};
  attach(made.program, GL_VERTEX_SHADER,
         "#version 330\nvoid main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID / 2) * 2 - 1, 0, 1); }");
  attach(made.program, GL_FRAGMENT_SHADER, "#version 330\nout vec4 color; void main() { color = vec4(1, .4, 0, .5); }");
  glLinkProgram(made.program);
  glUseProgram(made.program);
  glGenVertexArrays(1, &made.array);
  glBindVertexArray(made.array);
  return made;
}

static inline void delete_triangle(struct triangle triangle) {
  glDeleteProgram(triangle.program);
  glDeleteVertexArrays(1, &triangle.array);
}

#endif
