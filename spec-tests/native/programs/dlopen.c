// Links to no GL library and includes no GL header. It opens each library that it is given, and draws with the first.
#include <dlfcn.h>

#include "check.h"

#define CALL(result, name, ...) ((result(*)())dlsym(library, #name))(__VA_ARGS__)

enum { RGBA = 0x1908, UNSIGNED_BYTE = 0x1401, COLOR_BUFFER_BIT = 0x4000 };

int main(int count, char **names) {
  void *library = dlopen(names[1], RTLD_NOW);
  CHECK(library != NULL || puts(dlerror()) < 0);
  for (int index = 2; index < count; index++) {
    void *other = dlopen(names[index], RTLD_NOW);
    CHECK(other != NULL && dlsym(other, "glClear") == dlsym(library, "glClear"));
    dlclose(other);
  }
  unsigned pixel = 0;
  void *context = CALL(void *, OSMesaCreateContext, RGBA, NULL);
  CHECK(CALL(unsigned char, OSMesaMakeCurrent, context, &pixel, UNSIGNED_BYTE, 1, 1));
  ((void (*)(float, float, float, float))dlsym(library, "glClearColor"))(1, 0.2F, 0, 1);
  CALL(void, glClear, COLOR_BUFFER_BIT);
  CALL(void, glFinish, );
  CALL(void, OSMesaDestroyContext, context);
  dlclose(library);
  printf("%08x\n", pixel);
  return 0;
}
