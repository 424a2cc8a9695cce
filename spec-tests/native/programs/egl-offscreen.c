// EGL with no display: platforms, configs, pbuffers, contexts, threads and fences.
#define EGL_EGLEXT_PROTOTYPES
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glcorearb.h>
#include <pthread.h>
#include <string.h>

#include "check.h"
#include "pixels.h"

#define LIST(...) ((const EGLint[]){__VA_ARGS__, EGL_NONE})
#define CHECK_FAILS(call, error) (CHECK(!(call)), CHECK_EQUAL(eglGetError(), error))
#define CORE EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3
#define PBUFFER EGL_SURFACE_TYPE, EGL_PBUFFER_BIT

static EGLDisplay display;
static EGLConfig config;

static EGLConfig best(const EGLint *list) {
  EGLConfig found = NULL;
  EGLint count = -1;
  CHECK(eglChooseConfig(display, list, &found, 1, &count));
  CHECK_EQUAL(count, found != NULL);
  return found;
}

static EGLint attribute(EGLConfig of, EGLint name) {
  EGLint value = -1;
  CHECK(eglGetConfigAttrib(display, of, name, &value));
  return value;
}

static EGLSurface pbuffer(EGLConfig of, int size) {
  EGLSurface surface = eglCreatePbufferSurface(display, of, LIST(EGL_WIDTH, size, EGL_HEIGHT, size));
  CHECK(surface != EGL_NO_SURFACE);
  return surface;
}

static EGLContext core_context(EGLConfig of, EGLContext share) {
  EGLContext context = eglCreateContext(display, of, share, LIST(CORE));
  CHECK(context != EGL_NO_CONTEXT);
  return context;
}

static void use_new_context(void) {
  EGLSurface surface = pbuffer(config, 4);
  CHECK(eglMakeCurrent(display, surface, surface, core_context(config, NULL)));
}

static void platforms(void) {
  EGLDeviceEXT device = NULL;
  EGLint count = 0;
  CHECK(((PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT"))(1, &device, &count));
  CHECK_EQUAL(count, 1);
  CHECK(strstr(eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS), "EGL_EXT_platform_device"));
  CHECK_FAILS(eglGetPlatformDisplay(EGL_PLATFORM_GBM_KHR, NULL, NULL), EGL_BAD_PARAMETER);
  CHECK_FAILS(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, &count, NULL), EGL_BAD_PARAMETER);
  CHECK_FAILS(eglInitialize(&count, NULL, NULL), EGL_BAD_DISPLAY);
  CHECK(eglGetProcAddress("glGenBuffersARB") && !eglGetProcAddress("glob") && !eglGetProcAddress("eglNothing"));
  const EGLDisplay others[] = {eglGetDisplay(EGL_DEFAULT_DISPLAY),
                               eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, NULL)};
  CHECK(others[0] == eglGetDisplay(EGL_DEFAULT_DISPLAY));
  for (int index = 0; index < 2; index++) {
    display = others[index];
    CHECK_FAILS(eglQueryString(display, EGL_VENDOR), EGL_NOT_INITIALIZED);
    CHECK(eglInitialize(display, NULL, NULL));
    use_new_context();
    CHECK(strstr((const char *)glGetString(GL_RENDERER), "glassbox"));
    CHECK(eglGetCurrentDisplay() == display);
    CHECK(eglTerminate(display));
  }
}

