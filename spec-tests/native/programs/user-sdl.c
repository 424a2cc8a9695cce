// An SDL program with GLEW, which says which of SDL's drivers it got and whether it was able to clean up.
#include <GL/glew.h>
#include <SDL2/SDL.h>

#include "check.h"
#include "pixels.h"

int main(void) {
  CHECK_EQUAL(SDL_Init(SDL_INIT_VIDEO), 0);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
  SDL_Window *window = SDL_CreateWindow("", 0, 0, 64, 48, SDL_WINDOW_OPENGL);
  SDL_GLContext context = SDL_GL_CreateContext(window);
  CHECK_EQUAL(glewInit(), GLEW_OK);
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  for (SDL_bool is_running = SDL_TRUE; is_running;) {
    for (SDL_Event event; SDL_PollEvent(&event);) {
      is_running = is_running && event.type != SDL_QUIT;
    }
    fill(0, 0, 32, 48, SDL_GetTicks() << 24);
    SDL_GL_SwapWindow(window);
    SDL_Delay(5);
  }
  glDeleteBuffers(1, &buffer);
  printf("%s cleaned up\n", SDL_GetCurrentVideoDriver());
  SDL_GL_DeleteContext(context);
  SDL_Quit();
}
