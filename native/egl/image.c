// EGL images (§3.9) are refused, because the engine has no GL_OES_EGL_image with which to use one.
#include "egl.h"

EGLImage eglCreateImage(EGLDisplay handle, EGLContext context, EGLenum target, EGLClientBuffer buffer,
                        const EGLAttrib *list) {
  (void)target;
  (void)buffer;
  (void)list;
  ENTER_DISPLAY(handle);
  if (find_object(context, OBJECT_EGL_CONTEXT, display) != context) {
    return egl_fail_to_make(EGL_BAD_CONTEXT);
  }
  engine_say("eglCreateImage failed: EGL images are not supported.", CALL_SITE);
  return egl_fail_to_make(EGL_BAD_PARAMETER);
}

EGLBoolean eglDestroyImage(EGLDisplay handle, EGLImage image) {
  (void)image;
  ENTER_DISPLAY(handle);
  return egl_fail(EGL_BAD_PARAMETER);
}
