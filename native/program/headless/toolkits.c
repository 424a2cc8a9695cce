// With no display, GLFW 3.4 and later run on their null platform. They draw there with OSMesa, which knows nothing of
// windows, so the swap and the samples are made up for here.
#include <dlfcn.h>
#include <stdlib.h>

#include "../frames.h"

#pragma weak glassbox_make_windows
#pragma weak glassbox_swap_window

enum {
  GLFW_SAMPLES = 0x2100d,
  GLFW_OPENGL_FORWARD_COMPAT = 0x22006,
  GLFW_CONTEXT_CREATION_API = 0x2200b,
  GLFW_OSMESA_CONTEXT_API = 0x36003,
  GLFW_PLATFORM = 0x50003,
  GLFW_PLATFORM_NULL = 0x60005,
  GLEW_ERROR_NO_GLX_DISPLAY = 4,
};

static bool is_null_platform;
static int wanted_samples;

// What the caller would have got without us. It may be in a library that was loaded privately, as Python's are.
static void *find_hidden(const char *name, const void *caller, const char *usual_library) {
  void *function = dlsym(RTLD_NEXT, name);
  Dl_info file;
  const char *const libraries[] = {function == NULL && dladdr(caller, &file) ? file.dli_fname : NULL, usual_library};
  for (size_t index = 0; index < 2 && function == NULL; index++) {
    void *const handle = libraries[index] == NULL ? NULL : dlopen(libraries[index], RTLD_LAZY | RTLD_NOLOAD);
    if (handle != NULL) {
      function = dlsym(handle, name);
      dlclose(handle);
    }
  }
  return function;
}

#define GLFW(name) ((__typeof__(name) *)find_hidden(#name, __builtin_return_address(0), "libglfw.so.3"))

void glfwInitHint(int hint, int value);
int glfwPlatformSupported(int platform);

EXPORTED int glfwInit(void) {
  const char *const display = getenv("DISPLAY");
  const bool has_display = display != NULL && *display != '\0';
  if (!has_display && glassbox_make_windows != NULL && GLFW(glfwPlatformSupported) != NULL) {
    is_null_platform = true;
    GLFW(glfwInitHint)(GLFW_PLATFORM, GLFW_PLATFORM_NULL);
  }
  return GLFW(glfwInit)();
}

EXPORTED void glfwWindowHint(int hint, int value) {
  if (hint == GLFW_SAMPLES) {
    wanted_samples = value;
  }
  GLFW(glfwWindowHint)(hint, value);
}

EXPORTED void *glfwCreateWindow(int width, int height, const char *title, void *monitor, void *share) {
  if (is_null_platform) {
    // GLFW refuses this hint for OSMesa.
    GLFW(glfwWindowHint)(GLFW_OPENGL_FORWARD_COMPAT, 0);
    GLFW(glfwWindowHint)(GLFW_CONTEXT_CREATION_API, GLFW_OSMESA_CONTEXT_API);
    glassbox_make_windows(wanted_samples > 0 ? 4 : 0);
  }
  return GLFW(glfwCreateWindow)(width, height, title, monitor, share);
}

EXPORTED void glfwSwapBuffers(void *window) {
  GLFW(glfwSwapBuffers)(window);
  if (is_null_platform) {
    glassbox_swap_window(CALL_SITE);
  }
}

// GLEW has loaded all of GL by the time that it misses GLX, which a toolkit's headless mode does not use.
EXPORTED unsigned glewInit(void) {
  unsigned (*const initialize)(void) = find_hidden("glewInit", __builtin_return_address(0), "libGLEW.so.2.2");
  const unsigned result = initialize();
  return result == GLEW_ERROR_NO_GLX_DISPLAY ? 0 : result;
}
