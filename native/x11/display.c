#include "display.h"

#include <pthread.h>
#include <stdlib.h>

#include "../common/objects.h"
#include "drawable.h"

static struct x11_display *first;

static struct x11_display *find_display(const Display *connection) {
  HOLD_LOCK(NULL);
  struct x11_display *display = first;
  while (display != NULL && display->connection != connection) {
    display = display->next;
  }
  return display;
}

// GLX's contexts and drawables end with their connection.
static int forget_display(Display *connection, XExtCodes *codes) {
  (void)codes;
  HOLD_LOCK(NULL);
  struct x11_display *const display = find_display(connection);
  if (display != NULL) {
    display->connection = NULL;
    x11_segment_forget(&display->segment);
    free(display->screens);
    display->screens = NULL;
    withdraw_objects_of(display, 0);
  }
  return 0;
}

static void add_visual(struct x11_screen *screen, const XVisualInfo *visual) {
  screen->configs[screen->visual_count] = &CONFIGS[screen->visual_count];
  screen->visuals[screen->visual_count++] = *visual;
}

// The default visual comes first, so that a window made with no thought for GL has the most useful config.
static void list_visuals(Display *connection, int number, struct x11_screen *screen) {
  XVisualInfo wanted = {.screen = number, .depth = DefaultDepth(connection, number), .class = TrueColor};
  int count = 0;
  XVisualInfo *const visuals =
      xlib.XGetVisualInfo(connection, VisualScreenMask | VisualDepthMask | VisualClassMask, &wanted, &count);
  for (int pass = 0; pass < 2; pass++) {
    for (int index = 0; index < count && screen->visual_count < CONFIG_COUNT; index++) {
      const bool is_default = visuals[index].visual == DefaultVisual(connection, number);
      if (is_default == (pass == 0) && x11_layout_of(visuals[index].depth, visuals[index].red_mask) != NULL) {
        add_visual(screen, &visuals[index]);
      }
    }
  }
  if (visuals != NULL) {
    xlib.XFree(visuals);
  }
}

static struct x11_display *add_display(Display *connection) {
  struct x11_display *const display = calloc(1, sizeof *display);
  struct x11_screen *const screens = calloc(ScreenCount(connection), sizeof *screens);
  const XExtCodes *const codes = display == NULL || screens == NULL ? NULL : xlib.XAddExtension(connection);
  if (codes == NULL) {
    free(display);
    free(screens);
    return NULL;
  }
  xlib.XESetCloseDisplay(connection, codes->extension, forget_display);
  for (int number = 0; number < ScreenCount(connection); number++) {
    list_visuals(connection, number, &screens[number]);
  }
  HOLD_LOCK(NULL);
  *display =
      (struct x11_display){.next = first, .connection = connection, .extension = codes->extension, .screens = screens};
  first = display;
  return display;
}

struct x11_display *x11_display_of(Display *connection) {
  if (connection == NULL || !load_xlib()) {
    return NULL;
  }
  xlib.XLockDisplay(connection);
  struct x11_display *display = find_display(connection);
  if (display == NULL) {
    display = add_display(connection);
  }
  xlib.XUnlockDisplay(connection);
  return display;
}

static struct x11_display *default_display;

static void open_default_display(void) {
  const char *const name = getenv("DISPLAY");
  if (name != NULL && *name != '\0' && load_xlib()) {
    default_display = x11_display_of(xlib.XOpenDisplay(name));
  }
}

struct x11_display *x11_default_display(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, open_default_display);
  return default_display;
}

bool x11_is_open(const struct x11_display *display) { return display != NULL && display->connection != NULL; }

void x11_lock(struct x11_display *display) {
  if (x11_is_open(display)) {
    xlib.XLockDisplay(display->connection);
  }
}

void x11_unlock(struct x11_display *display) {
  if (x11_is_open(display)) {
    xlib.XUnlockDisplay(display->connection);
  }
}

struct x11_screen *x11_screen_of(const struct x11_display *display, int screen) {
  return x11_is_open(display) && screen >= 0 && screen < ScreenCount(display->connection) ? &display->screens[screen]
                                                                                          : NULL;
}

const XVisualInfo *x11_visual_of_config(const struct x11_screen *screen, const struct config *config) {
  return screen == NULL || screen->visual_count == 0 ? NULL
                                                     : &screen->visuals[(config - CONFIGS) % screen->visual_count];
}

// NOLINTNEXTLINE(readability-non-const-parameter): Xlib fixes the type.
static Bool catch_error(Display *connection, xReply *reply, char *data, int length, XPointer closure) {
  (void)data;
  (void)length;
  struct x11_trap *const trap = (struct x11_trap *)closure;
  const bool is_ours = reply->generic.type == X_Error && connection->last_request_read >= trap->first_request;
  trap->has_failed = trap->has_failed || is_ours;
  return is_ours;
}

void x11_set_trap(struct x11_trap *trap, Display *connection) {
  xlib.XLockDisplay(connection);
  LockDisplay(connection);
  *trap = (struct x11_trap){
      {connection->async_handlers, catch_error, (XPointer)trap}, connection, NextRequest(connection), false};
  connection->async_handlers = &trap->handler;
  UnlockDisplay(connection);
}

static void remove_trap(struct x11_trap *trap) {
  Display *const connection = trap->connection;
  LockDisplay(connection);
  _XAsyncHandler **link = &connection->async_handlers;
  while (*link != &trap->handler) {
    link = &(*link)->next;
  }
  *link = trap->handler.next;
  UnlockDisplay(connection);
  xlib.XUnlockDisplay(connection);
}

bool x11_end_trap(struct x11_trap *trap) {
  if (trap->connection->last_request_read != trap->connection->request) {
    xlib.XSync(trap->connection, False);
  }
  remove_trap(trap);
  return !trap->has_failed;
}

// NOLINTNEXTLINE(readability-non-const-parameter): Xlib fixes the type.
static Bool catch_frame_error(Display *connection, xReply *reply, char *data, int length, XPointer closure) {
  (void)data;
  (void)length;
  const unsigned long *const requests = ((const struct x11_display *)closure)->frame_requests;
  const unsigned long request = connection->last_request_read;
  return reply->generic.type == X_Error && request >= requests[0] && request <= requests[1];
}

void x11_leave_trap(struct x11_trap *trap, struct x11_display *display) {
  Display *const connection = trap->connection;
  LockDisplay(connection);
  if (display->frame_handler.handler == NULL) {
    display->frame_handler = (_XAsyncHandler){connection->async_handlers, catch_frame_error, (XPointer)display};
    connection->async_handlers = &display->frame_handler;
  }
  display->frame_requests[0] = trap->first_request;
  display->frame_requests[1] = connection->request;
  UnlockDisplay(connection);
  xlib.XFlush(connection);
  remove_trap(trap);
}
