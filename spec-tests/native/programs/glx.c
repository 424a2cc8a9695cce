// GLX's configs, drawables, contexts and errors.
#define GL_GLEXT_PROTOTYPES
#define GLX_GLXEXT_PROTOTYPES
#include <GL/glx.h>
#include <X11/Xproto.h>

#include <GL/glxproto.h>
#include <pthread.h>

#include "check.h"
#include "pixels.h"
#include "x11.h"

#define LIST(...) ((int[]){__VA_ARGS__, None})
#define CHECK_RAISES(call, error) ((void)(call), XSync(x11, False), CHECK_EQUAL(take_error(), error))
#define VERSION(major, minor) GLX_CONTEXT_MAJOR_VERSION_ARB, major, GLX_CONTEXT_MINOR_VERSION_ARB, minor

static GLXFBConfig config;
static int first_error;
static int last_error;

static int note_error(Display *connection, XErrorEvent *event) {
  (void)connection;
  CHECK_EQUAL(last_error, Success);
  last_error = event->error_code;
  return 0;
}

static int take_error(void) {
  const int error = last_error;
  last_error = Success;
  return error;
}

static GLXFBConfig best(const int *list) {
  int count = -1;
  GLXFBConfig *all = glXChooseFBConfig(x11, 0, list, &count);
  CHECK_EQUAL(count > 0, all != NULL);
  GLXFBConfig first = all == NULL ? NULL : all[0];
  XFree(all);
  return first;
}

static int attribute(GLXFBConfig of, int name) {
  int value = -1;
  CHECK_EQUAL(glXGetFBConfigAttrib(x11, of, name, &value), Success);
  return value;
}

static GLXContext create(const int *list) { return glXCreateContextAttribsARB(x11, config, NULL, True, list); }

static Window window_in(Window parent) {
  XVisualInfo *visual = glXGetVisualFromFBConfig(x11, config);
  Window window = open_window(parent, visual, 31, 20);
  XFree(visual);
  return window;
}

static Window use_new_window(void) {
  Window window = window_in(DefaultRootWindow(x11));
  CHECK(glXMakeCurrent(x11, window, create(LIST(VERSION(3, 3)))));
  return window;
}

static void choosing(void) {
  CHECK_EQUAL(attribute(best(NULL), GLX_DOUBLEBUFFER), False);
  CHECK_EQUAL(attribute(best(NULL), GLX_DEPTH_SIZE), 0);
  CHECK_EQUAL(attribute(best(NULL), GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB), False);
  CHECK_EQUAL(attribute(best(LIST(GLX_DEPTH_SIZE, 1)), GLX_DEPTH_SIZE), 24);
  CHECK_EQUAL(attribute(best(LIST(GLX_DEPTH_SIZE, 1)), GLX_STENCIL_SIZE), 0);
  CHECK_EQUAL(attribute(best(LIST(GLX_SAMPLES, 2)), GLX_SAMPLES), 4);
  CHECK(best(LIST(GLX_FBCONFIG_ID, attribute(config, GLX_FBCONFIG_ID), GLX_STEREO, True)) == config);
  CHECK(!best(LIST(GLX_STEREO, True)) && !best(LIST(GLX_WIDTH, 1)) && !glXChooseVisual(x11, 0, LIST(GLX_DOUBLEBUFFER)));
}

// A window must get what glXChooseVisual chose, even where all configs share a visual.
static void visuals(void) {
  int *const lists[] = {LIST(GLX_RGBA), LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLES, 4)};
  for (int index = 0; index < 2; index++) {
    XVisualInfo *visual = glXChooseVisual(x11, 0, lists[index]);
    int is_double = -1;
    CHECK(visual != NULL && glXGetConfig(x11, visual, GLX_DOUBLEBUFFER, &is_double) == Success);
    CHECK(glXMakeCurrent(x11, open_window(DefaultRootWindow(x11), visual, 8, 8),
                         glXCreateContext(x11, visual, NULL, True)));
    CHECK_EQUAL(is_double, index);
    CHECK_EQUAL(integer(GL_DOUBLEBUFFER), index);
    CHECK_EQUAL(integer(GL_SAMPLES), 4 * index);
    clear_to(0xff00ffff);
    if (is_double) {
      glXSwapBuffers(x11, glXGetCurrentDrawable());
    }
    glFlush();
    CHECK_EQUAL(shown_at(glXGetCurrentDrawable(), 7, 7), 0xff00ff);
    XFree(visual);
  }
}

