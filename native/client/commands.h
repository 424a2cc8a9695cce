// What native/generated/commands.c is made of.
#ifndef GLASSBOX_COMMANDS_H
#define GLASSBOX_COMMANDS_H

#include "stream.h"

#define RUN_HOOK(hook)                                                                                                 \
  if (current_context != NULL && current_context->hook != NULL) {                                                      \
    current_context->hook(current_context);                                                                            \
  }

#define REMOVED(name, index)                                                                                           \
  EXPORTED uint64_t name(void) { return send_removed_command(index, CALL_SITE); }

// NOLINTNEXTLINE(bugprone-macro-parentheses): it declares a function.
#define ALIAS(spelling, name) EXPORTED __typeof__(name) spelling __attribute__((alias(#name)));

uint64_t send_removed_command(uint64_t index, uint64_t site);

bool any_may_be_address(const void *const *pointers, int64_t count);

#endif
