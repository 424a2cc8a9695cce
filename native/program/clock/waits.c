// Every wait takes its real time, since it may be for something real. One that runs out then counts on the fixed clock.
#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <unistd.h>

#include "clock.h"

#define MILLISECOND (SECOND / 1000)
#define MICROSECOND (SECOND / 1000000)

// They came with glibc 2.30, and only a program that has them calls them.
int pthread_cond_clockwait(pthread_cond_t *condition, pthread_mutex_t *mutex, clockid_t clock,
                           const struct timespec *deadline);
int pthread_mutex_clocklock(pthread_mutex_t *mutex, clockid_t clock, const struct timespec *deadline);
int sem_clockwait(sem_t *semaphore, clockid_t clock, const struct timespec *deadline);

static int after_span(int result, int64_t nanoseconds) {
  if (result == 0 && nanoseconds > 0) {
    waited_for(nanoseconds);
  }
  return result;
}

static int after_deadline(int result, clockid_t clock, const struct timespec *deadline) {
  if (result == ETIMEDOUT || (result < 0 && errno == ETIMEDOUT)) {
    waited_until(clock, deadline);
  }
  return result;
}

static int64_t span_of(const struct timespec *span) { return span == NULL ? 0 : nanoseconds_of(span); }

EXPORTED int nanosleep(const struct timespec *span, struct timespec *rest) {
  const int64_t nanoseconds = span_of(span);
  return after_span(REAL(nanosleep)(span, rest), nanoseconds);
}

EXPORTED int usleep(useconds_t span) { return after_span(REAL(usleep)(span), span * MICROSECOND); }

EXPORTED unsigned sleep(unsigned span) { return (unsigned)after_span((int)REAL(sleep)(span), span * SECOND); }

EXPORTED int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *rest) {
  if (flags != TIMER_ABSTIME) {
    const int64_t nanoseconds = span_of(time);
    return after_span(REAL(clock_nanosleep)(clock, flags, time, rest), nanoseconds);
  }
  const struct timespec real = real_deadline(clock, time);
  const int result = REAL(clock_nanosleep)(clock, flags, &real, rest);
  if (result == 0) {
    waited_until(clock, time);
  }
  return result;
}

EXPORTED int poll(struct pollfd *watched, nfds_t count, int span) {
  return after_span(REAL(poll)(watched, count, span), span * MILLISECOND);
}

EXPORTED int ppoll(struct pollfd *watched, nfds_t count, const struct timespec *span, const sigset_t *mask) {
  return after_span(REAL(ppoll)(watched, count, span, mask), span_of(span));
}

EXPORTED int epoll_wait(int set, struct epoll_event *events, int count, int span) {
  return after_span(REAL(epoll_wait)(set, events, count, span), span * MILLISECOND);
}

EXPORTED int epoll_pwait(int set, struct epoll_event *events, int count, int span, const sigset_t *mask) {
  return after_span(REAL(epoll_pwait)(set, events, count, span, mask), span * MILLISECOND);
}

EXPORTED int select(int count, fd_set *read, fd_set *write, fd_set *fail, struct timeval *span) {
  const int64_t nanoseconds = span == NULL ? 0 : span_of(&(struct timespec){span->tv_sec, span->tv_usec * MICROSECOND});
  return after_span(REAL(select)(count, read, write, fail, span), nanoseconds);
}

EXPORTED int pselect(int count, fd_set *read, fd_set *write, fd_set *fail, const struct timespec *span,
                     const sigset_t *mask) {
  return after_span(REAL(pselect)(count, read, write, fail, span, mask), span_of(span));
}

EXPORTED int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                                    const struct timespec *deadline) {
  const clockid_t clock = clock_of(deadline);
  const struct timespec real = real_deadline(clock, deadline);
  return after_deadline(REAL(pthread_cond_timedwait)(condition, mutex, &real), clock, deadline);
}

EXPORTED int pthread_cond_clockwait(pthread_cond_t *condition, pthread_mutex_t *mutex, clockid_t clock,
                                    const struct timespec *deadline) {
  const struct timespec real = real_deadline(clock, deadline);
  return after_deadline(REAL(pthread_cond_clockwait)(condition, mutex, clock, &real), clock, deadline);
}

EXPORTED int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *deadline) {
  const struct timespec real = real_deadline(CLOCK_REALTIME, deadline);
  return after_deadline(REAL(pthread_mutex_timedlock)(mutex, &real), CLOCK_REALTIME, deadline);
}

EXPORTED int pthread_mutex_clocklock(pthread_mutex_t *mutex, clockid_t clock, const struct timespec *deadline) {
  const struct timespec real = real_deadline(clock, deadline);
  return after_deadline(REAL(pthread_mutex_clocklock)(mutex, clock, &real), clock, deadline);
}

EXPORTED int sem_timedwait(sem_t *semaphore, const struct timespec *deadline) {
  const struct timespec real = real_deadline(CLOCK_REALTIME, deadline);
  return after_deadline(REAL(sem_timedwait)(semaphore, &real), CLOCK_REALTIME, deadline);
}

EXPORTED int sem_clockwait(sem_t *semaphore, clockid_t clock, const struct timespec *deadline) {
  const struct timespec real = real_deadline(clock, deadline);
  return after_deadline(REAL(sem_clockwait)(semaphore, clock, &real), clock, deadline);
}
