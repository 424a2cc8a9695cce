// The whole of libGL.so.1 and its kin. The loader and dlsym both search a library's dependencies, and so find every
// function in libglassbox.so. One call is enough to make the linker record that dependency.
void glFlush(void);

__attribute__((used, retain)) static void need_library(void) { glFlush(); }
