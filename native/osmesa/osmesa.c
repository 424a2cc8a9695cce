// Mesa's off-screen interface. The engine draws to a surface of its own, which each flush copies to the program's
// buffer.
#include <stdlib.h>

#include "../common/context.h"

#include <GL/osmesa.h>

struct osmesa_context {
  struct context base;
  GLenum format;
  int depth_bits;
  int stencil_bits;
  // It keeps its pixels while the context is not current.
  struct surface *surface;
  GLenum type;
  char *buffer;
  int row_length;
  bool is_y_up;
  void *depth_copy;
};

// How the program's pixels lie in memory. `pixel_bytes` is 0 if there is no such layout.
struct layout {
  GLenum color;
  GLenum format;
  GLenum type;
  int pixel_bytes;
};

static struct layout layout_of(GLenum format, GLenum type) {
  static const struct {
    GLenum format;
    GLenum type;
    struct layout layout;
  } LAYOUTS[] = {
      {OSMESA_RGBA, GL_UNSIGNED_BYTE, {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 4}},
      {OSMESA_RGBA, GL_UNSIGNED_SHORT, {GL_RGBA16, GL_RGBA, GL_UNSIGNED_SHORT, 8}},
      {OSMESA_RGBA, GL_FLOAT, {GL_RGBA32F, GL_RGBA, GL_FLOAT, 16}},
      {OSMESA_BGRA, GL_UNSIGNED_BYTE, {GL_RGBA8, GL_BGRA, GL_UNSIGNED_BYTE, 4}},
      {OSMESA_BGRA, GL_UNSIGNED_SHORT, {GL_RGBA16, GL_BGRA, GL_UNSIGNED_SHORT, 8}},
      {OSMESA_BGRA, GL_FLOAT, {GL_RGBA32F, GL_BGRA, GL_FLOAT, 16}},
      {OSMESA_ARGB, GL_UNSIGNED_BYTE, {GL_RGBA8, GL_BGRA, GL_UNSIGNED_INT_8_8_8_8, 4}},
      {OSMESA_RGB, GL_UNSIGNED_BYTE, {GL_RGB8, GL_RGB, GL_UNSIGNED_BYTE, 3}},
      {OSMESA_RGB, GL_UNSIGNED_SHORT, {GL_RGB16, GL_RGB, GL_UNSIGNED_SHORT, 6}},
      {OSMESA_RGB, GL_FLOAT, {GL_RGB32F, GL_RGB, GL_FLOAT, 12}},
      {OSMESA_BGR, GL_UNSIGNED_BYTE, {GL_RGB8, GL_BGR, GL_UNSIGNED_BYTE, 3}},
      {OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5, {GL_RGB565, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 2}},
  };
  for (size_t index = 0; index < COUNT_OF(LAYOUTS); index++) {
    if (LAYOUTS[index].format == format && LAYOUTS[index].type == type) {
      return LAYOUTS[index].layout;
    }
  }
  return (struct layout){0};
}

static struct osmesa_context *current(void) { return thread_context_of_kind(OBJECT_OSMESA_CONTEXT); }

static void copy_rows(const struct osmesa_context *context, uint32_t image, GLenum format, GLenum type, char *start,
                      int64_t stride) {
  char *const bottom_row = context->is_y_up ? start : start + (stride * (context->surface->height - 1));
  engine_read_surface(context->surface->id, image, format, type, bottom_row, context->is_y_up ? stride : -stride);
}

// With nothing new to copy, the buffer is left alone: the program may have drawn on it, or freed it.
static void fill_buffer(const struct osmesa_context *context) {
  if (engine_front_changed(context->surface->id)) {
    const struct layout layout = layout_of(context->format, context->type);
    const int64_t row_length = context->row_length > 0 ? (uint32_t)context->row_length : context->surface->width;
    copy_rows(context, SURFACE_IMAGE_FRONT, layout.format, layout.type, context->buffer,
              row_length * layout.pixel_bytes);
  }
}

static void fill_current_buffer(struct engine_context *engine) {
  (void)engine;
  fill_buffer(current());
}

