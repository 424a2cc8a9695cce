// Showing a surface's colors (§3.10).
#include "egl.h"

// Null, with the error set, unless it is what this thread draws to.
static struct egl_surface *find_draw_surface(const struct egl_display *display, EGLSurface handle) {
  const struct context *const context = thread_context_of_kind(OBJECT_EGL_CONTEXT);
  struct egl_surface *const surface = find_object(handle, OBJECT_EGL_SURFACE, display);
  return surface != NULL && context != NULL && context->draw == &surface->base ? surface
                                                                               : egl_fail_to_make(EGL_BAD_SURFACE);
}

static struct surface *hold_draw_surface(EGLDisplay handle, EGLSurface surface_handle) {
  ENTER_DISPLAY(handle);
  struct egl_surface *const surface = find_draw_surface(display, surface_handle);
  hold_object(surface);
  return (struct surface *)surface;
}

// Swapping a surface that has one image changes nothing, but still ends a frame for whoever counts them.
EGLBoolean eglSwapBuffers(EGLDisplay handle, EGLSurface surface_handle) {
  struct surface *const surface = hold_draw_surface(handle, surface_handle);
  if (surface == NULL) {
    return EGL_FALSE;
  }
  return swap_and_release(surface, CALL_SITE) ? egl_succeed() : egl_fail(EGL_BAD_NATIVE_WINDOW);
}

EGLBoolean eglCopyBuffers(EGLDisplay handle, EGLSurface surface_handle, EGLNativePixmapType pixmap) {
  ENTER_DISPLAY(handle);
  const struct surface *const surface = (struct surface *)find_draw_surface(display, surface_handle);
  struct x11_drawable target;
  if (surface == NULL) {
    return EGL_FALSE;
  }
  if (!x11_open_pixmap(&target, display->x11, pixmap)) {
    return egl_fail(EGL_BAD_NATIVE_PIXMAP);
  }
  if (target.layout == NULL) {
    return egl_fail(EGL_BAD_MATCH);
  }
  x11_show(&target, surface->id, SURFACE_IMAGE_BACK, surface->width, surface->height, true);
  x11_forget_drawable(&target);
  return egl_succeed();
}

// There is no video clock to wait for, and nothing reads the interval back.
EGLBoolean eglSwapInterval(EGLDisplay handle, EGLint interval) {
  (void)interval;
  ENTER_DISPLAY(handle);
  const struct context *const context = thread_context_of_kind(OBJECT_EGL_CONTEXT);
  if (context == NULL || context->object.owner != display) {
    return egl_fail(EGL_BAD_CONTEXT);
  }
  return context->draw == NULL ? egl_fail(EGL_BAD_SURFACE) : egl_succeed();
}
