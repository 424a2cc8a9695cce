// What the library knows of a program's connection to an X server.
#ifndef GLASSBOX_X11_DISPLAY_H
#define GLASSBOX_X11_DISPLAY_H

#include "../common/configs.h"
#include "segment.h"
#include "xlib.h"

// A server with GLX has a visual for every config. One without may have a single visual, which they then all share.
struct x11_screen {
  int visual_count;
  XVisualInfo visuals[CONFIG_COUNT];
  // For each visual, the config that it was last handed out for.
  const struct config *configs[CONFIG_COUNT];
};

// It is never freed, so that whatever was made on it can tell that it has been closed.
struct x11_display {
  struct x11_display *next;
  // Null once the program has closed it.
  Display *connection;
  // This library's place among Xlib's extensions.
  int extension;
  struct x11_screen *screens;
  // One serves all drawables, since a frame is shown under the display's lock.
  struct x11_segment segment;
  // The requests that showed the latest frame, whose errors arrive after the call that made them.
  _XAsyncHandler frame_handler;
  unsigned long frame_requests[2];
  // Set when GLX first needs them.
  struct glx_codes {
    int opcode;
    int first_event;
    int first_error;
  } glx;
};

// Null if `connection` is null, or there is no libX11. Call these two with no lock.
struct x11_display *x11_display_of(Display *connection);
// The server that DISPLAY names, if it answers.
struct x11_display *x11_default_display(void);

// These accept null, and a display that has been closed.
bool x11_is_open(const struct x11_display *display);
void x11_lock(struct x11_display *display);
void x11_unlock(struct x11_display *display);
// Null if there is no such screen.
struct x11_screen *x11_screen_of(const struct x11_display *display, int screen);

// Null if the screen has no visual that frames can be shown on.
const XVisualInfo *x11_visual_of_config(const struct x11_screen *screen, const struct config *config);

// Keeps the errors of our own requests from the program's handler, which by default ends the program.
struct x11_trap {
  _XAsyncHandler handler;
  Display *connection;
  unsigned long first_request;
  bool has_failed;
};

void x11_set_trap(struct x11_trap *trap, Display *connection);
// Like `x11_end_trap`, but it sends the requests and does not wait. It serves one frame's at a time.
void x11_leave_trap(struct x11_trap *trap, struct x11_display *display);
// Waits for the server if need be, and tells whether every request succeeded.
bool x11_end_trap(struct x11_trap *trap);

#endif
