#include "../client/engine.h"

EXPORTED void *glXGetProcAddressARB(const char *name) { return engine_find_command(name); }
EXPORTED void *glXGetProcAddress(const char *name) { return engine_find_command(name); }
