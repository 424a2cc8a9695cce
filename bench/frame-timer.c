// Preloaded into a GLFW program: prints its mean frame time in milliseconds after a warm-up, and ends it.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { WARM_UP_MILLISECONDS = 2000, MEASURED_MILLISECONDS = 3000 };

static double milliseconds_now(void) {
  struct timespec now = {0};
  clock_gettime(CLOCK_MONOTONIC, &now);
  return ((double)now.tv_sec * 1e3) + ((double)now.tv_nsec / 1e6);
}

void glfwSwapBuffers(void *window) {
  static double start;
  static int frames = -1;
  void (*swap)(void *) = NULL;
  *(void **)&swap = dlsym(RTLD_NEXT, "glfwSwapBuffers");
  swap(window);
  const double now = milliseconds_now();
  if (start == 0) {
    start = now;
  } else if (frames < 0 && now - start >= WARM_UP_MILLISECONDS) {
    start = now;
    frames = 0;
  } else if (frames >= 0) {
    frames++;
  }
  if (frames > 0 && now - start >= MEASURED_MILLISECONDS) {
    printf("FrameTime: %f ms\n", (now - start) / frames);
    (void)fflush(stdout);
    _exit(0);
  }
}
