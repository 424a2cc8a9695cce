// The clock of `--fps`. It stands still within a frame, and moves on by one period at each swap.
#ifndef GLASSBOX_CLOCK_H
#define GLASSBOX_CLOCK_H

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

#include "../frames.h"

#define SECOND INT64_C(1000000000)

// The function that this library hides, looked up once.
#define REAL(name)                                                                                                     \
  ({                                                                                                                   \
    static void *_Atomic real;                                                                                         \
    (__typeof__(name) *)find_hidden(&real, #name);                                                                     \
  })

void *find_hidden(void *_Atomic *known, const char *name);

// Clocks of CPU time are left alone.
bool is_fixed(clockid_t clock);

// The clock that a time came from. Their starts are decades apart.
clockid_t clock_of(const struct timespec *time);

// The real time on `clock` that is as far off as `deadline` is on the fixed one.
struct timespec real_deadline(clockid_t clock, const struct timespec *deadline);

// This thread has waited, so its own time moves on. Other threads do not notice until it swaps, which keeps a thread
// that plays sound or loads files from changing what is drawn.
void waited_for(int64_t nanoseconds);
void waited_until(clockid_t clock, const struct timespec *deadline);

int64_t nanoseconds_of(const struct timespec *time);

#endif
