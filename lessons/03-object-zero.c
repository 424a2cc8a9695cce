// Object zero
// Predict: Nothing has been made, so every binding is 0. Which of the four parts fail?

// Texture 0
GLubyte orange[] = { 255, 140, 0, 255 };
glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, orange);

// Framebuffer 0
glClearColor(0.2f, 0.3f, 0.3f, 1.0f);
glClear(GL_COLOR_BUFFER_BIT);

// Buffer 0
glBufferData(GL_ARRAY_BUFFER, 16, NULL, GL_STATIC_DRAW);

// Vertex array 0
glEnableVertexAttribArray(0);

// Answer: The last two. Texture 0 and framebuffer 0 are real default objects that come with the context. Buffer 0
// means no buffer, and the core profile has no default vertex array, so you must make and bind your own.
