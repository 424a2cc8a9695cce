// Windows, pixmaps and pbuffers (§3.3.4 to §3.3.6, §3.3.8, §3.4.2).
#include <string.h>

#include "glx.h"

// A drawable can be named through any connection to its server.
static bool is_same_server(const struct x11_display *one, const struct x11_display *other) {
  return x11_is_open(one) && x11_is_open(other) &&
         strcmp(DisplayString(one->connection), DisplayString(other->connection)) == 0;
}

struct glx_drawable *glx_find_drawable(const struct x11_display *display, GLXDrawable id) {
  for (struct glx_drawable *each = NULL; (each = next_object(each, OBJECT_GLX_DRAWABLE)) != NULL;) {
    if (each->id == id && is_same_server(each->base.object.owner, display)) {
      return each;
    }
  }
  return NULL;
}

// Nothing tells us when a plain window is destroyed, so each new window is the time to look.
static void forget_lost_windows(const struct x11_display *display, uint64_t site) {
  struct glx_drawable *next = next_object(NULL, OBJECT_GLX_DRAWABLE);
  while (next != NULL) {
    struct glx_drawable *const each = next;
    next = next_object(each, OBJECT_GLX_DRAWABLE);
    if (each->is_implicit && each->base.object.owner == display && !x11_measure(&each->base.target)) {
      withdraw_object(&each->base.object, site);
    }
  }
}

static struct glx_drawable *publish(struct glx_drawable *drawable, const struct x11_display *display, GLXDrawable id) {
  drawable->id = id;
  drawable->swap_interval = 1;
  publish_object(&drawable->base.object, OBJECT_GLX_DRAWABLE, display);
  return drawable;
}

// A GLXWindow has its window's id, since programs use the two as one. Gives one of X's errors, or Success.
static int add_window(struct x11_display *display, Window window, const struct config *config, bool is_implicit,
                      uint64_t site) {
  struct x11_drawable target;
  if (!x11_open_window(&target, display, window)) {
    return BadWindow;
  }
  if (target.layout == NULL) {
    return BadMatch;
  }
  forget_lost_windows(display, site);
  const struct surface_request request = surface_of_config(config, target.width, target.height);
  struct glx_drawable *const drawable = create_surface(sizeof *drawable, SURFACE_WINDOW, config, &request, site);
  if (drawable == NULL) {
    return BadAlloc;
  }
  drawable->base.target = target;
  drawable->is_implicit = is_implicit;
  publish(drawable, display, window);
  return Success;
}

struct glx_drawable *glx_adopt_drawable(struct x11_display *display, GLXDrawable id, const struct config *config,
                                        int *error, uint64_t site) {
  if (glx_find_drawable(display, id) == NULL) {
    *error = config == NULL ? BadWindow : add_window(display, id, config, true, site);
    *error = *error == BadWindow ? GLX_ERROR(GLXBadDrawable) : *error;
  }
  return glx_find_drawable(display, id);
}

static const struct config *config_of_window(struct x11_display *display, Window window) {
  struct x11_drawable target;
  const struct config *config = NULL;
  if (x11_open_window(&target, display, window)) {
    for (int screen = 0; config == NULL && screen < ScreenCount(display->connection); screen++) {
      config = glx_config_of_visual(display, screen, target.visual).config;
    }
  }
  return config;
}

GLXWindow glXCreateWindow(Display *connection, GLXFBConfig handle, Window window, const int *list) {
  (void)list;
  ENTER_GLX(connection);
  const struct config *const config = glx_find_config(display, handle).config;
  if (config == NULL) {
    return glx_fail(display, GLX_ERROR(GLXBadFBConfig), X_GLXCreateWindow, None);
  }
  struct glx_drawable *const old = glx_find_drawable(display, window);
  if (old != NULL && !old->is_implicit) {
    return glx_fail(display, old->base.kind == SURFACE_WINDOW ? BadAlloc : BadWindow, X_GLXCreateWindow, window);
  }
  if (old != NULL) {
    withdraw_object(&old->base.object, CALL_SITE);
  }
  const int error = add_window(display, window, config, false, CALL_SITE);
  return error == Success ? window : (GLXWindow)glx_fail(display, error, X_GLXCreateWindow, window);
}

