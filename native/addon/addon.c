// The system calls that the engine needs and Node lacks. src/doors/native/addon.ts declares them.
#include <errno.h>
#include <fcntl.h>
#include <node_api.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "../client/counters.h"
#include "../generated/protocol.h"

enum { MOST_ARGUMENTS = 10 };

static shared_counter *counters;
static uint32_t spins;

struct arguments {
  napi_env env;
  napi_value values[MOST_ARGUMENTS];
};

static struct arguments arguments_of(napi_env env, napi_callback_info info) {
  struct arguments given = {.env = env};
  size_t count = MOST_ARGUMENTS;
  napi_get_cb_info(env, info, &count, given.values, NULL, NULL);
  return given;
}

static uint32_t word_at(const struct arguments *given, size_t index) {
  uint32_t value = 0;
  napi_get_value_uint32(given->env, given->values[index], &value);
  return value;
}

static napi_value boolean(napi_env env, bool value) {
  napi_value result = NULL;
  napi_get_boolean(env, value, &result);
  return result;
}

static napi_value open_channel(napi_env env, napi_callback_info info) {
  (void)info;
  napi_value buffer = NULL;
  void *const shared = mmap(NULL, LAYOUT_MAPPINGS_START, PROT_READ | PROT_WRITE, MAP_SHARED, DESCRIPTOR_MEMORY, 0);
  // With this seal the program cannot shrink the file, which would end the engine with SIGBUS.
  if (shared == MAP_FAILED || fcntl(DESCRIPTOR_MEMORY, F_ADD_SEALS, F_SEAL_SHRINK) != 0) {
    napi_throw_error(env, NULL, strerror(errno));
    return NULL;
  }
  // The engine's own children must not keep the program waiting for it.
  fcntl(DESCRIPTOR_MEMORY, F_SETFD, FD_CLOEXEC);
  fcntl(DESCRIPTOR_LIFELINE, F_SETFD, FD_CLOEXEC);
  counters = shared;
  napi_create_external_arraybuffer(env, shared, LAYOUT_MAPPINGS_START, NULL, NULL, &buffer);
  return buffer;
}

static napi_value await_program(napi_env env, napi_callback_info info) {
  const struct arguments given = arguments_of(env, info);
  shared_counter *const counter = counters + word_at(&given, 0);
  return boolean(env, await_change(counter, word_at(&given, 1), counters + COUNTER_ENGINE_ASLEEP, &spins));
}

static napi_value wake_program(napi_env env, napi_callback_info info) {
  const struct arguments given = arguments_of(env, info);
  wake_sleeper(counters + word_at(&given, 0), counters + COUNTER_PROGRAM_ASLEEP);
  return NULL;
}

static napi_value is_program_gone(napi_env env, napi_callback_info info) {
  (void)info;
  return boolean(env, lifeline_is_cut(DESCRIPTOR_LIFELINE));
}

struct pages {
  uint8_t *start;
  size_t bytes;
  off_t offset;
};

// The arguments are a view of whole pages of the WebAssembly memory.
static struct pages pages_of(napi_env env, napi_callback_info info) {
  const struct arguments given = arguments_of(env, info);
  struct pages pages = {0};
  size_t address = 0;
  napi_get_typedarray_info(env, given.values[0], NULL, &pages.bytes, (void **)&pages.start, NULL, &address);
  pages.offset = LAYOUT_MAPPINGS_START + (off_t)address;
  return pages;
}

// Puts `replacement` where the pages are, with their contents.
static bool replace_pages(struct pages pages, void *replacement) {
  if (replacement == MAP_FAILED) {
    return false;
  }
  memmove(replacement, pages.start, pages.bytes);
  return mremap(replacement, pages.bytes, pages.bytes, MREMAP_MAYMOVE | MREMAP_FIXED, pages.start) != MAP_FAILED;
}

