// One of the engine's surfaces, and the X drawable that shows it if there is one.
#ifndef GLASSBOX_SURFACE_H
#define GLASSBOX_SURFACE_H

#include "../x11/drawable.h"
#include "configs.h"
#include "objects.h"

enum surface_kind { SURFACE_WINDOW, SURFACE_PIXMAP, SURFACE_PBUFFER };

struct surface {
  struct object object;
  enum surface_kind kind;
  const struct config *config;
  uint64_t id;
  uint32_t width;
  uint32_t height;
  // Its `display` is null for a pbuffer.
  struct x11_drawable target;
};

// Gives `bytes` of zeroed memory that starts with a surface, or null if there is no room.
void *create_surface(size_t bytes, enum surface_kind kind, const struct config *config,
                     const struct surface_request *request, uint64_t site);

// Shrinks a pbuffer that is past the limit, if the program would rather have a smaller one than none.
void *create_pbuffer(size_t bytes, const struct config *config, struct surface_request request, bool wants_largest,
                     uint64_t site);

// These three need the lock of the surface's X connection. Each accepts null, and a surface that no drawable shows.
void follow_window_size(struct surface *surface, uint64_t site);
void show_front_if_drawn(struct surface *surface);
bool has_lost_window(const struct surface *surface);

// Ends a frame of a surface that the caller holds, and lets go of it. Call it with no lock, so that other threads can
// go on while the engine draws. False if the window has gone.
bool swap_and_release(struct surface *surface, uint64_t site);

#endif
