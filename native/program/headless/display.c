// Starts an X server at the moment when Xlib or XCB looks for one and there is none. Setting DISPLAY beforehand would
// start it for every program, and turn those that have a headless mode away from that.
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../client/engine.h"

enum { KEEPER_END = 3, FIRST_PRIVATE_DESCRIPTOR = 10, DESCRIPTORS_TO_CLOSE = 1024 };

// src/tools/exec/display-main.ts ends the server when this closes, which is after the last destructor has used it.
static int lifeline = -1;

// Gives the whole entry. This may run before a sanitizer is ready for the string functions that it watches.
static char *find_variable(const char *name, size_t *prefix) {
  for (char **entry = environ; entry != NULL && *entry != NULL && *name != '\0'; entry++) {
    size_t length = 0;
    while (name[length] != '\0' && name[length] == (*entry)[length]) {
      length++;
    }
    if (name[length] == '\0' && (*entry)[length] == '=') {
      *prefix = length + 1;
      return *entry;
    }
  }
  return NULL;
}

static char *value_of(const char *name) {
  size_t prefix = 0;
  char *const entry = find_variable(name, &prefix);
  return entry == NULL ? NULL : entry + prefix;
}

_Noreturn static void become_keeper(char *const *command, int end) {
  static const char *const KEPT[] = {"PATH", "TMPDIR", "GLASSBOX_OPTIONS"};
  char *environment[(sizeof KEPT / sizeof *KEPT) + 1] = {NULL};
  for (size_t index = 0, kept = 0, prefix = 0; index < sizeof KEPT / sizeof *KEPT; index++) {
    environment[kept] = find_variable(KEPT[index], &prefix);
    kept += environment[kept] != NULL;
  }
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
  setsid();
  dup2(STDERR_FILENO, STDIN_FILENO);
  dup2(STDERR_FILENO, STDOUT_FILENO);
  dup2(end, KEEPER_END);
  for (int descriptor = KEEPER_END + 1; descriptor < DESCRIPTORS_TO_CLOSE; descriptor++) {
    close(descriptor);
  }
  execve(command[0], command, environment);
  _exit(EXIT_FAILURE);
}

static int make_private(int descriptor) {
  const int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, FIRST_PRIVATE_DESCRIPTOR);
  close(descriptor);
  return moved;
}

// As with the engine, a grandchild that is forked without the program's handlers.
static void launch_keeper(void) {
  char *const command[] = {value_of("GLASSBOX_NODE"), value_of("GLASSBOX_DISPLAY_KEEPER"), NULL};
  int ends[2];
  if (command[0] == NULL || command[1] == NULL || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
    return;
  }
  const int keeper_end = make_private(ends[1]);
  lifeline = make_private(ends[0]);
  const pid_t child = (pid_t)syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0);
  if (child == 0) {
    if (syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0) == 0) {
      become_keeper(command, keeper_end);
    }
    _exit(EXIT_SUCCESS);
  }
  while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR) {
  }
  close(keeper_end);
}

static bool read_line(char line[PATH_MAX]) {
  for (size_t length = 0; length < PATH_MAX;) {
    const ssize_t got = read(lifeline, line + length, 1);
    if (got == 0 || (got < 0 && errno != EINTR)) {
      return false;
    }
    if (got > 0 && line[length++] == '\n') {
      line[length - 1] = '\0';
      return true;
    }
  }
  return false;
}

static void start_display(void) {
  char display[PATH_MAX];
  char authority[PATH_MAX];
  launch_keeper();
  if (read_line(display) && read_line(authority)) {
    setenv("XAUTHORITY", authority, 1);
    setenv("DISPLAY", display, 1);
  }
}

static bool is_in_x_library(const void *address) {
  Dl_info file;
  const char *const name = dladdr(address, &file) != 0 ? strrchr(file.dli_fname, '/') : NULL;
  return name != NULL && (strstr(name, "/libX11") == name || strstr(name, "/libxcb") == name);
}

EXPORTED char *getenv(const char *name) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  char *const value = value_of(name);
  if ((value != NULL && *value != '\0') || *name != 'D' || strcmp(name, "DISPLAY") != 0 ||
      !is_in_x_library(__builtin_return_address(0))) {
    return value;
  }
  pthread_once(&once, start_display);
  return value_of(name);
}
