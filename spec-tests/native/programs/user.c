// Programs as users write them, right and wrong. The tests find a line by the comment at its end.
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "scene.h"

static void draws(void) {
  open_scene();
  const struct triangle triangle = make_triangle();
  clear_to(0x00008000);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  delete_triangle(triangle);
  close_scene();
}

static void draws_to_framebuffer(void) {
  GLuint framebuffer = 0;
  GLuint image = 0;
  open_scene();
  const struct triangle triangle = make_triangle();
  glCreateRenderbuffers(1, &image);
  glNamedRenderbufferStorageMultisample(image, 4, GL_RGBA16F, 20, 10);
  glCreateFramebuffers(1, &framebuffer);
  glNamedFramebufferRenderbuffer(framebuffer, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, image);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glViewport(0, 0, 20, 10);
  clear_to(0x00008000);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  glDeleteFramebuffers(1, &framebuffer);
  glDeleteRenderbuffers(1, &image);
  delete_triangle(triangle);
  close_scene();
}

static void swaps_forever(void) {
  GLuint buffer = 0;
  open_scene();
  glCreateBuffers(1, &buffer);
  for (unsigned frame = 1;; frame++) {
    fill(0, 0, 32, 48, frame << 24);
    eglSwapBuffers(display, surface);
  }
}

static void culls(void) {
  open_scene();
  const struct triangle triangle = make_triangle();
  glEnable(GL_CULL_FACE);
  glFrontFace(GL_CW);
  for (int frame = 0; frame < 3; frame++) {
    clear_to(0x336666ff);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    eglSwapBuffers(display, surface);
  }
  delete_triangle(triangle);
  close_scene();
}

static inline __attribute__((always_inline)) void update(GLuint buffer) {
  glNamedBufferSubData(buffer, 0, 4, "data"); // errs
}

void make_mistakes(void);
__attribute__((noinline)) void make_mistakes(void) {
  GLuint buffer = 0;
  glCreateBuffers(1, &buffer);
  glObjectLabel(GL_BUFFER, buffer, -1, "BLEND bindBuffer \x1b[2J");
  glNamedBufferStorage(buffer, 16, NULL, 0);
  for (int turn = 0; turn < 5; turn++) {
    update(buffer);
  }
  glDeleteBuffers(1, &buffer);
}

static void errs(void) {
  open_scene();
  make_mistakes();
  close_scene();
}

static void miscompiles(void) {
  open_scene();
  const GLuint program = glCreateProgram();
  attach(program, GL_VERTEX_SHADER, "#version 330\nvoid main() { gl_Position = lineWidth; }");
  attach(program, GL_FRAGMENT_SHADER, "#version 330\nvoid main() { NEAREST; }");
  glLinkProgram(program); // links
}

static void leaks(void) {
  GLuint names[3];
  EGLContext first = open_scene();
  glGenTextures(3, names); // leaks textures
  glBindTexture(GL_TEXTURE_2D, names[0]);
  glCreateBuffers(1, names);
  make_context(first);
  eglDestroyContext(display, first);
  glDeleteBuffers(1, names);
  glCreateVertexArrays(1, names); // leaks an array
  close_scene();
}

static void relies_on_mesa(void) {
  open_scene();
  const struct triangle triangle = make_triangle();
  glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, (GLubyte[]){0, 1, 2});
  delete_triangle(triangle);
}

static void crashes(void) {
  open_scene();
  fill(0, 0, 32, 48, 0xff0000ff);
  make_mistakes();
  raise(SIGSEGV);
}

// The child has none of the descriptors that it might have inherited.
static void has_a_bad_child(void) {
  if (fork() == 0) {
    for (int descriptor = 2; descriptor < 256; descriptor++) {
      close(descriptor);
    }
    errs();
    _exit(0);
  }
  wait(NULL);
  draws();
}

static void idles(void) {
  open_scene();
  signal(SIGTERM, SIG_IGN);
  printf("%d\n", getpid());
  fflush(stdout);
  for (;;) {
    pause();
  }
}

int main(int count, char **arguments) {
  RUN_NAMED(count, arguments, CASE(draws), CASE(draws_to_framebuffer), CASE(swaps_forever), CASE(culls), CASE(errs),
            CASE(miscompiles), CASE(leaks), CASE(relies_on_mesa), CASE(crashes), CASE(has_a_bad_child), CASE(idles));
}
