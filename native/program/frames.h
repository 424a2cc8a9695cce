// What the end of a frame means for the program's clock and its toolkit.
#ifndef GLASSBOX_FRAMES_H
#define GLASSBOX_FRAMES_H

#include "../client/engine.h"

void end_frame(uint32_t verdict);
void note_draw_surface(uint64_t surface);
struct surface_request as_toolkit_wants(struct surface_request request);

// For headless/glfw.c, where OSMesa's surfaces stand in for windows: from now on they have two buffers, and `samples`.
EXPORTED void glassbox_make_windows(uint32_t samples);
EXPORTED void glassbox_swap_window(uint64_t site);

// clock/ has this, and is loaded only for `--fps`.
EXPORTED void glassbox_next_frame(void);

#endif
