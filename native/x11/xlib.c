#include "xlib.h"

#include <dlfcn.h>
#include <pthread.h>

struct xlib xlib;
static bool is_loaded;

static void open_xlib(void) {
  void *const library = dlopen("libX11.so.6", RTLD_LAZY);
  if (library == NULL) {
    return;
  }
  is_loaded = true;
#define LOAD(name) is_loaded &= (*(void **)&xlib.name = dlsym(library, #name)) != NULL;
  XLIB_FUNCTIONS(LOAD)
}

bool load_xlib(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, open_xlib);
  return is_loaded;
}
