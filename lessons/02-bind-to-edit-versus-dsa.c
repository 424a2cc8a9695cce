// Bind-to-edit versus DSA
// Predict: The author meant to give the first buffer 64 bytes. How large is each buffer at the two printouts?

GLuint buffers[2];
glCreateBuffers(2, buffers);
glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);

// Some other code binds its own buffer.
glBindBuffer(GL_ARRAY_BUFFER, buffers[1]);

glBufferData(GL_ARRAY_BUFFER, 64, NULL, GL_STATIC_DRAW);
GLint first, second;
glGetNamedBufferParameteriv(buffers[0], GL_BUFFER_SIZE, &first);
glGetNamedBufferParameteriv(buffers[1], GL_BUFFER_SIZE, &second);
printf("bind-to-edit: %d and %d\n", first, second);

glNamedBufferData(buffers[0], 32, NULL, GL_STATIC_DRAW);
glGetNamedBufferParameteriv(buffers[0], GL_BUFFER_SIZE, &first);
printf("DSA: %d and %d\n", first, second);

// Answer: 0 and 64, then 32 and 64. glBufferData edits whatever is at the binding point, so the wrong buffer got the
// bytes, with no error. Direct state access names its object, and neither reads nor changes a binding.
