// Waiting, and sync objects (§3.8). Making a fence finishes the work before it, so a fence is signaled from the start.
#include <GL/gl.h>
#include <stdlib.h>

#include "egl.h"

static EGLBoolean wait_for_drawing(void) {
  const struct context *const context = thread_context_of_kind(OBJECT_EGL_CONTEXT);
  if (context == NULL) {
    return egl_succeed();
  }
  glFinish();
  HOLD_LOCK(NULL);
  return has_lost_window(context->draw) ? egl_fail(EGL_BAD_CURRENT_SURFACE) : egl_succeed();
}

EGLBoolean eglWaitClient(void) { return wait_for_drawing(); }

EGLBoolean eglWaitGL(void) { return wait_for_drawing(); }

// Asking for the window's size is a round trip, so the server has then done all that it was sent.
EGLBoolean eglWaitNative(EGLint engine) {
  const struct context *const context = thread_context_of_kind(OBJECT_EGL_CONTEXT);
  if (engine != EGL_CORE_NATIVE_ENGINE) {
    return egl_fail(EGL_BAD_PARAMETER);
  }
  if (context == NULL || context->draw == NULL) {
    return egl_succeed();
  }
  HOLD_LOCK(context->draw->target.display);
  follow_window_size(context->draw, CALL_SITE);
  return has_lost_window(context->draw) ? egl_fail(EGL_BAD_CURRENT_SURFACE) : egl_succeed();
}

static bool has_current_context(const struct egl_display *display) {
  const struct context *const context = thread_context_of_kind(OBJECT_EGL_CONTEXT);
  return context != NULL && context->object.owner == display;
}

// EGL 1.5 and EGL_KHR_fence_sync give different errors for an unknown type.
static EGLSync create_sync(EGLDisplay handle, EGLenum type, struct attributes list, EGLint bad_type) {
  ENTER_DISPLAY(handle);
  EGLAttrib unused = 0;
  if (type != EGL_SYNC_FENCE) {
    return egl_fail_to_make(type == EGL_SYNC_CL_EVENT ? EGL_BAD_ATTRIBUTE : bad_type);
  }
  if (next_attribute(&list, &unused, &unused)) {
    return egl_fail_to_make(EGL_BAD_ATTRIBUTE);
  }
  if (!has_current_context(display)) {
    return egl_fail_to_make(EGL_BAD_MATCH);
  }
  struct object *const sync = calloc(1, sizeof *sync);
  if (sync == NULL) {
    return egl_fail_to_make(EGL_BAD_ALLOC);
  }
  glFinish();
  publish_object(sync, OBJECT_EGL_SYNC, display);
  egl_succeed();
  return sync;
}

EGLSync eglCreateSync(EGLDisplay display, EGLenum type, const EGLAttrib *list) {
  return create_sync(display, type, (struct attributes){.wide = list}, EGL_BAD_PARAMETER);
}

EGLSyncKHR eglCreateSyncKHR(EGLDisplay display, EGLenum type, const EGLint *list) {
  return create_sync(display, type, (struct attributes){.narrow = list}, EGL_BAD_ATTRIBUTE);
}

static bool require_sync(const struct egl_display *display, EGLSync sync) {
  return find_object(sync, OBJECT_EGL_SYNC, display) == NULL ? egl_fail(EGL_BAD_PARAMETER) : egl_succeed();
}

EGLBoolean eglDestroySync(EGLDisplay handle, EGLSync sync) {
  ENTER_DISPLAY(handle);
  if (!require_sync(display, sync)) {
    return EGL_FALSE;
  }
  withdraw_object(sync, CALL_SITE);
  return EGL_TRUE;
}

EGLint eglClientWaitSync(EGLDisplay handle, EGLSync sync, EGLint flags, EGLTime timeout) {
  (void)flags;
  (void)timeout;
  ENTER_DISPLAY(handle);
  return require_sync(display, sync) ? EGL_CONDITION_SATISFIED : EGL_FALSE;
}

EGLBoolean eglWaitSync(EGLDisplay handle, EGLSync sync, EGLint flags) {
  ENTER_DISPLAY(handle);
  if (!require_sync(display, sync)) {
    return EGL_FALSE;
  }
  if (!has_current_context(display)) {
    return egl_fail(EGL_BAD_MATCH);
  }
  return flags == 0 ? EGL_TRUE : egl_fail(EGL_BAD_PARAMETER);
}

EGLBoolean eglGetSyncAttribKHR(EGLDisplay handle, EGLSyncKHR sync, EGLint attribute, EGLint *value) {
  static const int TABLE[][2] = {
      {EGL_SYNC_TYPE, EGL_SYNC_FENCE},
      {EGL_SYNC_STATUS, EGL_SIGNALED},
      {EGL_SYNC_CONDITION, EGL_SYNC_PRIOR_COMMANDS_COMPLETE},
  };
  ENTER_DISPLAY(handle);
  if (!require_sync(display, sync) || value == NULL) {
    return egl_fail(EGL_BAD_PARAMETER);
  }
  return look_up(TABLE, COUNT_OF(TABLE), attribute, value) ? EGL_TRUE : egl_fail(EGL_BAD_ATTRIBUTE);
}

EGLBoolean eglGetSyncAttrib(EGLDisplay display, EGLSync sync, EGLint attribute, EGLAttrib *value) {
  EGLint narrow = 0;
  if (!eglGetSyncAttribKHR(display, sync, attribute, value == NULL ? NULL : &narrow) || value == NULL) {
    return EGL_FALSE;
  }
  *value = narrow;
  return EGL_TRUE;
}

EGLBoolean eglDestroySyncKHR(EGLDisplay display, EGLSyncKHR sync) { return eglDestroySync(display, sync); }

EGLint eglClientWaitSyncKHR(EGLDisplay display, EGLSyncKHR sync, EGLint flags, EGLTimeKHR timeout) {
  return eglClientWaitSync(display, sync, flags, timeout);
}

EGLint eglWaitSyncKHR(EGLDisplay display, EGLSyncKHR sync, EGLint flags) {
  return (EGLint)eglWaitSync(display, sync, flags);
}
