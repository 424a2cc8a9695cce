// EGL's windows and pixmaps on an X server.
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glcorearb.h>

#include "check.h"
#include "pixels.h"
#include "x11.h"

#define LIST(...) ((const EGLint[]){__VA_ARGS__, EGL_NONE})
#define CHECK_FAILS(call, error) (CHECK(!(call)), CHECK_EQUAL(eglGetError(), error))

static EGLDisplay display;
static EGLConfig config;
static EGLContext context;
static Window window;

static EGLSurface use(EGLSurface surface) {
  CHECK(surface != EGL_NO_SURFACE && eglMakeCurrent(display, surface, surface, context));
  return surface;
}

static void swapping(void) {
  CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
  EGLSurface surface = use(eglCreatePlatformWindowSurface(display, config, &window, NULL));
  CHECK_FAILS(eglCreateWindowSurface(display, config, window, NULL), EGL_BAD_ALLOC);
  clear_to(0xff0000ff);
  fill(0, 0, 4, 4, 0x0000ffff);
  glFinish();
  CHECK_EQUAL(shown_at(window, 0, 0), 0);
  CHECK(eglSwapInterval(display, 1) && eglSwapBuffers(display, surface));
  CHECK_EQUAL(shown_at(window, 0, 0), 0xff0000);
  CHECK_EQUAL(shown_at(window, 0, 19), 0x0000ff);

  XResizeWindow(x11, window, 51, 40);
  CHECK(eglSwapBuffers(display, surface));
  clear_to(0x00ff00ff);
  CHECK(eglSwapBuffers(display, surface));
  CHECK_EQUAL(shown_at(window, 50, 39), 0x00ff00);
  EGLint width = 0;
  CHECK(eglQuerySurface(display, surface, EGL_WIDTH, &width));
  CHECK_EQUAL(width, 51);
}

static void single_buffer(void) {
  use(eglCreateWindowSurface(display, config, window, LIST(EGL_RENDER_BUFFER, EGL_SINGLE_BUFFER)));
  clear_to(0x123456ff);
  glFlush();
  CHECK_EQUAL(shown_at(window, 1, 1), 0x123456);
}

static void srgb(void) {
  EGLSurface surface =
      use(eglCreateWindowSurface(display, config, window, LIST(EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB)));
  glEnable(GL_FRAMEBUFFER_SRGB);
  clear_to(0x33ff00ff);
  CHECK(eglSwapBuffers(display, surface));
  CHECK_EQUAL(shown_at(window, 1, 1), 0x7cff00);
}

static void pixmaps(void) {
  Pixmap pixmap = XCreatePixmap(x11, window, 30, 20, DefaultDepth(x11, 0));
  CHECK_FAILS(eglCreateWindowSurface(display, config, pixmap, NULL), EGL_BAD_NATIVE_WINDOW);
  CHECK_FAILS(eglCreatePixmapSurface(display, config, window, NULL), EGL_BAD_NATIVE_PIXMAP);
  CHECK_FAILS(eglCreatePixmapSurface(display, config, XCreatePixmap(x11, window, 1, 1, 1), NULL), EGL_BAD_MATCH);
  use(eglCreatePixmapSurface(display, config, pixmap, NULL));
  clear_to(0x123456ff);
  CHECK(eglWaitClient());
  CHECK_EQUAL(shown_at(pixmap, 29, 19), 0x123456);
  EGLSurface surface = use(eglCreateWindowSurface(display, config, window, NULL));
  clear_to(0x654321ff);
  CHECK(eglCopyBuffers(display, surface, pixmap));
  CHECK_EQUAL(shown_at(pixmap, 29, 19), 0x654321);
}

static void destroyed_window(void) {
  EGLSurface surface = use(eglCreateWindowSurface(display, config, window, NULL));
  XDestroyWindow(x11, window);
  glViewport(0, 0, 1, 1);
  CHECK_FAILS(eglSwapBuffers(display, surface), EGL_BAD_NATIVE_WINDOW);
  CHECK_FAILS(eglMakeCurrent(display, surface, surface, context), EGL_BAD_NATIVE_WINDOW);
}

int main(int count, char **arguments) {
  CHECK((x11 = XOpenDisplay(NULL)) != NULL);
  display = eglGetDisplay(x11);
  CHECK(display == eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, x11, NULL));
  EGLint found = 0;
  EGLint id = 0;
  CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
  CHECK(eglChooseConfig(display, LIST(EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT), &config, 1, &found) && found == 1);
  CHECK(eglGetConfigAttrib(display, config, EGL_NATIVE_VISUAL_ID, &id));
  XVisualInfo *visual = XGetVisualInfo(x11, VisualIDMask, &(XVisualInfo){.visualid = id}, &found);
  window = open_window(DefaultRootWindow(x11), visual, 30, 20);
  XFree(visual);
  context = eglCreateContext(display, config, NULL, LIST(EGL_CONTEXT_MAJOR_VERSION, 4));
  RUN_NAMED(count, arguments, CASE(swapping), CASE(single_buffer), CASE(srgb), CASE(pixmaps), CASE(destroyed_window));
  // In the wrong order, as many programs have it.
  XCloseDisplay(x11);
  glFlush();
  CHECK(eglTerminate(display) && eglReleaseThread());
  return 0;
}
