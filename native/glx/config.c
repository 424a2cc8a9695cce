// Describing and choosing configs and visuals (§3.3.3, §3.4.1).
#include <stdlib.h>

#include "glx.h"

enum { MOST_SCREENS = 16 };

// A config's handle is the address of one of these bytes, which are never read.
static char handles[MOST_SCREENS][CONFIG_COUNT];

static struct x11_screen *usable_screen(const struct x11_display *display, int number) {
  struct x11_screen *const screen = number < MOST_SCREENS ? x11_screen_of(display, number) : NULL;
  return screen != NULL && screen->visual_count > 0 ? screen : NULL;
}

struct glx_config glx_find_config(const struct x11_display *display, GLXFBConfig handle) {
  const uintptr_t index = (uintptr_t)handle - (uintptr_t)handles;
  if (index >= sizeof handles || usable_screen(display, (int)(index / CONFIG_COUNT)) == NULL) {
    return (struct glx_config){0};
  }
  return (struct glx_config){&CONFIGS[index % CONFIG_COUNT], (int)(index / CONFIG_COUNT)};
}

static XVisualInfo *copy_visual(const struct x11_display *display, int screen, VisualID id) {
  int count = 0;
  XVisualInfo wanted = {.visualid = id, .screen = screen};
  return xlib.XGetVisualInfo(display->connection, VisualIDMask | VisualScreenMask, &wanted, &count);
}

// A visual that no config names, such as one of depth 32, has the first config if frames can be shown on it.
struct glx_config glx_config_of_visual(const struct x11_display *display, int screen_number, VisualID id) {
  const struct x11_screen *const screen = usable_screen(display, screen_number);
  for (int index = 0; screen != NULL && index < screen->visual_count; index++) {
    if (screen->visuals[index].visualid == id) {
      return (struct glx_config){screen->configs[index], screen_number};
    }
  }
  XVisualInfo *const visual = screen == NULL ? NULL : copy_visual(display, screen_number, id);
  if (visual == NULL) {
    return (struct glx_config){0};
  }
  const bool is_usable = visual->class == TrueColor && x11_layout_of(visual->depth, visual->red_mask) != NULL;
  xlib.XFree(visual);
  return (struct glx_config){is_usable ? CONFIGS : NULL, screen_number};
}

static XVisualInfo *hand_out_visual(const struct x11_display *display, struct glx_config config) {
  struct x11_screen *const screen = x11_screen_of(display, config.screen);
  const XVisualInfo *const visual = x11_visual_of_config(screen, config.config);
  screen->configs[visual - screen->visuals] = config.config;
  return copy_visual(display, config.screen, visual->visualid);
}

static bool describe(const void *screen, const struct config *config, int attribute, int *value) {
  const XVisualInfo *const visual = x11_visual_of_config(screen, config);
  const int table[][2] = {
      {GLX_FBCONFIG_ID, config_id(config)},
      {GLX_BUFFER_SIZE, buffer_bits(config)},
      {GLX_LEVEL, 0},
      {GLX_DOUBLEBUFFER, config->is_double},
      {GLX_STEREO, False},
      {GLX_AUX_BUFFERS, 0},
      {GLX_RED_SIZE, COLOR_BITS},
      {GLX_GREEN_SIZE, COLOR_BITS},
      {GLX_BLUE_SIZE, COLOR_BITS},
      {GLX_ALPHA_SIZE, config->alpha_bits},
      {GLX_DEPTH_SIZE, config->depth_bits},
      {GLX_STENCIL_SIZE, config->stencil_bits},
      {GLX_ACCUM_RED_SIZE, ACCUMULATION_BITS},
      {GLX_ACCUM_GREEN_SIZE, ACCUMULATION_BITS},
      {GLX_ACCUM_BLUE_SIZE, ACCUMULATION_BITS},
      {GLX_ACCUM_ALPHA_SIZE, ACCUMULATION_BITS},
      {GLX_SAMPLE_BUFFERS, config->samples > 0},
      {GLX_SAMPLES, config->samples},
      {GLX_RENDER_TYPE, GLX_RGBA_BIT},
      {GLX_DRAWABLE_TYPE, GLX_WINDOW_BIT | GLX_PIXMAP_BIT | GLX_PBUFFER_BIT},
      {GLX_X_RENDERABLE, True},
      {GLX_X_VISUAL_TYPE, GLX_TRUE_COLOR},
      {GLX_CONFIG_CAVEAT, GLX_NONE},
      {GLX_TRANSPARENT_TYPE, GLX_NONE},
      {GLX_TRANSPARENT_INDEX_VALUE, 0},
      {GLX_TRANSPARENT_RED_VALUE, 0},
      {GLX_TRANSPARENT_GREEN_VALUE, 0},
      {GLX_TRANSPARENT_BLUE_VALUE, 0},
      {GLX_TRANSPARENT_ALPHA_VALUE, 0},
      {GLX_MAX_PBUFFER_WIDTH, LARGEST_SURFACE},
      {GLX_MAX_PBUFFER_HEIGHT, LARGEST_SURFACE},
      {GLX_MAX_PBUFFER_PIXELS, LARGEST_SURFACE * LARGEST_SURFACE},
      {GLX_VISUAL_ID, (int)visual->visualid},
      {GLX_SCREEN, visual->screen},
      {GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, config->is_srgb},
      {GLX_USE_GL, True},
      {GLX_RGBA, True},
  };
  return look_up(table, COUNT_OF(table), attribute, value);
}

