// Everything that C can do to a GL library.
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glcorearb.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

enum { PAGE = 4096 };

static EGLContext open_context(EGLContext share) {
  EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
  const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_ALPHA_SIZE, 8,
                           EGL_NONE};
  const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 5, EGL_NONE};
  const EGLint size[] = {EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_NONE};
  EGLConfig config = NULL;
  EGLint count = 0;
  CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
  CHECK(eglChooseConfig(display, wanted, &config, 1, &count) && count == 1);
  EGLContext context = eglCreateContext(display, config, share, version);
  EGLSurface surface = eglCreatePbufferSurface(display, config, size);
  CHECK(eglMakeCurrent(display, surface, surface, context));
  return context;
}

// Memory whose next byte cannot be touched.
static void *at_page_end(const void *contents, size_t bytes) {
  uint8_t *pages = mmap(NULL, (size_t)2 * PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  CHECK(mprotect(pages + PAGE, PAGE, PROT_NONE) == 0);
  return contents == NULL ? pages + PAGE - bytes : memcpy(pages + PAGE - bytes, contents, bytes);
}

static GLuint new_buffer(GLsizeiptr size, const void *data, GLbitfield flags) {
  GLuint buffer = 0;
  glCreateBuffers(1, &buffer);
  glNamedBufferStorage(buffer, size, data, flags);
  return buffer;
}

static GLuint use_program(const char *first, GLenum stage, const char *fragment) {
  GLuint program = glCreateProgram();
  const char *sources[] = {first, fragment};
  for (int index = 0; index < 2 && sources[index] != NULL; index++) {
    const GLuint shader = glCreateShader(index == 0 ? stage : GL_FRAGMENT_SHADER);
    const GLint length = (GLint)strlen(sources[index]);
    const char *unterminated = at_page_end(sources[index], length);
    glShaderSource(shader, 1, at_page_end(&unterminated, sizeof unterminated), at_page_end(&length, sizeof length));
    glCompileShader(shader);
    glAttachShader(program, shader);
  }
  glLinkProgram(program);
  glUseProgram(program);
  return program;
}

static uint32_t first_pixel(void) {
  uint32_t pixel = 0;
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
  return pixel;
}

static void page_ends(void) {
  // Two rows of one RGB pixel: the first is padded to four bytes, and the last is not.
  const uint8_t rows[] = {1, 2, 3, 99, 4, 5, 6};
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 1, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, at_page_end(rows, sizeof rows));
  uint8_t *read = at_page_end((uint8_t[]){0, 0, 0, 99, 0, 0, 0}, sizeof rows);
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_UNSIGNED_BYTE, read);
  CHECK(memcmp(read, rows, sizeof rows) == 0);

  glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, at_page_end((float[]){2}, 4));
  glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, at_page_end((float[]){0, 0, 0, 0.5F}, 16));
  float *values = at_page_end(NULL, 16);
  glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, values);
  CHECK(values[3] == 0.5F);
  glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, values + 3);
  CHECK(values[3] == 2);
  glClearBufferfv(GL_DEPTH, 0, at_page_end((float[]){1}, 4));

  // A text is written up to its terminator, however much room there is said to be.
  const GLuint buffer = new_buffer(3, at_page_end("abc", 3), 0);
  char *label = at_page_end(NULL, 3);
  glObjectLabel(GL_BUFFER, buffer, 2, at_page_end("ok", 2));
  glGetObjectLabel(GL_BUFFER, buffer, 1000, NULL, label);
  CHECK(strcmp(label, "ok") == 0);
  glGetNamedBufferSubData(buffer, 0, 3, label);
  CHECK(memcmp(label, "abc", 3) == 0);

  const GLuint program = use_program(
      "#version 450\nvoid main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }",
      GL_VERTEX_SHADER,
      "#version 450\n// caf\xe9\nuniform vec3 tint; out vec4 color; void main() { color.rgb = tint; color.a = 1; }");
  glUniform3fv(glGetUniformLocation(program, at_page_end("tint", 5)), 1, at_page_end((float[]){0, 1, 0}, 12));
  GLuint array = 0;
  glCreateVertexArrays(1, &array);
  glBindVertexArray(array);
  glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, at_page_end((uint8_t[]){0, 1, 2}, 3));
  CHECK(first_pixel() == 0xff00ff00);
}

