#include "modules.h"

#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/auxv.h>

#include "stream.h"

enum { REMEMBERED = 64, PAGE = 4096 };

uintptr_t lowest_address = PAGE;

static struct range {
  uint64_t start;
  uint64_t end;
} known[REMEMBERED];
static uint32_t known_count;

static struct range range_of(const struct dl_phdr_info *file) {
  struct range range = {UINT64_MAX, 0};
  for (const ElfW(Phdr) *segment = file->dlpi_phdr; segment < file->dlpi_phdr + file->dlpi_phnum; segment++) {
    if (segment->p_type == PT_LOAD) {
      const uint64_t start = file->dlpi_addr + segment->p_vaddr;
      range.start = start < range.start ? start : range.start;
      range.end = start + segment->p_memsz > range.end ? start + segment->p_memsz : range.end;
    }
  }
  return range;
}

static int lower_bound(struct dl_phdr_info *file, size_t size, void *lowest) {
  (void)size;
  const uint64_t start = range_of(file).start;
  *(uintptr_t *)lowest = start < *(uintptr_t *)lowest ? start : *(uintptr_t *)lowest;
  return 0;
}

// The heap, the stack and new mappings lie above the lowest file, or where the loader is run by name, above 16 MiB.
__attribute__((constructor)) static void find_lowest_address(void) {
  lowest_address = (uintptr_t)1 << 24U;
  dl_iterate_phdr(lower_bound, &lowest_address);
}

static int match_file(struct dl_phdr_info *file, size_t size, void *data) {
  (void)size;
  struct module *const module = data;
  const struct range range = range_of(file);
  if (module->start < range.start || module->start >= range.end) {
    return 0;
  }
  const bool is_program = file->dlpi_name[0] == '\0';
  // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how getauxval gives a string.
  const char *const given = is_program ? (const char *)getauxval(AT_EXECFN) : file->dlpi_name;
  if ((!is_program || realpath("/proc/self/exe", module->path) == NULL) && realpath(given, module->path) == NULL) {
    (void)snprintf(module->path, sizeof module->path, "%s", given);
  }
  module->start = range.start;
  module->end = range.end;
  module->bias = file->dlpi_addr;
  return 1;
}

bool find_new_module(uint64_t address, struct module *module) {
  for (uint32_t index = 0; index < known_count && index < REMEMBERED; index++) {
    if (address >= known[index].start && address < known[index].end) {
      return false;
    }
  }
  module->start = address;
  const bool is_in_file = dl_iterate_phdr(match_file, module) != 0;
  // Code that was compiled at run time is in no file. Its page is remembered, so as not to search for it at each call.
  const uint64_t page = address - (address % PAGE);
  known[known_count++ % REMEMBERED] =
      is_in_file ? (struct range){module->start, module->end} : (struct range){page, page + PAGE};
  return is_in_file;
}

void forget_modules(void) { known_count = 0; }
