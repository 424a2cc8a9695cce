#include "drawable.h"

#include <GL/gl.h>
#include <stdlib.h>

#include "../common/objects.h"

static const struct x11_layout LAYOUTS[] = {
    {24, 0xff0000, 4, GL_BGRA, GL_UNSIGNED_BYTE},
    {32, 0xff0000, 4, GL_BGRA, GL_UNSIGNED_BYTE},
    {30, 0x3ff00000, 4, GL_BGRA, GL_UNSIGNED_INT_2_10_10_10_REV},
    {16, 0xf800, 2, GL_RGB, GL_UNSIGNED_SHORT_5_6_5},
    {24, 0xff, 4, GL_RGBA, GL_UNSIGNED_BYTE},
    {32, 0xff, 4, GL_RGBA, GL_UNSIGNED_BYTE},
    {30, 0x3ff, 4, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV},
};

// A pixmap has no visual, and takes the usual order for its depth.
static const unsigned long ANY_MASK = ~0UL;

const struct x11_layout *x11_layout_of(int depth, unsigned long red_mask) {
  for (const struct x11_layout *layout = LAYOUTS; layout < LAYOUTS + COUNT_OF(LAYOUTS); layout++) {
    if (layout->depth == depth && (red_mask == ANY_MASK || layout->red_mask == red_mask)) {
      return layout;
    }
  }
  return NULL;
}

// Gives the depth. Call it inside a trap.
static int get_geometry(struct x11_drawable *drawable) {
  Window root = None;
  int position = 0;
  unsigned border = 0;
  unsigned depth = 0;
  drawable->is_gone = xlib.XGetGeometry(drawable->display->connection, drawable->id, &root, &position, &position,
                                        &drawable->width, &drawable->height, &border, &depth) == 0;
  return (int)depth;
}

bool x11_open_window(struct x11_drawable *drawable, struct x11_display *display, Window window) {
  if (!x11_is_open(display)) {
    return false;
  }
  struct x11_trap trap;
  XWindowAttributes attributes = {0};
  x11_set_trap(&trap, display->connection);
  const bool is_window = xlib.XGetWindowAttributes(display->connection, window, &attributes) != 0;
  x11_end_trap(&trap);
  *drawable =
      (struct x11_drawable){.display = display, .id = window, .width = attributes.width, .height = attributes.height};
  if (is_window && attributes.visual != NULL) {
    drawable->visual = attributes.visual->visualid;
    drawable->layout = x11_layout_of(attributes.depth, attributes.visual->red_mask);
  }
  return is_window;
}

bool x11_open_pixmap(struct x11_drawable *drawable, struct x11_display *display, Pixmap pixmap) {
  if (!x11_is_open(display) || x11_open_window(drawable, display, pixmap)) {
    return false;
  }
  struct x11_trap trap;
  x11_set_trap(&trap, display->connection);
  drawable->layout = x11_layout_of(get_geometry(drawable), ANY_MASK);
  return x11_end_trap(&trap);
}

void x11_forget_drawable(struct x11_drawable *drawable) {
  free(drawable->pixels);
  *drawable = (struct x11_drawable){0};
}

bool x11_measure(struct x11_drawable *drawable) {
  struct x11_trap trap;
  x11_set_trap(&trap, drawable->display->connection);
  get_geometry(drawable);
  return x11_end_trap(&trap);
}

static bool make_room(struct x11_drawable *drawable, size_t bytes) {
  if (bytes > drawable->pixel_capacity) {
    free(drawable->pixels);
    drawable->pixels = calloc(1, bytes);
    drawable->pixel_capacity = drawable->pixels == NULL ? 0 : bytes;
  }
  return drawable->pixels != NULL;
}

void x11_show(struct x11_drawable *drawable, uint64_t surface, uint32_t image, uint32_t width, uint32_t height,
              bool waits) {
  const struct x11_layout *const layout = drawable->layout;
  const size_t stride = (((size_t)width * layout->pixel_bytes) + 3) / 4 * 4;
  Display *const connection = drawable->display->connection;
  struct x11_segment *const segment = &drawable->display->segment;
  // The server may still be reading the frame before.
  if (connection->last_request_read < drawable->display->frame_requests[1]) {
    xlib.XSync(connection, False);
  }
  char *const shared = stride * height == 0 ? NULL : x11_segment_pixels(segment, connection, stride * height);
  if (shared == NULL && (stride * height == 0 || !make_room(drawable, stride * height))) {
    return;
  }
  char *const pixels = shared == NULL ? drawable->pixels : shared;
  engine_read_surface(surface, image, layout->format, layout->type, pixels + (stride * (height - 1)), -(int64_t)stride);
  XImage frame = {
      .width = (int)width,
      .height = (int)height,
      .format = ZPixmap,
      .data = pixels,
      .byte_order = LSBFirst,
      .bitmap_unit = 32,
      .bitmap_bit_order = LSBFirst,
      .bitmap_pad = 32,
      .depth = layout->depth,
      .bytes_per_line = (int)stride,
      .bits_per_pixel = layout->pixel_bytes * 8,
  };
  xlib.XInitImage(&frame);
  struct x11_trap trap;
  x11_set_trap(&trap, connection);
  GC pen = xlib.XCreateGC(connection, drawable->id, 0, NULL);
  if (pen != NULL) {
    if (shared == NULL) {
      xlib.XPutImage(connection, drawable->id, pen, &frame, 0, 0, 0, 0, width, height);
    } else {
      x11_segment_put(segment, connection, drawable->id, pen, &frame);
    }
    xlib.XFreeGC(connection, pen);
  }
  if (waits) {
    x11_end_trap(&trap);
  } else {
    x11_leave_trap(&trap, drawable->display);
  }
}

static bool takes_protocol(Display *connection, Window window, Atom protocol) {
  Atom *protocols = NULL;
  int count = 0;
  bool takes = false;
  if (xlib.XGetWMProtocols(connection, window, &protocols, &count) != 0) {
    for (int index = 0; index < count; index++) {
      takes = takes || protocols[index] == protocol;
    }
    xlib.XFree(protocols);
  }
  return takes;
}

static Window parent_of(Display *connection, Window window) {
  Window root = None;
  Window parent = None;
  Window *children = NULL;
  unsigned count = 0;
  if (xlib.XQueryTree(connection, window, &root, &parent, &children, &count) != 0 && children != NULL) {
    xlib.XFree(children);
  }
  return parent == root ? None : parent;
}

void x11_ask_to_close(const struct x11_drawable *drawable) {
  Display *const connection = drawable->display->connection;
  struct x11_trap trap;
  x11_set_trap(&trap, connection);
  const Atom delete_window = xlib.XInternAtom(connection, "WM_DELETE_WINDOW", False);
  Window window = drawable->id;
  while (window != None && !takes_protocol(connection, window, delete_window)) {
    window = parent_of(connection, window);
  }
  if (window != None) {
    XEvent event = {.xclient = {.type = ClientMessage,
                                .window = window,
                                .message_type = xlib.XInternAtom(connection, "WM_PROTOCOLS", False),
                                .format = 32,
                                .data.l = {(long)delete_window, CurrentTime}}};
    xlib.XSendEvent(connection, window, False, NoEventMask, &event);
  }
  x11_end_trap(&trap);
}
