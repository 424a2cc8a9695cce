// Making, describing and destroying surfaces (§3.5, §3.6).
#include "egl.h"

struct surface_options {
  EGLAttrib width;
  EGLAttrib height;
  EGLAttrib wants_largest;
  EGLAttrib colorspace;
  bool has_texture_format;
  bool has_texture_target;
  EGLAttrib render_buffer;
};

static EGLint accept_if(bool is_valid) { return is_valid ? EGL_SUCCESS : EGL_BAD_ATTRIBUTE; }

// No config binds to a texture, so only the defaults of those attributes can be had.
static EGLint read_pbuffer_option(struct surface_options *options, EGLAttrib name, EGLAttrib value) {
  switch (name) {
  case EGL_WIDTH:
  case EGL_HEIGHT:
    *(name == EGL_WIDTH ? &options->width : &options->height) = value;
    return value < 0 ? EGL_BAD_PARAMETER : EGL_SUCCESS;
  case EGL_LARGEST_PBUFFER:
    options->wants_largest = value != EGL_FALSE;
    return EGL_SUCCESS;
  case EGL_TEXTURE_FORMAT:
    options->has_texture_format = value != EGL_NO_TEXTURE;
    return accept_if(value == EGL_NO_TEXTURE || value == EGL_TEXTURE_RGB || value == EGL_TEXTURE_RGBA);
  case EGL_TEXTURE_TARGET:
    options->has_texture_target = value != EGL_NO_TEXTURE;
    return accept_if(value == EGL_NO_TEXTURE || value == EGL_TEXTURE_2D);
  case EGL_MIPMAP_TEXTURE:
    return accept_if(value == EGL_FALSE);
  default:
    return EGL_BAD_ATTRIBUTE;
  }
}

static EGLint read_option(struct surface_options *options, enum surface_kind kind, EGLAttrib name, EGLAttrib value) {
  switch (name) {
  case EGL_GL_COLORSPACE:
    options->colorspace = value;
    return accept_if(value == EGL_GL_COLORSPACE_LINEAR || value == EGL_GL_COLORSPACE_SRGB);
  case EGL_RENDER_BUFFER:
    options->render_buffer = value;
    return accept_if(kind == SURFACE_WINDOW && (value == EGL_BACK_BUFFER || value == EGL_SINGLE_BUFFER));
  case EGL_VG_COLORSPACE:
    return value == EGL_VG_COLORSPACE_LINEAR ? EGL_BAD_MATCH : accept_if(value == EGL_VG_COLORSPACE_sRGB);
  case EGL_VG_ALPHA_FORMAT:
    return value == EGL_VG_ALPHA_FORMAT_PRE ? EGL_BAD_MATCH : accept_if(value == EGL_VG_ALPHA_FORMAT_NONPRE);
  default:
    return kind == SURFACE_PBUFFER ? read_pbuffer_option(options, name, value) : EGL_BAD_ATTRIBUTE;
  }
}

static EGLint open_target(struct x11_drawable *target, const struct egl_display *display, enum surface_kind kind,
                          XID id) {
  if (kind == SURFACE_WINDOW && !x11_open_window(target, display->x11, id)) {
    return EGL_BAD_NATIVE_WINDOW;
  }
  if (kind == SURFACE_PIXMAP && !x11_open_pixmap(target, display->x11, id)) {
    return EGL_BAD_NATIVE_PIXMAP;
  }
  for (const struct surface *other = NULL; (other = next_object(other, OBJECT_EGL_SURFACE)) != NULL;) {
    if (other->target.display == display->x11 && other->target.id == id && !other->target.is_gone) {
      return EGL_BAD_ALLOC;
    }
  }
  return target->layout == NULL ? EGL_BAD_MATCH : EGL_SUCCESS;
}

