// Carrying out the steps of the engine's replies.
#ifndef GLASSBOX_REPLIES_H
#define GLASSBOX_REPLIES_H

#include <stdbool.h>
#include <stdint.h>

#include "launch.h"

struct message;

struct outcome {
  uint64_t result;
  uint32_t waiting;
  // For the program's debug callback, oldest first.
  struct message *messages;
};

// True if the call is over, and false if the engine waits for an acknowledgement.
bool follow_steps(const struct link *link, struct outcome *outcome);

// Call it without the lock, since a callback may call GL. It frees the messages.
void deliver_messages(struct message *first);

#endif
