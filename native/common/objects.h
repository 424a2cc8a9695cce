// The objects that EGL, GLX and OSMesa hand out. A handle is valid while its object is in the one list, and the object
// lives on for as long as anything holds it, as when a context is destroyed while it is current.
#ifndef GLASSBOX_OBJECTS_H
#define GLASSBOX_OBJECTS_H

#include "../client/engine.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

enum object_kind {
  OBJECT_EGL_CONTEXT,
  OBJECT_EGL_SURFACE,
  OBJECT_EGL_SYNC,
  OBJECT_EGL_IMAGE,
  OBJECT_GLX_CONTEXT,
  OBJECT_GLX_DRAWABLE,
  OBJECT_OSMESA_CONTEXT
};

// The first member of something that `malloc` gave.
struct object {
  struct object *next;
  enum object_kind kind;
  // The display that it was made on.
  const void *owner;
  unsigned holders;
  // Runs before the memory is freed. May be null.
  void (*finish)(struct object *object, uint64_t site);
};

struct x11_display;

struct held_lock {
  struct x11_display *x11;
};

struct held_lock take_lock(struct x11_display *x11);
void drop_lock(struct held_lock *held);

// Guards every object until the end of the block. Name the X connection, if one may be used: its lock is taken first,
// because a program may already hold it.
#define HOLD_LOCK(x11) __attribute__((cleanup(drop_lock))) struct held_lock held_lock = take_lock(x11)

void publish_object(struct object *object, enum object_kind kind, const void *owner);

// Makes the handle invalid.
void withdraw_object(struct object *object, uint64_t site);
void withdraw_objects_of(const void *owner, uint64_t site);

// Null unless `handle` is a valid one of that kind. A null `owner` matches any.
void *find_object(const void *handle, enum object_kind kind, const void *owner);

// Walks the valid objects of a kind, starting from null.
void *next_object(const void *previous, enum object_kind kind);

// Both accept null.
void hold_object(void *object);
void release_object(void *object, uint64_t site);

#endif
