// The Earth of index.js in C, turning in a GLFW window. From the repository's root:
//
//   cc -g examples/earth/earth.c -o earth -lglfw -lGL -lpng -lm
//   npx glassbox exec --frames 10 --fps 60 --leaks --png earth.png -- ./earth
//
// It is an ordinary OpenGL program, and runs on a GPU too. An argument names the folder of its maps and shaders.
#define GL_GLEXT_PROTOTYPES
#define GLFW_INCLUDE_GLCOREARB
#include <GLFW/glfw3.h>
#include <math.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>

#define RADIANS (3.14159265358979323846 / 180)
#define DEGREES_PER_SECOND 6
#define HALO_RADIUS 1.14F

enum { COLUMNS = 160, ROWS = 80, VERTEX_COUNT = (COLUMNS + 1) * (ROWS + 1), INDEX_COUNT = COLUMNS * ROWS * 6 };
enum { STAR_COUNT = 1600, MAP_COUNT = 3, LONGEST_TEXT = 8192 };

struct vector {
  double x, y, z;
};

struct mesh {
  GLuint array;
  GLuint buffers[2];
};

struct scene {
  GLuint globe_program, halo_program, star_program;
  GLuint maps[MAP_COUNT];
  struct mesh sphere, stars;
};

static const char *folder = "examples/earth";

static void fail(const char *problem, const char *detail) {
  fprintf(stderr, "earth: %s: %s\n", problem, detail);
  exit(EXIT_FAILURE);
}

static FILE *open_file(const char *name) {
  char path[LONGEST_TEXT];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  FILE *file = fopen(path, "rb");
  if (file == NULL) {
    fail("cannot read", path);
  }
  return file;
}

// The shader is the files' texts in order. `second` may be null.
static void attach_shader(GLuint program, GLenum type, const char *first, const char *second) {
  char text[LONGEST_TEXT] = "";
  size_t length = 0;
  for (const char **name = (const char *[]){first, second, NULL}; *name != NULL; name++) {
    FILE *file = open_file(*name);
    length += fread(text + length, 1, sizeof text - 1 - length, file);
    fclose(file);
  }
  GLuint shader = glCreateShader(type);
  glShaderSource(shader, 1, (const char *[]){text}, NULL);
  glCompileShader(shader);
  glAttachShader(program, shader);
  glDeleteShader(shader);
}

static GLuint create_program(const char *vertex, const char *fragment, const char *more_fragment) {
  GLuint program = glCreateProgram();
  attach_shader(program, GL_VERTEX_SHADER, vertex, NULL);
  attach_shader(program, GL_FRAGMENT_SHADER, fragment, more_fragment);
  glBindAttribLocation(program, 0, "position");
  glBindAttribLocation(program, 1, "mapPosition");
  glBindAttribLocation(program, 0, "star");
  glLinkProgram(program);
  GLint is_linked = GL_FALSE;
  glGetProgramiv(program, GL_LINK_STATUS, &is_linked);
  if (!is_linked) {
    char log[LONGEST_TEXT];
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    fail("a program did not link", log);
  }
  return program;
}

static GLuint create_map(const char *name) {
  png_image image = {.version = PNG_IMAGE_VERSION};
  FILE *file = open_file(name);
  png_image_begin_read_from_stdio(&image, file);
  image.format = PNG_FORMAT_RGBA;
  void *pixels = malloc(PNG_IMAGE_SIZE(image));
  if (!png_image_finish_read(&image, NULL, pixels, 0, NULL)) {
    fail(name, image.message);
  }
  fclose(file);

  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, image.width, image.height, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
  glGenerateMipmap(GL_TEXTURE_2D);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  // The maps are squeezed towards the poles, which would otherwise blur the north.
  glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, -0.75F);
  free(pixels);
  return texture;
}

// Leaves its vertex array and buffers bound.
static struct mesh create_mesh(const void *vertices, GLsizeiptr bytes) {
  struct mesh mesh;
  glGenVertexArrays(1, &mesh.array);
  glGenBuffers(2, mesh.buffers);
  glBindVertexArray(mesh.array);
  glBindBuffer(GL_ARRAY_BUFFER, mesh.buffers[0]);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh.buffers[1]);
  glBufferData(GL_ARRAY_BUFFER, bytes, vertices, GL_STATIC_DRAW);
  return mesh;
}

