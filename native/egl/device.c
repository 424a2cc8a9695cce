// EGL_EXT_device_base. There is one device, behind every display.
#include "egl.h"

EGLDeviceEXT egl_only_device(void) {
  static char device;
  return &device;
}

EGLBoolean eglQueryDevicesEXT(EGLint capacity, EGLDeviceEXT *devices, EGLint *count) {
  if (count == NULL || (devices != NULL && capacity <= 0)) {
    return egl_fail(EGL_BAD_PARAMETER);
  }
  if (devices != NULL) {
    devices[0] = egl_only_device();
  }
  *count = 1;
  return egl_succeed();
}

// NOLINTNEXTLINE(readability-non-const-parameter): the device has no attribute to write there.
EGLBoolean eglQueryDeviceAttribEXT(EGLDeviceEXT device, EGLint attribute, EGLAttrib *value) {
  (void)attribute;
  (void)value;
  return egl_fail(device == egl_only_device() ? EGL_BAD_ATTRIBUTE : EGL_BAD_DEVICE_EXT);
}

const char *eglQueryDeviceStringEXT(EGLDeviceEXT device, EGLint name) {
  if (device != egl_only_device()) {
    return egl_fail_to_make(EGL_BAD_DEVICE_EXT);
  }
  if (name != EGL_EXTENSIONS) {
    return egl_fail_to_make(EGL_BAD_PARAMETER);
  }
  egl_succeed();
  return "EGL_MESA_device_software";
}

EGLBoolean eglQueryDisplayAttribEXT(EGLDisplay handle, EGLint attribute, EGLAttrib *value) {
  ENTER_DISPLAY(handle);
  if (attribute != EGL_DEVICE_EXT) {
    return egl_fail(EGL_BAD_ATTRIBUTE);
  }
  if (value == NULL) {
    return egl_fail(EGL_BAD_PARAMETER);
  }
  *value = (EGLAttrib)egl_only_device();
  return egl_succeed();
}
