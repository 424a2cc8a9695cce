// GLX as an extension of a connection: its errors, version and strings (§3.1, §3.3.1, §3.3.2, §3.3.12).
#include <stdio.h>

#include "glx.h"

static const char EXTENSIONS[] =
    "GLX_ARB_create_context GLX_ARB_create_context_profile GLX_ARB_create_context_robustness GLX_ARB_framebuffer_sRGB "
    "GLX_ARB_get_proc_address GLX_ARB_multisample GLX_EXT_framebuffer_sRGB GLX_EXT_swap_control GLX_EXT_visual_info "
    "GLX_EXT_create_context_es_profile GLX_EXT_create_context_es2_profile "
    "GLX_EXT_visual_rating GLX_MESA_swap_control GLX_SGI_make_current_read GLX_SGI_swap_control";

// For a server with no GLX. Servers hand out these numbers from the other end.
static const struct glx_codes SPARE_CODES = {.opcode = 255, .first_event = 110, .first_error = 240};

struct x11_display *glx_display_of(Display *connection) {
  return connection == glx_made_up_display() ? NULL : x11_display_of(connection);
}

static char *name_error(Display *connection, int code, XExtCodes *codes, char *text, int capacity) {
  static const char *const NAMES[] = {
      "Context",      "ContextState",   "Drawable", "Pixmap",  "ContextTag",      "CurrentWindow", "RenderRequest",
      "LargeRequest", "PrivateRequest", "FBConfig", "Pbuffer", "CurrentDrawable", "Window",        "ProfileARB"};
  (void)codes;
  const int index = code - x11_display_of(connection)->glx.first_error;
  if (index < 0 || index >= (int)COUNT_OF(NAMES)) {
    return NULL;
  }
  (void)snprintf(text, capacity, "GLXBad%s", NAMES[index]);
  return text;
}

static struct glx_codes codes_of(struct x11_display *display) {
  struct glx_codes *const codes = &display->glx;
  if (codes->opcode == 0) {
    if (!xlib.XQueryExtension(display->connection, "GLX", &codes->opcode, &codes->first_event, &codes->first_error)) {
      *codes = SPARE_CODES;
    }
    xlib.XESetErrorString(display->connection, display->extension, name_error);
  }
  return *codes;
}

int glx_fail(struct x11_display *display, int error, int request, XID resource) {
  if (!x11_is_open(display)) {
    return 0;
  }
  Display *const connection = display->connection;
  const struct glx_codes codes = codes_of(display);
  // Xlib takes an error to mean that every earlier request has been answered.
  xlib.XSync(connection, False);
  LockDisplay(connection);
  xError report = {
      .type = X_Error,
      .errorCode = error >= GLX_ERROR(0) ? codes.first_error + error - GLX_ERROR(0) : error,
      .sequenceNumber = (CARD16)connection->request,
      .resourceID = resource,
      .minorCode = request,
      .majorCode = codes.opcode,
  };
  xlib._XError(connection, &report);
  UnlockDisplay(connection);
  return 0;
}

static void give(int *place, int value) {
  if (place != NULL) {
    *place = value;
  }
}

Bool glXQueryExtension(Display *connection, int *first_error, int *first_event) {
  ENTER_GLX(connection);
  const struct glx_codes codes = display == NULL ? SPARE_CODES : codes_of(display);
  give(first_error, codes.first_error);
  give(first_event, codes.first_event);
  return connection != NULL;
}

Bool glXQueryVersion(Display *connection, int *major, int *minor) {
  give(major, 1);
  give(minor, 4);
  return connection != NULL;
}

const char *glXGetClientString(Display *connection, int name) {
  (void)connection;
  switch (name) {
  case GLX_VENDOR:
    return "glassbox-gl";
  case GLX_VERSION:
    return "1.4";
  case GLX_EXTENSIONS:
    return EXTENSIONS;
  default:
    return NULL;
  }
}

const char *glXQueryServerString(Display *connection, int screen, int name) {
  (void)screen;
  return glXGetClientString(connection, name);
}

const char *glXQueryExtensionsString(Display *connection, int screen) {
  return glXQueryServerString(connection, screen, GLX_EXTENSIONS);
}

__GLXextFuncPtr glXGetProcAddress(const GLubyte *name) {
  return (__GLXextFuncPtr)engine_find_command((const char *)name);
}

__GLXextFuncPtr glXGetProcAddressARB(const GLubyte *name) { return glXGetProcAddress(name); }
