// Persistent mapping
// Predict: Both buffers are still mapped when GL is asked to copy from them. Which copy works?

GLuint plain, persistent, target;
GLbitfield flags = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
glCreateBuffers(1, &plain);
glCreateBuffers(1, &persistent);
glCreateBuffers(1, &target);
glNamedBufferStorage(plain, 4, NULL, GL_MAP_WRITE_BIT);
glNamedBufferStorage(persistent, 4, NULL, flags);
glNamedBufferStorage(target, 8, NULL, 0);

int *a = (int *)glMapNamedBufferRange(plain, 0, 4, GL_MAP_WRITE_BIT);
int *b = (int *)glMapNamedBufferRange(persistent, 0, 4, flags);
*a = 7;
*b = 42;
glCopyNamedBufferSubData(plain, target, 0, 0, 4);
glCopyNamedBufferSubData(persistent, target, 0, 4, 4);

int copied[2];
glGetNamedBufferSubData(target, 0, sizeof(copied), copied);
printf("copied %d and %d\n", copied[0], copied[1]);

// Answer: Only the second. GL may not use a buffer that has an ordinary mapping, so the first copy is
// INVALID_OPERATION. A persistent mapping stays valid while GL uses the buffer. On a GPU you must then use fences, so as
// not to overwrite what it has yet to read.
