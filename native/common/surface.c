#include "surface.h"

#include <stdlib.h>

static void finish_surface(struct object *object, uint64_t site) {
  struct surface *const surface = (struct surface *)object;
  engine_destroy_surface(surface->id, site);
  x11_forget_drawable(&surface->target);
}

void *create_surface(size_t bytes, enum surface_kind kind, const struct config *config,
                     const struct surface_request *request, uint64_t site) {
  struct surface *const surface = calloc(1, bytes);
  const uint64_t id = surface == NULL ? 0 : engine_create_surface(request, site);
  if (id == 0) {
    free(surface);
    return NULL;
  }
  *surface = (struct surface){.object.finish = finish_surface,
                              .kind = kind,
                              .config = config,
                              .id = id,
                              .width = request->width,
                              .height = request->height};
  return surface;
}

static uint32_t within_limit(uint32_t size) { return size < LARGEST_SURFACE ? size : LARGEST_SURFACE; }

void *create_pbuffer(size_t bytes, const struct config *config, struct surface_request request, bool wants_largest,
                     uint64_t site) {
  if (wants_largest) {
    request.width = within_limit(request.width);
    request.height = within_limit(request.height);
  }
  void *surface = create_surface(bytes, SURFACE_PBUFFER, config, &request, site);
  while (surface == NULL && wants_largest && request.width > 1 && request.height > 1) {
    request.width /= 2;
    request.height /= 2;
    surface = create_surface(bytes, SURFACE_PBUFFER, config, &request, site);
  }
  return surface;
}

static bool is_shown(const struct surface *surface) { return surface != NULL && x11_is_alive(&surface->target); }

bool has_lost_window(const struct surface *surface) {
  return surface != NULL && surface->kind == SURFACE_WINDOW && !is_shown(surface);
}

static void take_window_size(struct surface *surface, uint64_t site) {
  const uint32_t width = within_limit(surface->target.width);
  const uint32_t height = within_limit(surface->target.height);
  if ((width != surface->width || height != surface->height) &&
      engine_resize_surface(surface->id, width, height, site)) {
    surface->width = width;
    surface->height = height;
  }
}

void follow_window_size(struct surface *surface, uint64_t site) {
  if (is_shown(surface) && surface->kind == SURFACE_WINDOW && x11_measure(&surface->target)) {
    take_window_size(surface, site);
  }
}

static void show_front(struct surface *surface, bool waits) {
  x11_show(&surface->target, surface->id, SURFACE_IMAGE_FRONT, surface->width, surface->height, waits);
}

void show_front_if_drawn(struct surface *surface) {
  if (is_shown(surface) && engine_front_changed(surface->id)) {
    show_front(surface, true);
  }
}

static void measure_if_shown(struct surface *surface) {
  HOLD_LOCK(surface->target.display);
  if (is_shown(surface)) {
    x11_measure(&surface->target);
  }
}

bool swap_and_release(struct surface *surface, uint64_t site) {
  // The engine runs the frame's calls while the server answers.
  engine_catch_up();
  measure_if_shown(surface);
  const uint32_t verdict = engine_swap(surface->id, site);
  if (verdict == VERDICT_EXIT) {
    engine_end_program();
  }
  HOLD_LOCK(surface->target.display);
  if (is_shown(surface)) {
    show_front(surface, verdict != VERDICT_PROCEED);
  }
  if (is_shown(surface) && verdict == VERDICT_CLOSE) {
    x11_ask_to_close(&surface->target);
  }
  if (is_shown(surface)) {
    take_window_size(surface, site);
  }
  const bool has_window = !has_lost_window(surface);
  release_object(surface, site);
  return has_window;
}
