// Multi-bind
// Predict: The middle name is not a texture. A GL call that fails normally changes nothing. What is on each unit?

GLuint textures[3];
glCreateTextures(GL_TEXTURE_2D, 1, &textures[0]);
textures[1] = 99;
glCreateTextures(GL_TEXTURE_2D, 1, &textures[2]);

glBindTextures(0, 3, textures);

for (int unit = 0; unit < 3; unit++) {
  GLint bound;
  glActiveTexture(GL_TEXTURE0 + unit);
  glGetIntegerv(GL_TEXTURE_BINDING_2D, &bound);
  printf("unit %d: %d\n", unit, bound);
}

// A null array unbinds the whole range.
glBindTextures(0, 3, NULL);

// Answer: Units 0 and 2 have their textures, and unit 1 is as it was. Multi-bind is the exception to the rule: a bad
// entry raises INVALID_OPERATION and is skipped, and the others are still bound.
