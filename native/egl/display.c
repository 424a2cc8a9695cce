// Platforms and displays (§3.2, §3.3).
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "egl.h"

static const char CLIENT_EXTENSIONS[] =
    "EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration EGL_EXT_device_query "
    "EGL_EXT_platform_base EGL_EXT_platform_device EGL_EXT_platform_x11 EGL_KHR_client_get_all_proc_addresses "
    "EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";

static const char DISPLAY_EXTENSIONS[] =
    "EGL_EXT_create_context_robustness EGL_KHR_config_attribs EGL_KHR_create_context EGL_KHR_fence_sync "
    "EGL_KHR_get_all_proc_addresses EGL_KHR_gl_colorspace EGL_KHR_no_config_context EGL_KHR_surfaceless_context "
    "EGL_KHR_gl_renderbuffer_image EGL_KHR_gl_texture_2D_image EGL_KHR_gl_texture_3D_image "
    "EGL_KHR_gl_texture_cubemap_image EGL_KHR_image_base EGL_KHR_wait_sync EGL_MESA_configless_context "
    "EGL_KHR_reusable_sync EGL_EXT_pixel_format_float";

static const char VERSION[] = "1.5 glassbox";

static struct egl_display *first;

struct egl_display *egl_find_display(EGLDisplay handle) {
  HOLD_LOCK(NULL);
  struct egl_display *display = first;
  while (display != NULL && display != handle) {
    display = display->next;
  }
  return display;
}

bool egl_require_initialized(const struct egl_display *display) {
  if (display == NULL) {
    return egl_fail(EGL_BAD_DISPLAY);
  }
  return display->is_initialized || egl_fail(EGL_NOT_INITIALIZED);
}

static EGLDisplay display_for(EGLenum platform, struct x11_display *x11, int screen) {
  HOLD_LOCK(NULL);
  struct egl_display *display = first;
  while (display != NULL && (display->platform != platform || display->x11 != x11 || display->screen != screen)) {
    display = display->next;
  }
  if (display == NULL) {
    display = malloc(sizeof *display);
    if (display == NULL) {
      return egl_fail_to_make(EGL_BAD_ALLOC);
    }
    *display = (struct egl_display){.next = first, .platform = platform, .x11 = x11, .screen = screen};
    first = display;
  }
  egl_succeed();
  return display;
}

// With no server to be had, the default display still has pbuffers.
static EGLDisplay x11_display_for(Display *connection, struct attributes list) {
  struct x11_display *const x11 = connection == NULL ? x11_default_display() : x11_display_of(connection);
  int screen = x11 == NULL ? 0 : DefaultScreen(x11->connection);
  for (EGLAttrib name = 0, value = 0; next_attribute(&list, &name, &value);) {
    screen = (int)value;
    if (name != EGL_PLATFORM_X11_SCREEN_KHR || x11_screen_of(x11, screen) == NULL) {
      return egl_fail_to_make(EGL_BAD_ATTRIBUTE);
    }
  }
  return display_for(EGL_PLATFORM_X11_KHR, x11, screen);
}

static EGLDisplay get_platform_display(EGLenum platform, void *native, struct attributes list) {
  if (platform == EGL_PLATFORM_X11_KHR) {
    return x11_display_for(native, list);
  }
  if (!(platform == EGL_PLATFORM_SURFACELESS_MESA && native == NULL) &&
      !(platform == EGL_PLATFORM_DEVICE_EXT && native == egl_only_device())) {
    return egl_fail_to_make(EGL_BAD_PARAMETER);
  }
  EGLAttrib unused = 0;
  return next_attribute(&list, &unused, &unused) ? egl_fail_to_make(EGL_BAD_ATTRIBUTE) : display_for(platform, NULL, 0);
}

EGLDisplay eglGetPlatformDisplay(EGLenum platform, void *native, const EGLAttrib *list) {
  return get_platform_display(platform, native, (struct attributes){.wide = list});
}

EGLDisplay eglGetPlatformDisplayEXT(EGLenum platform, void *native, const EGLint *list) {
  return get_platform_display(platform, native, (struct attributes){.narrow = list});
}

// A Wayland display and a GBM device each begin with a pointer into their library. Xlib's begins with one into the
// heap.
static bool is_foreign_display(void *native) {
  Dl_info library;
  return dladdr(*(void **)native, &library) != 0;
}

EGLDisplay eglGetDisplay(EGLNativeDisplayType native) {
  if (native != NULL && is_foreign_display(native)) {
    engine_say("eglGetDisplay was given a display that is not X11's. Wayland and GBM are not supported.", CALL_SITE);
    return egl_fail_to_make(EGL_SUCCESS);
  }
  const char *const platform = getenv("EGL_PLATFORM");
  if (native == NULL && platform != NULL && strcmp(platform, "surfaceless") == 0) {
    return display_for(EGL_PLATFORM_SURFACELESS_MESA, NULL, 0);
  }
  return x11_display_for(native, (struct attributes){0});
}

EGLBoolean eglInitialize(EGLDisplay handle, EGLint *major, EGLint *minor) {
  ENTER_ANY_DISPLAY(handle);
  if (display == NULL) {
    return egl_fail(EGL_BAD_DISPLAY);
  }
  engine_start();
  display->is_initialized = true;
  if (major != NULL) {
    *major = 1;
  }
  if (minor != NULL) {
    *minor = 5;
  }
  return egl_succeed();
}

EGLBoolean eglTerminate(EGLDisplay handle) {
  ENTER_ANY_DISPLAY(handle);
  if (display == NULL) {
    return egl_fail(EGL_BAD_DISPLAY);
  }
  withdraw_objects_of(display, CALL_SITE);
  display->is_initialized = false;
  return egl_succeed();
}

const char *eglQueryString(EGLDisplay handle, EGLint name) {
  egl_succeed();
  if (handle == EGL_NO_DISPLAY && (name == EGL_EXTENSIONS || name == EGL_VERSION)) {
    return name == EGL_VERSION ? VERSION : CLIENT_EXTENSIONS;
  }
  ENTER_DISPLAY(handle);
  switch (name) {
  case EGL_CLIENT_APIS:
    return "OpenGL OpenGL_ES";
  case EGL_EXTENSIONS:
    return DISPLAY_EXTENSIONS;
  case EGL_VENDOR:
    return "glassbox-gl";
  case EGL_VERSION:
    return VERSION;
  default:
    return egl_fail_to_make(EGL_BAD_PARAMETER);
  }
}
