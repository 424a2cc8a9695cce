// Colors as 0xRRGGBBAA. Include GL's header, or a loader's, first.
#ifndef PIXELS_H
#define PIXELS_H

static inline void clear_to(unsigned color) {
  glClearColor((color >> 24) / 255.0F, (color >> 16 & 255) / 255.0F, (color >> 8 & 255) / 255.0F,
               (color & 255) / 255.0F);
  glClear(GL_COLOR_BUFFER_BIT);
}

static inline void fill(int x, int y, int width, int height, unsigned color) {
  glEnable(GL_SCISSOR_TEST);
  glScissor(x, y, width, height);
  clear_to(color);
  glDisable(GL_SCISSOR_TEST);
}

static inline unsigned pixel_at(int x, int y) {
  unsigned color = 0;
  glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &color);
  return color;
}

static inline int integer(GLenum name) {
  GLint values[4] = {0};
  glGetIntegerv(name, values);
  return values[0];
}

#endif
