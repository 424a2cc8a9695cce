// What the parts of EGL share. Sections are those of the EGL 1.5 specification.
#ifndef GLASSBOX_EGL_H
#define GLASSBOX_EGL_H

#include "../common/context.h"

#define EGL_EGLEXT_PROTOTYPES
#define EGLAPI EXPORTED
#include <EGL/egl.h>
#include <EGL/eglext.h>

// The EGL_RENDERABLE_TYPE of every config.
#define RENDERABLE_APIS (EGL_OPENGL_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT)

enum { LONGEST_SWAP_INTERVAL = 1 };

// Its handle stays valid for ever.
struct egl_display {
  struct egl_display *next;
  EGLenum platform;
  // Null if it has no windows.
  struct x11_display *x11;
  int screen;
  bool is_initialized;
};

struct egl_surface {
  struct surface base;
  EGLint colorspace;
  EGLint render_buffer;
  EGLint swap_behavior;
  EGLint multisample_resolve;
  EGLint wants_largest;
};

// Each sets this thread's error. The result is what most functions give: true, false, or a null handle.
EGLBoolean egl_succeed(void);
EGLBoolean egl_fail(EGLint error);
void *egl_fail_to_make(EGLint error);

// Null if the handle is not a display's.
struct egl_display *egl_find_display(EGLDisplay handle);

// False, with the error set, unless it is a display and has been initialized.
bool egl_require_initialized(const struct egl_display *display);

// Declares `display`, and takes the lock until the end of the block.
#define ENTER_ANY_DISPLAY(handle)                                                                                      \
  struct egl_display *const display = egl_find_display(handle);                                                        \
  HOLD_LOCK(display == NULL ? NULL : display->x11)

// The same, but returns 0 from the function unless the display has been initialized.
#define ENTER_DISPLAY(handle)                                                                                          \
  ENTER_ANY_DISPLAY(handle);                                                                                           \
  if (!egl_require_initialized(display)) {                                                                             \
    return 0;                                                                                                          \
  }

EGLDeviceEXT egl_only_device(void);

EGLint egl_surface_types(const struct egl_display *display);

// A list of names and values, which EGL has in two widths. Both pointers are null if it is empty.
struct attributes {
  const EGLint *narrow;
  const EGLAttrib *wide;
};

// Steps to the next pair, or gives false at the end.
bool next_attribute(struct attributes *list, EGLAttrib *name, EGLAttrib *value);

static inline bool is_boolean(EGLAttrib value) { return value == EGL_TRUE || value == EGL_FALSE; }

#endif
