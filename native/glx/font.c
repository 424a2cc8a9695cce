// Display lists from an X font (§3.3.11).
#define GL_GLEXT_PROTOTYPES
#include "glx.h"

// Fills one list with the bitmap of one character. X counts rows from the top, and GL from the bottom.
static void compile_glyph(Display *connection, XFontStruct *font, Pixmap scratch, GC pen, int code) {
  const XChar2b character = {(unsigned char)(code >> 8), (unsigned char)code};
  XCharStruct size = {0};
  int unused = 0;
  xlib.XTextExtents16(font, &character, 1, &unused, &unused, &unused, &size);
  const int width = size.rbearing - size.lbearing;
  const int height = size.ascent + size.descent;
  const int stride = (width + 7) / 8;
  GLubyte *const bits = width > 0 && height > 0 ? calloc(height, stride) : NULL;
  XImage *image = NULL;
  if (bits != NULL) {
    xlib.XSetForeground(connection, pen, 0);
    xlib.XFillRectangle(connection, scratch, pen, 0, 0, width, height);
    xlib.XSetForeground(connection, pen, 1);
    xlib.XDrawString16(connection, scratch, pen, -size.lbearing, size.ascent, &character, 1);
    image = xlib.XGetImage(connection, scratch, 0, 0, width, height, 1, XYPixmap);
  }
  if (image == NULL) {
    glBitmap(0, 0, 0, 0, size.width, 0, NULL);
  } else {
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        bits[(y * stride) + (x / 8)] |= XGetPixel(image, x, height - 1 - y) << (7 - (x % 8));
      }
    }
    XDestroyImage(image);
    glBitmap(width, height, (GLfloat)-size.lbearing, size.descent, size.width, 0, bits);
  }
  free(bits);
}

static void unpack_tightly(void) {
  static const GLenum ZEROED[] = {GL_UNPACK_LSB_FIRST, GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_ROWS,
                                  GL_UNPACK_SKIP_PIXELS};
  for (size_t index = 0; index < COUNT_OF(ZEROED); index++) {
    glPixelStorei(ZEROED[index], 0);
  }
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
}

void glXUseXFont(Font id, int first, int count, int first_list) {
  Display *const connection = glXGetCurrentDisplay();
  if (connection == NULL) {
    engine_say("glXUseXFont did nothing: no GLX context is current.", CALL_SITE);
    return;
  }
  XFontStruct *const font = xlib.XQueryFont(connection, id);
  GLint open_list = 0;
  glGetIntegerv(GL_LIST_INDEX, &open_list);
  if (font == NULL || open_list != 0) {
    ENTER_GLX(connection);
    glx_fail(display, font == NULL ? BadFont : GLX_ERROR(GLXBadContextState), X_GLXUseXFont, id);
  } else {
    const Pixmap scratch = xlib.XCreatePixmap(connection, DefaultRootWindow(connection),
                                              font->max_bounds.rbearing - font->min_bounds.lbearing + 1,
                                              font->max_bounds.ascent + font->max_bounds.descent + 1, 1);
    GC pen = xlib.XCreateGC(connection, scratch, GCFont, &(XGCValues){.font = id});
    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    unpack_tightly();
    for (int index = 0; index < count; index++) {
      glNewList(first_list + index, GL_COMPILE);
      compile_glyph(connection, font, scratch, pen, first + index);
      glEndList();
    }
    glPopClientAttrib();
    xlib.XFreeGC(connection, pen);
    xlib.XFreePixmap(connection, scratch);
  }
  if (font != NULL) {
    xlib.XFreeFontInfo(NULL, font, 1);
  }
}
