// Waiting for the other process to change a counter in the shared page. Both the library and the engine's addon use it.
#ifndef GLASSBOX_COUNTERS_H
#define GLASSBOX_COUNTERS_H

#include <limits.h>
#include <linux/futex.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

typedef _Atomic uint32_t shared_counter;

enum { FEWEST_SPINS = 16, MOST_SPINS = 2048, SLEEP_NANOSECONDS = 50 * 1000 * 1000 };

static inline void relax_processor(void) {
#ifdef __x86_64__
  __builtin_ia32_pause();
#else
  __asm__ volatile("yield");
#endif
}

// False if the counter is still `seen` after one sleep. Spinning saves two system calls when the other process has a
// core of its own, and only delays it when it has not, so `spins` follows how well that has been going.
static inline bool await_change(shared_counter *counter, uint32_t seen, shared_counter *asleep, uint32_t *spins) {
  for (uint32_t spin = 0; spin < *spins; spin++) {
    if (atomic_load_explicit(counter, memory_order_acquire) != seen) {
      *spins = *spins * 2 < MOST_SPINS ? *spins * 2 : MOST_SPINS;
      return true;
    }
    relax_processor();
  }
  *spins = *spins * 3 / 4 > FEWEST_SPINS ? *spins * 3 / 4 : FEWEST_SPINS;
  const struct timespec timeout = {.tv_nsec = SLEEP_NANOSECONDS};
  atomic_store(asleep, 1);
  syscall(SYS_futex, counter, FUTEX_WAIT, seen, &timeout, NULL, 0);
  atomic_store(asleep, 0);
  return atomic_load(counter) != seen;
}

// Call after changing the counter.
static inline void wake_sleeper(shared_counter *counter, shared_counter *asleep) {
  atomic_thread_fence(memory_order_seq_cst);
  if (atomic_load(asleep) != 0) {
    syscall(SYS_futex, counter, FUTEX_WAKE, INT_MAX, NULL, NULL, 0);
  }
}

// Nothing is ever sent on the lifeline, so any event means that its other end has closed.
static inline bool lifeline_is_cut(int lifeline) {
  struct pollfd watched = {.fd = lifeline, .events = POLLIN};
  return poll(&watched, 1, 0) > 0;
}

#endif
