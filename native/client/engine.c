#include "engine.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "../program/frames.h"
#include "stream.h"

#define CONTROL(number, waits, site, ...)                                                                              \
  send_control(&(struct call){number, sizeof((uint64_t[]){__VA_ARGS__}) / sizeof(uint64_t), 0, waits, site,            \
                              (uint64_t[]){__VA_ARGS__}, NULL})

static void send_text(uint16_t number, uint64_t first, const char *text, uint64_t site) {
  const struct span span = text_span(text, -1);
  send_control(&(struct call){number, 2, 1, false, site, (uint64_t[]){first, (uintptr_t)text}, &span});
}

bool engine_create_context(struct engine_context *context, const struct engine_context *share, uint32_t major,
                           uint32_t minor, uint32_t flags, uint64_t site) {
  context->waiting = 0;
  context->id = CONTROL(CONTROL_CREATE_CONTEXT, true, site, share == NULL ? 0 : share->id, major, minor, flags);
  return context->id != 0;
}

void engine_destroy_context(struct engine_context *context, uint64_t site) {
  CONTROL(CONTROL_DESTROY_CONTEXT, true, site, context->id);
}

uint64_t engine_create_surface(const struct surface_request *request, uint64_t site) {
  const struct surface_request wanted = as_toolkit_wants(*request);
  return CONTROL(CONTROL_CREATE_SURFACE, true, site, wanted.width, wanted.height, wanted.samples, wanted.color,
                 wanted.depth_stencil, wanted.buffering);
}

bool engine_resize_surface(uint64_t surface, uint32_t width, uint32_t height, uint64_t site) {
  return CONTROL(CONTROL_RESIZE_SURFACE, true, site, surface, width, height) != 0;
}

void engine_destroy_surface(uint64_t surface, uint64_t site) { CONTROL(CONTROL_DESTROY_SURFACE, false, site, surface); }

// It waits, to learn whether the context's calls must: another of its share group may have mapped a buffer.
void engine_make_current(struct engine_context *context, uint64_t draw, uint64_t read, uint64_t site) {
  current_context = context;
  note_draw_surface(draw);
  if (context != NULL) {
    CONTROL(CONTROL_SHOW_SURFACES, true, site, context->id, draw, read);
  }
}

struct engine_context *engine_current_context(void) {
  return current_context;
}

uint32_t engine_swap(uint64_t surface, uint64_t site) {
  const uint32_t verdict = CONTROL(CONTROL_SWAP, true, site, surface);
  end_frame(verdict);
  return verdict;
}

void engine_read_surface(uint64_t surface, uint32_t image, uint32_t format, uint32_t type, void *bottom_row,
                         int64_t stride) {
  CONTROL(CONTROL_READ_SURFACE, true, 0, surface, image, format, type, (uintptr_t)bottom_row, (uint64_t)stride);
}

bool engine_front_changed(uint64_t surface) { return CONTROL(CONTROL_FRONT_CHANGED, true, 0, surface) != 0; }

uint32_t engine_create_image(const struct engine_context *context, uint64_t image, uint32_t target, uint32_t name,
                             uint32_t level, uint32_t layer, uint64_t site) {
  return CONTROL(CONTROL_CREATE_IMAGE, true, site, context->id, image, target, name, level, layer);
}

void engine_destroy_image(uint64_t image, uint64_t site) { CONTROL(CONTROL_DESTROY_IMAGE, false, site, image); }

void engine_use_image(uint32_t target, uint64_t image, bool is_renderbuffer, uint64_t site) {
  CONTROL(CONTROL_USE_IMAGE, true, site, target, image, is_renderbuffer);
}

void engine_say(const char *text, uint64_t site) { send_text(CONTROL_SAY, 0, text, site); }

void engine_name_site(uint64_t site, const char *place) { send_text(CONTROL_NAME_SITE, site, place, 0); }

void engine_end_program(void) {
  (void)fflush(NULL);
  const int code = say_goodbye();
  _exit(code < 0 ? 0 : code);
}

// The library is never unloaded, so this runs at exit, after the destructors of whatever depends on it.
__attribute__((destructor)) static void finish(void) {
  const int code = say_goodbye();
  if (code >= 0) {
    (void)fflush(NULL);
    _exit(code);
  }
}
