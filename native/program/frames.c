#include "frames.h"

#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <string.h>

#pragma weak glassbox_next_frame

enum { SDL_QUIT = 0x100, SDL_EVENT_WORDS = 16 };

static _Thread_local uint64_t draw_surface;
static bool makes_windows;
static uint32_t window_samples;

struct search {
  const char *library;
  char path[PATH_MAX];
};

static int match_library(struct dl_phdr_info *file, size_t size, void *data) {
  (void)size;
  struct search *const search = data;
  const char *const name = strrchr(file->dlpi_name, '/');
  const bool matches = name != NULL && strncmp(name + 1, search->library, strlen(search->library)) == 0;
  return matches && snprintf(search->path, sizeof search->path, "%s", file->dlpi_name) > 0;
}

// Python loads a toolkit privately, and a wheel's copy has a name of its own that only starts like `library`.
static void *find_function(const char *library, const char *name) {
  void *function = dlsym(RTLD_DEFAULT, name);
  struct search search = {.library = library};
  void *const handle =
      function == NULL && dl_iterate_phdr(match_library, &search) ? dlopen(search.path, RTLD_LAZY | RTLD_NOLOAD) : NULL;
  if (handle != NULL) {
    function = dlsym(handle, name);
    dlclose(handle);
  }
  return function;
}

static void ask_glfw_to_close(void) {
  void *(*const current_window)(void) = find_function("libglfw", "glfwGetCurrentContext");
  void (*const set_should_close)(void *, int) = find_function("libglfw", "glfwSetWindowShouldClose");
  void *const window = current_window != NULL && set_should_close != NULL ? current_window() : NULL;
  if (window != NULL) {
    set_should_close(window, 1);
  }
}

static void ask_sdl_to_quit(const char *library) {
  int (*const push_event)(void *) = find_function(library, "SDL_PushEvent");
  uint64_t event[SDL_EVENT_WORDS] = {SDL_QUIT};
  if (push_event != NULL) {
    push_event(event);
  }
}

void end_frame(uint32_t verdict) {
  if (glassbox_next_frame != NULL && verdict != VERDICT_UNCOUNTED) {
    glassbox_next_frame();
  }
  // A toolkit in its headless mode has no X window that could be sent the request.
  if (verdict == VERDICT_CLOSE) {
    ask_glfw_to_close();
    ask_sdl_to_quit("libSDL2-2");
    ask_sdl_to_quit("libSDL3.");
  }
}

void note_draw_surface(uint64_t surface) { draw_surface = surface; }

struct surface_request as_toolkit_wants(struct surface_request request) {
  if (makes_windows) {
    request.buffering = BUFFERING_DOUBLE;
    request.samples = window_samples;
  }
  return request;
}

void glassbox_make_windows(uint32_t samples) {
  makes_windows = true;
  window_samples = samples;
}

void glassbox_swap_window(uint64_t site) {
  if (draw_surface != 0 && engine_swap(draw_surface, site) == VERDICT_EXIT) {
    engine_end_program();
  }
}
