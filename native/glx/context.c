// Contexts (§3.3.7, §3.5, GLX_ARB_create_context).
#include "glx.h"

static GLXContext create(struct x11_display *display, struct glx_config config, GLXContext share,
                         const struct context_request *request, int request_code, uint64_t site) {
  static const int ERRORS[] = {
      [REFUSAL_UNDEFINED_VERSION] = BadMatch, [REFUSAL_BAD_PROFILE] = GLX_ERROR(GLXBadProfileARB),
      [REFUSAL_BAD_SHARE] = BadMatch,         [REFUSAL_UNSUPPORTED] = GLX_ERROR(GLXBadFBConfig),
      [REFUSAL_NO_MEMORY] = BadAlloc,
  };
  if (config.config == NULL) {
    glx_fail(display, request_code == X_GLXCreateContext ? BadValue : GLX_ERROR(GLXBadFBConfig), request_code, None);
    return NULL;
  }
  if (find_object(share, OBJECT_GLX_CONTEXT, NULL) != share) {
    glx_fail(display, GLX_ERROR(GLXBadContext), request_code, None);
    return NULL;
  }
  enum refusal refusal = REFUSAL_NONE;
  struct glx_context *const context = create_context(sizeof *context, request, (struct context *)share, &refusal, site);
  if (context == NULL) {
    glx_fail(display, ERRORS[refusal], request_code, None);
    return NULL;
  }
  context->base.config = config.config;
  context->screen = config.screen;
  publish_object(&context->base.object, OBJECT_GLX_CONTEXT, display);
  return (GLXContext)context;
}

GLXContext glXCreateContext(Display *connection, XVisualInfo *visual, GLXContext share, Bool direct) {
  (void)direct;
  ENTER_GLX(connection);
  const struct glx_config config =
      visual == NULL ? (struct glx_config){0} : glx_config_of_visual(display, visual->screen, visual->visualid);
  return create(display, config, share, &DEFAULT_CONTEXT_REQUEST, X_GLXCreateContext, CALL_SITE);
}

static int check_render_type(int type) {
  if (type == GLX_RGBA_TYPE) {
    return Success;
  }
  return type == GLX_COLOR_INDEX_TYPE ? BadMatch : BadValue;
}

GLXContext glXCreateNewContext(Display *connection, GLXFBConfig config, int type, GLXContext share, Bool direct) {
  (void)direct;
  ENTER_GLX(connection);
  if (check_render_type(type) != Success) {
    glx_fail(display, check_render_type(type), X_GLXCreateNewContext, type);
    return NULL;
  }
  return create(display, glx_find_config(display, config), share, &DEFAULT_CONTEXT_REQUEST, X_GLXCreateNewContext,
                CALL_SITE);
}

// Gives one of X's errors, or Success.
static int read_attribute(struct context_request *request, int name, int value) {
  switch (name) {
  case GLX_CONTEXT_MAJOR_VERSION_ARB:
    request->major = value;
    return Success;
  case GLX_CONTEXT_MINOR_VERSION_ARB:
    request->minor = value;
    return Success;
  case GLX_CONTEXT_FLAGS_ARB:
    request->flags = value;
    return (value & ~REQUEST_ALL_FLAGS) == 0 ? Success : BadValue;
  case GLX_CONTEXT_PROFILE_MASK_ARB:
    request->profile = value;
    request->api = value == GLX_CONTEXT_ES_PROFILE_BIT_EXT ? API_OPENGL_ES : API_OPENGL;
    return request->api == API_OPENGL_ES || value == PROFILE_CORE || value == PROFILE_COMPATIBILITY
               ? Success
               : GLX_ERROR(GLXBadProfileARB);
  case GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB:
    request->loses_on_reset = value == GLX_LOSE_CONTEXT_ON_RESET_ARB;
    return request->loses_on_reset || value == GLX_NO_RESET_NOTIFICATION_ARB ? Success : BadMatch;
  case GLX_RENDER_TYPE:
    return check_render_type(value);
  default:
    return BadValue;
  }
}

GLXContext glXCreateContextAttribsARB(Display *connection, GLXFBConfig config, GLXContext share, Bool direct,
                                      const int *list) {
  (void)direct;
  ENTER_GLX(connection);
  struct context_request request = DEFAULT_CONTEXT_REQUEST;
  int error = Success;
  for (; error == Success && list != NULL && *list != None; list += 2) {
    error = read_attribute(&request, list[0], list[1]);
  }
  if (error != Success) {
    glx_fail(display, error, X_GLXCreateContextAttribsARB, None);
    return NULL;
  }
  return create(display, glx_find_config(display, config), share, &request, X_GLXCreateContextAttribsARB, CALL_SITE);
}