static struct vector on_sphere(double longitude, double latitude) {
  const double ring = cos(latitude * RADIANS);
  return (struct vector){ring * sin(longitude * RADIANS), sin(latitude * RADIANS), ring * cos(longitude * RADIANS)};
}

// Each vertex is a position and a place on the maps, whose first row is the north pole.
static struct mesh create_sphere(void) {
  static struct vertex { float x, y, z, u, v; } vertices[VERTEX_COUNT];
  static GLushort indices[INDEX_COUNT];
  GLushort *next = indices;
  for (int here = 0; here < VERTEX_COUNT; here++) {
    const double u = here % (COLUMNS + 1) / (double)COLUMNS;
    const double v = here / (COLUMNS + 1) / (double)ROWS;
    const struct vector position = on_sphere(u * 360 - 180, 90 - v * 180);
    vertices[here] = (struct vertex){position.x, position.y, position.z, u, v};
    const int below = here + COLUMNS + 1;
    const int corners[] = {here, below, here + 1, here + 1, below, below + 1};
    for (int corner = 0; corner < 6 && u < 1 && v < 1; corner++) {
      *next++ = corners[corner];
    }
  }
  const struct mesh mesh = create_mesh(vertices, sizeof vertices);
  glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices, GL_STATIC_DRAW);
  glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, sizeof *vertices, NULL);
  glVertexAttribPointer(1, 2, GL_FLOAT, GL_FALSE, sizeof *vertices, (void *)offsetof(struct vertex, u));
  glEnableVertexAttribArray(0);
  glEnableVertexAttribArray(1);
  return mesh;
}

// The sky is the same on every run.
static double next_random(void) {
  static long long seed = 20;
  seed = seed * 48271 % 2147483647;
  return seed / 2147483647.0;
}

// Each star is x, y, brightness and warmth.
static struct mesh create_stars(void) {
  static float stars[STAR_COUNT][4];
  for (int index = 0; index < STAR_COUNT; index++) {
    stars[index][0] = next_random() * 2 - 1;
    stars[index][1] = next_random() * 2 - 1;
    const double glow = 0.3 * pow(next_random(), 3);
    stars[index][2] = glow + 0.9 * pow(next_random(), 40);
    stars[index][3] = next_random();
  }
  const struct mesh mesh = create_mesh(stars, sizeof stars);
  glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
  glEnableVertexAttribArray(0);
  return mesh;
}

static struct scene create_scene(void) {
  struct scene scene;
  scene.globe_program = create_program("shaders/globe.vert", "shaders/common.glsl", "shaders/globe.frag");
  scene.halo_program = create_program("shaders/globe.vert", "shaders/common.glsl", "shaders/halo.frag");
  scene.star_program = create_program("shaders/stars.vert", "shaders/stars.frag", NULL);
  scene.maps[0] = create_map("maps/day.png");
  scene.maps[1] = create_map("maps/night.png");
  scene.maps[2] = create_map("maps/clouds.png");
  scene.sphere = create_sphere();
  scene.stars = create_stars();
  return scene;
}

static void delete_mesh(const struct mesh *mesh) {
  glDeleteVertexArrays(1, &mesh->array);
  glDeleteBuffers(2, mesh->buffers);
}

static void delete_scene(const struct scene *scene) {
  glDeleteProgram(scene->globe_program);
  glDeleteProgram(scene->halo_program);
  glDeleteProgram(scene->star_program);
  glDeleteTextures(MAP_COUNT, scene->maps);
  delete_mesh(&scene->sphere);
  delete_mesh(&scene->stars);
}

static struct vector mix(double first_share, struct vector first, double second_share, struct vector second) {
  return (struct vector){first_share * first.x + second_share * second.x,
                         first_share * first.y + second_share * second.y,
                         first_share * first.z + second_share * second.z};
}

static double dot(struct vector first, struct vector second) {
  return first.x * second.x + first.y * second.y + first.z * second.z;
}

