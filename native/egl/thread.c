// Each thread's last error, and the ways in which arguments arrive (§3.1, §3.11).
#include "egl.h"

static _Thread_local EGLint last_error = EGL_SUCCESS;

EGLBoolean egl_succeed(void) {
  last_error = EGL_SUCCESS;
  return EGL_TRUE;
}

EGLBoolean egl_fail(EGLint error) {
  last_error = error;
  return EGL_FALSE;
}

void *egl_fail_to_make(EGLint error) {
  last_error = error;
  return NULL;
}

EGLint eglGetError(void) {
  const EGLint error = last_error;
  last_error = EGL_SUCCESS;
  return error;
}

__eglMustCastToProperFunctionPointerType eglGetProcAddress(const char *name) {
  egl_succeed();
  return (__eglMustCastToProperFunctionPointerType)engine_find_command(name);
}

bool next_attribute(struct attributes *list, EGLAttrib *name, EGLAttrib *value) {
  if (list->narrow != NULL && *list->narrow != EGL_NONE) {
    *name = *list->narrow++;
    *value = *list->narrow++;
    return true;
  }
  if (list->wide != NULL && *list->wide != EGL_NONE) {
    *name = *list->wide++;
    *value = *list->wide++;
    return true;
  }
  return false;
}