static void swapping(void) {
  Window window = use_new_window();
  CHECK(glXGetCurrentDisplay() == x11);
  clear_to(0xff0000ff);
  fill(0, 0, 4, 4, 0x0000ffff);
  glFinish();
  CHECK_EQUAL(shown_at(window, 0, 0), 0);
  glXSwapBuffers(x11, window);
  CHECK_EQUAL(shown_at(window, 30, 0), 0xff0000);
  CHECK_EQUAL(shown_at(window, 0, 19), 0x0000ff);

  XResizeWindow(x11, window, 64, 48);
  glViewport(0, 0, 64, 48);
  clear_to(0x00ff00ff);
  glXSwapBuffers(x11, window);
  CHECK_EQUAL(shown_at(window, 63, 47), 0x00ff00);

  unsigned interval = 0;
  glXSwapIntervalEXT(x11, window, 3);
  glXQueryDrawable(x11, window, GLX_SWAP_INTERVAL_EXT, &interval);
  CHECK_EQUAL(interval, 3);
}

static void front_buffer(void) {
  Window window = use_new_window();
  glDrawBuffer(GL_FRONT);
  clear_to(0xffff00ff);
  glDrawBuffer(GL_BACK);
  glFlush();
  CHECK_EQUAL(shown_at(window, 0, 0), 0xffff00);

  // A flush with nothing new must not paint over what X has drawn since.
  XClearWindow(x11, window);
  clear_to(0xff0000ff);
  glFlush();
  CHECK_EQUAL(shown_at(window, 0, 0), 0);
}

static void off_screen(void) {
  GLXContext context = create(LIST(VERSION(4, 5)));
  GLXPbuffer pbuffer = glXCreatePbuffer(x11, config, LIST(GLX_PBUFFER_WIDTH, 5, GLX_PBUFFER_HEIGHT, 6));
  Pixmap pixmap = XCreatePixmap(x11, DefaultRootWindow(x11), 5, 6, DefaultDepth(x11, 0));
  GLXPixmap wrapper = glXCreatePixmap(x11, config, pixmap, NULL);
  CHECK(glXMakeContextCurrent(x11, pbuffer, pbuffer, context));
  clear_to(0x00ffffff);
  CHECK(glXMakeContextCurrent(x11, wrapper, pbuffer, context));
  CHECK(glXGetCurrentDrawable() == wrapper && glXGetCurrentReadDrawable() == pbuffer);
  glBlitFramebuffer(0, 0, 5, 6, 0, 0, 5, 6, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glXWaitGL();
  CHECK_EQUAL(shown_at(pixmap, 4, 5), 0x00ffff);

  glXDestroyPixmap(x11, wrapper);
  glXDestroyPbuffer(x11, pbuffer);
  glXDestroyContext(x11, context);
  glXDestroyContext(x11, context);
  CHECK_EQUAL(pixel_at(4, 5), 0x00ffffff);
  CHECK(glXMakeCurrent(x11, None, NULL));
  CHECK_RAISES(glXDestroyPbuffer(x11, pbuffer), first_error + GLXBadPbuffer);
  CHECK_RAISES(glXMakeCurrent(x11, None, context), first_error + GLXBadContext);
}

static void robustness(void) {
  GLXContext context = create(LIST(VERSION(3, 3), GLX_CONTEXT_FLAGS_ARB, GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB,
                                   GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB, GLX_LOSE_CONTEXT_ON_RESET_ARB));
  CHECK(glXMakeCurrent(x11, None, context));
  CHECK_EQUAL(integer(GL_RESET_NOTIFICATION_STRATEGY_ARB), GL_LOSE_CONTEXT_ON_RESET_ARB);
  CHECK_EQUAL(glGetGraphicsResetStatusARB(), GL_NO_ERROR);
  unsigned texel = 0;
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &(unsigned){42});
  glGetnTexImageARB(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, 3, &texel);
  CHECK(glGetError() == GL_INVALID_OPERATION && texel == 0);
  glGetnTexImageARB(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, 4, &texel);
  CHECK_EQUAL(texel, 42);
  CHECK_RAISES(glXCreateContextAttribsARB(x11, config, context, True, LIST(VERSION(3, 3))), BadMatch);
  CHECK_RAISES(create(LIST(GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB, 1)), BadMatch);
}

