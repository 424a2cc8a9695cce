#include "context.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

static _Thread_local struct context *current;
static pthread_key_t thread_end;

struct context *thread_context(void) {
  return current;
}

void *thread_context_of_kind(enum object_kind kind) {
  return current != NULL && current->object.kind == kind ? current : NULL;
}

static struct x11_display *connection_of(const struct surface *surface) {
  return surface == NULL ? NULL : surface->target.display;
}

static void show_drawing(struct engine_context *engine) {
  (void)engine;
  if (connection_of(current->draw) != NULL) {
    HOLD_LOCK(connection_of(current->draw));
    show_front_if_drawn(current->draw);
  }
}

static void follow_size(struct engine_context *engine) {
  (void)engine;
  if (connection_of(current->draw) != NULL) {
    HOLD_LOCK(connection_of(current->draw));
    follow_window_size(current->draw, 0);
  }
}

static void finish_context(struct object *object, uint64_t site) {
  engine_destroy_context(&((struct context *)object)->engine, site);
}

static bool is_defined_version(const struct context_request *request) {
  static const int LAST_MINOR[2][5] = {[API_OPENGL] = {-1, 5, 1, 3, 6}, [API_OPENGL_ES] = {-1, 1, 0, 2, -1}};
  return request->major > 0 && request->major < 5 && request->minor >= 0 &&
         request->minor <= LAST_MINOR[request->api][request->major];
}

static int version_of(const struct context_request *request) { return (request->major * 10) + request->minor; }

static enum refusal check_request(const struct context_request *request, const struct context *share) {
  if (!is_defined_version(request) || ((request->flags & REQUEST_FORWARD_COMPATIBLE) != 0 && request->major < 3)) {
    return REFUSAL_UNDEFINED_VERSION;
  }
  if (request->api == API_OPENGL && version_of(request) >= 32 && request->profile != PROFILE_CORE &&
      request->profile != PROFILE_COMPATIBILITY) {
    return REFUSAL_BAD_PROFILE;
  }
  const bool can_share =
      share == NULL || (share->request.api == request->api && share->request.loses_on_reset == request->loses_on_reset);
  return can_share ? REFUSAL_NONE : REFUSAL_BAD_SHARE;
}

// Every context of the engine's has robust access, so that flag is not passed on.
static uint32_t engine_flags(const struct context_request *request) {
  const bool is_forward = (request->flags & REQUEST_FORWARD_COMPATIBLE) != 0;
  const int version = version_of(request);
  const bool is_compatibility =
      version >= 32 ? request->profile == PROFILE_COMPATIBILITY : version <= 30 && !is_forward;
  return ((request->flags & REQUEST_DEBUG) != 0 ? CONTEXT_FLAG_DEBUG : 0) |
         (is_forward ? CONTEXT_FLAG_FORWARD_COMPATIBLE : 0) | (is_compatibility ? CONTEXT_FLAG_COMPATIBILITY : 0) |
         (request->loses_on_reset ? CONTEXT_FLAG_LOSE_ON_RESET : 0) |
         (request->api == API_OPENGL_ES ? CONTEXT_FLAG_ES : 0);
}

static bool open_in_engine(struct context *context, const struct context *share, uint64_t site) {
  const struct context_request *const request = &context->request;
  if (request->api == API_OPENGL_ES && request->major == 1) {
    engine_say("the program asked for OpenGL ES 1, which is not supported. With EGL, ask for a later version, or for "
               "desktop OpenGL by eglBindAPI.",
               site);
    return false;
  }
  if (engine_create_context(&context->engine, share == NULL ? NULL : &share->engine, request->major, request->minor,
                            engine_flags(request), site)) {
    return true;
  }
  char text[80];
  (void)snprintf(text, sizeof text, "the program asked for OpenGL %d.%d, which is not supported yet.", request->major,
                 request->minor);
  engine_say(text, site);
  return false;
}

void *create_context(size_t bytes, const struct context_request *request, const struct context *share,
                     enum refusal *refusal, uint64_t site) {
  *refusal = check_request(request, share);
  if (*refusal != REFUSAL_NONE) {
    return NULL;
  }
  struct context *const context = calloc(1, bytes);
  if (context == NULL) {
    *refusal = REFUSAL_NO_MEMORY;
    return NULL;
  }
  *context = (struct context){
      .object.finish = finish_context, .engine = {.flushed = show_drawing, .sizing = follow_size}, .request = *request};
  if (!open_in_engine(context, share, site)) {
    free(context);
    *refusal = REFUSAL_UNSUPPORTED;
    return NULL;
  }
  return context;
}

static uint64_t id_of(const struct surface *surface) { return surface == NULL ? 0 : surface->id; }

void make_current(struct context *context, struct surface *draw, struct surface *read, uint64_t site) {
  struct context *const old = current;
  struct surface *const old_draw = old == NULL ? NULL : old->draw;
  struct surface *const old_read = old == NULL ? NULL : old->read;
  if (old != NULL) {
    show_front_if_drawn(old_draw);
    old->is_current = false;
    old->draw = NULL;
    old->read = NULL;
  }
  if (context != NULL) {
    hold_object(context);
    hold_object(draw);
    hold_object(read);
    context->is_current = true;
    context->draw = draw;
    context->read = read;
  }
  current = context;
  pthread_setspecific(thread_end, context);
  engine_make_current(context == NULL ? NULL : &context->engine, id_of(draw), id_of(read), site);
  release_object(old_draw, site);
  release_object(old_read, site);
  release_object(old, site);
}

// Otherwise no other thread could ever use the context, or free it.
static void release_at_thread_end(void *context) {
  HOLD_LOCK(connection_of(((struct context *)context)->draw));
  make_current(NULL, NULL, NULL, 0);
}

static void forget_current(void) {
  current = NULL;
  pthread_setspecific(thread_end, NULL);
}

__attribute__((constructor)) static void watch_threads(void) {
  pthread_key_create(&thread_end, release_at_thread_end);
  pthread_atfork(NULL, NULL, forget_current);
}