static void untouched_memory(void) {
  // The rows that are skipped, and the gaps between rows, lie in pages that cannot be touched.
  uint8_t *pages = mmap(NULL, (size_t)5 * PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  CHECK(mprotect(pages + ((size_t)2 * PAGE), PAGE, PROT_READ | PROT_WRITE) == 0);
  CHECK(mprotect(pages + ((size_t)4 * PAGE), PAGE, PROT_READ | PROT_WRITE) == 0);
  glPixelStorei(GL_PACK_ROW_LENGTH, 2 * PAGE / 4);
  glPixelStorei(GL_PACK_SKIP_ROWS, 1);
  glPixelStorei(GL_UNPACK_ROW_LENGTH, 2 * PAGE / 4);
  glPixelStorei(GL_UNPACK_SKIP_ROWS, 1);
  glClearColor(1, 1, 1, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  // The first column is outside the surface.
  glReadPixels(-1, 0, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, pages);
  CHECK(memcmp(pages + ((size_t)4 * PAGE), (uint8_t[]){0, 0, 0, 0, 255, 255, 255, 255, 0}, 9) == 0);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, pages);
  CHECK(glGetError() == GL_NO_ERROR);

  // A command that fails follows no pointer.
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1 << 20, 1 << 20, 0, GL_RGBA, GL_UNSIGNED_BYTE, pages);
  CHECK(glGetError() == GL_INVALID_VALUE);
  glBufferData(GL_ARRAY_BUFFER, 1 << 30, pages, GL_STATIC_DRAW);
  CHECK(glGetError() == GL_INVALID_OPERATION);
  glShaderSource(99, 1, (const char *const *)pages, NULL);
  CHECK(glGetError() == GL_INVALID_VALUE);
  glGetIntegerv(1, (GLint *)pages);
  CHECK(glGetError() == GL_INVALID_ENUM);
}

static void large_uploads(void) {
  enum { EDGE = 8192, WORDS = EDGE * EDGE };
  uint32_t *sent = malloc((size_t)WORDS * 4);
  uint32_t *received = calloc(WORDS, 4);
  for (uint32_t index = 0; index < WORDS; index++) {
    sent[index] = index * 2654435761U;
  }
  GLuint buffer = new_buffer((GLsizeiptr)WORDS * 4, sent, 0);
  glGetNamedBufferSubData(buffer, 0, (GLsizeiptr)WORDS * 4, received);
  CHECK(memcmp(sent, received, (size_t)WORDS * 4) == 0);
  glDeleteBuffers(1, &buffer);
  memset(received, 0, (size_t)WORDS * 4);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, EDGE, EDGE, 0, GL_RGBA, GL_UNSIGNED_BYTE, sent);
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, received);
  CHECK(memcmp(sent, received, (size_t)WORDS * 4) == 0);
  free(sent);
  free(received);
}

// Calls of many lengths, until the ring has wrapped several times.
static void long_stream(void) {
  static uint8_t model[200000];
  static uint8_t piece[sizeof model];
  const GLuint buffer = new_buffer(sizeof model, model, GL_DYNAMIC_STORAGE_BIT);
  uint32_t random = 1;
  for (int step = 0; step < 3000; step++) {
    random = (random * 1664525U) + 1013904223U;
    const size_t length = (random >> 8U) % (step % 10 == 0 ? 150000 : 3000);
    const size_t offset = (random >> 12U) % 50000;
    memset(piece, step, length);
    memset(model + offset, step, length);
    glNamedBufferSubData(buffer, (GLintptr)offset, (GLsizeiptr)length, piece);
  }
  glGetNamedBufferSubData(buffer, 0, sizeof piece, piece);
  CHECK(memcmp(model, piece, sizeof model) == 0);
}

static void mappings(void) {
  const GLuint buffer = new_buffer(100, NULL, GL_MAP_READ_BIT | GL_MAP_WRITE_BIT);
  char *mapped = glMapNamedBufferRange(buffer, 10, 8, GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT);
  void *again = NULL;
  glGetNamedBufferPointerv(buffer, GL_BUFFER_MAP_POINTER, &again);
  CHECK(again == mapped && (uintptr_t)mapped % 64 == 10);
  memcpy(mapped, "flushed", 8);
  glFlushMappedNamedBufferRange(buffer, 0, 5);
  CHECK(glUnmapNamedBuffer(buffer));
  mapped = glMapNamedBuffer(buffer, GL_READ_WRITE);
  CHECK(strcmp(mapped + 10, "flush") == 0);
  mapped[10] = 'b';
  CHECK(glUnmapNamedBuffer(buffer));
  CHECK(strcmp((char *)glMapNamedBuffer(buffer, GL_READ_ONLY) + 10, "blush") == 0);
  glDeleteBuffers(1, &buffer);
}

