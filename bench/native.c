// The C twins of bench/first-triangle.js and of the scene `draws`.
//   native                       draws a triangle at 64x64 and reads it back
//   native VERTEX FRAGMENT COUNT prints the median milliseconds of a frame of that many draws, and a sum of its pixels
#define _GNU_SOURCE
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glcorearb.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { WIDTH = 1280, HEIGHT = 720, VALUES_PER_DRAW = 7, MOST_FRAMES = 4096, WARM_UP = 1000, MEASURE = 2500 };

static uint8_t pixels[WIDTH * HEIGHT * 4];

static void open_context(EGLint width, EGLint height) {
  EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
  const EGLint wanted[] = {EGL_SURFACE_TYPE,
                           EGL_PBUFFER_BIT,
                           EGL_RENDERABLE_TYPE,
                           EGL_OPENGL_BIT,
                           EGL_ALPHA_SIZE,
                           8,
                           EGL_DEPTH_SIZE,
                           24,
                           EGL_STENCIL_SIZE,
                           8,
                           EGL_NONE};
  const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE};
  const EGLint size[] = {EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE};
  EGLConfig config = NULL;
  EGLint count = 0;
  eglInitialize(display, NULL, NULL);
  eglBindAPI(EGL_OPENGL_API);
  eglChooseConfig(display, wanted, &config, 1, &count);
  EGLSurface surface = eglCreatePbufferSurface(display, config, size);
  eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, EGL_NO_CONTEXT, version));
}

static GLuint prepare(const char *vertex, const char *fragment, const float *corners, GLsizeiptr bytes) {
  const GLuint program = glCreateProgram();
  for (int stage = 0; stage < 2; stage++) {
    const GLuint shader = glCreateShader(stage == 0 ? GL_VERTEX_SHADER : GL_FRAGMENT_SHADER);
    const char *sources[] = {"#version 330 core\n", stage == 0 ? vertex : fragment};
    glShaderSource(shader, 2, sources, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
  }
  glLinkProgram(program);
  glUseProgram(program);
  GLuint name = 0;
  glGenVertexArrays(1, &name);
  glBindVertexArray(name);
  glGenBuffers(1, &name);
  glBindBuffer(GL_ARRAY_BUFFER, name);
  glBufferData(GL_ARRAY_BUFFER, bytes, corners, GL_STATIC_DRAW);
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
  glEnableVertexAttribArray(0);
  return program;
}

static int draw_triangle(void) {
  const float corners[] = {-1, -1, 1, -1, 0, 1};
  open_context(64, 64);
  prepare("in vec2 at; out vec2 tint; void main() { tint = at; gl_Position = vec4(at, 200 / 256.0, 1); }",
          "in vec2 tint; out vec4 color; void main() { color = vec4(200 / 255.0, tint, 1); }", corners, sizeof corners);
  glClear(GL_COLOR_BUFFER_BIT);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  glReadPixels(0, 0, 64, 64, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
  return pixels[(size_t)((32 * 64) + 32) * 4] == 200 ? 0 : 1;
}

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return ((double)now.tv_sec * 1e3) + ((double)now.tv_nsec / 1e6);
}

static int compare(const void *left, const void *right) {
  return (*(const double *)left > *(const double *)right) - (*(const double *)left < *(const double *)right);
}

static int time_draws(const char *vertex, const char *fragment, size_t draws) {
  static double times[MOST_FRAMES];
  const float corners[] = {-1, -1, 1, -1, -1, 1, 1, 1};
  float *const values = malloc(draws * VALUES_PER_DRAW * sizeof *values);
  uint32_t state = 1;
  for (size_t index = 0; index < draws * VALUES_PER_DRAW; index++) {
    state = (state * 1664525U) + 1013904223U;
    values[index] = (float)(state / 4294967296.0);
  }
  open_context(WIDTH, HEIGHT);
  const GLuint program = prepare(vertex, fragment, corners, sizeof corners);
  const GLint placement = glGetUniformLocation(program, "placement");
  const GLint tint = glGetUniformLocation(program, "tint");
  glEnable(GL_DEPTH_TEST);
  const double warm = milliseconds() + WARM_UP;
  size_t frames = 0;
  while (milliseconds() < warm + MEASURE && frames < MOST_FRAMES) {
    const double start = milliseconds();
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    for (const float *at = values; at < values + (draws * VALUES_PER_DRAW); at += VALUES_PER_DRAW) {
      glUniform4f(placement, (float)((at[0] * 2.0) - 1), (float)((at[1] * 2.0) - 1), at[2],
                  (float)(0.0008 + (at[3] * 0.001)));
      glUniform3f(tint, at[4], at[5], at[6]);
      glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    }
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    times[frames] = milliseconds() - start;
    frames += start >= warm;
  }
  unsigned long sum = 0;
  for (size_t index = 0; index < sizeof pixels; index++) {
    sum += pixels[index];
  }
  qsort(times, frames, sizeof *times, compare);
  printf("%f %lu\n", times[frames / 2], sum);
  free(values);
  return 0;
}

int main(int count, char **arguments) {
  return count == 4 ? time_draws(arguments[1], arguments[2], strtoul(arguments[3], NULL, 10)) : draw_triangle();
}
