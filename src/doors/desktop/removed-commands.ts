const ADVICE: readonly (readonly [commands: RegExp, advice: string])[] = [
  [/(ARB|ATI|EXT|NV)$/, 'Its extension needs a compatibility context. Use the core command that does the same.'],
  [
    /ClientState$|^clientActiveTexture$/,
    'Use enableVertexAttribArray and disableVertexAttribArray on a vertex array object.',
  ],
  [/Pointer$|^interleavedArrays$/, 'Describe each attribute with vertexAttribPointer, reading from a buffer.'],
  [
    /^(matrixMode|load|mult(Transpose)?Matrix|(push|pop)Matrix|rotate|scale|translate|ortho|frustum)(?!Name)/,
    'Compute matrices yourself and pass them to the vertex shader with uniformMatrix4fv.',
  ],
  [/^(light|material|colorMaterial|shadeModel|getLight|getMaterial)/, 'Compute lighting in a shader, from uniforms.'],
  [
    /^(begin|end$|vertex|rect|arrayElement|edgeFlag)/,
    'Put the vertices in a buffer, describe them with vertexAttribPointer, and call drawArrays or drawElements.',
  ],
  [
    /^(color|secondaryColor|normal|texCoord|multiTexCoord|fogCoord|index)/,
    'Declare a vertex shader input, and feed it with vertexAttribPointer or vertexAttrib4f.',
  ],
  [/List/i, 'Keep geometry in buffers and vertex array objects, and call drawArrays or drawElements.'],
  [/^(getT|t)ex(Env|Gen)/, 'Compute texture coordinates and combine textures in a shader.'],
  [/^fog/, 'Compute fog in the fragment shader.'],
  [/^alphaFunc$/, 'Use discard in the fragment shader.'],
  [/ClipPlane$|^clipPlane$/, 'Write gl_ClipDistance in the vertex shader and enable CLIP_DISTANCE0.'],
  [/Stipple$/, 'Use discard in the fragment shader, with a pattern based on gl_FragCoord.'],
  [/accum/i, 'Blend into a floating-point texture attached to a framebuffer.'],
  [
    /^(rasterPos|windowPos|bitmap|drawPixels|copyPixels|pixel|getPixelMap)/,
    'Upload the image to a texture and draw it, or use blitFramebuffer.',
  ],
  [/^(map|eval|getMap)/, 'Use tessellation shaders, with drawArrays(PATCHES, ...).'],
  [/Attrib$/, 'Save the state with getIntegerv and its kin, and set it again yourself.'],
  [/Textures/, 'Just remove the call: textures are always resident.'],
  [/^clearIndex$/, 'Use clearColor.'],
];

/** The modern replacement for a command that the core profile removed. */
export function adviceFor(command: string): string {
  const selection =
    'Draw object ids into a framebuffer and use readPixels, or capture vertices with transform feedback.';
  return ADVICE.find(([commands]) => commands.test(command))?.[1] ?? selection;
}
