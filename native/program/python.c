// Gives a GL call from Python the script's file and line.
//
// ctypes and many extensions release the GIL around a call, and taking it back could deadlock or wait for milliseconds.
// So this reads the calling thread's own frames, which cannot change while it is here, as faulthandler does. It calls
// only what neither allocates nor counts references.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../client/engine.h"

// They are null in any other program.
#define FROM_PYTHON __attribute__((weak, visibility("default")))
FROM_PYTHON const char *Py_GetVersion(void);
FROM_PYTHON int Py_IsInitialized(void);
FROM_PYTHON void *PyGILState_GetThisThreadState(void);
FROM_PYTHON int PyFrame_GetLineNumber(const void *frame);
FROM_PYTHON int PyCode_Addr2Line(const void *code, int offset);
FROM_PYTHON int PyUnstable_InterpreterFrame_GetLine(const void *frame);
FROM_PYTHON uint32_t PyUnicode_ReadChar(const void *text, intptr_t index);
FROM_PYTHON extern const char PyCode_Type[];
FROM_PYTHON extern const char PyUnicode_Type[];

// Offsets in CPython's structures, from its headers, for 64-bit builds with a GIL.
struct layout {
  int minor_version;
  // In the thread's state. Where `within_record` is not negative, that points to a record which holds the frame.
  int frame;
  int within_record;
  // In a frame.
  int code;
  int previous;
  // In a code object.
  int file_name;
  // In a string of ASCII.
  int characters;
};

static const struct layout LAYOUTS[] = {
    {9, 24, -1, 32, 24, 104, 48}, {10, 24, -1, 32, 24, 104, 48}, {11, 56, 8, 32, 48, 112, 48},
    {12, 56, 0, 0, 8, 112, 40},   {13, 72, -1, 0, 8, 112, 40},   {14, 72, -1, 0, 8, 112, 40},
};

enum {
  OBJECT_TYPE = 8,
  TEXT_LENGTH = 16,
  TEXT_STATE = 32,
  COMPACT_ASCII = 0x60,
  REFERENCE_TAG = 3,
  INSTRUCTION_IN_3_11 = 56,
  BYTECODE_IN_3_11 = 184,
};

enum { LONGEST_NAME = 4096, LINE_BITS = 20, BUCKETS = 256, DEEPEST = 200 };

struct script {
  struct script *next;
  uint64_t first_site;
  bool is_library;
  // A bit for each line that the engine has been told of.
  uint8_t *named;
  size_t length;
  char name[];
};

static const struct layout *layout;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct script *scripts[BUCKETS];
static uint64_t script_count;

static const char *field(const char *object, int offset) { return *(const char *const *)(object + offset); }

static size_t encode_utf8(uint32_t character, char *into) {
  static const uint8_t LEADS[] = {0, 0xc0, 0xe0, 0xf0};
  const size_t following = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
  for (size_t index = following; index > 0; index--, character >>= 6U) {
    into[index] = (char)(0x80U | (character & 0x3fU));
  }
  into[0] = (char)(LEADS[following] | character);
  return following + 1;
}

// Gives the characters themselves if they are ASCII, and otherwise a copy in `room`.
static const char *utf8_of(const char *text, char room[LONGEST_NAME], size_t *length) {
  const intptr_t count = *(const intptr_t *)(text + TEXT_LENGTH);
  if (((uint8_t)text[TEXT_STATE] & COMPACT_ASCII) == COMPACT_ASCII) {
    *length = (size_t)count;
    return text + layout->characters;
  }
  *length = 0;
  for (intptr_t index = 0; index < count && *length + 4 < LONGEST_NAME; index++) {
    *length += encode_utf8(PyUnicode_ReadChar(text, index), room + *length);
  }
  return room;
}

static bool is_library(const char *name) {
  return strstr(name, "/site-packages/") != NULL || strstr(name, "/dist-packages/") != NULL ||
         strstr(name, "/lib/python3") != NULL || strstr(name, "/lib64/python3") != NULL ||
         strstr(name, "<frozen ") == name || strcmp(name, "<shim>") == 0 || strstr(name, ".pyx") != NULL;
}

