// What native/generated/commands.c is made of.
#ifndef GLASSBOX_COMMANDS_H
#define GLASSBOX_COMMANDS_H

#include "stream.h"

#define RUN_HOOK(hook)                                                                                                 \
  if (current_context != NULL && current_context->hook != NULL) {                                                      \
    current_context->hook(current_context);                                                                            \
  }

// NOLINTNEXTLINE(bugprone-macro-parentheses): it declares a function.
#define ALIAS(spelling, name) EXPORTED __typeof__(name) spelling __attribute__((alias(#name)));

static inline bool draws_wait(void) {
  return current_context != NULL && (current_context->waiting & WAITING_DRAWS) != 0;
}

bool any_may_be_address(const void *const *pointers, int64_t count);

#endif