static napi_value share_pages(napi_env env, napi_callback_info info) {
  const struct pages pages = pages_of(env, info);
  const off_t end = pages.offset + (off_t)pages.bytes;
  struct stat file;
  const bool has_room =
      fstat(DESCRIPTOR_MEMORY, &file) == 0 && (file.st_size >= end || ftruncate(DESCRIPTOR_MEMORY, end) == 0);
  return boolean(env, has_room && replace_pages(pages, mmap(NULL, pages.bytes, PROT_READ | PROT_WRITE, MAP_SHARED,
                                                            DESCRIPTOR_MEMORY, pages.offset)));
}

static napi_value unshare_pages(napi_env env, napi_callback_info info) {
  const struct pages pages = pages_of(env, info);
  if (replace_pages(pages, mmap(NULL, pages.bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0))) {
    (void)fallocate(DESCRIPTOR_MEMORY, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, pages.offset, (off_t)pages.bytes);
  }
  return NULL;
}

// The arguments from `index` on are bytes, an offset and a stride. Null unless all of the rows lie inside the bytes.
static uint8_t *rows_at(const struct arguments *given, size_t index, int64_t *stride, size_t row_bytes, size_t rows) {
  uint8_t *start = NULL;
  size_t length = 0;
  int64_t first = -1;
  napi_get_typedarray_info(given->env, given->values[index], NULL, &length, (void **)&start, NULL, NULL);
  napi_get_value_int64(given->env, given->values[index + 1], &first);
  napi_get_value_int64(given->env, given->values[index + 2], stride);
  const int64_t last = first + (((int64_t)rows - 1) * *stride);
  const bool fits = first >= 0 && last >= 0 && (size_t)(first > last ? first : last) + row_bytes <= length;
  return fits ? start + first : NULL;
}

typedef uint32_t four_pixels __attribute__((vector_size(16), aligned(1), may_alias));
typedef uint32_t one_pixel __attribute__((aligned(1), may_alias));

#define SWAP_RED_AND_BLUE(bits) (((bits)&0xff00ff00U) | ((bits) >> 16U & 0xffU) | ((bits)&0xffU) << 16U)

static void swap_row(uint8_t *to, const uint8_t *from, size_t bytes, uint32_t set) {
  size_t at = 0;
  for (; at + sizeof(four_pixels) <= bytes; at += sizeof(four_pixels)) {
    const four_pixels bits = *(const four_pixels *)(from + at);
    *(four_pixels *)(to + at) = SWAP_RED_AND_BLUE(bits) | set;
  }
  for (; at + sizeof(one_pixel) <= bytes; at += sizeof(one_pixel)) {
    const uint32_t bits = *(const one_pixel *)(from + at);
    *(one_pixel *)(to + at) = SWAP_RED_AND_BLUE(bits) | set;
  }
}

static napi_value copy_rows(napi_env env, napi_callback_info info) {
  const struct arguments given = arguments_of(env, info);
  const size_t row_bytes = word_at(&given, 6);
  const size_t rows = word_at(&given, 7);
  int64_t to_stride = 0;
  int64_t from_stride = 0;
  uint8_t *const to = rows_at(&given, 0, &to_stride, row_bytes, rows);
  const uint8_t *const from = rows_at(&given, 3, &from_stride, row_bytes, rows);
  if (to == NULL || from == NULL) {
    napi_throw_range_error(env, NULL, "rows lie outside their array");
    return NULL;
  }
  const bool swaps = word_at(&given, 8) != 0;
  const uint32_t set = word_at(&given, 9);
  for (int64_t row = 0; row < (int64_t)rows; row++) {
    if (swaps) {
      swap_row(to + (row * to_stride), from + (row * from_stride), row_bytes, set);
    } else {
      memcpy(to + (row * to_stride), from + (row * from_stride), row_bytes);
    }
  }
  return NULL;
}

NAPI_MODULE_INIT() {
  const napi_property_descriptor functions[] = {
      {.utf8name = "openChannel", .method = open_channel}, {.utf8name = "awaitProgram", .method = await_program},
      {.utf8name = "wakeProgram", .method = wake_program}, {.utf8name = "isProgramGone", .method = is_program_gone},
      {.utf8name = "sharePages", .method = share_pages},   {.utf8name = "unsharePages", .method = unshare_pages},
      {.utf8name = "copyRows", .method = copy_rows},
  };
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
  return exports;
}