// Turns a place towards the viewer, with north leaning a little, and lights it from the west.
static void set_rotation(GLuint program, double spin) {
  const double longitude = 13 - spin;
  const double latitude = 31;
  const double lean = -10 * RADIANS;
  const struct vector east = on_sphere(longitude + 90, 0);
  const struct vector north = on_sphere(longitude, latitude + 90);
  const struct vector x = mix(cos(lean), east, sin(lean), north);
  const struct vector y = mix(cos(lean), north, -sin(lean), east);
  const struct vector z = on_sphere(longitude, latitude);
  const struct vector sun = on_sphere(-72 - spin, -4);
  const float rotation[] = {x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z};
  glUniformMatrix3fv(glGetUniformLocation(program, "rotation"), 1, GL_FALSE, rotation);
  glUniform3f(glGetUniformLocation(program, "sun.direction"), dot(x, sun), dot(y, sun), dot(z, sun));
}

static void draw_sphere(const struct scene *scene, GLuint program, float radius, double aspect, double spin) {
  static const char *const SAMPLERS[MAP_COUNT] = {"dayMap", "nightMap", "cloudMap"};
  const double focal = 1 / tan(17.5 * RADIANS / 2);
  // It sees from 4 to 8 units away.
  const float projection[16] = {[0] = focal / aspect, [5] = focal, [10] = -3, [11] = -1, [14] = -16};
  glUseProgram(program);
  set_rotation(program, spin);
  glUniformMatrix4fv(glGetUniformLocation(program, "projection"), 1, GL_FALSE, projection);
  glUniform3f(glGetUniformLocation(program, "center"), 0, -0.2F, -6);
  glUniform1f(glGetUniformLocation(program, "radius"), radius);
  glUniform3f(glGetUniformLocation(program, "sun.ambient"), 0.004F, 0.009F, 0.026F);
  glUniform3f(glGetUniformLocation(program, "sun.diffuse"), 2.1F, 2.08F, 2.05F);
  glUniform3f(glGetUniformLocation(program, "sun.specular"), 1.5F, 1.3F, 0.95F);
  for (int unit = 0; unit < MAP_COUNT; unit++) {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, scene->maps[unit]);
    glUniform1i(glGetUniformLocation(program, SAMPLERS[unit]), unit);
  }
  glBindVertexArray(scene->sphere.array);
  glDrawRangeElements(GL_TRIANGLES, 0, VERTEX_COUNT - 1, INDEX_COUNT, GL_UNSIGNED_SHORT, NULL);
}

static void draw(const struct scene *scene, double aspect, double spin) {
  glDepthMask(GL_TRUE);
  glClearColor(0.004F, 0.006F, 0.016F, 1);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_CULL_FACE);
  glDisable(GL_BLEND);
  glCullFace(GL_BACK);
  draw_sphere(scene, scene->globe_program, 1, aspect, spin);

  // Stars and air add their light wherever the globe does not hide them.
  glDepthMask(GL_FALSE);
  glEnable(GL_BLEND);
  glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_COLOR);
  glEnable(GL_PROGRAM_POINT_SIZE);
  glUseProgram(scene->star_program);
  glBindVertexArray(scene->stars.array);
  glDrawArrays(GL_POINTS, 0, STAR_COUNT);
  glCullFace(GL_FRONT);
  draw_sphere(scene, scene->halo_program, HALO_RADIUS, aspect, spin);
}

static void fail_in_glfw(int code, const char *description) {
  (void)code;
  fail("GLFW", description);
}

int main(int count, char **arguments) {
  folder = count > 1 ? arguments[1] : folder;
  glfwSetErrorCallback(fail_in_glfw);
  glfwInit();
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 2);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  GLFWwindow *window = glfwCreateWindow(1280, 720, "The Earth", NULL, NULL);
  glfwMakeContextCurrent(window);

  const struct scene scene = create_scene();
  while (!glfwWindowShouldClose(window)) {
    int width = 0;
    int height = 0;
    glfwGetFramebufferSize(window, &width, &height);
    glViewport(0, 0, width, height);
    draw(&scene, (double)width / height, glfwGetTime() * DEGREES_PER_SECOND);
    glfwSwapBuffers(window);
    glfwPollEvents();
  }
  delete_scene(&scene);
  glfwTerminate();
  return EXIT_SUCCESS;
}
