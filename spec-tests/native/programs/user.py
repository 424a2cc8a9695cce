"""Draws through ctypes, which releases the GIL around each call, or holds it with the argument `held`."""

import ctypes
import os
import sys
import threading

load = ctypes.PyDLL if sys.argv[1] == "held" else ctypes.CDLL
egl, gl = load("libEGL.so.1"), load("libGL.so.1")
egl.eglGetDisplay.restype = egl.eglCreateContext.restype = ctypes.c_void_p

library = {"gl": gl}
exec(compile("def enable(name): gl.glEnable(name)", "/env/site-packages/wrapper.py", "exec"), library)


def make_context():
    display = ctypes.c_void_p(egl.eglGetDisplay(None))
    egl.eglInitialize(display, None, None)
    egl.eglBindAPI(0x30A2)
    version = (ctypes.c_int * 5)(0x3098, 3, 0x30FB, 3, 0x3038)
    egl.eglMakeCurrent(display, None, None, ctypes.c_void_p(egl.eglCreateContext(display, None, None, version)))


def in_thread():
    make_context()
    gl.glCullFace(1)  # in a thread


make_context()
for _ in range(2):
    library["enable"](1)  # through a library
    gl.glDisable(1)  # directly
thread = threading.Thread(target=in_thread)
thread.start()
thread.join()
if os.fork() == 0:
    in_thread()
    os._exit(0)
os.wait()
