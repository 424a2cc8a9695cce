// glassbox run examples/hello-triangle.c --leaks --png triangle.png --report triangle.html
#include <stdio.h>

#define LOG_SIZE 512

const char *vertexSource = "#version 330 core\n"
                           "layout (location = 0) in vec3 position;\n"
                           "layout (location = 1) in vec3 tint;\n"
                           "out vec3 shade;\n"
                           "void main() { shade = tint; gl_Position = vec4(position, 1.0); }\n\0";
const char *fragmentSource = R"(#version 330 core
in vec3 shade;
out vec4 color;
void main() { color = vec4(shade, 1.0); }
)";

int main(void)
{
    unsigned int shaders[2] = { glCreateShader(GL_VERTEX_SHADER), glCreateShader(GL_FRAGMENT_SHADER) };
    unsigned int program = glCreateProgram();
    glShaderSource(shaders[0], 1, &vertexSource, NULL);
    glShaderSource(shaders[1], 1, &fragmentSource, NULL);
    for (int i = 0; i < 2; i++) {
        int compiled;
        char log[LOG_SIZE];
        glCompileShader(shaders[i]);
        glGetShaderiv(shaders[i], GL_COMPILE_STATUS, &compiled);
        if (!compiled) {
            glGetShaderInfoLog(shaders[i], LOG_SIZE, NULL, log);
            printf("%s\n", log);
            return 1;
        }
        glAttachShader(program, shaders[i]);
        glDeleteShader(shaders[i]);
    }
    glLinkProgram(program);

    float vertices[] = {
        /* position */ -0.6f, -0.6f, 0.0f, /* tint */ 1.0f, 0.0f, 0.0f,
                        0.6f, -0.6f, 0.0f,            0.0f, 1.0f, 0.0f,
                        0.0f,  0.6f, 0.0f,            0.0f, 0.0f, 1.0f,
    };
    GLuint vao, vbo;
    glGenVertexArrays(1, &vao);
    glGenBuffers(1, &vbo);
    glBindVertexArray(vao);
    glBindBuffer(GL_ARRAY_BUFFER, vbo);
    glBufferData(GL_ARRAY_BUFFER, sizeof(vertices), vertices, GL_STATIC_DRAW);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 6 * sizeof(float), (void*)0);
    glVertexAttribPointer(1, 3, GL_FLOAT, GL_FALSE, 6 * sizeof(float), (void*)(3 * sizeof(float)));
    glEnableVertexAttribArray(0);
    glEnableVertexAttribArray(1);

    glClearColor(0.1f, 0.1f, 0.15f, 1.0f);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glUseProgram(program);
    glDrawArrays(GL_TRIANGLES, 0, 3);

    glUseProgram(0);
    glDeleteProgram(program);
    glDeleteVertexArrays(1, &vao);
    glDeleteBuffers(1, &vbo);
    return 0;
}
