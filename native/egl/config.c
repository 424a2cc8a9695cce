// Describing and choosing configs (§3.4).
#include "egl.h"

static const XVisualInfo *visual_of(const struct egl_display *display, const struct config *config) {
  return x11_visual_of_config(x11_screen_of(display->x11, display->screen), config);
}

EGLint egl_surface_types(const struct egl_display *display) {
  return EGL_PBUFFER_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT | EGL_MULTISAMPLE_RESOLVE_BOX_BIT |
         (visual_of(display, CONFIGS) == NULL ? 0 : EGL_WINDOW_BIT | EGL_PIXMAP_BIT);
}

static bool describe(const void *display, const struct config *config, int attribute, int *value) {
  const XVisualInfo *const visual = visual_of(display, config);
  const int table[][2] = {
      {EGL_BUFFER_SIZE, buffer_bits(config)},
      {EGL_RED_SIZE, COLOR_BITS},
      {EGL_GREEN_SIZE, COLOR_BITS},
      {EGL_BLUE_SIZE, COLOR_BITS},
      {EGL_LUMINANCE_SIZE, 0},
      {EGL_ALPHA_SIZE, config->alpha_bits},
      {EGL_ALPHA_MASK_SIZE, 0},
      {EGL_BIND_TO_TEXTURE_RGB, EGL_FALSE},
      {EGL_BIND_TO_TEXTURE_RGBA, EGL_FALSE},
      {EGL_COLOR_BUFFER_TYPE, EGL_RGB_BUFFER},
      {EGL_COLOR_COMPONENT_TYPE_EXT, EGL_COLOR_COMPONENT_TYPE_FIXED_EXT},
      {EGL_CONFIG_CAVEAT, EGL_NONE},
      {EGL_CONFIG_ID, config_id(config)},
      {EGL_CONFORMANT, RENDERABLE_APIS},
      {EGL_DEPTH_SIZE, config->depth_bits},
      {EGL_LEVEL, 0},
      {EGL_MAX_PBUFFER_WIDTH, LARGEST_SURFACE},
      {EGL_MAX_PBUFFER_HEIGHT, LARGEST_SURFACE},
      {EGL_MAX_PBUFFER_PIXELS, LARGEST_SURFACE * LARGEST_SURFACE},
      {EGL_MAX_SWAP_INTERVAL, LONGEST_SWAP_INTERVAL},
      {EGL_MIN_SWAP_INTERVAL, 0},
      {EGL_NATIVE_RENDERABLE, EGL_FALSE},
      {EGL_NATIVE_VISUAL_ID, visual == NULL ? 0 : (int)visual->visualid},
      {EGL_NATIVE_VISUAL_TYPE, visual == NULL ? EGL_NONE : visual->class},
      {EGL_RENDERABLE_TYPE, RENDERABLE_APIS},
      {EGL_SAMPLE_BUFFERS, config->samples > 0},
      {EGL_SAMPLES, config->samples},
      {EGL_STENCIL_SIZE, config->stencil_bits},
      {EGL_SURFACE_TYPE, egl_surface_types(display)},
      {EGL_TRANSPARENT_TYPE, EGL_NONE},
      {EGL_TRANSPARENT_RED_VALUE, 0},
      {EGL_TRANSPARENT_GREEN_VALUE, 0},
      {EGL_TRANSPARENT_BLUE_VALUE, 0},
  };
  return look_up(table, COUNT_OF(table), attribute, value);
}

// §3.4.1.2, without the rules on which all our configs agree.
static void rank(struct choice *choice, const struct config *config, int keys[SORT_KEYS]) {
  keys[0] = find_criterion(choice, EGL_ALPHA_SIZE)->wanted > 0 ? -config->alpha_bits : 0;
  keys[1] = buffer_bits(config);
  keys[2] = config->samples;
  keys[3] = config->depth_bits;
  keys[4] = config->stencil_bits;
}