static struct glx_context *require_context(struct x11_display *display, GLXContext handle, int request_code) {
  // One that was destroyed while current is still good in its own thread, as with Mesa.
  struct glx_context *const own = thread_context_of_kind(OBJECT_GLX_CONTEXT);
  struct glx_context *const context = handle == (GLXContext)own ? own : find_object(handle, OBJECT_GLX_CONTEXT, NULL);
  if (context == NULL) {
    glx_fail(display, GLX_ERROR(GLXBadContext), request_code, None);
  }
  return context;
}

// Drivers let a null context pass, and programs' clean-up relies on it.
void glXDestroyContext(Display *connection, GLXContext context) {
  ENTER_GLX(connection);
  if (context != NULL && require_context(display, context, X_GLXDestroyContext) != NULL) {
    withdraw_object((struct object *)context, CALL_SITE);
  }
}

Bool glXIsDirect(Display *connection, GLXContext context) {
  ENTER_GLX(connection);
  return require_context(display, context, X_GLXIsDirect) != NULL;
}

int glXQueryContext(Display *connection, GLXContext handle, int attribute, int *value) {
  ENTER_GLX(connection);
  const struct glx_context *const context = require_context(display, handle, X_GLXQueryContext);
  if (context == NULL || value == NULL) {
    return context == NULL ? GLX_BAD_CONTEXT : GLX_BAD_VALUE;
  }
  const int table[][2] = {
      {GLX_FBCONFIG_ID, config_id(context->base.config)},
      {GLX_RENDER_TYPE, GLX_RGBA_TYPE},
      {GLX_SCREEN, context->screen},
  };
  return look_up(table, COUNT_OF(table), attribute, value) ? Success : GLX_BAD_ATTRIBUTE;
}

// Configs are not compared: where they share a visual, which one a program meant is partly a guess.
static int find_binding(struct x11_display *display, GLXDrawable id, const struct context *context,
                        struct surface **surface, uint64_t site) {
  int error = Success;
  *surface = (struct surface *)glx_adopt_drawable(display, id, context->config, &error, site);
  follow_window_size(*surface, site);
  return has_lost_window(*surface) ? GLX_ERROR(GLXBadWindow) : error;
}

static Bool bind_context(Display *connection, GLXDrawable draw_id, GLXDrawable read_id, GLXContext handle,
                         int request_code, uint64_t site) {
  if (connection == glx_made_up_display()) {
    return handle == glXGetCurrentContext();
  }
  ENTER_GLX(connection);
  if ((draw_id == None) != (read_id == None) || (handle == NULL && draw_id != None)) {
    return glx_fail(display, BadMatch, request_code, None);
  }
  if (handle == NULL) {
    if (thread_context_of_kind(OBJECT_GLX_CONTEXT) != NULL) {
      make_current(NULL, NULL, NULL, site);
    }
    return True;
  }
  struct glx_context *const context = require_context(display, handle, request_code);
  if (context == NULL) {
    return False;
  }
  struct surface *draw = NULL;
  struct surface *read = NULL;
  int error = is_current_elsewhere(&context->base) ? BadAccess : Success;
  if (error == Success && draw_id != None) {
    error = find_binding(display, draw_id, &context->base, &draw, site);
    read = draw;
  }
  // Making the second drawable may find that the first one's window has gone, and let go of it.
  hold_object(draw);
  if (error == Success && read_id != draw_id) {
    error = find_binding(display, read_id, &context->base, &read, site);
  }
  if (error == Success) {
    context->display = display;
    make_current(&context->base, draw, read, site);
  }
  release_object(draw, site);
  return error == Success ? True : glx_fail(display, error, request_code, draw_id);
}

Bool glXMakeCurrent(Display *connection, GLXDrawable drawable, GLXContext context) {
  return bind_context(connection, drawable, drawable, context, X_GLXMakeCurrent, CALL_SITE);
}

Bool glXMakeContextCurrent(Display *connection, GLXDrawable draw, GLXDrawable read, GLXContext context) {
  return bind_context(connection, draw, read, context, X_GLXMakeContextCurrent, CALL_SITE);
}

Bool glXMakeCurrentReadSGI(Display *connection, GLXDrawable draw, GLXDrawable read, GLXContext context) {
  return bind_context(connection, draw, read, context, X_GLXMakeContextCurrent, CALL_SITE);
}

void glXCopyContext(Display *connection, GLXContext source, GLXContext destination, unsigned long mask) {
  (void)mask;
  ENTER_GLX(connection);
  if (require_context(display, source, X_GLXCopyContext) != NULL &&
      require_context(display, destination, X_GLXCopyContext) != NULL) {
    engine_say("glXCopyContext did nothing: it is not supported.", CALL_SITE);
  }
}
