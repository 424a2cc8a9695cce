#include "clock.h"

#include <dlfcn.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

// 2020-01-01, and for clocks that count from the boot, one second.
#define CALENDAR_START (INT64_C(1577836800) * SECOND)
#define BOOT_START SECOND
#define FURTHEST (INT64_MAX / 2)

// A thread that reads the clock this often in one frame is waiting for it, and each further reading takes a step.
enum { FREE_READINGS = 4096, STEP_NANOSECONDS = 100 * 1000 };
// So is one that does slow work between readings, for this long. The clock then has to follow the real one.
enum { SLOW_READINGS = 100, PATIENCE_SECONDS = 10 };

// Times here are nanoseconds since the process started.
static _Atomic int64_t frame_start;

static _Thread_local __attribute__((tls_model("initial-exec"))) struct {
  int64_t now;
  int64_t readings;
  int64_t first_real_reading;
  int64_t last_real_reading;
} thread;

void *find_hidden(void *_Atomic *known, const char *name) {
  if (atomic_load(known) == NULL) {
    // An older glibc would give the condition variables of before 2003.
    void *const newer = strcmp(name, "pthread_cond_timedwait") == 0 ? dlvsym(RTLD_NEXT, name, "GLIBC_2.3.2") : NULL;
    atomic_store(known, newer != NULL ? newer : dlsym(RTLD_NEXT, name));
  }
  return atomic_load(known);
}

static bool is_calendar(clockid_t clock) {
  return clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE || clock == CLOCK_TAI;
}

bool is_fixed(clockid_t clock) {
  return is_calendar(clock) || clock == CLOCK_MONOTONIC || clock == CLOCK_MONOTONIC_RAW ||
         clock == CLOCK_MONOTONIC_COARSE || clock == CLOCK_BOOTTIME;
}

static int64_t start_of(clockid_t clock) { return is_calendar(clock) ? CALENDAR_START : BOOT_START; }

int64_t nanoseconds_of(const struct timespec *time) {
  if (time->tv_sec < 0) {
    return 0;
  }
  return time->tv_sec >= FURTHEST / SECOND ? FURTHEST : (time->tv_sec * SECOND) + time->tv_nsec;
}

static struct timespec timespec_of(int64_t nanoseconds) {
  return (struct timespec){.tv_sec = nanoseconds / SECOND, .tv_nsec = nanoseconds % SECOND};
}

clockid_t clock_of(const struct timespec *time) {
  return nanoseconds_of(time) > CALENDAR_START / 2 ? CLOCK_REALTIME : CLOCK_MONOTONIC;
}

static int64_t real_time(clockid_t clock) {
  struct timespec time = {0};
  REAL(clock_gettime)(clock, &time);
  return nanoseconds_of(&time);
}

static void move_to(int64_t time) {
  if (time > thread.now) {
    thread.now = time;
    thread.readings = 0;
  }
}

static int64_t present(void) {
  move_to(atomic_load(&frame_start));
  return thread.now;
}

static int64_t take_reading(clockid_t clock) {
  present();
  const int64_t real = real_time(CLOCK_MONOTONIC);
  if (thread.readings++ == 0) {
    thread.first_real_reading = real;
  }
  if (thread.readings > SLOW_READINGS && real - thread.first_real_reading > PATIENCE_SECONDS * SECOND) {
    thread.now += real - thread.last_real_reading;
  } else if (thread.readings > FREE_READINGS) {
    thread.now += STEP_NANOSECONDS;
  }
  thread.last_real_reading = real;
  return start_of(clock) + thread.now;
}

struct timespec real_deadline(clockid_t clock, const struct timespec *deadline) {
  if (!is_fixed(clock) || deadline->tv_nsec < 0 || deadline->tv_nsec >= SECOND) {
    return *deadline;
  }
  const int64_t remaining = nanoseconds_of(deadline) - start_of(clock) - present();
  return timespec_of(real_time(clock) + (remaining > 0 ? remaining : 0));
}

void waited_for(int64_t nanoseconds) { move_to(present() + nanoseconds); }

// A little past it, as a real wait ends, for a program that asks whether the time is later yet.
void waited_until(clockid_t clock, const struct timespec *deadline) {
  if (is_fixed(clock)) {
    move_to(nanoseconds_of(deadline) - start_of(clock) + 1);
  }
}

static int64_t period;

__attribute__((constructor)) static void read_period(void) {
  const char *const text = getenv("GLASSBOX_FRAME_NANOSECONDS");
  period = text == NULL ? 0 : strtoll(text, NULL, 10);
}

// Waits that were shorter than the period leave no trace.
void glassbox_next_frame(void) {
  const int64_t due = atomic_load(&frame_start) + period;
  atomic_store(&frame_start, thread.now > due ? thread.now : due);
  thread.readings = 0;
}

EXPORTED int clock_gettime(clockid_t clock, struct timespec *time) {
  if (!is_fixed(clock)) {
    return REAL(clock_gettime)(clock, time);
  }
  *time = timespec_of(take_reading(clock));
  return 0;
}

EXPORTED int timespec_get(struct timespec *time, int base) {
  return base == TIME_UTC && clock_gettime(CLOCK_REALTIME, time) == 0 ? base : 0;
}

// Under another name, because the header promises that `time` is never null, and programs do pass that for the zone.
EXPORTED int fixed_time_of_day(struct timeval *time, void *zone) __asm__("gettimeofday");
int fixed_time_of_day(struct timeval *time, void *zone) {
  const struct timespec now = timespec_of(take_reading(CLOCK_REALTIME));
  if (time != NULL) {
    *time = (struct timeval){.tv_sec = now.tv_sec, .tv_usec = now.tv_nsec / 1000};
  }
  if (zone != NULL) {
    *(struct timezone *)zone = (struct timezone){0};
  }
  return 0;
}

EXPORTED time_t time(time_t *copy) {
  const time_t now = take_reading(CLOCK_REALTIME) / SECOND;
  if (copy != NULL) {
    *copy = now;
  }
  return now;
}
