// guard PID [FOLDER]: does what `glassbox exec` cannot if it is killed, which closes this program's input.
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { PAUSE_NANOSECONDS = 10 * 1000 * 1000, PAUSES_BEFORE_KILLING = 50 };

static void end_program(pid_t program) {
  if (program <= 0 || kill(program, SIGTERM) != 0) {
    return;
  }
  (void)fputs("glassbox: exec was killed, so the program is ended too\n", stderr);
  for (int pause = 0; pause < PAUSES_BEFORE_KILLING; pause++) {
    nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
    if (kill(program, 0) != 0) {
      return;
    }
  }
  kill(program, SIGKILL);
}

int main(int count, char **arguments) {
  if (count < 2) {
    return EXIT_FAILURE;
  }
  (void)signal(SIGPIPE, SIG_IGN);
  // A byte says that the program has ended, and so its id may be another's by now.
  pid_t program = (pid_t)strtol(arguments[1], NULL, 10);
  char byte = 0;
  for (ssize_t got = 0; (got = read(STDIN_FILENO, &byte, 1)) > 0 || (got < 0 && errno == EINTR);) {
    program = got > 0 ? 0 : program;
  }
  if (count > 2) {
    unlinkat(open(arguments[2], O_PATH | O_DIRECTORY), "socket", 0);
    rmdir(arguments[2]);
  }
  end_program(program);
  return EXIT_SUCCESS;
}