// Table 3.4. Its default API is OpenGL ES 1, and many programs leave it at that, since drivers' configs serve every
// API.
static const struct choice DEFAULT_CHOICE = {
    .describe = describe,
    .rank = rank,
    .criteria =
        {
            {EGL_BUFFER_SIZE, 0, MATCH_AT_LEAST},
            {EGL_RED_SIZE, 0, MATCH_AT_LEAST},
            {EGL_GREEN_SIZE, 0, MATCH_AT_LEAST},
            {EGL_BLUE_SIZE, 0, MATCH_AT_LEAST},
            {EGL_LUMINANCE_SIZE, 0, MATCH_AT_LEAST},
            {EGL_ALPHA_SIZE, 0, MATCH_AT_LEAST},
            {EGL_ALPHA_MASK_SIZE, 0, MATCH_AT_LEAST},
            {EGL_BIND_TO_TEXTURE_RGB, DONT_CARE, MATCH_EXACT},
            {EGL_BIND_TO_TEXTURE_RGBA, DONT_CARE, MATCH_EXACT},
            {EGL_COLOR_BUFFER_TYPE, EGL_RGB_BUFFER, MATCH_EXACT},
            {EGL_COLOR_COMPONENT_TYPE_EXT, EGL_COLOR_COMPONENT_TYPE_FIXED_EXT, MATCH_EXACT},
            {EGL_CONFIG_CAVEAT, DONT_CARE, MATCH_EXACT},
            {EGL_CONFIG_ID, DONT_CARE, MATCH_EXACT},
            {EGL_CONFORMANT, 0, MATCH_MASK},
            {EGL_DEPTH_SIZE, 0, MATCH_AT_LEAST},
            {EGL_LEVEL, 0, MATCH_EXACT},
            {EGL_MATCH_NATIVE_PIXMAP, EGL_NONE, MATCH_IGNORED},
            {EGL_MAX_PBUFFER_WIDTH, DONT_CARE, MATCH_IGNORED},
            {EGL_MAX_PBUFFER_HEIGHT, DONT_CARE, MATCH_IGNORED},
            {EGL_MAX_PBUFFER_PIXELS, DONT_CARE, MATCH_IGNORED},
            {EGL_MAX_SWAP_INTERVAL, DONT_CARE, MATCH_EXACT},
            {EGL_MIN_SWAP_INTERVAL, DONT_CARE, MATCH_EXACT},
            {EGL_NATIVE_RENDERABLE, DONT_CARE, MATCH_EXACT},
            {EGL_NATIVE_VISUAL_ID, DONT_CARE, MATCH_IGNORED},
            {EGL_NATIVE_VISUAL_TYPE, DONT_CARE, MATCH_EXACT},
            {EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, MATCH_MASK},
            {EGL_SAMPLE_BUFFERS, 0, MATCH_AT_LEAST},
            {EGL_SAMPLES, 0, MATCH_AT_LEAST},
            {EGL_STENCIL_SIZE, 0, MATCH_AT_LEAST},
            {EGL_SURFACE_TYPE, EGL_WINDOW_BIT, MATCH_MASK},
            {EGL_TRANSPARENT_TYPE, EGL_NONE, MATCH_EXACT},
            {EGL_TRANSPARENT_RED_VALUE, DONT_CARE, MATCH_IGNORED},
            {EGL_TRANSPARENT_GREEN_VALUE, DONT_CARE, MATCH_IGNORED},
            {EGL_TRANSPARENT_BLUE_VALUE, DONT_CARE, MATCH_IGNORED},
        },
};

static bool is_in_range(const struct criterion *criterion, EGLAttrib value) {
  if (value == DONT_CARE) {
    return criterion->attribute != EGL_LEVEL && criterion->attribute != EGL_MATCH_NATIVE_PIXMAP;
  }
  switch (criterion->attribute) {
  case EGL_BIND_TO_TEXTURE_RGB:
  case EGL_BIND_TO_TEXTURE_RGBA:
  case EGL_NATIVE_RENDERABLE:
    return is_boolean(value);
  case EGL_COLOR_BUFFER_TYPE:
    return value == EGL_RGB_BUFFER || value == EGL_LUMINANCE_BUFFER;
  case EGL_COLOR_COMPONENT_TYPE_EXT:
    return value == EGL_COLOR_COMPONENT_TYPE_FIXED_EXT || value == EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT;
  case EGL_CONFIG_CAVEAT:
    return value == EGL_NONE || value == EGL_SLOW_CONFIG || value == EGL_NON_CONFORMANT_CONFIG;
  case EGL_TRANSPARENT_TYPE:
    return value == EGL_NONE || value == EGL_TRANSPARENT_RGB;
  default:
    return criterion->match != MATCH_AT_LEAST || value >= 0;
  }
}

