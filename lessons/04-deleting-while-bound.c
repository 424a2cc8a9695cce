// Deleting while bound
// Predict: The buffer is bound in two places when it is deleted. What do they hold afterwards, and is it freed?

GLuint buffer;
glGenBuffers(1, &buffer);
glBindBuffer(GL_ARRAY_BUFFER, buffer);
glBufferData(GL_ARRAY_BUFFER, 1024, NULL, GL_STATIC_DRAW);
glBindBuffer(GL_COPY_READ_BUFFER, buffer);

glDeleteBuffers(1, &buffer);

GLint array, copy;
glGetIntegerv(GL_ARRAY_BUFFER_BINDING, &array);
glGetIntegerv(GL_COPY_READ_BUFFER_BINDING, &copy);
printf("bindings: %d and %d\n", array, copy);

// Answer: Both hold 0, and the buffer is freed at once. Deleting an object takes it off every binding point of the
// context that deletes it, and here nothing else holds it.