static OSMesaContext create(GLenum format, int depth_bits, int stencil_bits, const struct context_request *request,
                            OSMesaContext share, uint64_t site) {
  HOLD_LOCK(NULL);
  const bool is_format = format == OSMESA_RGB_565 || layout_of(format, GL_UNSIGNED_BYTE).pixel_bytes > 0;
  if (!is_format || depth_bits < 0 || stencil_bits < 0 || find_object(share, OBJECT_OSMESA_CONTEXT, NULL) != share) {
    return NULL;
  }
  enum refusal refusal = REFUSAL_NONE;
  struct osmesa_context *const context =
      create_context(sizeof *context, request, (struct context *)share, &refusal, site);
  if (context != NULL) {
    context->base.engine.flushed = fill_current_buffer;
    context->format = format;
    context->depth_bits = depth_bits;
    context->stencil_bits = stencil_bits;
    context->is_y_up = true;
    publish_object(&context->base.object, OBJECT_OSMESA_CONTEXT, NULL);
  }
  return context;
}

OSMesaContext OSMesaCreateContext(GLenum format, OSMesaContext share) {
  return create(format, 24, 8, &DEFAULT_CONTEXT_REQUEST, share, CALL_SITE);
}

OSMesaContext OSMesaCreateContextExt(GLenum format, GLint depth_bits, GLint stencil_bits, GLint accumulation_bits,
                                     OSMesaContext share) {
  (void)accumulation_bits;
  return create(format, depth_bits, stencil_bits, &DEFAULT_CONTEXT_REQUEST, share, CALL_SITE);
}

OSMesaContext OSMesaCreateContextAttribs(const int *list, OSMesaContext share) {
  struct context_request request = DEFAULT_CONTEXT_REQUEST;
  int format = OSMESA_RGBA;
  int depth_bits = 0;
  int stencil_bits = 0;
  int profile = OSMESA_COMPAT_PROFILE;
  for (; list != NULL && *list != 0; list += 2) {
    switch (list[0]) {
    case OSMESA_FORMAT:
      format = list[1];
      break;
    case OSMESA_DEPTH_BITS:
      depth_bits = list[1];
      break;
    case OSMESA_STENCIL_BITS:
      stencil_bits = list[1];
      break;
    case OSMESA_ACCUM_BITS:
      break;
    case OSMESA_PROFILE:
      profile = list[1];
      break;
    case OSMESA_CONTEXT_MAJOR_VERSION:
      request.major = list[1];
      break;
    case OSMESA_CONTEXT_MINOR_VERSION:
      request.minor = list[1];
      break;
    default:
      return NULL;
    }
  }
  if (profile != OSMESA_CORE_PROFILE && profile != OSMESA_COMPAT_PROFILE) {
    return NULL;
  }
  request.profile = profile == OSMESA_CORE_PROFILE ? PROFILE_CORE : PROFILE_COMPATIBILITY;
  // Here the profile counts whatever the version, and the version is only a floor.
  if (request.major > 0 && (request.major < 3 || (request.major == 3 && request.minor < 2))) {
    request.major = 3;
    request.minor = 2;
  }
  return create(format, depth_bits, stencil_bits, &request, share, CALL_SITE);
}

void OSMesaDestroyContext(OSMesaContext context) {
  HOLD_LOCK(NULL);
  if (find_object(context, OBJECT_OSMESA_CONTEXT, NULL) == NULL) {
    return;
  }
  if (context == current()) {
    make_current(NULL, NULL, NULL, CALL_SITE);
  }
  struct surface *const surface = context->surface;
  free(context->depth_copy);
  context->base.engine.flushed = NULL;
  withdraw_object(&context->base.object, CALL_SITE);
  release_object(surface, CALL_SITE);
}

static bool fit_surface(OSMesaContext context, GLenum type, uint32_t width, uint32_t height, uint64_t site) {
  struct surface *const old = context->surface;
  if (old != NULL && context->type == type && old->width == width && old->height == height) {
    return true;
  }
  const struct surface_request request = {
      .width = width,
      .height = height,
      .color = layout_of(context->format, type).color,
      .depth_stencil = depth_stencil_format(context->depth_bits, context->stencil_bits),
      .buffering = BUFFERING_MERGED,
  };
  struct surface *const surface = create_surface(sizeof *surface, SURFACE_PBUFFER, NULL, &request, site);
  if (surface != NULL) {
    hold_object(surface);
    release_object(old, site);
    context->surface = surface;
    context->type = type;
  }
  return surface != NULL;
}

GLboolean OSMesaMakeCurrent(OSMesaContext context, void *buffer, GLenum type, GLsizei width, GLsizei height) {
  HOLD_LOCK(NULL);
  if (context == NULL && buffer == NULL) {
    if (current() != NULL) {
      make_current(NULL, NULL, NULL, CALL_SITE);
    }
    return GL_TRUE;
  }
  if (context == NULL || find_object(context, OBJECT_OSMESA_CONTEXT, NULL) == NULL ||
      is_current_elsewhere(&context->base) || buffer == NULL || width < 1 || height < 1 ||
      layout_of(context->format, type).pixel_bytes == 0 || !fit_surface(context, type, width, height, CALL_SITE)) {
    return GL_FALSE;
  }
  context->buffer = buffer;
  make_current(&context->base, context->surface, context->surface, CALL_SITE);
  return GL_TRUE;
}

