// Shader and program lifetime
// Predict: The shaders and the program are all deleted before the draw. Does the triangle appear? When are they freed?

const char *sources[] = {
  R"(#version 330 core
  out vec3 tint;
  void main() {
    tint = mat3(1.0)[gl_VertexID];
    gl_Position = vec4(tint.y - tint.x, 2.0 * tint.z - 1.0, 0.0, 1.2);
  })",
  R"(#version 330 core
  in vec3 tint;
  out vec4 color;
  void main() { color = vec4(tint, 1.0); })",
};
GLenum types[] = { GL_VERTEX_SHADER, GL_FRAGMENT_SHADER };
GLuint program = glCreateProgram();
for (int i = 0; i < 2; i++) {
  GLuint shader = glCreateShader(types[i]);
  glShaderSource(shader, 1, &sources[i], NULL);
  glCompileShader(shader);
  glAttachShader(program, shader);
  glDeleteShader(shader);
}
glLinkProgram(program);
glUseProgram(program);
glDeleteProgram(program);

GLuint vao;
glGenVertexArrays(1, &vao);
glBindVertexArray(vao);
glDrawArrays(GL_TRIANGLES, 0, 3);
printf("in use: %d\n", glIsProgram(program));
glUseProgram(0);
printf("afterwards: %d\n", glIsProgram(program));

// Answer: It appears. Deleting a shader or program only flags it, and its name stays valid. The context holds the
// program, and the program holds its shaders, so glUseProgram(0) frees all three.
