// Starting the engine's process.
#ifndef GLASSBOX_LAUNCH_H
#define GLASSBOX_LAUNCH_H

#include <stdbool.h>
#include <stdint.h>

struct link {
  // The counters, the ring and the exchange.
  uint8_t *shared;
  int memory;
  int lifeline;
};

// Each process has an engine of its own, which nothing else can reach: it listens nowhere.
struct link launch_engine(void);

void close_link(struct link *link);

// Prints "glassbox: " and the message, and ends the program.
_Noreturn void give_up(const char *problem, const char *detail);

#endif