// The server knows nothing of our pixmaps and pbuffers, so a pixmap of one pixel reserves an id for each.
static GLXDrawable reserve_id(Display *connection) {
  return xlib.XCreatePixmap(connection, DefaultRootWindow(connection), 1, 1, 1);
}

static GLXPixmap add_pixmap(struct x11_display *display, const struct config *config, Pixmap pixmap, int request_code,
                            uint64_t site) {
  struct x11_drawable target;
  if (!x11_open_pixmap(&target, display, pixmap)) {
    return glx_fail(display, BadPixmap, request_code, pixmap);
  }
  if (target.layout == NULL) {
    return glx_fail(display, BadMatch, request_code, pixmap);
  }
  struct surface_request request = surface_of_config(config, target.width, target.height);
  request.buffering = config->is_double ? BUFFERING_MERGED : BUFFERING_SINGLE;
  struct glx_drawable *const drawable = create_surface(sizeof *drawable, SURFACE_PIXMAP, config, &request, site);
  if (drawable == NULL) {
    return glx_fail(display, BadAlloc, request_code, pixmap);
  }
  drawable->base.target = target;
  return publish(drawable, display, reserve_id(display->connection))->id;
}

GLXPixmap glXCreatePixmap(Display *connection, GLXFBConfig handle, Pixmap pixmap, const int *list) {
  (void)list;
  ENTER_GLX(connection);
  const struct config *const config = glx_find_config(display, handle).config;
  if (config == NULL) {
    return glx_fail(display, GLX_ERROR(GLXBadFBConfig), X_GLXCreatePixmap, None);
  }
  return add_pixmap(display, config, pixmap, X_GLXCreatePixmap, CALL_SITE);
}

GLXPixmap glXCreateGLXPixmap(Display *connection, XVisualInfo *visual, Pixmap pixmap) {
  ENTER_GLX(connection);
  const struct config *const config =
      visual == NULL ? NULL : glx_config_of_visual(display, visual->screen, visual->visualid).config;
  if (config == NULL) {
    return glx_fail(display, BadValue, X_GLXCreateGLXPixmap, None);
  }
  return add_pixmap(display, config, pixmap, X_GLXCreateGLXPixmap, CALL_SITE);
}

static int value_in(const int *list, int attribute) {
  int value = 0;
  for (; list != NULL && *list != None; list += 2) {
    value = list[0] == attribute ? list[1] : value;
  }
  return value;
}

GLXPbuffer glXCreatePbuffer(Display *connection, GLXFBConfig handle, const int *list) {
  ENTER_GLX(connection);
  const struct config *const config = glx_find_config(display, handle).config;
  if (config == NULL) {
    return glx_fail(display, GLX_ERROR(GLXBadFBConfig), X_GLXCreatePbuffer, None);
  }
  const int width = value_in(list, GLX_PBUFFER_WIDTH);
  const int height = value_in(list, GLX_PBUFFER_HEIGHT);
  const bool wants_largest = value_in(list, GLX_LARGEST_PBUFFER) != False;
  if (width < 0 || height < 0) {
    return glx_fail(display, BadValue, X_GLXCreatePbuffer, None);
  }
  struct glx_drawable *const drawable =
      create_pbuffer(sizeof *drawable, config, surface_of_config(config, width, height), wants_largest, CALL_SITE);
  if (drawable == NULL) {
    return glx_fail(display, BadAlloc, X_GLXCreatePbuffer, None);
  }
  drawable->wants_largest = wants_largest;
  return publish(drawable, display, reserve_id(connection))->id;
}

