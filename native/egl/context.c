// Contexts (§3.7, §3.12).
#include <dlfcn.h>
#include <string.h>

#include "egl.h"

static _Thread_local EGLenum bound_api = EGL_OPENGL_ES_API;

EGLBoolean eglBindAPI(EGLenum api) {
  if (api != EGL_OPENGL_API && api != EGL_OPENGL_ES_API) {
    return egl_fail(EGL_BAD_PARAMETER);
  }
  bound_api = api;
  return egl_succeed();
}

EGLenum eglQueryAPI(void) {
  egl_succeed();
  return bound_api;
}

static bool set_flag(struct context_request *request, int flag, EGLAttrib value) {
  request->flags = value == EGL_TRUE ? request->flags | flag : request->flags & ~flag;
  return is_boolean(value);
}

static bool read_attribute(struct context_request *request, EGLAttrib name, EGLAttrib value) {
  const bool is_desktop = request->api == API_OPENGL;
  switch (name) {
  case EGL_CONTEXT_MAJOR_VERSION:
    request->major = (int)value;
    return true;
  case EGL_CONTEXT_MINOR_VERSION:
    request->minor = (int)value;
    return true;
  case EGL_CONTEXT_OPENGL_PROFILE_MASK:
    request->profile = (int)value;
    return is_desktop;
  case EGL_CONTEXT_FLAGS_KHR:
    request->flags |= (int)value;
    return (value & ~(is_desktop ? REQUEST_ALL_FLAGS : REQUEST_DEBUG)) == 0;
  case EGL_CONTEXT_OPENGL_DEBUG:
    return set_flag(request, REQUEST_DEBUG, value);
  case EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE:
    return set_flag(request, REQUEST_FORWARD_COMPATIBLE, value) && is_desktop;
  case EGL_CONTEXT_OPENGL_ROBUST_ACCESS:
  case EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT:
    return set_flag(request, REQUEST_ROBUST_ACCESS, value);
  case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY:
  case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT:
    request->loses_on_reset = value == EGL_LOSE_CONTEXT_ON_RESET;
    return request->loses_on_reset || value == EGL_NO_RESET_NOTIFICATION;
  default:
    return false;
  }
}

static bool is_in_sdl(const void *caller) {
  Dl_info library;
  return dladdr(caller, &library) != 0 && library.dli_fname != NULL && strstr(library.dli_fname, "libSDL") != NULL;
}

EGLContext eglCreateContext(EGLDisplay handle, EGLConfig config, EGLContext share, const EGLint *attributes) {
  ENTER_DISPLAY(handle);
  if (config != EGL_NO_CONFIG_KHR && find_config(config, PLAIN_CONFIG_COUNT) == NULL) {
    return egl_fail_to_make(EGL_BAD_CONFIG);
  }
  if (share != EGL_NO_CONTEXT && find_object(share, OBJECT_EGL_CONTEXT, display) == NULL) {
    return egl_fail_to_make(find_object(share, OBJECT_EGL_CONTEXT, NULL) == NULL ? EGL_BAD_CONTEXT : EGL_BAD_MATCH);
  }
  struct context_request request = DEFAULT_CONTEXT_REQUEST;
  request.api = bound_api == EGL_OPENGL_API ? API_OPENGL : API_OPENGL_ES;
  struct attributes list = {.narrow = attributes};
  for (EGLAttrib name = 0, value = 0; next_attribute(&list, &name, &value);) {
    if (!read_attribute(&request, name, value)) {
      return egl_fail_to_make(EGL_BAD_ATTRIBUTE);
    }
  }
  enum refusal refusal = REFUSAL_NONE;
  struct context *const context = create_context(sizeof *context, &request, share, &refusal, CALL_SITE);
  if (context == NULL) {
    return egl_fail_to_make(refusal == REFUSAL_NO_MEMORY ? EGL_BAD_ALLOC : EGL_BAD_MATCH);
  }
  context->config = config;
  context->stands_in_for_glx = display->platform == EGL_PLATFORM_DEVICE_EXT && is_in_sdl(__builtin_return_address(0));
  publish_object(&context->object, OBJECT_EGL_CONTEXT, display);
  egl_succeed();
  return context;
}

EGLBoolean eglDestroyContext(EGLDisplay handle, EGLContext context) {
  ENTER_DISPLAY(handle);
  if (find_object(context, OBJECT_EGL_CONTEXT, display) == NULL) {
    return egl_fail(EGL_BAD_CONTEXT);
  }
  withdraw_object(context, CALL_SITE);
  return egl_succeed();
}

static EGLBoolean release_context(uint64_t site) {
  if (thread_context_of_kind(OBJECT_EGL_CONTEXT) != NULL) {
    make_current(NULL, NULL, NULL, site);
  }
  return egl_succeed();
}

