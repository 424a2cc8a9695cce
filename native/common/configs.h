// The kinds of default framebuffer, which EGL and GLX both offer, and how a list of attributes picks among them.
#ifndef GLASSBOX_CONFIGS_H
#define GLASSBOX_CONFIGS_H

#include "../client/engine.h"

enum {
  COLOR_BITS = 8,
  ACCUMULATION_BITS = 16,
  CONFIG_COUNT = 64,
  // The first so many are double-buffered and linear. EGL leaves both choices to the surface, and lists only these.
  PLAIN_CONFIG_COUNT = 16,
  // The engine's MAX_RENDERBUFFER_SIZE.
  LARGEST_SURFACE = 16384,
  // EGL_DONT_CARE and GLX_DONT_CARE.
  DONT_CARE = -1,
  MOST_CRITERIA = 40,
  SORT_KEYS = 6,
};

struct config {
  int alpha_bits;
  int depth_bits;
  int stencil_bits;
  int samples;
  bool is_srgb;
  bool is_double;
};

// The first has all that most programs want.
extern const struct config CONFIGS[CONFIG_COUNT];

// Null unless `handle` is one of the first `count`.
const struct config *find_config(const void *handle, int count);

static inline int config_id(const struct config *config) { return (int)(config - CONFIGS) + 1; }
static inline int buffer_bits(const struct config *config) { return (3 * COLOR_BITS) + config->alpha_bits; }

uint32_t depth_stencil_format(int depth_bits, int stencil_bits);
struct surface_request surface_of_config(const struct config *config, uint32_t width, uint32_t height);

// Finds `attribute` in rows of an attribute and its value.
bool look_up(const int (*table)[2], size_t rows, int attribute, int *value);

enum match { MATCH_AT_LEAST, MATCH_EXACT, MATCH_MASK, MATCH_IGNORED };

struct criterion {
  int attribute;
  int wanted;
  enum match match;
};

struct choice {
  struct criterion criteria[MOST_CRITERIA];
  // Gives false for an attribute that configs do not have.
  bool (*describe)(const void *display, const struct config *config, int attribute, int *value);
  const void *display;
  // Configs are sorted by these keys, smaller first, and then by id.
  void (*rank)(struct choice *choice, const struct config *config, int keys[SORT_KEYS]);
};

// Null if configs cannot be chosen by that attribute.
struct criterion *find_criterion(struct choice *choice, int attribute);

// If an id is wanted, nothing else counts.
void prefer_id(struct choice *choice, int id_attribute);

// Looks at the first `count` configs, and gives how many match.
int choose_configs(struct choice *choice, int count, const struct config **chosen);

#endif
