// Draws with one toolkit and one loader, chosen by -DWITH_*, and prints the renderer. GLFW takes "egl" or "osmesa".
#if defined(WITH_GLEW)
#include <GL/glew.h>
#elif defined(WITH_EPOXY)
#include <epoxy/gl.h>
#elif defined(WITH_GLAD)
#include <glad/gl.h>
#else
#define GL_GLEXT_PROTOTYPES
#include <GL/glx.h>
#endif

#include "check.h"
#include "pixels.h"

static void draw(void *(*find)(const char *name)) {
  CHECK(find("glDrawArrays") != NULL);
#if defined(WITH_GLEW)
  CHECK_EQUAL(glewInit(), GLEW_OK);
  CHECK(GLEW_VERSION_4_5 && GLEW_ARB_direct_state_access && GLEW_KHR_debug);
#elif defined(WITH_EPOXY)
  CHECK(epoxy_is_desktop_gl() && epoxy_gl_version() == 46 && epoxy_has_gl_extension("GL_KHR_debug"));
#elif defined(WITH_GLAD)
  CHECK(gladLoadGL((GLADloadfunc)find) && gladLoaderLoadGL() && GLAD_GL_VERSION_4_5);
#endif
#if defined(WITH_GLX_QUESTIONS)
  // As PyOpenGL and moderngl ask, whatever made the context.
  CHECK(glXGetCurrentContext() != NULL && glXGetCurrentDrawable() != None);
  CHECK(glXMakeCurrent(glXGetCurrentDisplay(), glXGetCurrentDrawable(), glXGetCurrentContext()));
#endif
  GLuint buffer = 0;
  glCreateBuffers(1, &buffer);
  CHECK(glIsBuffer(buffer));
  glDeleteBuffers(1, &buffer);
  clear_to(0x336699ff);
  CHECK_EQUAL(pixel_at(39, 29), 0x336699ff);
  CHECK_EQUAL(glGetError(), GL_NO_ERROR);
  puts((const char *)glGetString(GL_RENDERER));
}

#if defined(WITH_SDL)
#include <SDL2/SDL.h>

int main(void) {
  CHECK_EQUAL(SDL_Init(SDL_INIT_VIDEO), 0);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
  SDL_GL_SetAttribute(SDL_GL_STENCIL_SIZE, 8);
  SDL_Window *window = SDL_CreateWindow("toolkit", 0, 0, 40, 30, SDL_WINDOW_OPENGL);
  SDL_GLContext context = window == NULL ? NULL : SDL_GL_CreateContext(window);
  CHECK(context != NULL || puts(SDL_GetError()) < 0);
  CHECK_EQUAL(SDL_GL_SetSwapInterval(1), 0);
  draw(SDL_GL_GetProcAddress);
  SDL_GL_SwapWindow(window);
  SDL_GL_DeleteContext(context);
  SDL_Quit();
  return 0;
}
#else
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

static void *find(const char *name) { return (void *)glfwGetProcAddress(name); }

static void report(int code, const char *text) { fprintf(stderr, "GLFW error %#x: %s\n", code, text); }

int main(int count, char **arguments) {
  glfwSetErrorCallback(report);
  CHECK(glfwInit());
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  if (count > 1) {
    glfwWindowHint(GLFW_CONTEXT_CREATION_API,
                   strcmp(arguments[1], "egl") == 0 ? GLFW_EGL_CONTEXT_API : GLFW_OSMESA_CONTEXT_API);
  }
  GLFWwindow *window = glfwCreateWindow(40, 30, "toolkit", NULL, NULL);
  CHECK(window != NULL);
  glfwMakeContextCurrent(window);
  glfwSwapInterval(1);
  draw(find);
  glfwSwapBuffers(window);
  glfwTerminate();
  return 0;
}
#endif
