// Texture views
// Predict: The original is filled with blue after its view is made, and then deleted. What does the view hold?

GLuint original, view;
glCreateTextures(GL_TEXTURE_2D, 1, &original);
glTextureStorage2D(original, 1, GL_RGBA8, 64, 64);

// A view needs a name that has no object yet.
glGenTextures(1, &view);
glTextureView(view, GL_TEXTURE_2D, original, GL_RGBA8, 0, 1, 0, 1);

GLubyte blue[] = { 40, 90, 255, 255 };
glClearTexImage(original, 0, GL_RGBA, GL_UNSIGNED_BYTE, blue);
glDeleteTextures(1, &original);

GLubyte texel[4];
glGetTextureSubImage(view, 0, 0, 0, 0, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, sizeof(texel), texel);
printf("the view holds %d %d %d\n", texel[0], texel[1], texel[2]);
glDeleteTextures(1, &view);

// Answer: Blue. A view is no copy: both textures hold one storage. The original texture is freed when it is deleted,
// but the storage lasts until its last view goes.
