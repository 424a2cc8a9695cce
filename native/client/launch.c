#include "launch.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../generated/protocol.h"

#ifndef SYS_close_range
#define SYS_close_range 436
#endif

enum { FAILURE_STATUS = 70, FIRST_PRIVATE_DESCRIPTOR = 10, DESCRIPTORS_CLOSED_ONE_BY_ONE = 1024 };

// Node must not inherit these: they would load our libraries into it, or slow its start.
static const char *const WITHHELD[] = {"LD_PRELOAD=", "NODE_OPTIONS=", "NODE_EXTRA_CA_CERTS="};

// Taken as the library loads, because a program may clear its environment before it draws.
static char **engine_environment;

static bool starts_with(const char *text, const char *prefix) { return strncmp(text, prefix, strlen(prefix)) == 0; }

__attribute__((constructor)) static void remember_environment(void) {
  size_t count = 0;
  while (environ != NULL && environ[count] != NULL) {
    count++;
  }
  engine_environment = (char **)calloc(count + 1, sizeof *engine_environment);
  size_t kept = 0;
  for (size_t index = 0; engine_environment != NULL && index < count; index++) {
    bool is_withheld = false;
    for (size_t name = 0; name < sizeof WITHHELD / sizeof *WITHHELD; name++) {
      is_withheld = is_withheld || starts_with(environ[index], WITHHELD[name]);
    }
    if (!is_withheld) {
      engine_environment[kept++] = strdup(environ[index]);
    }
  }
}

static char *remembered(const char *prefix) {
  for (char **entry = engine_environment; entry != NULL && *entry != NULL; entry++) {
    if (starts_with(*entry, prefix)) {
      return *entry + strlen(prefix);
    }
  }
  give_up("these libraries need `glassbox exec` or `glassbox env` to set ", prefix);
}

void give_up(const char *problem, const char *detail) {
  (void)fflush(NULL);
  (void)dprintf(STDERR_FILENO, "glassbox: %s%s\n", problem, detail);
  _exit(FAILURE_STATUS);
}

// Keeps a descriptor clear of the numbers that the program or the engine expect to be something else.
static int make_private(int descriptor) {
  const int moved = descriptor < 0 ? -1 : fcntl(descriptor, F_DUPFD_CLOEXEC, FIRST_PRIVATE_DESCRIPTOR);
  if (moved < 0) {
    give_up("cannot set up the link to the engine: ", strerror(errno));
  }
  close(descriptor);
  return moved;
}

// Like fork, without running the program's pthread_atfork handlers.
static pid_t fork_quietly(void) { return (pid_t)syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0); }

// In a session of its own, the engine outlives a Ctrl-C for long enough to write what it was asked to.
_Noreturn static void become_engine(char *const *command, int memory, int lifeline) {
  static const char FAILURE[] = "glassbox: cannot run the Node that GLASSBOX_NODE names\n";
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
  setsid();
  // Node aborts if a standard stream is closed and there is no /dev, and any file will do for one that is never used.
  const int null_device = open("/dev/null", O_RDWR);
  const int nothing = null_device < 0 ? memfd_create("unused", 0) : null_device;
  dup2(nothing, STDIN_FILENO);
  dup2(nothing, STDOUT_FILENO);
  if (fcntl(STDERR_FILENO, F_GETFD) < 0) {
    dup2(nothing, STDERR_FILENO);
  }
  dup2(memory, DESCRIPTOR_MEMORY);
  dup2(lifeline, DESCRIPTOR_LIFELINE);
  if (syscall(SYS_close_range, DESCRIPTOR_LIFELINE + 1, ~0U, 0) != 0) {
    for (int descriptor = DESCRIPTOR_LIFELINE + 1; descriptor < DESCRIPTORS_CLOSED_ONE_BY_ONE; descriptor++) {
      close(descriptor);
    }
  }
  execve(command[0], command, engine_environment);
  (void)!write(STDERR_FILENO, FAILURE, sizeof FAILURE - 1);
  _exit(FAILURE_STATUS);
}

struct link launch_engine(void) {
  char pid[sizeof "2147483647"];
  (void)snprintf(pid, sizeof pid, "%d", getpid());
  char *const command[] = {remembered("GLASSBOX_NODE="), remembered("GLASSBOX_ENGINE="), pid,
                           program_invocation_short_name, NULL};
  int ends[2] = {-1, -1};
  (void)socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends);
  const int engine_end = make_private(ends[1]);
  struct link link = {.lifeline = make_private(ends[0]),
                      .memory = make_private(memfd_create("glassbox", MFD_CLOEXEC | MFD_ALLOW_SEALING))};
  if (ftruncate(link.memory, LAYOUT_MAPPINGS_START) != 0) {
    give_up("cannot make memory to share with the engine: ", strerror(errno));
  }
  link.shared = mmap(NULL, LAYOUT_MAPPINGS_START, PROT_READ | PROT_WRITE, MAP_SHARED, link.memory, 0);
  if (link.shared == MAP_FAILED) {
    give_up("cannot map memory to share with the engine: ", strerror(errno));
  }
  ((uint32_t *)link.shared)[COUNTER_VERSION] = PROTOCOL_VERSION;

  // The engine is a grandchild, so that a program that waits for all its children does not wait for it.
  const pid_t child = fork_quietly();
  if (child == 0) {
    if (fork_quietly() == 0) {
      become_engine(command, link.memory, engine_end);
    }
    _exit(0);
  }
  if (child < 0) {
    give_up("cannot start the engine: ", strerror(errno));
  }
  while (waitpid(child, NULL, 0) < 0 && errno == EINTR) {
  }
  close(engine_end);
  return link;
}

void close_link(struct link *link) {
  munmap(link->shared, LAYOUT_MAPPINGS_START);
  close(link->memory);
  close(link->lifeline);
  link->shared = NULL;
}
