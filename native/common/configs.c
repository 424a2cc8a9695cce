#include "configs.h"

#include <GL/gl.h>

#define DEPTHS(alpha, ...)                                                                                             \
  {alpha, 24, 8, __VA_ARGS__}, {alpha, 24, 0, __VA_ARGS__}, {alpha, 16, 0, __VA_ARGS__}, { alpha, 0, 0, __VA_ARGS__ }
#define ALPHAS(...) DEPTHS(8, __VA_ARGS__), DEPTHS(0, __VA_ARGS__)
#define FAMILY(is_srgb, is_double) ALPHAS(0, is_srgb, is_double), ALPHAS(4, is_srgb, is_double)

const struct config CONFIGS[CONFIG_COUNT] = {FAMILY(false, true), FAMILY(false, false), FAMILY(true, true),
                                             FAMILY(true, false)};

const struct config *find_config(const void *handle, int count) {
  for (int index = 0; index < count; index++) {
    if (handle == &CONFIGS[index]) {
      return &CONFIGS[index];
    }
  }
  return NULL;
}

uint32_t depth_stencil_format(int depth_bits, int stencil_bits) {
  if (depth_bits > 24) {
    return stencil_bits > 0 ? GL_DEPTH32F_STENCIL8 : GL_DEPTH_COMPONENT32F;
  }
  if (stencil_bits > 0) {
    return GL_DEPTH24_STENCIL8;
  }
  if (depth_bits > 16) {
    return GL_DEPTH_COMPONENT24;
  }
  return depth_bits > 0 ? GL_DEPTH_COMPONENT16 : GL_NONE;
}

struct surface_request surface_of_config(const struct config *config, uint32_t width, uint32_t height) {
  static const uint32_t COLORS[2][2] = {{GL_RGB8, GL_RGBA8}, {GL_SRGB8, GL_SRGB8_ALPHA8}};
  return (struct surface_request){
      .width = width,
      .height = height,
      .samples = config->samples,
      .color = COLORS[config->is_srgb][config->alpha_bits > 0],
      .depth_stencil = depth_stencil_format(config->depth_bits, config->stencil_bits),
      .buffering = config->is_double ? BUFFERING_DOUBLE : BUFFERING_SINGLE,
  };
}

bool look_up(const int (*table)[2], size_t rows, int attribute, int *value) {
  for (size_t row = 0; row < rows; row++) {
    if (table[row][0] == attribute) {
      *value = table[row][1];
      return true;
    }
  }
  return false;
}

struct criterion *find_criterion(struct choice *choice, int attribute) {
  for (struct criterion *criterion = choice->criteria; criterion->attribute != 0; criterion++) {
    if (criterion->attribute == attribute) {
      return criterion;
    }
  }
  return NULL;
}

void prefer_id(struct choice *choice, int id_attribute) {
  if (find_criterion(choice, id_attribute)->wanted == DONT_CARE) {
    return;
  }
  for (struct criterion *criterion = choice->criteria; criterion->attribute != 0; criterion++) {
    criterion->match = criterion->attribute == id_attribute ? MATCH_EXACT : MATCH_IGNORED;
  }
}

static bool meets(const struct criterion *criterion, int value) {
  switch (criterion->match) {
  case MATCH_AT_LEAST:
    return value >= criterion->wanted;
  case MATCH_EXACT:
    return value == criterion->wanted;
  case MATCH_MASK:
    return (value & criterion->wanted) == criterion->wanted;
  default:
    return true;
  }
}

static bool matches(const struct choice *choice, const struct config *config) {
  for (const struct criterion *criterion = choice->criteria; criterion->attribute != 0; criterion++) {
    int value = 0;
    if (criterion->wanted != DONT_CARE && choice->describe(choice->display, config, criterion->attribute, &value) &&
        !meets(criterion, value)) {
      return false;
    }
  }
  return true;
}

static bool precedes(struct choice *choice, const struct config *one, const struct config *other) {
  int keys[2][SORT_KEYS] = {{0}};
  choice->rank(choice, one, keys[0]);
  choice->rank(choice, other, keys[1]);
  for (int index = 0; index < SORT_KEYS; index++) {
    if (keys[0][index] != keys[1][index]) {
      return keys[0][index] < keys[1][index];
    }
  }
  return false;
}

int choose_configs(struct choice *choice, int count, const struct config **chosen) {
  int found = 0;
  for (const struct config *config = CONFIGS; config < CONFIGS + count; config++) {
    if (matches(choice, config)) {
      int place = found++;
      for (; place > 0 && precedes(choice, config, chosen[place - 1]); place--) {
        chosen[place] = chosen[place - 1];
      }
      chosen[place] = config;
    }
  }
  return found;
}