static void sorting(void) {
  CHECK(best(NULL) == NULL);
  CHECK_EQUAL(attribute(best(LIST(PBUFFER)), EGL_BUFFER_SIZE), 24);
  CHECK_EQUAL(attribute(best(LIST(PBUFFER)), EGL_DEPTH_SIZE), 0);
  CHECK_EQUAL(attribute(best(LIST(PBUFFER, EGL_ALPHA_SIZE, 1)), EGL_BUFFER_SIZE), 32);
  CHECK_EQUAL(attribute(best(LIST(PBUFFER, EGL_DEPTH_SIZE, 1)), EGL_DEPTH_SIZE), 16);
  CHECK_EQUAL(attribute(best(LIST(PBUFFER, EGL_DEPTH_SIZE, 17)), EGL_STENCIL_SIZE), 0);
  CHECK_EQUAL(attribute(best(LIST(PBUFFER, EGL_SAMPLES, 2)), EGL_SAMPLES), 4);
  CHECK(best(LIST(PBUFFER, EGL_SAMPLES, 5)) == NULL);
  CHECK_EQUAL(attribute(best(LIST(EGL_CONFIG_ID, 3, EGL_SAMPLES, 5)), EGL_CONFIG_ID), 3);
  EGLint count = 0;
  CHECK_FAILS(eglChooseConfig(display, LIST(EGL_WIDTH, 1), NULL, 0, &count), EGL_BAD_ATTRIBUTE);
  CHECK_FAILS(eglChooseConfig(display, LIST(EGL_LEVEL, EGL_DONT_CARE), NULL, 0, &count), EGL_BAD_ATTRIBUTE);
  CHECK_FAILS(eglGetConfigs(display, NULL, 0, NULL), EGL_BAD_PARAMETER);
  CHECK_FAILS(eglGetConfigAttrib(display, &count, EGL_LEVEL, &count), EGL_BAD_CONFIG);
}

static int attachment_bits(GLenum attachment, GLenum size) {
  GLint value = 0;
  glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &value);
  if (value != GL_NONE) {
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment, size, &value);
  }
  return value;
}

static void every_config(void) {
  EGLConfig all[64];
  EGLint count = 0;
  CHECK(eglGetConfigs(display, all, 64, &count));
  CHECK_EQUAL(count, 16);
  EGLContext context = core_context(EGL_NO_CONFIG_KHR, NULL);
  for (int index = 0; index < 2 * count; index++) {
    EGLConfig each = all[index / 2];
    const int is_srgb = index % 2;
    EGLSurface surface = eglCreatePbufferSurface(display, each,
                                                 LIST(EGL_WIDTH, 2, EGL_HEIGHT, 2, EGL_GL_COLORSPACE,
                                                      is_srgb ? EGL_GL_COLORSPACE_SRGB : EGL_GL_COLORSPACE_LINEAR));
    CHECK(surface && eglMakeCurrent(display, surface, surface, context));
    glEnable(GL_FRAMEBUFFER_SRGB);
    clear_to(0x33ff0000);
    CHECK_EQUAL(pixel_at(1, 1), (is_srgb ? 0x7cff0000 : 0x33ff0000) | (attribute(each, EGL_ALPHA_SIZE) ? 0 : 255));
    CHECK_EQUAL(integer(GL_SAMPLES), attribute(each, EGL_SAMPLES));
    CHECK_EQUAL(attachment_bits(GL_DEPTH, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE), attribute(each, EGL_DEPTH_SIZE));
    CHECK_EQUAL(attachment_bits(GL_STENCIL, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE), attribute(each, EGL_STENCIL_SIZE));
    CHECK(eglDestroySurface(display, surface));
  }
  CHECK_EQUAL(integer(GL_MAX_RENDERBUFFER_SIZE), attribute(config, EGL_MAX_PBUFFER_WIDTH));
  CHECK_EQUAL(glGetError(), GL_NO_ERROR);
}

static void pbuffers(void) {
  CHECK_FAILS(eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, -1)), EGL_BAD_PARAMETER);
  CHECK_FAILS(eglCreatePbufferSurface(display, config, LIST(EGL_RED_SIZE, 8)), EGL_BAD_ATTRIBUTE);
  CHECK_FAILS(eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, 20000, EGL_HEIGHT, 1)), EGL_BAD_ALLOC);
  CHECK_FAILS(eglCreateWindowSurface(display, config, 0, NULL), EGL_BAD_NATIVE_WINDOW);
  EGLSurface wide =
      eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, 20000, EGL_HEIGHT, 1, EGL_LARGEST_PBUFFER, EGL_TRUE));
  EGLint width = 0;
  CHECK(eglQuerySurface(display, wide, EGL_WIDTH, &width));
  CHECK_EQUAL(width, 16384);

  EGLContext context = core_context(config, NULL);
  EGLSurface empty = eglCreatePbufferSurface(display, config, NULL);
  CHECK(empty && eglMakeCurrent(display, empty, empty, context) && eglSwapBuffers(display, empty));
  EGLSurface one = pbuffer(config, 4);
  EGLSurface other = pbuffer(config, 4);
  CHECK(eglMakeCurrent(display, one, one, context));
  clear_to(0xff0000ff);
  CHECK(eglMakeCurrent(display, other, one, context));
  clear_to(0x00ff00ff);
  CHECK_EQUAL(pixel_at(0, 0), 0xff0000ff);
  CHECK(eglGetCurrentSurface(EGL_DRAW) == other && eglGetCurrentSurface(EGL_READ) == one);
  CHECK_FAILS(eglSwapBuffers(display, one), EGL_BAD_SURFACE);
  CHECK_FAILS(eglMakeCurrent(display, one, EGL_NO_SURFACE, context), EGL_BAD_MATCH);
  EGLSurface unlike = pbuffer(best(LIST(PBUFFER, EGL_SAMPLES, 4)), 4);
  CHECK_FAILS(eglMakeCurrent(display, unlike, unlike, context), EGL_BAD_MATCH);
}

