// Contexts, and which one is current. A thread has one at most, whichever of EGL, GLX and OSMesa made it.
#ifndef GLASSBOX_CONTEXT_H
#define GLASSBOX_CONTEXT_H

#include "surface.h"

enum context_api { API_OPENGL, API_OPENGL_ES };

// EGL and GLX give these bits the same values.
enum { PROFILE_CORE = 1, PROFILE_COMPATIBILITY = 2 };
enum { REQUEST_DEBUG = 1, REQUEST_FORWARD_COMPATIBLE = 2, REQUEST_ROBUST_ACCESS = 4, REQUEST_ALL_FLAGS = 7 };

struct context_request {
  enum context_api api;
  int major;
  int minor;
  // Counts from version 3.2 on.
  int profile;
  int flags;
  bool loses_on_reset;
};

#define DEFAULT_CONTEXT_REQUEST ((struct context_request){.api = API_OPENGL, .major = 1, .profile = PROFILE_CORE})

enum refusal {
  REFUSAL_NONE,
  // Khronos defines no such version, or no forward-compatible form of it.
  REFUSAL_UNDEFINED_VERSION,
  REFUSAL_BAD_PROFILE,
  REFUSAL_BAD_SHARE,
  REFUSAL_UNSUPPORTED,
  REFUSAL_NO_MEMORY,
};

struct context {
  struct object object;
  struct engine_context engine;
  struct context_request request;
  // Null if it suits any surface.
  const struct config *config;
  bool is_current;
  // SDL's off-screen driver made it with EGL, for a program that may expect GLX.
  bool stands_in_for_glx;
  struct surface *draw;
  struct surface *read;
};

// Gives `bytes` of zeroed memory that starts with a context, or null and the reason.
void *create_context(size_t bytes, const struct context_request *request, const struct context *share,
                     enum refusal *refusal, uint64_t site);

// Flushes and lets go of the thread's context, and takes this one, which may be null.
void make_current(struct context *context, struct surface *draw, struct surface *read, uint64_t site);

// These need no lock.
struct context *thread_context(void);
void *thread_context_of_kind(enum object_kind kind);

static inline bool is_current_elsewhere(const struct context *context) {
  return context->is_current && context != thread_context();
}

#endif