static EGLSurface make_surface(EGLDisplay handle, enum surface_kind kind, EGLConfig config, XID native,
                               struct attributes list, uint64_t site) {
  ENTER_DISPLAY(handle);
  if (kind != SURFACE_PBUFFER && display->x11 == NULL) {
    return egl_fail_to_make(kind == SURFACE_WINDOW ? EGL_BAD_NATIVE_WINDOW : EGL_BAD_NATIVE_PIXMAP);
  }
  if (find_config(config, PLAIN_CONFIG_COUNT) == NULL) {
    return egl_fail_to_make(EGL_BAD_CONFIG);
  }
  struct surface_options options = {.colorspace = EGL_GL_COLORSPACE_LINEAR,
                                    .render_buffer = kind == SURFACE_PIXMAP ? EGL_SINGLE_BUFFER : EGL_BACK_BUFFER};
  struct x11_drawable target = {0};
  EGLint error = EGL_SUCCESS;
  for (EGLAttrib name = 0, value = 0; error == EGL_SUCCESS && next_attribute(&list, &name, &value);) {
    error = read_option(&options, kind, name, value);
  }
  if (error == EGL_SUCCESS && (options.has_texture_format || options.has_texture_target)) {
    error = options.has_texture_format == options.has_texture_target ? EGL_BAD_ATTRIBUTE : EGL_BAD_MATCH;
  }
  if (error == EGL_SUCCESS && kind != SURFACE_PBUFFER) {
    error = open_target(&target, display, kind, native);
    options.width = target.width;
    options.height = target.height;
  }
  if (error != EGL_SUCCESS) {
    return egl_fail_to_make(error);
  }

  struct config variant = *(const struct config *)config;
  variant.is_srgb = options.colorspace == EGL_GL_COLORSPACE_SRGB;
  struct surface_request request = surface_of_config(&variant, options.width, options.height);
  // A lone image answers to both names, so a context's draw buffer suits every surface that it moves to.
  if (kind == SURFACE_PBUFFER || options.render_buffer == EGL_SINGLE_BUFFER) {
    request.buffering = BUFFERING_MERGED;
  }
  struct egl_surface *surface = NULL;
  if (kind == SURFACE_PBUFFER) {
    surface = create_pbuffer(sizeof *surface, config, request, options.wants_largest, site);
  } else {
    surface = create_surface(sizeof *surface, kind, config, &request, site);
  }
  if (surface == NULL) {
    return egl_fail_to_make(EGL_BAD_ALLOC);
  }
  surface->base.target = target;
  surface->colorspace = (EGLint)options.colorspace;
  surface->render_buffer = (EGLint)options.render_buffer;
  surface->wants_largest = (EGLint)options.wants_largest;
  surface->swap_behavior = EGL_BUFFER_DESTROYED;
  surface->multisample_resolve = EGL_MULTISAMPLE_RESOLVE_DEFAULT;
  publish_object(&surface->base.object, OBJECT_EGL_SURFACE, display);
  egl_succeed();
  return surface;
}

// The platform functions take a pointer to the window or pixmap.
static XID id_at(const void *native) { return native == NULL ? None : *(const XID *)native; }

EGLSurface eglCreatePbufferSurface(EGLDisplay display, EGLConfig config, const EGLint *list) {
  return make_surface(display, SURFACE_PBUFFER, config, None, (struct attributes){.narrow = list}, CALL_SITE);
}

EGLSurface eglCreateWindowSurface(EGLDisplay display, EGLConfig config, EGLNativeWindowType window,
                                  const EGLint *list) {
  return make_surface(display, SURFACE_WINDOW, config, window, (struct attributes){.narrow = list}, CALL_SITE);
}

EGLSurface eglCreatePlatformWindowSurface(EGLDisplay display, EGLConfig config, void *window, const EGLAttrib *list) {
  return make_surface(display, SURFACE_WINDOW, config, id_at(window), (struct attributes){.wide = list}, CALL_SITE);
}

EGLSurface eglCreatePlatformWindowSurfaceEXT(EGLDisplay display, EGLConfig config, void *window, const EGLint *list) {
  return make_surface(display, SURFACE_WINDOW, config, id_at(window), (struct attributes){.narrow = list}, CALL_SITE);
}

EGLSurface eglCreatePixmapSurface(EGLDisplay display, EGLConfig config, EGLNativePixmapType pixmap,
                                  const EGLint *list) {
  return make_surface(display, SURFACE_PIXMAP, config, pixmap, (struct attributes){.narrow = list}, CALL_SITE);
}

EGLSurface eglCreatePlatformPixmapSurface(EGLDisplay display, EGLConfig config, void *pixmap, const EGLAttrib *list) {
  return make_surface(display, SURFACE_PIXMAP, config, id_at(pixmap), (struct attributes){.wide = list}, CALL_SITE);
}

EGLSurface eglCreatePlatformPixmapSurfaceEXT(EGLDisplay display, EGLConfig config, void *pixmap, const EGLint *list) {
  return make_surface(display, SURFACE_PIXMAP, config, id_at(pixmap), (struct attributes){.narrow = list}, CALL_SITE);
}

// The one type of client buffer is OpenVG's.
EGLSurface eglCreatePbufferFromClientBuffer(EGLDisplay handle, EGLenum type, EGLClientBuffer buffer, EGLConfig config,
                                            const EGLint *list) {
  (void)buffer;
  (void)list;
  ENTER_DISPLAY(handle);
  if (find_config(config, PLAIN_CONFIG_COUNT) == NULL) {
    return egl_fail_to_make(EGL_BAD_CONFIG);
  }
  return egl_fail_to_make(type == EGL_OPENVG_IMAGE ? EGL_BAD_ACCESS : EGL_BAD_PARAMETER);
}

