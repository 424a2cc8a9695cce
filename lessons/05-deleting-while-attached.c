// Deleting while attached
// Predict: The texture is attached to a framebuffer that is not bound. Which call frees its memory?

GLuint texture, framebuffer;
glCreateTextures(GL_TEXTURE_2D, 1, &texture);
glTextureStorage2D(texture, 1, GL_RGBA8, 256, 256);
glCreateFramebuffers(1, &framebuffer);
glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0, texture, 0);

glDeleteTextures(1, &texture);
printf("is a texture: %d\n", glIsTexture(texture));

// Can it still be drawn to?
float orange[] = { 1.0f, 0.5f, 0.0f, 1.0f };
glClearNamedFramebufferfv(framebuffer, GL_COLOR, 0, orange);

glDeleteFramebuffers(1, &framebuffer);

// Answer: glDeleteFramebuffers. Deleting a texture detaches it only from the framebuffers that are bound. This one
// keeps it as an orphan: it has no name, but it is alive and can be drawn to until the framebuffer lets go.
