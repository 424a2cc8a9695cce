// Swapping and waiting (§3.3.9, §3.3.10). A swap interval is kept for the program to read, and delays nothing.
#include "glx.h"

static struct surface *hold_drawable(Display *connection, GLXDrawable id, uint64_t site) {
  ENTER_GLX(connection);
  // One that was destroyed while current lives on.
  const struct context *const context = thread_context_of_kind(OBJECT_GLX_CONTEXT);
  const bool is_current = context != NULL && context->draw != NULL && id == glXGetCurrentDrawable() &&
                          context->draw->object.owner == display;
  struct surface *const surface =
      is_current ? context->draw : (struct surface *)glx_require_drawable(display, id, X_GLXSwapBuffers, site);
  hold_object(surface);
  return surface;
}

// A window that has gone raises no error: the default handler would end a program whose user had merely closed it.
void glXSwapBuffers(Display *connection, GLXDrawable id) {
  struct surface *const surface = hold_drawable(connection, id, CALL_SITE);
  if (surface != NULL) {
    swap_and_release(surface, CALL_SITE);
  }
}

void glXWaitGL(void) {
  if (glXGetCurrentContext() != NULL) {
    glFinish();
  }
}

void glXWaitX(void) {
  const struct glx_context *const context = thread_context_of_kind(OBJECT_GLX_CONTEXT);
  if (context != NULL && x11_is_open(context->display)) {
    HOLD_LOCK(context->display);
    xlib.XSync(context->display->connection, False);
    follow_window_size(context->base.draw, CALL_SITE);
  }
}

void glXSwapIntervalEXT(Display *connection, GLXDrawable id, int interval) {
  ENTER_GLX(connection);
  if (interval < 0) {
    glx_fail(display, BadValue, X_GLXVendorPrivate, interval);
    return;
  }
  struct glx_drawable *const drawable = glx_require_drawable(display, id, X_GLXVendorPrivate, CALL_SITE);
  if (drawable != NULL) {
    drawable->swap_interval = interval;
  }
}

static struct glx_drawable *current_drawable(void) {
  const struct context *const context = thread_context_of_kind(OBJECT_GLX_CONTEXT);
  return context == NULL ? NULL : (struct glx_drawable *)context->draw;
}

int glXSwapIntervalMESA(unsigned interval) {
  HOLD_LOCK(NULL);
  struct glx_drawable *const drawable = current_drawable();
  if (interval > INT32_MAX) {
    return GLX_BAD_VALUE;
  }
  if (drawable == NULL) {
    return GLX_BAD_CONTEXT;
  }
  drawable->swap_interval = (int)interval;
  return Success;
}

int glXGetSwapIntervalMESA(void) {
  HOLD_LOCK(NULL);
  const struct glx_drawable *const drawable = current_drawable();
  return drawable == NULL ? 0 : drawable->swap_interval;
}

int glXSwapIntervalSGI(int interval) { return interval <= 0 ? GLX_BAD_VALUE : glXSwapIntervalMESA(interval); }