static void persistent_mappings(void) {
  enum { WORDS = 64 * 1000 };
  const GLbitfield access = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
  use_program("#version 450\nlayout(local_size_x = 64) in; layout(binding = 0) buffer Data { uint words[]; };\n"
              "void main() { words[gl_GlobalInvocationID.x] *= 3u; }",
              GL_COMPUTE_SHADER, NULL);
  for (uint32_t round = 1; round <= 3; round++) {
    const GLuint buffer = new_buffer((GLsizeiptr)WORDS * 4, NULL, access);
    uint32_t *words = glMapNamedBufferRange(buffer, 4, (GLsizeiptr)(WORDS - 1) * 4, access);
    CHECK(words != NULL && words[WORDS - 2] == 0);
    // The engine's memory grows meanwhile.
    new_buffer(40 << 20, NULL, 0);
    words[0] = words[WORDS - 2] = round;
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
    glDispatchCompute(WORDS / 64, 1, 1);
    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    CHECK(glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, GL_TIMEOUT_IGNORED) != GL_WAIT_FAILED);
    CHECK(words[0] == 3 * round && words[WORDS - 2] == 3 * round);
    glDeleteSync(fence);
    CHECK(!glIsSync(fence));
    words[0] = 77;
    uint32_t kept = 0;
    CHECK(round == 2 || glUnmapNamedBuffer(buffer));
    glGetNamedBufferSubData(buffer, 4, 4, &kept);
    CHECK(kept == 77);
    glDeleteBuffers(1, &buffer);
  }
}

static _Thread_local int messages_here;

static void on_message(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const char *text,
                       const void *user) {
  (void)id;
  CHECK(source == GL_DEBUG_SOURCE_API && type == GL_DEBUG_TYPE_ERROR && severity == GL_DEBUG_SEVERITY_HIGH);
  CHECK(user == &messages_here && (size_t)length == strlen(text));
  CHECK(glGetError() == GL_INVALID_ENUM);
  messages_here++;
}

struct worker {
  pthread_t thread;
  EGLContext share;
  GLuint buffer;
  uint32_t index;
};

static void *work(void *data) {
  const struct worker *worker = data;
  open_context(worker->share);
  glEnable(GL_DEBUG_OUTPUT);
  for (uint32_t step = 1; step <= 200; step++) {
    glDebugMessageCallback(step % 2 == 0 ? on_message : NULL, &messages_here);
    glClearColor((float)worker->index / 255, (float)step / 255, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glNamedBufferSubData(worker->buffer, (GLintptr)worker->index * 4, 4, &step);
    CHECK(first_pixel() == (worker->index | step << 8U));
  }
  void *callback = NULL;
  glGetPointerv(GL_DEBUG_CALLBACK_FUNCTION, &callback);
  glEnable(1);
  CHECK(messages_here == 1 && callback == (void *)on_message);
  CHECK(eglReleaseThread());
  return NULL;
}

static void threads(void) {
  struct worker workers[4];
  const GLuint buffer = new_buffer(16, NULL, GL_DYNAMIC_STORAGE_BIT);
  for (uint32_t index = 0; index < 4; index++) {
    workers[index] = (struct worker){.share = eglGetCurrentContext(), .buffer = buffer, .index = index};
    pthread_create(&workers[index].thread, NULL, work, &workers[index]);
  }
  for (uint32_t index = 0; index < 4; index++) {
    pthread_join(workers[index].thread, NULL);
  }
  uint32_t steps[4];
  glGetNamedBufferSubData(buffer, 0, sizeof steps, steps);
  CHECK(memcmp(steps, (uint32_t[]){200, 200, 200, 200}, sizeof steps) == 0 && messages_here == 0);
}

static void children(void) {
  const GLuint buffer = new_buffer(4, NULL, 0);
  glClearColor(1, 0, 0, 0);
  glClear(GL_COLOR_BUFFER_BIT);
  for (int draws = 0; draws < 2; draws++) {
    if (fork() == 0) {
      if (draws != 0) {
        open_context(EGL_NO_CONTEXT);
        CHECK(!glIsBuffer(buffer) && first_pixel() == 0);
      }
      exit(0);
    }
  }
  // The engine is not among the children.
  int status = 0;
  int count = 0;
  for (; wait(&status) > 0; count++) {
    CHECK(status == 0);
  }
  CHECK(count == 2 && glIsBuffer(buffer) && first_pixel() == 0xff);
}

static void crash(void) {
  glEnable(1);
  (void)raise(SIGKILL);
}

static void draw_for_ever(void) {
  puts("ready");
  (void)fflush(stdout);
  for (;;) {
    glClear(GL_COLOR_BUFFER_BIT);
    glFinish();
    usleep(1000);
  }
}

int main(int count, char **arguments) {
  open_context(EGL_NO_CONTEXT);
  RUN_NAMED(count, arguments, CASE(page_ends), CASE(untouched_memory), CASE(large_uploads), CASE(long_stream),
            CASE(mappings), CASE(persistent_mappings), CASE(threads), CASE(children), CASE(crash), CASE(draw_for_ever));
  CHECK_EQUAL(glGetError(), GL_NO_ERROR);
  return 0;
}
