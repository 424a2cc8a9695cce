// What the parts of GLX share. It is all done on the client's side, so the server need not have the extension. Sections
// are those of the GLX 1.4 specification.
#ifndef GLASSBOX_GLX_H
#define GLASSBOX_GLX_H

#include "../common/context.h"

#define GLX_GLXEXT_PROTOTYPES
#pragma GCC visibility push(default)
#include <GL/glx.h>
#pragma GCC visibility pop
#include <GL/glxproto.h>

// What a GLXFBConfig or a visual stands for.
struct glx_config {
  const struct config *config;
  int screen;
};

struct glx_context {
  struct context base;
  int screen;
  // The connection that it was made current with.
  struct x11_display *display;
};

struct glx_drawable {
  struct surface base;
  GLXDrawable id;
  // A plain window that was made current, with no glXCreateWindow.
  bool is_implicit;
  bool wants_largest;
  unsigned long event_mask;
  int swap_interval;
};

// Null for the display that `glXGetCurrentDisplay` makes up.
struct x11_display *glx_display_of(Display *connection);
Display *glx_made_up_display(void);

// Declares `display`, which may be null, and takes the lock until the end of the block.
#define ENTER_GLX(connection)                                                                                          \
  struct x11_display *const display = glx_display_of(connection);                                                      \
  HOLD_LOCK(display)

// Marks one of GLX's own errors, such as GLXBadContext, apart from the core protocol's.
#define GLX_ERROR(error) (0x100 + (error))

// Calls the program's X error handler, as if the server had refused `request`, one of X_GLX*. Gives 0.
int glx_fail(struct x11_display *display, int error, int request, XID resource);

// `config` is null if the handle is not valid, or GLX has no use for the visual.
struct glx_config glx_find_config(const struct x11_display *display, GLXFBConfig handle);
struct glx_config glx_config_of_visual(const struct x11_display *display, int screen, VisualID visual);

struct glx_drawable *glx_find_drawable(const struct x11_display *display, GLXDrawable id);

// The same, but a plain window becomes a drawable with this config. If it gives null, it sets `error`.
struct glx_drawable *glx_adopt_drawable(struct x11_display *display, GLXDrawable id, const struct config *config,
                                        int *error, uint64_t site);

// The same, with the config of the window's visual. If it gives null, it has raised the error.
struct glx_drawable *glx_require_drawable(struct x11_display *display, GLXDrawable id, int request_code, uint64_t site);

#endif
