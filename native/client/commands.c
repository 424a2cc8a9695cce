#include "commands.h"

#include <dlfcn.h>
#include <pthread.h>

static void *own_library;

bool any_may_be_address(const void *const *pointers, int64_t count) {
  for (int64_t index = 0; pointers != NULL && index < count; index++) {
    if (may_be_address(pointers[index])) {
      return true;
    }
  }
  return false;
}

static void open_own_library(void) {
  Dl_info own;
  if (dladdr((void *)&own_library, &own) != 0) {
    own_library = dlopen(own.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
  }
}

static bool has_prefix(const char *name, const char *prefix) {
  const size_t length = strlen(prefix);
  return strncmp(name, prefix, length) == 0 && name[length] >= 'A' && name[length] <= 'Z';
}

// The loader's table of our symbols serves, so the names are not stored twice. It also has libc's, such as `glob`.
void *engine_find_command(const char *name) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, open_own_library);
  const bool is_command =
      name != NULL && (has_prefix(name, "gl") || has_prefix(name, "egl") || has_prefix(name, "OSMesa"));
  return is_command && own_library != NULL ? dlsym(own_library, name) : NULL;
}