// By its name and not its address, which another string may have later.
static struct script *script_named(const char *text) {
  char room[LONGEST_NAME];
  size_t length = 0;
  const char *const name = utf8_of(text, room, &length);
  struct script **const bucket = &scripts[length % BUCKETS];
  for (struct script *script = *bucket; script != NULL; script = script->next) {
    if (script->length == length && memcmp(script->name, name, length) == 0) {
      return script;
    }
  }
  struct script *const script = calloc(1, sizeof *script + length + 1);
  if (script != NULL) {
    memcpy(script->name, name, length);
    script->length = length;
    script->is_library = is_library(script->name);
    script->first_site = FIRST_NAMED_SITE + (script_count++ << LINE_BITS);
    script->next = *bucket;
    *bucket = script;
  }
  return script;
}

// Null for a frame that the interpreter keeps for itself.
static struct script *script_of(const char *frame) {
  const char *const reference = field(frame, layout->code);
  const char *const code = reference - ((uintptr_t)reference & REFERENCE_TAG);
  const char *const name =
      code != NULL && field(code, OBJECT_TYPE) == PyCode_Type ? field(code, layout->file_name) : NULL;
  return name != NULL && field(name, OBJECT_TYPE) == PyUnicode_Type ? script_named(name) : NULL;
}

static int line_of(const char *frame) {
  if (layout->minor_version < 11) {
    return PyFrame_GetLineNumber(frame);
  }
  if (layout->minor_version > 11) {
    return PyUnstable_InterpreterFrame_GetLine(frame);
  }
  const char *const code = field(frame, layout->code);
  return PyCode_Addr2Line(code, (int)(field(frame, INSTRUCTION_IN_3_11) - (code + BYTECODE_IN_3_11)));
}

static uint64_t site_at(struct script *script, int given_line, uint64_t fallback) {
  const uint32_t line = (uint32_t)given_line;
  if (script->named == NULL) {
    script->named = calloc((1U << LINE_BITS) / 8, 1);
  }
  if (script->named == NULL || line == 0 || line >= 1U << LINE_BITS) {
    return fallback;
  }
  const uint8_t bit = 1U << (line % 8);
  if ((script->named[line / 8] & bit) == 0) {
    char place[LONGEST_NAME];
    (void)snprintf(place, sizeof place, "%s:%u", script->name, line);
    engine_name_site(script->first_site + line, place);
    script->named[line / 8] |= bit;
  }
  return script->first_site + line;
}

// The innermost frame that is the user's own, or failing that the innermost.
static uint64_t site_in_script(const char *frame, uint64_t fallback) {
  struct script *chosen = NULL;
  const char *chosen_frame = NULL;
  for (int depth = 0; frame != NULL && depth < DEEPEST; depth++, frame = field(frame, layout->previous)) {
    struct script *const script = script_of(frame);
    if (script != NULL && (chosen == NULL || !script->is_library)) {
      chosen = script;
      chosen_frame = frame;
    }
    if (chosen != NULL && !chosen->is_library) {
      break;
    }
  }
  return chosen == NULL ? fallback : site_at(chosen, line_of(chosen_frame), fallback);
}

static uint64_t python_site(uint64_t site) {
  const char *const thread = Py_IsInitialized() ? PyGILState_GetThisThreadState() : NULL;
  const char *frame = thread == NULL ? NULL : field(thread, layout->frame);
  if (frame != NULL && layout->within_record >= 0) {
    frame = field(frame, layout->within_record);
  }
  pthread_mutex_lock(&lock);
  const uint64_t found = site_in_script(frame, site);
  pthread_mutex_unlock(&lock);
  return found;
}

// A child's engine has been told no names.
static void forget_names(void) {
  lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
  for (size_t bucket = 0; bucket < BUCKETS; bucket++) {
    for (struct script *script = scripts[bucket]; script != NULL; script = script->next) {
      free(script->named);
      script->named = NULL;
    }
  }
}

__attribute__((constructor)) static void follow_python(void) {
  const char *const version = Py_GetVersion != NULL && PyCode_Type != NULL ? Py_GetVersion() : "";
  if (strncmp(version, "3.", 2) != 0 || strstr(version, "free-threading") != NULL) {
    return;
  }
  const long minor_version = strtol(version + 2, NULL, 10);
  for (size_t index = 0; index < sizeof LAYOUTS / sizeof *LAYOUTS; index++) {
    if (LAYOUTS[index].minor_version == minor_version && pthread_atfork(NULL, NULL, forget_names) == 0) {
      layout = &LAYOUTS[index];
      engine_site_hook = python_site;
    }
  }
}
