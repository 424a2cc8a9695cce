// Which of the program's files each call comes from.
#ifndef GLASSBOX_MODULES_H
#define GLASSBOX_MODULES_H

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

struct module {
  uint64_t start;
  uint64_t end;
  // What the loader added to the file's own addresses.
  uint64_t bias;
  char path[PATH_MAX];
};

// True the first time that an address is in a file. Call it under the stream's lock.
bool find_new_module(uint64_t address, struct module *module);

void forget_modules(void);

#endif
