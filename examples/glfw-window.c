// A whole program, as tutorials have them. It runs in the playground, with `glassbox run`, or compiled:
//   cc -g glfw-window.c -lglfw -lGL -lm && glassbox exec --frames 3 --report report.html -- ./a.out
#define GL_GLEXT_PROTOTYPES
#include <GLFW/glfw3.h>
#include <math.h>
#include <stddef.h>
#include <stdio.h>

#define GLSL(source) "#version 330 core\n" source

typedef struct {
  float position[2];
  unsigned char color[4];
} Vertex;

static const Vertex CORNERS[] = {
    {{-0.7f, -0.6f}, {255, 80, 40, 255}},
    {{0.7f, -0.6f}, {40, 200, 90, 255}},
    {{0.0f, 0.7f}, {60, 110, 255, 255}},
};

static GLuint compile(GLenum stage, const char *source);

int main(void) {
  if (!glfwInit())
    return 1;
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  GLFWwindow *window = glfwCreateWindow(480, 360, "A turning triangle", NULL, NULL);
  if (!window)
    return 1;
  glfwMakeContextCurrent(window);

  GLuint program = glCreateProgram();
  glAttachShader(program, compile(GL_VERTEX_SHADER,
                                  GLSL("layout(location = 0) in vec2 position;\n"
                                       "layout(location = 1) in vec4 color;\n"
                                       "uniform vec2 turn;\n"
                                       "out vec3 tint;\n"
                                       "void main() {\n"
                                       "  tint = color.rgb;\n"
                                       "  gl_Position = vec4(mat2(turn, -turn.y, turn.x) * position, 0.0, 1.0);\n"
                                       "}\n")));
  glAttachShader(program, compile(GL_FRAGMENT_SHADER, GLSL("in vec3 tint;\n"
                                                           "uniform float brightness;\n"
                                                           "out vec4 color;\n"
                                                           "void main() {\n"
                                                           "  vec3 lit = tint * brightness;\n"
                                                           "  color = vec4(lit, 1.0);\n"
                                                           "}\n")));
  glLinkProgram(program);
  glUseProgram(program);
  glUniform1f(glGetUniformLocation(program, "brightness"), 1.0f);

  GLuint array, buffer;
  glGenVertexArrays(1, &array);
  glBindVertexArray(array);
  glGenBuffers(1, &buffer);
  glBindBuffer(GL_ARRAY_BUFFER, buffer);
  glBufferData(GL_ARRAY_BUFFER, sizeof CORNERS, CORNERS, GL_STATIC_DRAW);
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, sizeof(Vertex), (void *)offsetof(Vertex, position));
  glVertexAttribPointer(1, 4, GL_UNSIGNED_BYTE, GL_TRUE, sizeof(Vertex), (void *)offsetof(Vertex, color));
  glEnableVertexAttribArray(0);
  glEnableVertexAttribArray(1);

  while (!glfwWindowShouldClose(window)) {
    float angle = (float)glfwGetTime();
    glClearColor(0.1f, 0.12f, 0.16f, 1.0f);
    glClear(GL_COLOR_BUFFER_BIT);
    glUniform2f(glGetUniformLocation(program, "turn"), cosf(angle), sinf(angle));
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glfwSwapBuffers(window);
    glfwPollEvents();
  }
  glfwTerminate();
  return 0;
}

static GLuint compile(GLenum stage, const char *source) {
  GLuint shader = glCreateShader(stage);
  glShaderSource(shader, 1, &source, NULL);
  glCompileShader(shader);
  GLint isCompiled;
  glGetShaderiv(shader, GL_COMPILE_STATUS, &isCompiled);
  if (!isCompiled) {
    char log[512];
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    fprintf(stderr, "%s", log);
  }
  return shader;
}