OSMesaContext OSMesaGetCurrentContext(void) { return current(); }

void OSMesaPixelStore(GLint name, GLint value) {
  struct osmesa_context *const context = current();
  if (context != NULL && name == OSMESA_ROW_LENGTH && value >= 0) {
    context->row_length = value;
  } else if (context != NULL && name == OSMESA_Y_UP) {
    context->is_y_up = value != 0;
  } else {
    engine_say("OSMesaPixelStore did nothing: it needs a current context, and OSMESA_Y_UP or a row length.", CALL_SITE);
  }
}

void OSMesaGetIntegerv(GLint name, GLint *value) {
  static const struct osmesa_context NONE;
  const struct osmesa_context *const context = current() == NULL ? &NONE : current();
  const int table[][2] = {
      {OSMESA_WIDTH, context->surface == NULL ? 0 : (int)context->surface->width},
      {OSMESA_HEIGHT, context->surface == NULL ? 0 : (int)context->surface->height},
      {OSMESA_FORMAT, (int)context->format},
      {OSMESA_TYPE, (int)context->type},
      {OSMESA_ROW_LENGTH, context->row_length},
      {OSMESA_Y_UP, context->is_y_up},
      {OSMESA_MAX_WIDTH, LARGEST_SURFACE},
      {OSMESA_MAX_HEIGHT, LARGEST_SURFACE},
  };
  if (value == NULL || !look_up(table, COUNT_OF(table), name, value)) {
    engine_say("OSMesaGetIntegerv did nothing: it has no such value, or nowhere to put it.", CALL_SITE);
  }
}

static bool has_surface(OSMesaContext context) {
  return find_object(context, OBJECT_OSMESA_CONTEXT, NULL) != NULL && context->surface != NULL;
}

GLboolean OSMesaGetColorBuffer(OSMesaContext context, GLint *width, GLint *height, GLint *format, void **buffer) {
  HOLD_LOCK(NULL);
  *width = *height = *format = 0;
  *buffer = NULL;
  if (!has_surface(context)) {
    return GL_FALSE;
  }
  fill_buffer(context);
  *width = (GLint)context->surface->width;
  *height = (GLint)context->surface->height;
  *format = (GLint)context->format;
  *buffer = context->buffer;
  return GL_TRUE;
}

// The values are a copy, which lasts until the next call. Each fills its 2 or 4 bytes, whatever the depth's precision.
GLboolean OSMesaGetDepthBuffer(OSMesaContext context, GLint *width, GLint *height, GLint *value_bytes, void **buffer) {
  HOLD_LOCK(NULL);
  *width = *height = *value_bytes = 0;
  *buffer = NULL;
  const GLenum format =
      has_surface(context) ? depth_stencil_format(context->depth_bits, context->stencil_bits) : GL_NONE;
  if (format == GL_NONE) {
    return GL_FALSE;
  }
  const int bytes = format == GL_DEPTH_COMPONENT16 ? 2 : 4;
  const int64_t stride = (int64_t)context->surface->width * bytes;
  void *const copy = realloc(context->depth_copy, stride * context->surface->height);
  if (copy == NULL) {
    return GL_FALSE;
  }
  context->depth_copy = copy;
  copy_rows(context, SURFACE_IMAGE_DEPTH, GL_DEPTH_COMPONENT, bytes == 2 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT, copy,
            stride);
  *width = (GLint)context->surface->width;
  *height = (GLint)context->surface->height;
  *value_bytes = bytes;
  *buffer = copy;
  return GL_TRUE;
}

OSMESAproc OSMesaGetProcAddress(const char *name) { return (OSMESAproc)engine_find_command(name); }

void glClampColor(GLenum target, GLenum clamp);

void OSMesaColorClamp(GLboolean enable) { glClampColor(GL_CLAMP_FRAGMENT_COLOR, enable ? GL_TRUE : GL_FIXED_ONLY); }

void OSMesaPostprocess(OSMesaContext context, const char *filter, unsigned enable) {
  (void)context;
  (void)filter;
  if (enable != 0) {
    engine_say("OSMesaPostprocess did nothing: there are no filters.", CALL_SITE);
  }
}