// A valid surface is held by its handle, and otherwise only by the bindings of current contexts.
static bool is_bound_elsewhere(const struct surface *surface) {
  const struct context *const own = thread_context();
  const unsigned own_bindings = own == NULL ? 0 : (own->draw == surface) + (own->read == surface);
  return surface->object.holders > 1 + own_bindings;
}

static EGLint check_binding(const struct context *context, struct surface *surface, uint64_t site) {
  if (is_bound_elsewhere(surface)) {
    return EGL_BAD_ACCESS;
  }
  if (context->config != NULL && context->config != surface->config) {
    return EGL_BAD_MATCH;
  }
  follow_window_size(surface, site);
  return has_lost_window(surface) ? EGL_BAD_NATIVE_WINDOW : EGL_SUCCESS;
}

EGLBoolean eglMakeCurrent(EGLDisplay handle, EGLSurface draw, EGLSurface read, EGLContext context) {
  ENTER_ANY_DISPLAY(handle);
  if (display != NULL && context == EGL_NO_CONTEXT && draw == EGL_NO_SURFACE && read == EGL_NO_SURFACE) {
    return release_context(CALL_SITE);
  }
  if (!egl_require_initialized(display)) {
    return EGL_FALSE;
  }
  if (context != EGL_NO_CONTEXT && find_object(context, OBJECT_EGL_CONTEXT, display) == NULL) {
    return egl_fail(EGL_BAD_CONTEXT);
  }
  if (find_object(draw, OBJECT_EGL_SURFACE, display) != draw ||
      find_object(read, OBJECT_EGL_SURFACE, display) != read) {
    return egl_fail(EGL_BAD_SURFACE);
  }
  if (context == EGL_NO_CONTEXT || (draw == EGL_NO_SURFACE) != (read == EGL_NO_SURFACE)) {
    return egl_fail(EGL_BAD_MATCH);
  }
  EGLint error = is_current_elsewhere(context) ? EGL_BAD_ACCESS : EGL_SUCCESS;
  if (error == EGL_SUCCESS && draw != EGL_NO_SURFACE) {
    error = check_binding(context, draw, CALL_SITE);
  }
  if (error == EGL_SUCCESS && read != draw) {
    error = check_binding(context, read, CALL_SITE);
  }
  if (error != EGL_SUCCESS) {
    return egl_fail(error);
  }
  make_current(context, draw, read, CALL_SITE);
  return egl_succeed();
}

EGLBoolean eglReleaseThread(void) {
  const struct context *const context = thread_context_of_kind(OBJECT_EGL_CONTEXT);
  HOLD_LOCK(context == NULL ? NULL : ((const struct egl_display *)context->object.owner)->x11);
  bound_api = EGL_OPENGL_ES_API;
  return release_context(CALL_SITE);
}

// The bound API is not consulted: threads seldom bind one, and a thread has only one context anyway.
EGLContext eglGetCurrentContext(void) {
  egl_succeed();
  return thread_context_of_kind(OBJECT_EGL_CONTEXT);
}

EGLSurface eglGetCurrentSurface(EGLint which) {
  const struct context *const context = thread_context_of_kind(OBJECT_EGL_CONTEXT);
  if (which != EGL_DRAW && which != EGL_READ) {
    return egl_fail_to_make(EGL_BAD_PARAMETER);
  }
  egl_succeed();
  if (context == NULL) {
    return EGL_NO_SURFACE;
  }
  return which == EGL_DRAW ? context->draw : context->read;
}

EGLDisplay eglGetCurrentDisplay(void) {
  const struct context *const context = thread_context_of_kind(OBJECT_EGL_CONTEXT);
  egl_succeed();
  return context == NULL ? EGL_NO_DISPLAY : (EGLDisplay)context->object.owner;
}

EGLBoolean eglQueryContext(EGLDisplay handle, EGLContext context_handle, EGLint attribute, EGLint *value) {
  ENTER_DISPLAY(handle);
  const struct context *const context = find_object(context_handle, OBJECT_EGL_CONTEXT, display);
  if (context == NULL) {
    return egl_fail(EGL_BAD_CONTEXT);
  }
  if (value == NULL) {
    return egl_fail(EGL_BAD_PARAMETER);
  }
  const int table[][2] = {
      {EGL_CONFIG_ID, context->config == NULL ? 0 : config_id(context->config)},
      {EGL_CONTEXT_CLIENT_TYPE, context->request.api == API_OPENGL ? EGL_OPENGL_API : EGL_OPENGL_ES_API},
      {EGL_CONTEXT_CLIENT_VERSION, context->request.major},
      {EGL_RENDER_BUFFER, context->draw == NULL ? EGL_NONE : ((struct egl_surface *)context->draw)->render_buffer},
  };
  return look_up(table, COUNT_OF(table), attribute, value) ? egl_succeed() : egl_fail(EGL_BAD_ATTRIBUTE);
}
