// OSMesa's layouts and buffers. Each buffer is allocated at its exact size, so that valgrind sees any stray byte.
#include <GL/osmesa.h>

#include "check.h"
#include "pixels.h"

static OSMesaContext create(GLenum format) {
  const int list[] = {OSMESA_FORMAT, (int)format, OSMESA_DEPTH_BITS, 24, OSMESA_PROFILE, OSMESA_CORE_PROFILE, 0};
  OSMesaContext context = OSMesaCreateContextAttribs(list, NULL);
  CHECK(context != NULL);
  return context;
}

static void check_layout(GLenum format, GLenum type, unsigned color, const void *expected, size_t bytes) {
  OSMesaContext context = create(format);
  char *buffer = malloc(9 * bytes);
  CHECK(OSMesaMakeCurrent(context, buffer, type, 3, 3));
  clear_to(color);
  glFinish();
  CHECK_EQUAL(memcmp(buffer, expected, bytes), 0);
  CHECK_EQUAL(memcmp(buffer + 8 * bytes, expected, bytes), 0);
  free(buffer);
  glFinish();
  OSMesaDestroyContext(context);
  CHECK(OSMesaGetCurrentContext() == NULL);
}

static void layouts(void) {
  check_layout(OSMESA_RGBA, GL_UNSIGNED_BYTE, 0x01020304, "\1\2\3\4", 4);
  check_layout(OSMESA_BGRA, GL_UNSIGNED_BYTE, 0x01020304, "\3\2\1\4", 4);
  check_layout(OSMESA_ARGB, GL_UNSIGNED_BYTE, 0x01020304, "\4\1\2\3", 4);
  check_layout(OSMESA_RGB, GL_UNSIGNED_BYTE, 0x01020304, "\1\2\3", 3);
  check_layout(OSMESA_BGR, GL_UNSIGNED_BYTE, 0x01020304, "\3\2\1", 3);
  check_layout(OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5, 0xff000000, &(GLushort){0xf800}, 2);
  check_layout(OSMESA_RGBA, GL_UNSIGNED_SHORT, 0x01020304, (GLushort[]){0x101, 0x202, 0x303, 0x404}, 8);
  check_layout(OSMESA_BGRA, GL_UNSIGNED_SHORT, 0x01020304, (GLushort[]){0x303, 0x202, 0x101, 0x404}, 8);
  check_layout(OSMESA_RGB, GL_UNSIGNED_SHORT, 0x01020304, (GLushort[]){0x101, 0x202, 0x303}, 6);
  check_layout(OSMESA_RGBA, GL_FLOAT, 0xff0033ff, (float[]){1, 0, 0.2F, 1}, 16);
  check_layout(OSMESA_BGRA, GL_FLOAT, 0xff0033ff, (float[]){0.2F, 0, 1, 1}, 16);
  check_layout(OSMESA_RGB, GL_FLOAT, 0xff0033ff, (float[]){1, 0, 0.2F}, 12);
}

static void rows(void) {
  OSMesaContext context = create(OSMESA_RGBA);
  unsigned *buffer = calloc(5, sizeof *buffer);
  CHECK(OSMesaMakeCurrent(context, buffer, GL_UNSIGNED_BYTE, 2, 2));
  fill(0, 0, 2, 1, 0xffffffff);
  glFlush();
  CHECK(buffer[1] == 0xffffffff && buffer[2] == 0);
  OSMesaPixelStore(OSMESA_Y_UP, 0);
  OSMesaPixelStore(OSMESA_ROW_LENGTH, 3);
  buffer[2] = 7;
  fill(0, 0, 2, 1, 0x11111111);
  glFlush();
  CHECK(buffer[0] == 0 && buffer[2] == 7 && buffer[4] == 0x11111111);
  OSMesaDestroyContext(context);
  free(buffer);
}

static void buffers(void) {
  OSMesaContext context = create(OSMESA_RGBA);
  unsigned small[4];
  unsigned large[16];
  CHECK(!OSMesaMakeCurrent(context, NULL, GL_UNSIGNED_BYTE, 2, 2) && !OSMesaMakeCurrent(context, small, GL_INT, 2, 2));
  CHECK(!OSMesaMakeCurrent(context, small, GL_UNSIGNED_BYTE, 0, 2) && !OSMesaCreateContext(OSMESA_COLOR_INDEX, NULL));
  CHECK(OSMesaMakeCurrent(context, small, GL_UNSIGNED_BYTE, 2, 2));
  CHECK(OSMesaMakeCurrent(context, large, GL_UNSIGNED_BYTE, 4, 4));
  clear_to(0x22222222);
  glClearDepth(0.25);
  glClear(GL_DEPTH_BUFFER_BIT);
  GLint width = 0;
  GLint height = 0;
  GLint other = 0;
  void *pixels = NULL;
  CHECK(OSMesaGetColorBuffer(context, &width, &height, &other, &pixels));
  CHECK(width == 4 && other == OSMESA_RGBA && pixels == large && large[15] == 0x22222222);
  CHECK(OSMesaGetDepthBuffer(context, &width, &height, &other, &pixels));
  CHECK(height == 4 && other == 4 && ((unsigned *)pixels)[15] >> 8 == 0x400000);
  CHECK(OSMesaMakeCurrent(NULL, NULL, 0, 0, 0) && OSMesaGetCurrentContext() == NULL);
  OSMesaDestroyContext(context);
}

static void clamping(void) {
  OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
  float pixel[4];
  CHECK(OSMesaMakeCurrent(context, pixel, GL_FLOAT, 1, 1));
  glColor3f(1, 1, 1);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, 1, 1, 0, GL_RGBA, GL_FLOAT, (float[]){2, 2, 2, 1});
  glEnable(GL_TEXTURE_2D);
  for (int clamps = 1; clamps >= 0; clamps--) {
    OSMesaColorClamp((GLboolean)clamps);
    glRectf(-1, -1, 1, 1);
    glFinish();
    CHECK(pixel[0] == (clamps ? 1.0F : 2.0F));
  }
  OSMesaDestroyContext(context);
}

int main(int count, char **arguments) {
  RUN_NAMED(count, arguments, CASE(layouts), CASE(rows), CASE(buffers), CASE(clamping));
  return 0;
}
