#include "objects.h"

#include <pthread.h>
#include <stdlib.h>

#include "../x11/display.h"

// Recursive, because a program's debug callback or X error handler may call back into the library.
static pthread_mutex_t lock = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
static struct object *first;

// A child's engine is a new one, which has none of the parent's objects.
static void forget_objects(void) {
  lock = (pthread_mutex_t)PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
  first = NULL;
}

__attribute__((constructor)) static void watch_forks(void) { pthread_atfork(NULL, NULL, forget_objects); }

struct held_lock take_lock(struct x11_display *x11) {
  x11_lock(x11);
  pthread_mutex_lock(&lock);
  return (struct held_lock){x11};
}

void drop_lock(struct held_lock *held) {
  pthread_mutex_unlock(&lock);
  x11_unlock(held->x11);
}

void publish_object(struct object *object, enum object_kind kind, const void *owner) {
  object->kind = kind;
  object->owner = owner;
  object->holders = 1;
  object->next = first;
  first = object;
}

void withdraw_object(struct object *object, uint64_t site) {
  for (struct object **link = &first; *link != NULL; link = &(*link)->next) {
    if (*link == object) {
      *link = object->next;
      release_object(object, site);
      return;
    }
  }
}

static struct object *first_of(const void *owner) {
  struct object *object = first;
  while (object != NULL && object->owner != owner) {
    object = object->next;
  }
  return object;
}

void withdraw_objects_of(const void *owner, uint64_t site) {
  for (struct object *object = first_of(owner); object != NULL; object = first_of(owner)) {
    withdraw_object(object, site);
  }
}

void *find_object(const void *handle, enum object_kind kind, const void *owner) {
  for (struct object *object = first; object != NULL; object = object->next) {
    if (object == handle) {
      return object->kind == kind && (owner == NULL || object->owner == owner) ? object : NULL;
    }
  }
  return NULL;
}

void *next_object(const void *previous, enum object_kind kind) {
  struct object *object = previous == NULL ? first : ((const struct object *)previous)->next;
  while (object != NULL && object->kind != kind) {
    object = object->next;
  }
  return object;
}

void hold_object(void *object) {
  if (object != NULL) {
    ((struct object *)object)->holders++;
  }
}

void release_object(void *object, uint64_t site) {
  struct object *const held = object;
  if (held != NULL && --held->holders == 0) {
    if (held->finish != NULL) {
      held->finish(held, site);
    }
    free(held);
  }
}