static void contexts(void) {
  CHECK_FAILS(eglCreateContext(display, config, NULL, LIST(EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 4)),
              EGL_BAD_MATCH);
  CHECK_FAILS(eglCreateContext(display, config, NULL, LIST(CORE, EGL_CONTEXT_OPENGL_PROFILE_MASK, 3)), EGL_BAD_MATCH);
  CHECK_FAILS(eglCreateContext(display, config, NULL, LIST(EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, EGL_TRUE)),
              EGL_BAD_MATCH);
  CHECK_FAILS(eglCreateContext(display, config, NULL, LIST(EGL_CONTEXT_FLAGS_KHR, 8)), EGL_BAD_ATTRIBUTE);
  CHECK_FAILS(eglCreateContext(display, config, &display, NULL), EGL_BAD_CONTEXT);
  const EGLint *const robust =
      LIST(CORE, EGL_CONTEXT_OPENGL_DEBUG, EGL_TRUE, EGL_CONTEXT_OPENGL_ROBUST_ACCESS, EGL_TRUE,
           EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, EGL_LOSE_CONTEXT_ON_RESET);
  EGLContext plain = core_context(config, NULL);
  CHECK_FAILS(eglCreateContext(display, config, plain, robust), EGL_BAD_MATCH);
  CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, eglCreateContext(display, config, NULL, robust)));
  CHECK_EQUAL(integer(GL_CONTEXT_FLAGS), GL_CONTEXT_FLAG_DEBUG_BIT | GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT);
  CHECK_EQUAL(integer(GL_RESET_NOTIFICATION_STRATEGY), GL_LOSE_CONTEXT_ON_RESET);
  CHECK_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNDEFINED);

  GLuint buffer = 0;
  CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, plain));
  glCreateBuffers(1, &buffer);
  CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, core_context(config, plain)));
  CHECK(eglDestroyContext(display, plain) && glIsBuffer(buffer));
}

static void deferred_destruction(void) {
  use_new_context();
  EGLContext context = eglGetCurrentContext();
  EGLSurface surface = eglGetCurrentSurface(EGL_DRAW);
  CHECK(eglDestroySurface(display, surface) && eglDestroyContext(display, context) && eglTerminate(display));
  clear_to(0x102030ff);
  CHECK_EQUAL(pixel_at(0, 0), 0x102030ff);
  CHECK(eglGetCurrentContext() == context && eglInitialize(display, NULL, NULL));
  CHECK_FAILS(eglDestroyContext(display, context), EGL_BAD_CONTEXT);
  CHECK_FAILS(eglDestroySurface(display, surface), EGL_BAD_SURFACE);
  CHECK(eglTerminate(display) && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
  CHECK(eglGetCurrentContext() == EGL_NO_CONTEXT);
}

static void *in_other_thread(void *argument) {
  void *const *const handles = argument;
  CHECK(eglGetCurrentContext() == EGL_NO_CONTEXT);
  CHECK_FAILS(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, handles[0]), EGL_BAD_ACCESS);
  CHECK_FAILS(eglMakeCurrent(display, handles[1], handles[1], handles[2]), EGL_BAD_ACCESS);
  CHECK(eglMakeCurrent(display, handles[3], handles[3], handles[2]));
  clear_to(0x405060ff);
  return NULL;
}

