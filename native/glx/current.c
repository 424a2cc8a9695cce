// What is current (§3.3.7).
//
// A program that was written for GLX may be running in its toolkit's headless mode, with a context from OSMesa (GLFW)
// or EGL (SDL). GLEW, epoxy, PyOpenGL and moderngl still ask GLX about it, so such a context stands in for one of
// GLX's.
#include "glx.h"

// No server gives out an id as low as this.
enum { MADE_UP_DRAWABLE = 1 };

Display *glx_made_up_display(void) {
  static Display display;
  return &display;
}

static struct context *current(void) {
  struct context *const context = thread_context();
  return context != NULL && (context->object.kind != OBJECT_EGL_CONTEXT || context->stands_in_for_glx) ? context : NULL;
}

GLXContext glXGetCurrentContext(void) { return (GLXContext)current(); }

static GLXDrawable id_of(const struct surface *surface) {
  if (surface == NULL) {
    return None;
  }
  return surface->object.kind == OBJECT_GLX_DRAWABLE ? ((const struct glx_drawable *)surface)->id : MADE_UP_DRAWABLE;
}

GLXDrawable glXGetCurrentDrawable(void) { return current() == NULL ? None : id_of(current()->draw); }

GLXDrawable glXGetCurrentReadDrawable(void) { return current() == NULL ? None : id_of(current()->read); }

GLXDrawable glXGetCurrentReadDrawableSGI(void) { return glXGetCurrentReadDrawable(); }

// Any context has a display here, because GLEW fails to start without one.
Display *glXGetCurrentDisplay(void) {
  const struct context *const context = thread_context();
  if (context == NULL) {
    return NULL;
  }
  const struct x11_display *display = context->draw == NULL ? NULL : context->draw->target.display;
  if (context->object.kind == OBJECT_GLX_CONTEXT) {
    display = ((const struct glx_context *)context)->display;
  }
  return display != NULL && x11_is_open(display) ? display->connection : glx_made_up_display();
}