// §3.3.3, without the rules on which all our configs agree. As with drivers, a program that asks for no depth buffer
// gets none, although the letter of the rule would give it the deepest.
static void rank(struct choice *choice, const struct config *config, int keys[SORT_KEYS]) {
  keys[0] = find_criterion(choice, GLX_ALPHA_SIZE)->wanted > 0 ? -config->alpha_bits : 0;
  keys[1] = buffer_bits(config);
  keys[2] = config->is_double;
  keys[3] = config->samples;
  keys[4] = config->depth_bits == 0 ? INT32_MIN : -config->depth_bits;
  keys[5] = config->stencil_bits;
}

// Table 3.4.
static const struct choice DEFAULT_CHOICE = {
    .describe = describe,
    .rank = rank,
    .criteria =
        {
            {GLX_FBCONFIG_ID, DONT_CARE, MATCH_EXACT},
            {GLX_BUFFER_SIZE, 0, MATCH_AT_LEAST},
            {GLX_LEVEL, 0, MATCH_EXACT},
            {GLX_DOUBLEBUFFER, DONT_CARE, MATCH_EXACT},
            {GLX_STEREO, False, MATCH_EXACT},
            {GLX_AUX_BUFFERS, 0, MATCH_AT_LEAST},
            {GLX_RED_SIZE, 0, MATCH_AT_LEAST},
            {GLX_GREEN_SIZE, 0, MATCH_AT_LEAST},
            {GLX_BLUE_SIZE, 0, MATCH_AT_LEAST},
            {GLX_ALPHA_SIZE, 0, MATCH_AT_LEAST},
            {GLX_DEPTH_SIZE, 0, MATCH_AT_LEAST},
            {GLX_STENCIL_SIZE, 0, MATCH_AT_LEAST},
            {GLX_ACCUM_RED_SIZE, 0, MATCH_AT_LEAST},
            {GLX_ACCUM_GREEN_SIZE, 0, MATCH_AT_LEAST},
            {GLX_ACCUM_BLUE_SIZE, 0, MATCH_AT_LEAST},
            {GLX_ACCUM_ALPHA_SIZE, 0, MATCH_AT_LEAST},
            {GLX_SAMPLE_BUFFERS, 0, MATCH_AT_LEAST},
            {GLX_SAMPLES, 0, MATCH_AT_LEAST},
            {GLX_RENDER_TYPE, GLX_RGBA_BIT, MATCH_MASK},
            {GLX_DRAWABLE_TYPE, GLX_WINDOW_BIT, MATCH_MASK},
            {GLX_X_RENDERABLE, DONT_CARE, MATCH_EXACT},
            {GLX_X_VISUAL_TYPE, DONT_CARE, MATCH_EXACT},
            {GLX_CONFIG_CAVEAT, DONT_CARE, MATCH_EXACT},
            {GLX_TRANSPARENT_TYPE, GLX_NONE, MATCH_EXACT},
            {GLX_TRANSPARENT_INDEX_VALUE, DONT_CARE, MATCH_IGNORED},
            {GLX_TRANSPARENT_RED_VALUE, DONT_CARE, MATCH_IGNORED},
            {GLX_TRANSPARENT_GREEN_VALUE, DONT_CARE, MATCH_IGNORED},
            {GLX_TRANSPARENT_BLUE_VALUE, DONT_CARE, MATCH_IGNORED},
            {GLX_TRANSPARENT_ALPHA_VALUE, DONT_CARE, MATCH_IGNORED},
            {GLX_MAX_PBUFFER_WIDTH, DONT_CARE, MATCH_IGNORED},
            {GLX_MAX_PBUFFER_HEIGHT, DONT_CARE, MATCH_IGNORED},
            {GLX_MAX_PBUFFER_PIXELS, DONT_CARE, MATCH_IGNORED},
            {GLX_VISUAL_ID, DONT_CARE, MATCH_IGNORED},
            {GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, DONT_CARE, MATCH_EXACT},
            {GLX_USE_GL, DONT_CARE, MATCH_IGNORED},
            {GLX_RGBA, DONT_CARE, MATCH_IGNORED},
        },
};

// The program frees the list with XFree, which is `free`.
static GLXFBConfig *hand_out(const struct config *const *chosen, int found, int screen, int *count) {
  GLXFBConfig *const list = found == 0 ? NULL : calloc(found, sizeof(GLXFBConfig));
  for (int index = 0; list != NULL && index < found; index++) {
    list[index] = (GLXFBConfig)&handles[screen][chosen[index] - CONFIGS];
  }
  if (count != NULL) {
    *count = list == NULL ? 0 : found;
  }
  return list;
}