EGLBoolean eglDestroySurface(EGLDisplay handle, EGLSurface surface) {
  ENTER_DISPLAY(handle);
  if (find_object(surface, OBJECT_EGL_SURFACE, display) == NULL) {
    return egl_fail(EGL_BAD_SURFACE);
  }
  withdraw_object(surface, CALL_SITE);
  return egl_succeed();
}

EGLBoolean eglQuerySurface(EGLDisplay handle, EGLSurface surface_handle, EGLint attribute, EGLint *value) {
  ENTER_DISPLAY(handle);
  struct egl_surface *const surface = find_object(surface_handle, OBJECT_EGL_SURFACE, display);
  if (surface == NULL) {
    return egl_fail(EGL_BAD_SURFACE);
  }
  if (value == NULL) {
    return egl_fail(EGL_BAD_PARAMETER);
  }
  if (attribute == EGL_WIDTH || attribute == EGL_HEIGHT) {
    follow_window_size(&surface->base, CALL_SITE);
  }
  const int of_any[][2] = {
      {EGL_CONFIG_ID, config_id(surface->base.config)},
      {EGL_WIDTH, (int)surface->base.width},
      {EGL_HEIGHT, (int)surface->base.height},
      {EGL_GL_COLORSPACE, surface->colorspace},
      {EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_NONPRE},
      {EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_sRGB},
      {EGL_HORIZONTAL_RESOLUTION, EGL_UNKNOWN},
      {EGL_VERTICAL_RESOLUTION, EGL_UNKNOWN},
      {EGL_PIXEL_ASPECT_RATIO, EGL_UNKNOWN},
      {EGL_MULTISAMPLE_RESOLVE, surface->multisample_resolve},
      {EGL_RENDER_BUFFER, surface->render_buffer},
      {EGL_SWAP_BEHAVIOR, surface->swap_behavior},
  };
  const int of_pbuffer[][2] = {
      {EGL_LARGEST_PBUFFER, surface->wants_largest}, {EGL_MIPMAP_TEXTURE, EGL_FALSE},      {EGL_MIPMAP_LEVEL, 0},
      {EGL_TEXTURE_FORMAT, EGL_NO_TEXTURE},          {EGL_TEXTURE_TARGET, EGL_NO_TEXTURE},
  };
  int unused = 0;
  const bool is_known =
      look_up(of_any, COUNT_OF(of_any), attribute, value) ||
      look_up(of_pbuffer, COUNT_OF(of_pbuffer), attribute, surface->base.kind == SURFACE_PBUFFER ? value : &unused);
  return is_known ? egl_succeed() : egl_fail(EGL_BAD_ATTRIBUTE);
}

// The engine always keeps the back buffer and always resolves with a box, which satisfies either value of each.
EGLBoolean eglSurfaceAttrib(EGLDisplay handle, EGLSurface surface_handle, EGLint attribute, EGLint value) {
  ENTER_DISPLAY(handle);
  struct egl_surface *const surface = find_object(surface_handle, OBJECT_EGL_SURFACE, display);
  if (surface == NULL) {
    return egl_fail(EGL_BAD_SURFACE);
  }
  switch (attribute) {
  case EGL_MIPMAP_LEVEL:
    return egl_succeed();
  case EGL_MULTISAMPLE_RESOLVE:
    if (value != EGL_MULTISAMPLE_RESOLVE_DEFAULT && value != EGL_MULTISAMPLE_RESOLVE_BOX) {
      return egl_fail(EGL_BAD_PARAMETER);
    }
    surface->multisample_resolve = value;
    return egl_succeed();
  case EGL_SWAP_BEHAVIOR:
    if (value != EGL_BUFFER_PRESERVED && value != EGL_BUFFER_DESTROYED) {
      return egl_fail(EGL_BAD_PARAMETER);
    }
    surface->swap_behavior = value;
    return egl_succeed();
  default:
    return egl_fail(EGL_BAD_ATTRIBUTE);
  }
}

// Every pbuffer's format is EGL_NO_TEXTURE.
static EGLBoolean refuse_texture(EGLDisplay handle, EGLSurface surface_handle, EGLint buffer) {
  ENTER_DISPLAY(handle);
  const struct surface *const surface = find_object(surface_handle, OBJECT_EGL_SURFACE, display);
  if (surface == NULL || surface->kind != SURFACE_PBUFFER) {
    return egl_fail(EGL_BAD_SURFACE);
  }
  return egl_fail(buffer == EGL_BACK_BUFFER ? EGL_BAD_MATCH : EGL_BAD_PARAMETER);
}

EGLBoolean eglBindTexImage(EGLDisplay display, EGLSurface surface, EGLint buffer) {
  return refuse_texture(display, surface, buffer);
}

EGLBoolean eglReleaseTexImage(EGLDisplay display, EGLSurface surface, EGLint buffer) {
  return refuse_texture(display, surface, buffer);
}
