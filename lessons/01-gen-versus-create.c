// Gen versus create
// Predict: Both buffers have a name. Which of them exists, and which upload works?

GLuint generated, created;
glGenBuffers(1, &generated);
glCreateBuffers(1, &created);
printf("generated exists: %d\n", glIsBuffer(generated));
printf("created exists: %d\n", glIsBuffer(created));

float data[] = { 1, 2, 3, 4 };
glNamedBufferData(generated, sizeof(data), data, GL_STATIC_DRAW);
glNamedBufferData(created, sizeof(data), data, GL_STATIC_DRAW);

glBindBuffer(GL_ARRAY_BUFFER, generated);
printf("after a bind: %d\n", glIsBuffer(generated));

// Answer: Only the created one exists. glGenBuffers reserves a name and nothing more, so the first upload is
// INVALID_OPERATION. The object appears when the name is first bound. glCreateBuffers makes both at once.
