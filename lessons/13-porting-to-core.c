// Porting to the core profile
// Predict: An old tutorial's triangle comes first, and its port second. How many errors are there, and which is drawn?

glBegin(GL_TRIANGLES);
glVertex2f(-0.5f, -0.5f);
glVertex2f(0.5f, -0.5f);
glVertex2f(0.0f, 0.5f);
glEnd();

// The vertices go in a buffer,
float vertices[] = { -0.5f, -0.5f, 0.5f, -0.5f, 0.0f, 0.5f };
GLuint vbo, vao;
glGenBuffers(1, &vbo);
glBindBuffer(GL_ARRAY_BUFFER, vbo);
glBufferData(GL_ARRAY_BUFFER, sizeof(vertices), vertices, GL_STATIC_DRAW);

// a vertex array describes them,
glGenVertexArrays(1, &vao);
glBindVertexArray(vao);
glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, (void *)0);
glEnableVertexAttribArray(0);

// and shaders replace the fixed pipeline.
const char *sources[] = {
  "#version 330 core\n"
  "layout(location = 0) in vec4 position;"
  "void main() { gl_Position = position; }",
  "#version 330 core\n"
  "out vec4 color;"
  "void main() { color = vec4(1, 0.5, 0, 1); }",
};
GLuint program = glCreateProgram();
for (int i = 0; i < 2; i++) {
  GLuint shader = glCreateShader(i == 0 ? GL_VERTEX_SHADER : GL_FRAGMENT_SHADER);
  glShaderSource(shader, 1, &sources[i], NULL);
  glCompileShader(shader);
  glAttachShader(program, shader);
}
glLinkProgram(program);
glUseProgram(program);
glDrawArrays(GL_TRIANGLES, 0, 3);

// Answer: Five errors, one for each old call, and only the port is drawn. The core profile has no immediate mode,
// matrix stack or fixed lighting. Each message names what replaces the call.