static void destroy(Display *connection, GLXDrawable id, enum surface_kind kind, int request_code, uint64_t site) {
  static const int ERRORS[] = {
      [SURFACE_WINDOW] = GLXBadWindow, [SURFACE_PIXMAP] = GLXBadPixmap, [SURFACE_PBUFFER] = GLXBadPbuffer};
  ENTER_GLX(connection);
  struct glx_drawable *const drawable = glx_find_drawable(display, id);
  if (drawable == NULL || drawable->base.kind != kind) {
    glx_fail(display, GLX_ERROR(ERRORS[kind]), request_code, id);
    return;
  }
  // A GLXWindow ends with its window.
  if (kind == SURFACE_WINDOW && !x11_measure(&drawable->base.target)) {
    glx_fail(display, GLX_ERROR(GLXBadWindow), request_code, id);
  }
  withdraw_object(&drawable->base.object, site);
  if (kind != SURFACE_WINDOW) {
    struct x11_trap trap;
    x11_set_trap(&trap, connection);
    xlib.XFreePixmap(connection, id);
    x11_end_trap(&trap);
  }
}

void glXDestroyWindow(Display *connection, GLXWindow window) {
  destroy(connection, window, SURFACE_WINDOW, X_GLXDestroyWindow, CALL_SITE);
}

void glXDestroyPixmap(Display *connection, GLXPixmap pixmap) {
  destroy(connection, pixmap, SURFACE_PIXMAP, X_GLXDestroyPixmap, CALL_SITE);
}

void glXDestroyGLXPixmap(Display *connection, GLXPixmap pixmap) {
  destroy(connection, pixmap, SURFACE_PIXMAP, X_GLXDestroyGLXPixmap, CALL_SITE);
}

void glXDestroyPbuffer(Display *connection, GLXPbuffer pbuffer) {
  destroy(connection, pbuffer, SURFACE_PBUFFER, X_GLXDestroyPbuffer, CALL_SITE);
}

struct glx_drawable *glx_require_drawable(struct x11_display *display, GLXDrawable id, int request_code,
                                          uint64_t site) {
  struct glx_drawable *drawable = glx_find_drawable(display, id);
  int error = Success;
  if (drawable == NULL) {
    drawable = glx_adopt_drawable(display, id, config_of_window(display, id), &error, site);
  }
  if (drawable == NULL) {
    glx_fail(display, error, request_code, id);
  }
  return drawable;
}

void glXQueryDrawable(Display *connection, GLXDrawable id, int attribute, unsigned *value) {
  ENTER_GLX(connection);
  struct glx_drawable *const drawable = glx_require_drawable(display, id, X_GLXGetDrawableAttributes, CALL_SITE);
  if (drawable == NULL || value == NULL) {
    return;
  }
  follow_window_size(&drawable->base, CALL_SITE);
  const int table[][2] = {
      {GLX_WIDTH, (int)drawable->base.width},
      {GLX_HEIGHT, (int)drawable->base.height},
      {GLX_PRESERVED_CONTENTS, True},
      {GLX_LARGEST_PBUFFER, drawable->wants_largest},
      {GLX_FBCONFIG_ID, config_id(drawable->base.config)},
      {GLX_SWAP_INTERVAL_EXT, drawable->swap_interval},
      {GLX_MAX_SWAP_INTERVAL_EXT, INT32_MAX},
  };
  look_up(table, COUNT_OF(table), attribute, (int *)value);
}

// The one event tells of a buffer that was lost or moved, which never happens.
void glXSelectEvent(Display *connection, GLXDrawable id, unsigned long mask) {
  ENTER_GLX(connection);
  struct glx_drawable *const drawable = glx_require_drawable(display, id, X_GLXChangeDrawableAttributes, CALL_SITE);
  if (drawable != NULL) {
    drawable->event_mask = mask;
  }
}

void glXGetSelectedEvent(Display *connection, GLXDrawable id, unsigned long *mask) {
  ENTER_GLX(connection);
  const struct glx_drawable *const drawable = glx_require_drawable(display, id, X_GLXGetDrawableAttributes, CALL_SITE);
  if (drawable != NULL && mask != NULL) {
    *mask = drawable->event_mask;
  }
}
