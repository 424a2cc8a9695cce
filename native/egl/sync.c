// Waiting, and sync objects (§3.8). Making a fence finishes the work before it, so a fence is signaled from the start.
#include <GL/gl.h>
#include <errno.h>
#include <semaphore.h>
#include <stdlib.h>
#include <time.h>

#include "egl.h"

// On the stack of a thread that is blocked on a reusable sync.
struct waiter {
  struct waiter *next;
  sem_t wake;
  bool is_released;
};

struct sync {
  struct object object;
  EGLenum type;
  EGLenum status;
  struct waiter *waiters;
};

static EGLBoolean wait_for_drawing(void) {
  const struct context *const context = thread_context_of_kind(OBJECT_EGL_CONTEXT);
  if (context == NULL) {
    return egl_succeed();
  }
  glFinish();
  HOLD_LOCK(NULL);
  return has_lost_window(context->draw) ? egl_fail(EGL_BAD_CURRENT_SURFACE) : egl_succeed();
}

EGLBoolean eglWaitClient(void) { return wait_for_drawing(); }

EGLBoolean eglWaitGL(void) { return wait_for_drawing(); }

// Asking for the window's size is a round trip, so the server has then done all that it was sent.
EGLBoolean eglWaitNative(EGLint engine) {
  const struct context *const context = thread_context_of_kind(OBJECT_EGL_CONTEXT);
  if (engine != EGL_CORE_NATIVE_ENGINE) {
    return egl_fail(EGL_BAD_PARAMETER);
  }
  if (context == NULL || context->draw == NULL) {
    return egl_succeed();
  }
  HOLD_LOCK(context->draw->target.display);
  follow_window_size(context->draw, CALL_SITE);
  return has_lost_window(context->draw) ? egl_fail(EGL_BAD_CURRENT_SURFACE) : egl_succeed();
}

static bool has_current_context(const struct egl_display *display) {
  const struct context *const context = thread_context_of_kind(OBJECT_EGL_CONTEXT);
  return context != NULL && context->object.owner == display;
}

static void release_waiters(struct object *object, uint64_t site) {
  (void)site;
  struct sync *const sync = (struct sync *)object;
  for (; sync->waiters != NULL; sync->waiters = sync->waiters->next) {
    sync->waiters->is_released = true;
    sem_post(&sync->waiters->wake);
  }
}

// EGL 1.5 and EGL_KHR_fence_sync give different errors for an unknown type.
static EGLSync create_sync(EGLDisplay handle, EGLenum type, struct attributes list, EGLint bad_type) {
  ENTER_DISPLAY(handle);
  EGLAttrib unused = 0;
  const bool is_fence = type == EGL_SYNC_FENCE;
  if (!is_fence && type != EGL_SYNC_REUSABLE_KHR) {
    return egl_fail_to_make(type == EGL_SYNC_CL_EVENT ? EGL_BAD_ATTRIBUTE : bad_type);
  }
  if (next_attribute(&list, &unused, &unused)) {
    return egl_fail_to_make(EGL_BAD_ATTRIBUTE);
  }
  if (is_fence && !has_current_context(display)) {
    return egl_fail_to_make(EGL_BAD_MATCH);
  }
  struct sync *const sync = malloc(sizeof *sync);
  if (sync == NULL) {
    return egl_fail_to_make(EGL_BAD_ALLOC);
  }
  *sync =
      (struct sync){.object.finish = release_waiters, .type = type, .status = is_fence ? EGL_SIGNALED : EGL_UNSIGNALED};
  if (is_fence) {
    glFinish();
  }
  publish_object(&sync->object, OBJECT_EGL_SYNC, display);
  egl_succeed();
  return sync;
}

EGLSync eglCreateSync(EGLDisplay display, EGLenum type, const EGLAttrib *list) {
  return create_sync(display, type, (struct attributes){.wide = list}, EGL_BAD_PARAMETER);
}

EGLSyncKHR eglCreateSyncKHR(EGLDisplay display, EGLenum type, const EGLint *list) {
  return create_sync(display, type, (struct attributes){.narrow = list}, EGL_BAD_ATTRIBUTE);
}

static bool require_sync(const struct egl_display *display, EGLSync sync) {
  return find_object(sync, OBJECT_EGL_SYNC, display) == NULL ? egl_fail(EGL_BAD_PARAMETER) : egl_succeed();
}

EGLBoolean eglDestroySync(EGLDisplay handle, EGLSync sync) {
  ENTER_DISPLAY(handle);
  if (!require_sync(display, sync)) {
    return EGL_FALSE;
  }
  withdraw_object(sync, CALL_SITE);
  return EGL_TRUE;
}

EGLBoolean eglSignalSyncKHR(EGLDisplay handle, EGLSyncKHR sync, EGLenum mode) {
  ENTER_DISPLAY(handle);
  if (!require_sync(display, sync)) {
    return EGL_FALSE;
  }
  struct sync *const reusable = sync;
  if (reusable->type != EGL_SYNC_REUSABLE_KHR) {
    return egl_fail(EGL_BAD_MATCH);
  }
  if (mode != EGL_SIGNALED && mode != EGL_UNSIGNALED) {
    return egl_fail(EGL_BAD_ATTRIBUTE);
  }
  reusable->status = mode;
  if (mode == EGL_SIGNALED) {
    release_waiters(sync, 0);
  }
  return EGL_TRUE;
}

