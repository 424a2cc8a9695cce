// Sending calls to the engine. src/doors/native/protocol.ts describes their form.
#ifndef GLASSBOX_STREAM_H
#define GLASSBOX_STREAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "engine.h"

// Memory that a call reads, and whose size its other arguments give.
struct span {
  const void *start;
  uint64_t bytes;
};

struct call {
  uint16_t number;
  uint8_t argument_count;
  uint8_t span_count;
  // The call has a result, or the engine may need the program's memory.
  bool waits;
  uint64_t site;
  const uint64_t *arguments;
  const struct span *spans;
};

// Sends a GL command to this thread's context. The result is 0 unless the call waits.
uint64_t send_command(const struct call *call);

// The same for a call that is no GL command.
uint64_t send_control(const struct call *call);

// Tells the engine that the program is exiting, and gives the code to exit with instead, or -1.
int say_goodbye(void);

extern _Thread_local struct engine_context *current_context;

// Nothing of the program's lies below this address.
extern uintptr_t lowest_address;

// Otherwise it is an offset into a buffer, or null, and the call need not wait in case the engine wants to follow it.
static inline bool may_be_address(const void *pointer) { return (uintptr_t)pointer >= lowest_address; }

static inline struct span array_span(const void *start, int64_t count, uint64_t element_bytes) {
  return (struct span){start, start == NULL || count < 0 ? 0 : (uint64_t)count * element_bytes};
}

// A negative length means that the text ends at a NUL.
static inline struct span text_span(const char *text, int64_t length) {
  return array_span(text, text != NULL && length < 0 ? (int64_t)strlen(text) : length, 1);
}

static inline uint64_t float_slot(float value) {
  uint32_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

static inline uint64_t double_slot(double value) {
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

#endif
