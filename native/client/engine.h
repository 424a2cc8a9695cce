// What the window-system libraries (EGL, GLX, OSMesa) can ask of the engine. Every function is safe in any thread, and
// starts the engine if it has to. If the engine cannot start, or dies, the program ends with a message.
#ifndef GLASSBOX_ENGINE_H
#define GLASSBOX_ENGINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "../generated/protocol.h"

#define EXPORTED __attribute__((visibility("default")))

// Where the program called the function that this is written in. Messages about the call name that place.
#define CALL_SITE ((uint64_t)(uintptr_t)__builtin_return_address(0))

// The caller owns the memory, and sets the two hooks if it wants them.
struct engine_context {
  uint64_t id;
  // WAITING_*: the calls that the engine must see before the program goes on, as all must for a debug callback.
  uint32_t waiting;
  // Runs after glFlush and glFinish, when a front buffer should appear.
  void (*flushed)(struct engine_context *context);
  // Runs before glViewport, when a window's size should be looked at again.
  void (*sizing)(struct engine_context *context);
};

struct surface_request {
  uint32_t width;
  uint32_t height;
  // 0 or 4.
  uint32_t samples;
  // Sized internal formats. `depth_stencil` may be 0.
  uint32_t color;
  uint32_t depth_stencil;
  // One of BUFFERING_*.
  uint32_t buffering;
};

// Starts the engine without waiting for it, so that it loads while the program gets ready.
void engine_start(void);

// `flags` are CONTEXT_FLAG_*. False if the engine has no such version, or `share` is gone.
bool engine_create_context(struct engine_context *context, const struct engine_context *share, uint32_t major,
                           uint32_t minor, uint32_t flags, uint64_t site);

// The context must not be current in any thread.
void engine_destroy_context(struct engine_context *context, uint64_t site);

// Gives the surface's id, or 0 if it is too large or there is no memory.
uint64_t engine_create_surface(const struct surface_request *request, uint64_t site);

// Clears the surface if the size is new. False if it keeps its old size, for want of memory.
bool engine_resize_surface(uint64_t surface, uint32_t width, uint32_t height, uint64_t site);

// A context that still uses the surface is left with none.
void engine_destroy_surface(uint64_t surface, uint64_t site);

// Directs this thread's GL calls to `context`, which may be null. Either surface may be 0.
void engine_make_current(struct engine_context *context, uint64_t draw, uint64_t read, uint64_t site);

struct engine_context *engine_current_context(void);

// Wakes the engine for the calls so far, and does not wait.
void engine_catch_up(void);

// Ends a frame, and copies the back buffer to the front. Gives one of VERDICT_*: after VERDICT_CLOSE ask the program to
// close its window, and after VERDICT_EXIT call `engine_end_program`.
uint32_t engine_swap(uint64_t surface, uint64_t site);

// Copies one of SURFACE_IMAGE_*, as pixels of a GL format and type. `bottom_row` is where GL's row 0 goes, and `stride`
// may be negative.
void engine_read_surface(uint64_t surface, uint32_t image, uint32_t format, uint32_t type, void *bottom_row,
                         int64_t stride);

// Tells whether the front buffer has been drawn to since it was made or last copied.
bool engine_front_changed(uint64_t surface);

// `image` is any number that stands for the image from now on, and `target` is GL's. Gives one of IMAGE_FAULT_*, or 0.
uint32_t engine_create_image(const struct engine_context *context, uint64_t image, uint32_t target, uint32_t name,
                             uint32_t level, uint32_t layer, uint64_t site);

// The textures and renderbuffers that show it keep it.
void engine_destroy_image(uint64_t image, uint64_t site);

// Makes the current context's bound texture or renderbuffer show the image.
void engine_use_image(uint32_t target, uint64_t image, bool is_renderbuffer, uint64_t site);

// A warning for the user.
void engine_say(const char *text, uint64_t site);

// Flushes the program's streams, lets the engine finish, and exits with 0 unless the engine wants another code.
_Noreturn void engine_end_program(void);

// The function of that name, such as "glGenBuffersARB", "eglWaitGL" or "OSMesaPixelStore", or null.
void *engine_find_command(const char *name);

// An interpreter's calls all come from one place in its own code. If this is set, it may give each GL call another
// site: a number from FIRST_NAMED_SITE up, which it has named once with `engine_name_site`.
extern uint64_t (*engine_site_hook)(uint64_t site);
#define FIRST_NAMED_SITE (UINT64_C(1) << 52U)
void engine_name_site(uint64_t site, const char *place);

#endif