// Gives EGL_TIMEOUT_EXPIRED if the waiter has joined the sync's list.
static EGLint begin_wait(EGLDisplay handle, struct sync *sync, struct waiter *waiter) {
  ENTER_DISPLAY(handle);
  if (!require_sync(display, sync)) {
    return EGL_FALSE;
  }
  if (sync->status == EGL_SIGNALED) {
    return EGL_CONDITION_SATISFIED;
  }
  sem_init(&waiter->wake, 0, 0);
  waiter->next = sync->waiters;
  sync->waiters = waiter;
  return EGL_TIMEOUT_EXPIRED;
}

// EGL_FOREVER comes to several centuries.
static void block(struct waiter *waiter, EGLTime timeout) {
  const EGLTime second = 1000000000;
  struct timespec deadline;
  clock_gettime(CLOCK_REALTIME, &deadline);
  const EGLTime nanoseconds = deadline.tv_nsec + (timeout % second);
  deadline.tv_sec += (time_t)((timeout / second) + (nanoseconds / second));
  deadline.tv_nsec = (long)(nanoseconds % second);
  while (sem_timedwait(&waiter->wake, &deadline) != 0 && errno == EINTR) {
  }
}

// Once the waiter has been released, the sync may be gone.
static EGLint end_wait(struct sync *sync, struct waiter *waiter) {
  HOLD_LOCK(NULL);
  sem_destroy(&waiter->wake);
  if (waiter->is_released) {
    return EGL_CONDITION_SATISFIED;
  }
  struct waiter **link = &sync->waiters;
  while (*link != waiter) {
    link = &(*link)->next;
  }
  *link = waiter->next;
  return EGL_TIMEOUT_EXPIRED;
}

EGLint eglClientWaitSync(EGLDisplay handle, EGLSync sync, EGLint flags, EGLTime timeout) {
  struct waiter waiter = {0};
  const EGLint status = begin_wait(handle, sync, &waiter);
  if (status != EGL_TIMEOUT_EXPIRED) {
    return status;
  }
  if ((flags & EGL_SYNC_FLUSH_COMMANDS_BIT) != 0 && thread_context_of_kind(OBJECT_EGL_CONTEXT) != NULL) {
    glFlush();
  }
  block(&waiter, timeout);
  return end_wait(sync, &waiter);
}

static bool can_server_wait(EGLDisplay handle, EGLSync sync, EGLint flags) {
  ENTER_DISPLAY(handle);
  if (!require_sync(display, sync)) {
    return false;
  }
  if (!has_current_context(display)) {
    return egl_fail(EGL_BAD_MATCH);
  }
  return flags == 0 || egl_fail(EGL_BAD_PARAMETER);
}

// §3.8.1 lets the client do the server's waiting.
EGLBoolean eglWaitSync(EGLDisplay handle, EGLSync sync, EGLint flags) {
  return can_server_wait(handle, sync, flags) && eglClientWaitSync(handle, sync, 0, EGL_FOREVER) != EGL_FALSE;
}

EGLBoolean eglGetSyncAttribKHR(EGLDisplay handle, EGLSyncKHR sync, EGLint attribute, EGLint *value) {
  ENTER_DISPLAY(handle);
  if (!require_sync(display, sync) || value == NULL) {
    return egl_fail(EGL_BAD_PARAMETER);
  }
  const struct sync *const own = sync;
  if (attribute == EGL_SYNC_CONDITION && own->type != EGL_SYNC_FENCE) {
    return egl_fail(EGL_BAD_MATCH);
  }
  const int table[][2] = {
      {EGL_SYNC_TYPE, (int)own->type},
      {EGL_SYNC_STATUS, (int)own->status},
      {EGL_SYNC_CONDITION, EGL_SYNC_PRIOR_COMMANDS_COMPLETE},
  };
  return look_up(table, COUNT_OF(table), attribute, value) ? EGL_TRUE : egl_fail(EGL_BAD_ATTRIBUTE);
}

EGLBoolean eglGetSyncAttrib(EGLDisplay display, EGLSync sync, EGLint attribute, EGLAttrib *value) {
  EGLint narrow = 0;
  if (!eglGetSyncAttribKHR(display, sync, attribute, value == NULL ? NULL : &narrow) || value == NULL) {
    return EGL_FALSE;
  }
  *value = narrow;
  return EGL_TRUE;
}

EGLBoolean eglDestroySyncKHR(EGLDisplay display, EGLSyncKHR sync) { return eglDestroySync(display, sync); }

EGLint eglClientWaitSyncKHR(EGLDisplay display, EGLSyncKHR sync, EGLint flags, EGLTimeKHR timeout) {
  return eglClientWaitSync(display, sync, flags, timeout);
}

EGLint eglWaitSyncKHR(EGLDisplay display, EGLSyncKHR sync, EGLint flags) {
  return (EGLint)eglWaitSync(display, sync, flags);
}
