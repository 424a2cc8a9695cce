// Showing frames in a window or pixmap, which the program may destroy at any time.
#ifndef GLASSBOX_X11_DRAWABLE_H
#define GLASSBOX_X11_DRAWABLE_H

#include "display.h"

// How a visual's pixels lie in memory, in X's terms and in GL's.
struct x11_layout {
  int depth;
  unsigned long red_mask;
  int pixel_bytes;
  uint32_t format;
  uint32_t type;
};

// Null if frames cannot be shown on such a visual.
const struct x11_layout *x11_layout_of(int depth, unsigned long red_mask);

struct x11_drawable {
  struct x11_display *display;
  Drawable id;
  // A window's.
  VisualID visual;
  const struct x11_layout *layout;
  // As last seen.
  uint32_t width;
  uint32_t height;
  bool is_gone;
  char *pixels;
  size_t pixel_capacity;
};

// False if there is no such window, or pixmap. `layout` is left null if frames cannot be shown on it.
bool x11_open_window(struct x11_drawable *drawable, struct x11_display *display, Window window);
bool x11_open_pixmap(struct x11_drawable *drawable, struct x11_display *display, Pixmap pixmap);
void x11_forget_drawable(struct x11_drawable *drawable);

static inline bool x11_is_alive(const struct x11_drawable *drawable) {
  return x11_is_open(drawable->display) && !drawable->is_gone;
}

// The rest need a drawable that is alive. This asks the server for the size, and gives false if it has gone.
bool x11_measure(struct x11_drawable *drawable);

// Copies one of SURFACE_IMAGE_* from the engine. Unless it `waits`, the server shows it while the program goes on.
void x11_show(struct x11_drawable *drawable, uint64_t surface, uint32_t image, uint32_t width, uint32_t height,
              bool waits);

// Does what a window manager does when its user clicks on the close button.
void x11_ask_to_close(const struct x11_drawable *drawable);

#endif
