// OpenGL ES through EGL and libGLESv2.
#include <EGL/egl.h>
#include <GLES3/gl32.h>

#include "check.h"

#define LIST(...) ((const EGLint[]){__VA_ARGS__, EGL_NONE})
#define GREEN 0xff00ff00

static EGLDisplay display;
static EGLConfig config;
static EGLSurface surface;

static EGLContext use_new_context(void) {
  EGLContext context = eglCreateContext(display, config, NULL, LIST(EGL_CONTEXT_CLIENT_VERSION, 2));
  CHECK(eglMakeCurrent(display, surface, surface, context));
  return context;
}

static GLuint first_pixel(void) {
  GLuint pixel = 0;
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
  return pixel;
}

static void attach(GLuint program, GLenum type, const char *source) {
  GLuint shader = glCreateShader(type);
  glShaderSource(shader, 1, &source, NULL);
  glCompileShader(shader);
  glAttachShader(program, shader);
}

static void client_arrays(void) {
  use_new_context();
  CHECK(strncmp((const char *)glGetString(GL_VERSION), "OpenGL ES 3.2", 13) == 0);
  GLuint program = glCreateProgram();
  attach(program, GL_VERTEX_SHADER, "attribute vec4 at; void main() { gl_Position = at; }");
  attach(program, GL_FRAGMENT_SHADER, "void main() { gl_FragColor = vec4(0, 1, 0, 1); }");
  glLinkProgram(program);
  glUseProgram(program);
  GLfixed corners[] = {0, 0, -0x10000, -0x10000, 0x30000, -0x10000, -0x10000, 0x30000};
  glVertexAttribPointer(0, 2, GL_FIXED, GL_FALSE, 0, corners);
  glEnableVertexAttribArray(0);
  glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, (GLubyte[]){1, 2, 3});
  memset(corners, 0, sizeof corners);
  CHECK_EQUAL(first_pixel(), GREEN);
}

static void images(void) {
  EGLContext owner = use_new_context();
  glBindTexture(GL_TEXTURE_2D, 7);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, (GLuint[]){GREEN});
  EGLImage image = eglCreateImage(display, owner, EGL_GL_TEXTURE_2D, (EGLClientBuffer)7, NULL);
  CHECK(image != EGL_NO_IMAGE);
  use_new_context();
  glBindRenderbuffer(GL_RENDERBUFFER, 1);
  ((void (*)(GLenum, EGLImage))eglGetProcAddress("glEGLImageTargetRenderbufferStorageOES"))(GL_RENDERBUFFER, image);
  CHECK(eglDestroyImage(display, image) && eglDestroyContext(display, owner));
  glBindFramebuffer(GL_FRAMEBUFFER, 1);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1);
  CHECK_EQUAL(first_pixel(), GREEN);
}

int main(int count, char **arguments) {
  display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
  EGLint found = 0;
  CHECK(eglInitialize(display, NULL, NULL));
  const EGLint *wanted = LIST(EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT);
  CHECK(eglChooseConfig(display, wanted, &config, 1, &found) && found == 1);
  surface = eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, 4, EGL_HEIGHT, 4));
  RUN_NAMED(count, arguments, CASE(client_arrays), CASE(images));
  CHECK_EQUAL(glGetError(), GL_NO_ERROR);
  CHECK(eglTerminate(display) && eglReleaseThread());
  return 0;
}