static void errors(void) {
  CHECK_RAISES(create(LIST(VERSION(3, 4))), BadMatch);
  CHECK_RAISES(create(LIST(VERSION(3, 2), GLX_CONTEXT_PROFILE_MASK_ARB, 3)), first_error + GLXBadProfileARB);
  CHECK(create(LIST(VERSION(2, 0), GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES2_PROFILE_BIT_EXT)) != NULL);
  CHECK_RAISES(create(LIST(GLX_WIDTH, 1)), BadValue);
  CHECK_RAISES(glXMakeCurrent(x11, 0x123456, create(LIST(VERSION(3, 3)))), first_error + GLXBadDrawable);
  Window window = window_in(DefaultRootWindow(x11));
  GLXWindow wrapper = glXCreateWindow(x11, config, window, NULL);
  CHECK_RAISES(glXCreateWindow(x11, config, window, NULL), BadAlloc);
  CHECK_RAISES(glXMakeCurrent(x11, wrapper, NULL), BadMatch);
  CHECK_RAISES(glXSwapIntervalEXT(x11, wrapper, -1), BadValue);
  XDestroyWindow(x11, window);
  CHECK_RAISES(glXDestroyWindow(x11, wrapper), first_error + GLXBadWindow);
  char text[64] = "";
  XGetErrorText(x11, first_error + GLXBadFBConfig, text, sizeof text);
  CHECK(strstr(text, "GLXBadFBConfig"));

  // The program's own errors still reach it, even if they arrive while the library waits for the server.
  window = use_new_window();
  XMapWindow(x11, 0x123456);
  CHECK_RAISES(glXSwapBuffers(x11, window), BadWindow);
}

static void destroyed_window(void) {
  Window window = use_new_window();
  XDestroyWindow(x11, window);
  clear_to(0xff0000ff);
  glXSwapBuffers(x11, window);
  glViewport(0, 0, 1, 1);
  CHECK_EQUAL(pixel_at(0, 0), 0xff0000ff);
  CHECK_RAISES(glXMakeCurrent(x11, window, glXGetCurrentContext()), first_error + GLXBadWindow);
  use_new_window();
}

// One thread holds Xlib's lock around its calls, as media players do, and the other does not.
static void *swap_often(void *takes_lock) {
  Window window = use_new_window();
  for (int frame = 0; frame < 30; frame++) {
    if (takes_lock != NULL) {
      XLockDisplay(x11);
    }
    clear_to(frame << 8 | 255);
    glXSwapBuffers(x11, window);
    if (takes_lock != NULL) {
      XUnlockDisplay(x11);
    }
    CHECK_EQUAL(pixel_at(0, 0), frame << 8 | 255);
  }
  return NULL;
}

static void threads(void) {
  pthread_t thread;
  CHECK_EQUAL(pthread_create(&thread, NULL, swap_often, x11), 0);
  swap_often(NULL);
  CHECK_EQUAL(pthread_join(thread, NULL), 0);
}

