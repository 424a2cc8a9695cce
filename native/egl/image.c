// EGL images (§3.9), made from textures and renderbuffers, and the two GL commands that use them.
#include <GL/gl.h>
#include <stdlib.h>

#include "egl.h"

// 0 if an image cannot be made from that.
static GLenum gl_target(EGLenum target) {
  if (target >= EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X && target <= EGL_GL_TEXTURE_CUBE_MAP_NEGATIVE_Z) {
    return GL_TEXTURE_CUBE_MAP_POSITIVE_X + (target - EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X);
  }
  switch (target) {
  case EGL_GL_TEXTURE_2D:
    return GL_TEXTURE_2D;
  case EGL_GL_TEXTURE_3D:
    return GL_TEXTURE_3D;
  case EGL_GL_RENDERBUFFER:
    return GL_RENDERBUFFER;
  default:
    return 0;
  }
}

static void finish_image(struct object *image, uint64_t site) { engine_destroy_image((uintptr_t)image, site); }

static EGLImage create_image(EGLDisplay handle, EGLContext context_handle, EGLenum target, EGLClientBuffer buffer,
                             struct attributes list, uint64_t site) {
  static const EGLint ERRORS[] = {[IMAGE_FAULT_PARAMETER] = EGL_BAD_PARAMETER,
                                  [IMAGE_FAULT_MATCH] = EGL_BAD_MATCH,
                                  [IMAGE_FAULT_ACCESS] = EGL_BAD_ACCESS};
  ENTER_DISPLAY(handle);
  const struct context *const context = find_object(context_handle, OBJECT_EGL_CONTEXT, display);
  if (context != context_handle || (context == NULL && gl_target(target) != 0)) {
    return egl_fail_to_make(EGL_BAD_CONTEXT);
  }
  if (gl_target(target) == 0) {
    return egl_fail_to_make(EGL_BAD_PARAMETER);
  }
  uint32_t level = 0;
  uint32_t layer = 0;
  // The texels are always preserved.
  for (EGLAttrib name = 0, value = 0; next_attribute(&list, &name, &value);) {
    if (name == EGL_GL_TEXTURE_LEVEL) {
      level = (uint32_t)value;
    } else if (name == EGL_GL_TEXTURE_ZOFFSET) {
      layer = target == EGL_GL_TEXTURE_3D ? (uint32_t)value : 0;
    } else if (name != EGL_IMAGE_PRESERVED) {
      return egl_fail_to_make(EGL_BAD_PARAMETER);
    }
  }
  struct object *const image = calloc(1, sizeof *image);
  if (image == NULL) {
    return egl_fail_to_make(EGL_BAD_ALLOC);
  }
  const uint32_t fault = engine_create_image(&context->engine, (uintptr_t)image, gl_target(target),
                                             (uint32_t)(uintptr_t)buffer, level, layer, site);
  if (fault != 0) {
    free(image);
    return egl_fail_to_make(ERRORS[fault]);
  }
  image->finish = finish_image;
  publish_object(image, OBJECT_EGL_IMAGE, display);
  egl_succeed();
  return image;
}

EGLImage eglCreateImage(EGLDisplay display, EGLContext context, EGLenum target, EGLClientBuffer buffer,
                        const EGLAttrib *list) {
  return create_image(display, context, target, buffer, (struct attributes){.wide = list}, CALL_SITE);
}

EGLImageKHR eglCreateImageKHR(EGLDisplay display, EGLContext context, EGLenum target, EGLClientBuffer buffer,
                              const EGLint *list) {
  return create_image(display, context, target, buffer, (struct attributes){.narrow = list}, CALL_SITE);
}

EGLBoolean eglDestroyImage(EGLDisplay handle, EGLImage image) {
  ENTER_DISPLAY(handle);
  if (find_object(image, OBJECT_EGL_IMAGE, display) == NULL) {
    return egl_fail(EGL_BAD_PARAMETER);
  }
  withdraw_object(image, CALL_SITE);
  return egl_succeed();
}

EGLBoolean eglDestroyImageKHR(EGLDisplay display, EGLImageKHR image) { return eglDestroyImage(display, image); }

EXPORTED void glEGLImageTargetTexture2DOES(GLenum target, void *image) {
  engine_use_image(target, (uintptr_t)image, false, CALL_SITE);
}

EXPORTED void glEGLImageTargetRenderbufferStorageOES(GLenum target, void *image) {
  engine_use_image(target, (uintptr_t)image, true, CALL_SITE);
}
