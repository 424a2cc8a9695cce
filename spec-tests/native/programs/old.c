// A program that asks for no profile, and draws in the old way.
#include <EGL/egl.h>
#include <GL/gl.h>

int main(void) {
  EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
  eglInitialize(display, 0, 0);
  eglBindAPI(EGL_OPENGL_API);
  EGLConfig config = 0;
  EGLint count = 0;
  eglChooseConfig(display, (EGLint[]){EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE},
                  &config, 1, &count);
  EGLSurface surface = eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, 8, EGL_HEIGHT, 8, EGL_NONE});
  eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, EGL_NO_CONTEXT, 0));
  for (int turn = 0; turn < 3; turn++) {
    glRotatef(30, 0, 0, 1); // matrices
    glRectf(0, 0, 1, 1);
  }
  glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, (GLint[]){GL_CLAMP}); // clamp
  eglTerminate(display);
}
