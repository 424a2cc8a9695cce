// Windows for the test programs, and what the X server really shows in them.
#ifndef X11_H
#define X11_H

#include <X11/Xlib.h>
#include <X11/Xutil.h>

static Display *x11;

static inline Window open_window(Window parent, const XVisualInfo *visual, int width, int height) {
  XSetWindowAttributes attributes = {.colormap = XCreateColormap(x11, parent, visual->visual, AllocNone)};
  Window window = XCreateWindow(x11, parent, 0, 0, width, height, 0, visual->depth, InputOutput, visual->visual,
                                CWColormap | CWBorderPixel | CWBackPixel, &attributes);
  XMapRaised(x11, window);
  return window;
}

// As 0xRRGGBB, counting rows from the top. A channel of fewer than 8 bits is scaled up.
static inline unsigned shown_at(Drawable drawable, int x, int y) {
  XImage *image = XGetImage(x11, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
  unsigned pixel = XGetPixel(image, 0, 0);
  if (image->depth == 16) {
    pixel = (pixel >> 11) * 255 / 31 << 16 | (pixel >> 5 & 63) * 255 / 63 << 8 | (pixel & 31) * 255 / 31;
  }
  XDestroyImage(image);
  return pixel & 0xffffff;
}

#endif