// A program that looks for a config will want a context next.
static int choose(const struct x11_display *display, int screen, struct choice *choice, const struct config **chosen) {
  choice->display = usable_screen(display, screen);
  if (choice->display == NULL) {
    return 0;
  }
  engine_start();
  return choose_configs(choice, CONFIG_COUNT, chosen);
}

GLXFBConfig *glXGetFBConfigs(Display *connection, int screen, int *count) {
  ENTER_GLX(connection);
  const struct config *all[CONFIG_COUNT];
  for (int index = 0; index < CONFIG_COUNT; index++) {
    all[index] = &CONFIGS[index];
  }
  engine_start();
  return hand_out(all, usable_screen(display, screen) == NULL ? 0 : CONFIG_COUNT, screen, count);
}

GLXFBConfig *glXChooseFBConfig(Display *connection, int screen, const int *list, int *count) {
  ENTER_GLX(connection);
  struct choice choice = DEFAULT_CHOICE;
  for (; list != NULL && *list != None; list += 2) {
    struct criterion *const criterion = find_criterion(&choice, list[0]);
    if (criterion == NULL) {
      return hand_out(NULL, 0, screen, count);
    }
    criterion->wanted = list[1];
  }
  if ((find_criterion(&choice, GLX_DRAWABLE_TYPE)->wanted & GLX_WINDOW_BIT) == 0) {
    find_criterion(&choice, GLX_X_VISUAL_TYPE)->match = MATCH_IGNORED;
  }
  prefer_id(&choice, GLX_FBCONFIG_ID);
  const struct config *chosen[CONFIG_COUNT];
  return hand_out(chosen, choose(display, screen, &choice, chosen), screen, count);
}

// In a list for glXChooseVisual, these are true by being there.
static bool stands_alone(int attribute) {
  return attribute == GLX_USE_GL || attribute == GLX_RGBA || attribute == GLX_DOUBLEBUFFER || attribute == GLX_STEREO ||
         attribute == GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB;
}

// NOLINTNEXTLINE(readability-non-const-parameter): GLX fixes the type.
XVisualInfo *glXChooseVisual(Display *connection, int screen, int *list) {
  ENTER_GLX(connection);
  struct choice choice = DEFAULT_CHOICE;
  *find_criterion(&choice, GLX_RGBA) = (struct criterion){GLX_RGBA, False, MATCH_EXACT};
  find_criterion(&choice, GLX_DOUBLEBUFFER)->wanted = False;
  find_criterion(&choice, GLX_FBCONFIG_ID)->match = MATCH_IGNORED;
  while (list != NULL && *list != None) {
    struct criterion *const criterion = find_criterion(&choice, *list++);
    if (criterion == NULL) {
      return NULL;
    }
    criterion->wanted = stands_alone(criterion->attribute) ? True : *list++;
  }
  const struct config *chosen[CONFIG_COUNT];
  return choose(display, screen, &choice, chosen) == 0
             ? NULL
             : hand_out_visual(display, (struct glx_config){chosen[0], screen});
}

XVisualInfo *glXGetVisualFromFBConfig(Display *connection, GLXFBConfig handle) {
  ENTER_GLX(connection);
  const struct glx_config config = glx_find_config(display, handle);
  return config.config == NULL ? NULL : hand_out_visual(display, config);
}

static int get_attribute(const struct x11_display *display, struct glx_config config, int attribute, int *value) {
  if (value == NULL) {
    return GLX_BAD_VALUE;
  }
  return describe(x11_screen_of(display, config.screen), config.config, attribute, value) ? Success : GLX_BAD_ATTRIBUTE;
}

int glXGetFBConfigAttrib(Display *connection, GLXFBConfig handle, int attribute, int *value) {
  ENTER_GLX(connection);
  const struct glx_config config = glx_find_config(display, handle);
  return config.config == NULL ? GLXBadFBConfig : get_attribute(display, config, attribute, value);
}

int glXGetConfig(Display *connection, XVisualInfo *visual, int attribute, int *value) {
  ENTER_GLX(connection);
  if (visual == NULL || value == NULL) {
    return GLX_BAD_VALUE;
  }
  if (x11_screen_of(display, visual->screen) == NULL) {
    return GLX_BAD_SCREEN;
  }
  const struct glx_config config = glx_config_of_visual(display, visual->screen, visual->visualid);
  if (attribute == GLX_USE_GL) {
    *value = config.config != NULL;
    return Success;
  }
  if (config.config != NULL && attribute == GLX_VISUAL_ID) {
    *value = (int)visual->visualid;
    return Success;
  }
  return config.config == NULL ? GLX_BAD_VISUAL : get_attribute(display, config, attribute, value);
}
