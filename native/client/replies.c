#include "replies.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "../generated/protocol.h"

// MIN_MAP_BUFFER_ALIGNMENT.
enum { MAPPING_ALIGNMENT = 64 };

typedef void (*debug_callback)(uint32_t source, uint32_t type, uint32_t id, uint32_t severity, int32_t length,
                               const char *text, const void *user_parameter);

struct step {
  uint64_t kind;
  uint64_t operands[5];
  uint8_t data[];
};
_Static_assert(sizeof(struct step) == STEP_BYTES, "a step is six slots");

struct message {
  struct message *next;
  uint64_t operands[5];
  char text[];
};

struct kept_text {
  struct kept_text *next;
  char text[];
};

// NOLINTNEXTLINE(performance-no-int-to-ptr): the engine hands back addresses that the program gave it.
static void *pointer_to(uint64_t address) { return (void *)(uintptr_t)address; }

static void *allocate(size_t bytes) {
  void *const memory = malloc(bytes);
  if (memory == NULL) {
    give_up("the program is out of memory", "");
  }
  return memory;
}

// Gives the bytes of data in the step.
static uint64_t copy_rows(struct step *step) {
  const uint64_t row_bytes = step->operands[1];
  for (uint64_t row = 0; row < step->operands[2]; row++) {
    void *const program = pointer_to(step->operands[0] + (row * step->operands[3]));
    void *const exchange = step->data + (row * row_bytes);
    memcpy(step->kind == STEP_WRITE ? program : exchange, step->kind == STEP_WRITE ? exchange : program, row_bytes);
  }
  return row_bytes * step->operands[2];
}

// What glGetString gives must last, and there are only a few hundred such texts.
static const char *keep_text(const char *text, size_t bytes) {
  static struct kept_text *first;
  for (const struct kept_text *kept = first; kept != NULL; kept = kept->next) {
    if (strcmp(kept->text, text) == 0) {
      return kept->text;
    }
  }
  struct kept_text *const kept = allocate(sizeof *kept + bytes);
  memcpy(kept->text, text, bytes);
  kept->next = first;
  first = kept;
  return kept->text;
}

static void queue_message(const struct step *step, struct outcome *outcome) {
  struct message *const message = allocate(sizeof *message + step->operands[0]);
  message->next = NULL;
  memcpy(message->operands, step->operands, sizeof message->operands);
  memcpy(message->text, step->data, step->operands[0]);
  struct message **end = &outcome->messages;
  while (*end != NULL) {
    end = &(*end)->next;
  }
  *end = message;
}

// Gives the bytes of data in the step.
static uint64_t follow_step(const struct link *link, struct step *step, struct outcome *outcome) {
  const uint64_t first = step->operands[0];
  void *result = NULL;
  switch (step->kind) {
  case STEP_WRITE:
  case STEP_READ:
    return copy_rows(step);
  case STEP_MEASURE:
    step->operands[0] = strlen(pointer_to(first));
    return 0;
  case STEP_ALLOCATE:
    step->operands[0] = posix_memalign(&result, MAPPING_ALIGNMENT, first) == 0 ? (uintptr_t)result : 0;
    return 0;
  case STEP_FREE:
    free(pointer_to(first));
    return 0;
  case STEP_MAP:
    result = mmap(NULL, step->operands[1], PROT_READ | PROT_WRITE, MAP_SHARED, link->memory, (off_t)first);
    step->operands[0] = result == MAP_FAILED ? 0 : (uintptr_t)result;
    return 0;
  case STEP_UNMAP:
    munmap(pointer_to(first), step->operands[1]);
    return 0;
  case STEP_KEEP_TEXT:
    step->operands[0] = (uintptr_t)keep_text((const char *)step->data, first);
    return first;
  case STEP_CALLBACK:
    queue_message(step, outcome);
    return first;
  default:
    give_up("the engine's reply makes no sense", "");
  }
}

bool follow_steps(const struct link *link, struct outcome *outcome) {
  struct step *step = (struct step *)(link->shared + LAYOUT_EXCHANGE_START);
  while (step->kind != STEP_DONE && step->kind != STEP_MORE) {
    const uint64_t data_bytes = follow_step(link, step, outcome);
    step = (struct step *)(step->data + ((data_bytes + 7) & ~UINT64_C(7)));
  }
  outcome->result = step->operands[0];
  outcome->waiting = (uint32_t)step->operands[1];
  return step->kind == STEP_DONE;
}

// A message that the callback itself causes is dropped, or a faulty callback would recurse for ever.
void deliver_messages(struct message *first) {
  static _Thread_local bool is_delivering;
  const bool is_nested = is_delivering;
  while (first != NULL) {
    struct message *const message = first;
    const uint64_t *const operands = message->operands;
    first = message->next;
    is_delivering = true;
    if (!is_nested) {
      ((debug_callback)pointer_to(operands[1]))((uint32_t)operands[3], operands[3] >> 32U, (uint32_t)operands[4],
                                                operands[4] >> 32U, (int32_t)operands[0] - 1, message->text,
                                                pointer_to(operands[2]));
    }
    is_delivering = is_nested;
    free(message);
  }
}
