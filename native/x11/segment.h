// Memory that is shared with an X server through MIT-SHM, which spares sending each frame down the socket.
#ifndef GLASSBOX_X11_SEGMENT_H
#define GLASSBOX_X11_SEGMENT_H

// clang-format off
#include "xlib.h"
#include <X11/extensions/XShm.h>
// clang-format on

struct x11_segment {
  XShmSegmentInfo shared;
  size_t bytes;
  // The server is remote, or the system has no such memory or no libXext.
  bool is_refused;
};

// Null if memory cannot be shared. The pixels last until the next call.
char *x11_segment_pixels(struct x11_segment *segment, Display *connection, size_t bytes);
// The image's data must be those pixels, and the server reads them until it has answered a later request.
void x11_segment_put(struct x11_segment *segment, Display *connection, Drawable target, GC pen, XImage *image);
// For a connection that is closing.
void x11_segment_forget(struct x11_segment *segment);

#endif
