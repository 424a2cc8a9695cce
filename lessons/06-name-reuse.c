// Name reuse
// Predict: The old framebuffer is deleted twice. Is that an error, and does the new one survive?

GLuint old, fresh;
glCreateFramebuffers(1, &old);
glDeleteFramebuffers(1, &old);

glCreateFramebuffers(1, &fresh);
glObjectLabel(GL_FRAMEBUFFER, fresh, -1, "fresh");
printf("names: %u and %u\n", old, fresh);

// A destructor runs a second time.
glDeleteFramebuffers(1, &old);
printf("fresh exists: %d\n", glIsFramebuffer(fresh));

// Answer: There is no error, and the new one is gone. A deleted name may be handed out again at once, so the stale
// variable now names the new framebuffer. Set a variable to 0 when you delete its object: deleting 0 does nothing.