// Text from the lists must cover the pixels that the server covers with the same font.
static void font(void) {
  Window window = window_in(DefaultRootWindow(x11));
  CHECK(glXMakeCurrent(x11, window, create(NULL)));
  const Font fixed = XLoadFont(x11, "fixed");
  glPixelStorei(GL_UNPACK_SKIP_ROWS, 3);
  glXUseXFont(fixed, ' ', 96, 100 + ' ');
  CHECK_EQUAL(integer(GL_UNPACK_SKIP_ROWS), 3);
  clear_to(0);
  glWindowPos2i(2, 5);
  glListBase(100);
  glCallLists(4, GL_UNSIGNED_BYTE, "Fg j");

  Pixmap paper = XCreatePixmap(x11, window, 31, 20, 1);
  GC pen = XCreateGC(x11, paper, GCFont | GCForeground, &(XGCValues){.font = fixed, .foreground = 0});
  XFillRectangle(x11, paper, pen, 0, 0, 31, 20);
  XSetForeground(x11, pen, 1);
  XDrawString(x11, paper, pen, 2, 20 - 5, "Fg j", 4);
  XImage *expected = XGetImage(x11, paper, 0, 0, 31, 20, 1, XYPixmap);
  int inked = 0;
  for (int at = 0; at < 31 * 20; at++) {
    const int is_inked = XGetPixel(expected, at % 31, 19 - (at / 31)) != 0;
    CHECK_EQUAL(pixel_at(at % 31, at / 31) >> 8 != 0, is_inked);
    inked += is_inked;
  }
  CHECK(inked > 20);
  XDestroyImage(expected);
  XFreeGC(x11, pen);
  CHECK_RAISES(glXUseXFont(window, 0, 1, 1), BadFont);
}

static void accumulation(void) {
  config = best(LIST(GLX_ACCUM_RED_SIZE, 8));
  CHECK(glXMakeCurrent(x11, window_in(DefaultRootWindow(x11)), create(NULL)));
  CHECK_EQUAL(integer(GL_ACCUM_RED_BITS), attribute(config, GLX_ACCUM_RED_SIZE));
  clear_to(0x80000000);
  glAccum(GL_LOAD, 0.5F);
  clear_to(0x00800000);
  glAccum(GL_ACCUM, 0.25F);
  glAccum(GL_RETURN, 1);
  CHECK_EQUAL(pixel_at(3, 3) >> 8, 0x402000);
}

// For `--frames`. It draws in a child of the window that the message must reach.
static void until_closed(void) {
  Window top = window_in(DefaultRootWindow(x11));
  Window child = window_in(top);
  Atom delete_window = XInternAtom(x11, "WM_DELETE_WINDOW", False);
  XSetWMProtocols(x11, top, &delete_window, 1);
  CHECK(glXMakeCurrent(x11, child, create(LIST(VERSION(3, 3)))));
  int frames = 0;
  XEvent event;
  for (; !XCheckTypedWindowEvent(x11, top, ClientMessage, &event); frames++) {
    clear_to(0xff0000ff);
    glXSwapBuffers(x11, child);
  }
  CHECK_EQUAL(event.xclient.data.l[0], delete_window);
  printf("closed after %d frames\n", frames);
}

int main(int count, char **arguments) {
  XInitThreads();
  CHECK((x11 = XOpenDisplay(NULL)) != NULL);
  XSetErrorHandler(note_error);
  int major = 0;
  int minor = 0;
  CHECK(glXQueryExtension(x11, &first_error, NULL) && glXQueryVersion(x11, &major, &minor) && minor == 4);
  config = best(LIST(GLX_DOUBLEBUFFER, True));
  RUN_NAMED(count, arguments, CASE(choosing), CASE(visuals), CASE(swapping), CASE(front_buffer), CASE(off_screen),
            CASE(robustness), CASE(errors), CASE(destroyed_window), CASE(threads), CASE(font), CASE(accumulation),
            CASE(until_closed));
  CHECK(glXMakeCurrent(x11, None, NULL));
  XCloseDisplay(x11);
  CHECK_EQUAL(last_error, Success);
  return 0;
}
