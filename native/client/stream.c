// All threads write to one ring under one lock, so the engine sees calls in the order in which they were made.
#include "stream.h"

#include <errno.h>
#include <pthread.h>
#include <unistd.h>

#include "counters.h"
#include "launch.h"
#include "modules.h"
#include "replies.h"

enum { SLOT = 8, HEADER_BYTES = 16, BYTES_WORTH_WAKING_FOR = 4096, GOODBYE_PATIENCE_SECONDS = 5 };

_Thread_local struct engine_context *current_context;
uint64_t (*engine_site_hook)(uint64_t site);

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
// For an `exit` from a signal handler that interrupted a call.
static _Thread_local bool holds_lock;

static struct connection {
  struct link link;
  uint32_t written;
  // The last values seen of the engine's counters, and of ours when it was last woken.
  uint32_t consumed;
  uint32_t replies;
  uint32_t announced;
  uint32_t spins;
  uint64_t selected_context;
  bool has_ended;
} connection;

static shared_counter *counter(uint32_t index) { return (shared_counter *)connection.link.shared + index; }

static uint32_t await_engine(uint32_t index, uint32_t seen) {
  while (!await_change(counter(index), seen, counter(COUNTER_PROGRAM_ASLEEP), &connection.spins)) {
    if (lifeline_is_cut(connection.link.lifeline) && atomic_load(counter(index)) == seen) {
      give_up("the engine has stopped, so the program cannot go on", "");
    }
  }
  return atomic_load(counter(index));
}

static void announce(void) {
  connection.announced = connection.written;
  wake_sleeper(counter(COUNTER_WRITTEN), counter(COUNTER_ENGINE_ASLEEP));
}

static void publish(uint32_t bytes) {
  connection.written += bytes;
  atomic_store_explicit(counter(COUNTER_WRITTEN), connection.written, memory_order_release);
}

static uint8_t *await_room(uint32_t bytes) {
  while (connection.written - connection.consumed + bytes > LAYOUT_RING_BYTES) {
    announce();
    connection.consumed = await_engine(COUNTER_CONSUMED, connection.consumed);
  }
  return connection.link.shared + LAYOUT_RING_START + (connection.written % LAYOUT_RING_BYTES);
}

static uint64_t header_slot(uint32_t number, uint32_t argument_count, bool waits, uint32_t bytes) {
  return number | argument_count << 16U | (waits ? (uint32_t)CALL_FLAG_WAITS : 0U) << 24U | (uint64_t)bytes << 32U;
}

static uint64_t *reserve(uint32_t bytes) {
  const uint32_t rest = LAYOUT_RING_BYTES - (connection.written % LAYOUT_RING_BYTES);
  if (bytes > rest) {
    *(uint64_t *)await_room(rest) = header_slot(CONTROL_WRAP, 0, false, rest);
    publish(rest);
  }
  return (uint64_t *)await_room(bytes);
}

static uint32_t whole_slots(uint64_t bytes) { return (uint32_t)((bytes + SLOT - 1) / SLOT); }

// Tells whether the call waits, as it must if a span is too long to copy.
static bool write_call(const struct call *call, uint64_t site, bool waits) {
  uint32_t slots = (HEADER_BYTES / SLOT) + call->argument_count + call->span_count;
  for (uint32_t index = 0; index < call->span_count; index++) {
    const bool fits = call->spans[index].bytes <= LAYOUT_LONGEST_SPAN;
    slots += fits ? whole_slots(call->spans[index].bytes) : 0;
    waits = waits || !fits;
  }
  uint64_t *next = reserve(slots * SLOT);
  *next++ = header_slot(call->number, call->argument_count, waits, slots * SLOT);
  *next++ = site;
  for (uint32_t index = 0; index < call->argument_count; index++) {
    *next++ = call->arguments[index];
  }
  for (uint32_t index = 0; index < call->span_count; index++) {
    const struct span span = call->spans[index];
    *next++ = span.bytes;
    if (span.bytes > 0 && span.bytes <= LAYOUT_LONGEST_SPAN) {
      memcpy(next, span.start, span.bytes);
      next += whole_slots(span.bytes);
    }
  }
  publish(slots * SLOT);
  return waits;
}

