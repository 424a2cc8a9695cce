// What the test programs share. A failed check prints its line and exits with 1.
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check_equal(__FILE__, __LINE__, #condition, !!(condition), 1)
#define CHECK_EQUAL(actual, expected) check_equal(__FILE__, __LINE__, #actual, (long)(actual), (long)(expected))

static inline void check_equal(const char *file, int line, const char *text, long actual, long expected) {
  if (actual != expected) {
    fprintf(stderr, "%s:%d: %s is %#lx, not %#lx\n", file, line, text, actual, expected);
    exit(1);
  }
}

struct test_case {
  const char *name;
  void (*run)(void);
};

#define CASE(function) ((struct test_case){#function, function})

// Runs the case that the program's one argument names.
#define RUN_NAMED(count, arguments, ...) run_named(count, arguments, (struct test_case[]){__VA_ARGS__, {0}})

static inline void run_named(int count, char **arguments, const struct test_case *cases) {
  CHECK_EQUAL(count, 2);
  while (cases->name != NULL && strcmp(cases->name, arguments[1]) != 0) {
    cases++;
  }
  CHECK(cases->run != NULL);
  cases->run();
}

#endif
