// libX11, opened when it is first needed, so that the library also loads where there is none.
#ifndef GLASSBOX_XLIB_H
#define GLASSBOX_XLIB_H

#include <X11/Xlibint.h>
#include <X11/Xutil.h>
#include <stdbool.h>

// clang-format off
#define XLIB_FUNCTIONS(EACH) \
  EACH(XAddExtension) EACH(XCreateGC) EACH(XCreatePixmap) EACH(XESetCloseDisplay) EACH(XESetErrorString) \
  EACH(XFlush) EACH(XFree) EACH(XFreeGC) EACH(XFreePixmap) EACH(XGetGeometry) \
  EACH(XGetVisualInfo) EACH(XGetWindowAttributes) EACH(XGetWMProtocols) EACH(XInitImage) \
  EACH(XInternAtom) EACH(XLockDisplay) EACH(XOpenDisplay) EACH(XPutImage) \
  EACH(XQueryExtension) EACH(XQueryTree) EACH(XSendEvent) EACH(XSync) \
  EACH(XUnlockDisplay) EACH(_XError) \
  EACH(XDrawString16) EACH(XFillRectangle) EACH(XFreeFontInfo) EACH(XGetImage) EACH(XQueryFont) \
  EACH(XSetForeground) EACH(XTextExtents16)
// clang-format on

// NOLINTNEXTLINE(bugprone-macro-parentheses): it declares a member.
#define XLIB_MEMBER(name) __typeof__(name) *name;

extern struct xlib { XLIB_FUNCTIONS(XLIB_MEMBER) } xlib;

// `xlib` is filled in once this has given true.
bool load_xlib(void);

#endif