static void threads(void) {
  use_new_context();
  void *handles[] = {eglGetCurrentContext(), eglGetCurrentSurface(EGL_DRAW), core_context(config, NULL),
                     pbuffer(config, 2)};
  pthread_t thread;
  CHECK(pthread_create(&thread, NULL, in_other_thread, handles) == 0 && pthread_join(thread, NULL) == 0);
  CHECK(eglMakeCurrent(display, handles[3], handles[3], handles[2]));
  CHECK_EQUAL(pixel_at(0, 0), 0x405060ff);
}

static void fences(void) {
  CHECK_FAILS(eglCreateSync(display, EGL_SYNC_FENCE, NULL), EGL_BAD_MATCH);
  use_new_context();
  const GLbitfield access = GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
  GLuint buffer = 0;
  glCreateBuffers(1, &buffer);
  glNamedBufferStorage(buffer, 4, NULL, access);
  const unsigned *const mapped = glMapNamedBufferRange(buffer, 0, 4, access);
  clear_to(0x708090ff);
  glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, NULL);
  EGLSync sync = eglCreateSync(display, EGL_SYNC_FENCE, NULL);
  CHECK_EQUAL(eglClientWaitSync(display, sync, 0, EGL_FOREVER), EGL_CONDITION_SATISFIED);
  CHECK_EQUAL(*mapped, 0x708090ff);
  EGLAttrib status = 0;
  CHECK(eglGetSyncAttrib(display, sync, EGL_SYNC_STATUS, &status) && status == EGL_SIGNALED);
  CHECK_FAILS(eglWaitSync(display, sync, 1), EGL_BAD_PARAMETER);
  CHECK(eglDestroySync(display, sync));
  CHECK_FAILS(eglDestroySync(display, sync), EGL_BAD_PARAMETER);
}

static EGLBoolean set_status(EGLSync sync, EGLenum status) {
  return ((PFNEGLSIGNALSYNCKHRPROC)eglGetProcAddress("eglSignalSyncKHR"))(display, sync, status);
}

static void *signal_sync(void *sync) {
  CHECK(set_status(sync, EGL_SIGNALED));
  return NULL;
}

static void reusable_syncs(void) {
  EGLSync sync = eglCreateSync(display, EGL_SYNC_REUSABLE_KHR, NULL);
  CHECK_EQUAL(eglClientWaitSync(display, sync, 0, 1000), EGL_TIMEOUT_EXPIRED);
  pthread_t thread;
  CHECK(pthread_create(&thread, NULL, signal_sync, sync) == 0);
  CHECK_EQUAL(eglClientWaitSync(display, sync, 0, EGL_FOREVER), EGL_CONDITION_SATISFIED);
  CHECK(pthread_join(thread, NULL) == 0 && set_status(sync, EGL_UNSIGNALED));
  EGLAttrib status = 0;
  CHECK(eglGetSyncAttrib(display, sync, EGL_SYNC_STATUS, &status) && status == EGL_UNSIGNALED);
  CHECK(eglDestroySync(display, sync));
}

static void default_api(void) {
  CHECK(best(LIST(EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT)) != NULL);
}

static void refusals(void) {
  CHECK_FAILS(eglCreatePbufferSurface(display, config, LIST(EGL_TEXTURE_TARGET, EGL_TEXTURE_2D)), EGL_BAD_MATCH);
  CHECK_FAILS(eglBindAPI(EGL_OPENVG_API), EGL_BAD_PARAMETER);
  CHECK_FAILS(eglCreateImage(display, core_context(config, NULL), EGL_GL_TEXTURE_2D, (EGLClientBuffer)1, NULL),
              EGL_BAD_PARAMETER);
  CHECK(eglReleaseThread());
  CHECK_FAILS(eglCreateContext(display, config, NULL, NULL), EGL_BAD_MATCH);
}

int main(int count, char **arguments) {
  display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
  EGLint major = 0;
  EGLint minor = 0;
  CHECK(eglInitialize(display, &major, &minor) && major == 1 && minor == 5 && eglBindAPI(EGL_OPENGL_API));
  config = best(LIST(PBUFFER, EGL_ALPHA_SIZE, 8));
  RUN_NAMED(count, arguments, CASE(platforms), CASE(sorting), CASE(every_config), CASE(pbuffers), CASE(contexts),
            CASE(deferred_destruction), CASE(threads), CASE(fences), CASE(reusable_syncs), CASE(default_api),
            CASE(refusals));
  CHECK(eglTerminate(display) && eglReleaseThread());
  return 0;
}
