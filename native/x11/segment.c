#include "segment.h"

#include <dlfcn.h>
#include <pthread.h>
#include <sys/shm.h>

#include "display.h"

static __typeof__(XShmQueryExtension) *query_extension;
static __typeof__(XShmAttach) *attach;
static __typeof__(XShmDetach) *detach;
static __typeof__(XShmPutImage) *put_image;

static void open_xext(void) {
  void *const library = dlopen("libXext.so.6", RTLD_LAZY);
  if (library != NULL) {
    *(void **)&query_extension = dlsym(library, "XShmQueryExtension");
    *(void **)&attach = dlsym(library, "XShmAttach");
    *(void **)&detach = dlsym(library, "XShmDetach");
    *(void **)&put_image = dlsym(library, "XShmPutImage");
  }
}

static bool has_extension(Display *connection) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, open_xext);
  return query_extension != NULL && attach != NULL && detach != NULL && put_image != NULL &&
         query_extension(connection) != 0;
}

void x11_segment_forget(struct x11_segment *segment) {
  if (segment->bytes > 0) {
    shmdt(segment->shared.shmaddr);
  }
  segment->bytes = 0;
}

static bool replace(struct x11_segment *segment, Display *connection, size_t bytes) {
  struct x11_trap trap;
  x11_set_trap(&trap, connection);
  if (segment->bytes > 0) {
    detach(connection, &segment->shared);
  }
  x11_segment_forget(segment);
  const int id = shmget(IPC_PRIVATE, bytes, IPC_CREAT | 0600);
  char *const address = shmat(id, NULL, 0);
  // Linux lets the server attach even after this, and the memory then goes however the program ends.
  shmctl(id, IPC_RMID, NULL);
  if ((intptr_t)address != -1) {
    *segment = (struct x11_segment){.shared = {.shmid = id, .shmaddr = address, .readOnly = True}, .bytes = bytes};
    attach(connection, &segment->shared);
  }
  return x11_end_trap(&trap) && segment->bytes > 0;
}

char *x11_segment_pixels(struct x11_segment *segment, Display *connection, size_t bytes) {
  if (!segment->is_refused && bytes > segment->bytes) {
    segment->is_refused = !has_extension(connection) || !replace(segment, connection, bytes);
  }
  if (segment->is_refused) {
    x11_segment_forget(segment);
    return NULL;
  }
  return segment->shared.shmaddr;
}

void x11_segment_put(struct x11_segment *segment, Display *connection, Drawable target, GC pen, XImage *image) {
  image->obdata = (char *)&segment->shared;
  put_image(connection, target, pen, image, 0, 0, 0, 0, image->width, image->height, False);
}