static void await_reply(struct outcome *outcome) {
  announce();
  for (;;) {
    connection.replies = await_engine(COUNTER_REPLIES, connection.replies);
    if (follow_steps(&connection.link, outcome)) {
      return;
    }
    atomic_store(counter(COUNTER_ACKNOWLEDGEMENTS), connection.replies);
    wake_sleeper(counter(COUNTER_ACKNOWLEDGEMENTS), counter(COUNTER_ENGINE_ASLEEP));
  }
}

// The engine may need a call's place after the program has died, so it learns of each file before the first such call.
static void introduce_caller(uint64_t site) {
  struct module module;
  if (site != 0 && site < FIRST_NAMED_SITE && find_new_module(site, &module)) {
    const uint64_t arguments[] = {module.start, module.end, module.bias, (uintptr_t)module.path};
    const struct span path = text_span(module.path, -1);
    write_call(&(struct call){CONTROL_DESCRIBE_MODULE, 4, 1, false, 0, arguments, &path}, 0, false);
  }
}

static void select_context(uint64_t context) {
  if (context != connection.selected_context) {
    connection.selected_context = context;
    write_call(&(struct call){CONTROL_SELECT, 1, 0, false, 0, &context, NULL}, 0, false);
  }
}

// A child has none of its parent's contexts, and starts an engine of its own if it draws.
static void forget_connection(void) {
  if (connection.link.shared != NULL) {
    close_link(&connection.link);
  }
  connection = (struct connection){0};
  lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
  current_context = NULL;
  forget_modules();
}

static void connect_once(void) {
  static bool watches_forks;
  if (connection.link.shared != NULL) {
    return;
  }
  connection.link = launch_engine();
  if (!watches_forks) {
    watches_forks = pthread_atfork(NULL, NULL, forget_connection) == 0;
  }
}

static uint64_t send_call(const struct call *call, uint64_t site) {
  struct engine_context *const context = current_context;
  struct outcome outcome = {0};
  const int program_errno = errno;
  pthread_mutex_lock(&lock);
  holds_lock = true;
  if (!connection.has_ended) {
    connect_once();
    introduce_caller(site);
    select_context(context == NULL ? 0 : context->id);
    if (write_call(call, site, call->waits || (context != NULL && (context->waiting & WAITING_ALL) != 0))) {
      await_reply(&outcome);
      if (context != NULL) {
        context->waiting = outcome.waiting;
      }
    } else if (connection.written - connection.announced >= BYTES_WORTH_WAKING_FOR) {
      announce();
    }
  }
  holds_lock = false;
  pthread_mutex_unlock(&lock);
  if (outcome.messages != NULL) {
    deliver_messages(outcome.messages);
  }
  errno = program_errno;
  return outcome.result;
}

uint64_t send_command(const struct call *call) {
  return send_call(call, engine_site_hook == NULL ? call->site : engine_site_hook(call->site));
}

uint64_t send_control(const struct call *call) { return send_call(call, call->site); }

void engine_start(void) {
  pthread_mutex_lock(&lock);
  connect_once();
  pthread_mutex_unlock(&lock);
}

void engine_catch_up(void) {
  pthread_mutex_lock(&lock);
  if (connection.link.shared != NULL) {
    announce();
  }
  pthread_mutex_unlock(&lock);
}

// If the lock cannot be had, the engine notices that the program has gone, and finishes all the same.
int say_goodbye(void) {
  struct timespec deadline = {0};
  clock_gettime(CLOCK_REALTIME, &deadline);
  deadline.tv_sec += GOODBYE_PATIENCE_SECONDS;
  if (holds_lock || pthread_mutex_timedlock(&lock, &deadline) != 0) {
    return -1;
  }
  struct outcome outcome = {0};
  if (connection.link.shared != NULL && !connection.has_ended) {
    connection.has_ended = true;
    write_call(&(struct call){CONTROL_GOODBYE, 0, 0, true, 0, NULL, NULL}, 0, true);
    await_reply(&outcome);
  }
  pthread_mutex_unlock(&lock);
  return (int)outcome.result - 1;
}