static EGLBoolean hand_out(const struct config *const *chosen, int found, EGLConfig *configs, EGLint capacity,
                           EGLint *count) {
  if (count == NULL) {
    return egl_fail(EGL_BAD_PARAMETER);
  }
  *count = configs == NULL ? found : 0;
  for (; configs != NULL && *count < found && *count < capacity; ++*count) {
    configs[*count] = (EGLConfig)chosen[*count];
  }
  return egl_succeed();
}

EGLBoolean eglGetConfigs(EGLDisplay handle, EGLConfig *configs, EGLint capacity, EGLint *count) {
  ENTER_DISPLAY(handle);
  const struct config *all[PLAIN_CONFIG_COUNT];
  for (int index = 0; index < PLAIN_CONFIG_COUNT; index++) {
    all[index] = &CONFIGS[index];
  }
  return hand_out(all, PLAIN_CONFIG_COUNT, configs, capacity, count);
}

EGLBoolean eglChooseConfig(EGLDisplay handle, const EGLint *attributes, EGLConfig *configs, EGLint capacity,
                           EGLint *count) {
  ENTER_DISPLAY(handle);
  struct choice choice = DEFAULT_CHOICE;
  choice.display = display;
  struct attributes list = {.narrow = attributes};
  for (EGLAttrib name = 0, value = 0; next_attribute(&list, &name, &value);) {
    struct criterion *const criterion = find_criterion(&choice, (int)name);
    if (criterion == NULL || !is_in_range(criterion, value)) {
      return egl_fail(EGL_BAD_ATTRIBUTE);
    }
    criterion->wanted = (int)value;
  }
  // Some headless programs spell out the default API, and then make a context of another.
  struct criterion *const apis = find_criterion(&choice, EGL_RENDERABLE_TYPE);
  if (apis->wanted == EGL_OPENGL_ES_BIT && (egl_surface_types(display) & EGL_WINDOW_BIT) == 0) {
    apis->wanted = EGL_OPENGL_ES2_BIT;
  }
  if ((find_criterion(&choice, EGL_SURFACE_TYPE)->wanted & egl_surface_types(display) & EGL_WINDOW_BIT) == 0) {
    find_criterion(&choice, EGL_NATIVE_VISUAL_TYPE)->match = MATCH_IGNORED;
  }
  // Every config suits any pixmap that frames can be shown on.
  const int pixmap = find_criterion(&choice, EGL_MATCH_NATIVE_PIXMAP)->wanted;
  struct x11_drawable target = {0};
  if (pixmap != EGL_NONE && !x11_open_pixmap(&target, display->x11, (Pixmap)pixmap)) {
    return egl_fail(EGL_BAD_NATIVE_PIXMAP);
  }
  prefer_id(&choice, EGL_CONFIG_ID);
  const struct config *chosen[PLAIN_CONFIG_COUNT];
  const int found =
      pixmap != EGL_NONE && target.layout == NULL ? 0 : choose_configs(&choice, PLAIN_CONFIG_COUNT, chosen);
  return hand_out(chosen, found, configs, capacity, count);
}

EGLBoolean eglGetConfigAttrib(EGLDisplay handle, EGLConfig config, EGLint attribute, EGLint *value) {
  ENTER_DISPLAY(handle);
  if (find_config(config, PLAIN_CONFIG_COUNT) == NULL) {
    return egl_fail(EGL_BAD_CONFIG);
  }
  if (value == NULL) {
    return egl_fail(EGL_BAD_PARAMETER);
  }
  return describe(display, config, attribute, value) ? egl_succeed() : egl_fail(EGL_BAD_ATTRIBUTE);
}
