// Each rule of WebGL's own, and the cases that programmers report.
import { describe, expect, it } from 'vitest';
import { COVER, draw, drawInto, GREEN, newBuffer, newTexture, openWebGL, pixels, useProgram } from './support.js';

const TINTED = 'uniform mediump mat2 m; void main() { gl_FragColor = vec4(m[0], m[1]); }';
const SAMPLING = 'uniform sampler2D t; void main() { gl_FragColor = texture2D(t, vec2(0.5)); }';
const locate = (gl) => gl.getUniformLocation(useProgram(gl, TINTED), 'm');
const upload = (gl, width, height, format, data, level = 0) =>
  gl.texImage2D(gl.TEXTURE_2D, level, format, width, height, 0, format, gl.UNSIGNED_BYTE, data);
const blit = (gl) => gl.blitFramebuffer(0, 0, 4, 4, 0, 0, 4, 4, gl.COLOR_BUFFER_BIT, gl.NEAREST);

function record(gl, bytes) {
  useProgram(gl, GREEN, COVER, (program) =>
    gl.transformFeedbackVaryings(program, ['gl_Position'], gl.SEPARATE_ATTRIBS),
  );
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, newBuffer(gl, gl.TRANSFORM_FEEDBACK_BUFFER, bytes));
  gl.beginTransformFeedback(gl.TRIANGLES);
}

function multisampled(gl, target, format) {
  const renderbuffer = gl.createRenderbuffer();
  gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
  gl.renderbufferStorageMultisample(gl.RENDERBUFFER, 4, format, 4, 4);
  gl.bindFramebuffer(target, gl.createFramebuffer());
  gl.framebufferRenderbuffer(target, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, renderbuffer);
}

/** By the rule's id and what the calls do: the version, the error, and the calls. */
// prettier-ignore
const CASES: Record<string, [number, string, (gl) => unknown]> = {
  'webgl/bad-enum: an enum of desktop GL': [2, 'INVALID_ENUM', (gl) => gl.enable(0x809d)],
  'webgl/bad-internal-format: a sized format in WebGL 1': [1, 'INVALID_VALUE', (gl) => newTexture(gl, gl.RGBA, 4, gl.UNSIGNED_BYTE, 0x8058)],
  "webgl/foreign-object: another context's buffer": [1, 'INVALID_OPERATION', (gl) => gl.bindBuffer(gl.ARRAY_BUFFER, openWebGL().createBuffer())],
  'webgl/deleted-object: binding a deleted texture': [1, 'INVALID_OPERATION', (gl) => {
    const texture = newTexture(gl);
    gl.deleteTexture(texture);
    gl.bindTexture(gl.TEXTURE_2D, texture);
  }],
  'webgl/freed-program: linking a deleted program': [1, 'INVALID_VALUE', (gl) => {
    const program = gl.createProgram();
    gl.deleteProgram(program);
    gl.linkProgram(program);
  }],
  'webgl/never-bound: attaching a texture that was never bound': [1, 'INVALID_OPERATION', (gl) => drawInto(gl, gl.createTexture())],
  'webgl/context-state: restoring a context that is not lost': [1, 'INVALID_OPERATION', (gl) => gl.getExtension('WEBGL_lose_context').restoreContext()],
  'webgl/null-data: null as the data of a buffer': [1, 'INVALID_VALUE', (gl) => newBuffer(gl, gl.ARRAY_BUFFER, null)],
  'webgl/outside-array: a part that overruns its array': [2, 'INVALID_VALUE', (gl) => gl.uniformMatrix2fv(locate(gl), false, [1, 2, 3, 4], 1, 4)],
  'webgl/array-too-short: 6 bytes for 1×2 RGB pixels, whose rows are padded': [1, 'INVALID_OPERATION', (gl) => {
    newTexture(gl);
    upload(gl, 1, 2, gl.RGB, new Uint8Array(7));
    upload(gl, 1, 2, gl.RGB, new Uint8Array(6));
  }],
  'webgl/too-large: a stride above 255': [1, 'INVALID_VALUE', (gl) => gl.vertexAttribPointer(0, 1, gl.FLOAT, false, 256, 0)],
  'webgl/buffer-kind: vertices as indices': [2, 'INVALID_OPERATION', (gl) => gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, newBuffer(gl, gl.ARRAY_BUFFER, 4))],
  'webgl/captured-buffer: drawing from a transform feedback buffer': [2, 'INVALID_OPERATION', (gl) => {
    useProgram(gl);
    gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, gl.getParameter(gl.ARRAY_BUFFER_BINDING));
    draw(gl);
  }],
  'webgl/misaligned: floats at an odd offset': [1, 'INVALID_OPERATION', (gl) => gl.vertexAttribPointer(0, 1, gl.FLOAT, false, 0, 3)],
  'webgl/second-shader: two vertex shaders': [1, 'INVALID_OPERATION', (gl) => gl.attachShader(useProgram(gl), gl.createShader(gl.VERTEX_SHADER))],
  'webgl/long-name: a name of 257 characters': [1, 'INVALID_VALUE', (gl) => gl.getAttribLocation(useProgram(gl), 'a'.repeat(257))],
  'webgl/bad-name: a name with a dollar sign': [1, 'INVALID_VALUE', (gl) => gl.getAttribLocation(useProgram(gl), 'a$')],
  'webgl/foreign-location: a location from before a link': [1, 'INVALID_OPERATION', (gl) => {
    const location = locate(gl);
    gl.linkProgram(gl.getParameter(gl.CURRENT_PROGRAM));
    gl.uniformMatrix2fv(location, false, [1, 2, 3, 4]);
  }],
  'webgl/value-count: three numbers for a mat2': [1, 'INVALID_VALUE', (gl) => gl.uniformMatrix2fv(locate(gl), false, [1, 2, 3])],
  'webgl/transposed: a transposed matrix in WebGL 1': [1, 'INVALID_VALUE', (gl) => gl.uniformMatrix2fv(locate(gl), true, [1, 2, 3, 4])],
  'webgl/no-texture: an upload with no texture bound': [1, 'INVALID_OPERATION', (gl) => upload(gl, 1, 1, gl.RGBA, null)],
  'webgl/format-combination: floats for RGBA8': [2, 'INVALID_OPERATION', (gl) => newTexture(gl, gl.RGBA, 4, gl.FLOAT, gl.RGBA8)],
  'webgl/array-type: a Float32Array of bytes': [1, 'INVALID_OPERATION', (gl) => newTexture(gl) && upload(gl, 1, 1, gl.RGBA, new Float32Array(4))],
  'webgl/not-power-of-two: a 3×3 level 1 in WebGL 1': [1, 'INVALID_VALUE', (gl) => newTexture(gl) && upload(gl, 3, 3, gl.RGBA, null, 1)],
  'webgl/depth-texture: uploading depths in WebGL 1': [1, 'INVALID_OPERATION', (gl) => {
    gl.getExtension('WEBGL_depth_texture');
    newTexture(gl, gl.DEPTH_COMPONENT, 1, gl.UNSIGNED_SHORT);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 1, 1, gl.DEPTH_COMPONENT, gl.UNSIGNED_SHORT, new Uint16Array(1));
  }],
  'webgl/cannot-mipmap: mipmaps of 3×3 in WebGL 1': [1, 'INVALID_OPERATION', (gl) => newTexture(gl, gl.RGBA, 3) && gl.generateMipmap(gl.TEXTURE_2D)],
  'webgl/pixel-store: skipping pixels with no row length': [2, 'INVALID_OPERATION', (gl) => {
    gl.pixelStorei(gl.PACK_SKIP_PIXELS, 1);
    pixels(gl);
  }],
  'webgl/pixel-buffer: an offset with no pixel buffer': [2, 'INVALID_OPERATION', (gl) => newTexture(gl) && upload(gl, 1, 1, gl.RGBA, 0)],
  'webgl/unusable-source: a picture with too little data': [1, 'INVALID_VALUE', (gl) => {
    newTexture(gl);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, { width: 2, height: 2, data: new Uint8Array(4) });
  }],
  'webgl/compression: S3TC that is not whole blocks': [1, 'INVALID_OPERATION', (gl) => {
    const { COMPRESSED_RGB_S3TC_DXT1_EXT: format } = gl.getExtension('WEBGL_compressed_texture_s3tc');
    newTexture(gl);
    gl.compressedTexImage2D(gl.TEXTURE_2D, 0, format, 3, 3, 0, new Uint8Array(8));
  }],
  'webgl/copy-format: copying alpha from RGB': [1, 'INVALID_OPERATION', (gl) => {
    drawInto(gl, newTexture(gl, gl.RGB));
    newTexture(gl);
    gl.copyTexImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 0, 0, 1, 1, 0);
  }],
  'webgl/copy-loop: copying a texture into itself': [1, 'INVALID_OPERATION', (gl) => {
    drawInto(gl, newTexture(gl));
    gl.copyTexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 1, 1, 1, 1);
  }],
  'webgl/attached-level: attaching level 1 in WebGL 1': [1, 'INVALID_VALUE', (gl) => gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, newTexture(gl), 1)],
  'webgl/integer-samples: multisampled integers': [2, 'INVALID_OPERATION', (gl) => multisampled(gl, gl.FRAMEBUFFER, gl.R8UI)],
  'webgl/draw-buffer-order: attachment 1 as draw buffer 0': [2, 'INVALID_OPERATION', (gl) => {
    drawInto(gl, newTexture(gl));
    gl.drawBuffers([gl.COLOR_ATTACHMENT1]);
  }],
  'webgl/read-format: reading RGB from an RGBA canvas': [1, 'INVALID_OPERATION', (gl) => gl.readPixels(0, 0, 1, 1, gl.RGB, gl.UNSIGNED_BYTE, new Uint8Array(4))],
  'webgl/blit: a blit into a multisampled framebuffer': [2, 'INVALID_OPERATION', (gl) => {
    multisampled(gl, gl.DRAW_FRAMEBUFFER, gl.RGBA8);
    blit(gl);
  }],
  'webgl/blit: resolving sRGB into RGBA8': [2, 'INVALID_OPERATION', (gl) => {
    multisampled(gl, gl.READ_FRAMEBUFFER, gl.SRGB8_ALPHA8);
    blit(gl);
  }],
  'webgl/reversed-depth-range: a reversed depth range': [1, 'INVALID_OPERATION', (gl) => gl.depthRange(1, 0)],
  'webgl/constant-blend: constant color with constant alpha': [1, 'INVALID_OPERATION', (gl) => gl.blendFunc(gl.CONSTANT_COLOR, gl.CONSTANT_ALPHA)],
  'webgl/no-program: a draw after a failed link': [1, 'INVALID_OPERATION', (gl) => {
    const program = useProgram(gl);
    draw(gl);
    gl.detachShader(program, gl.getAttachedShaders(program)[0]);
    gl.linkProgram(program);
    draw(gl);
  }],
  "webgl/attribute-without-buffer: a draw after deleting an enabled attribute's buffer": [2, 'INVALID_OPERATION', (gl) => {
    gl.bindVertexArray(gl.createVertexArray());
    useProgram(gl);
    draw(gl);
    gl.deleteBuffer(gl.getParameter(gl.ARRAY_BUFFER_BINDING));
    draw(gl);
  }],
  'webgl/attribute-type: an integer current value with the bits of the float before it': [2, 'INVALID_OPERATION', (gl) => {
    useProgram(gl);
    gl.disableVertexAttribArray(0);
    gl.vertexAttrib4f(0, 0, 0, 0, 0);
    draw(gl);
    gl.vertexAttribI4i(0, 0, 0, 0, 0);
    draw(gl);
  }],
  'webgl/indices-outside: more indices than the buffer has': [1, 'INVALID_OPERATION', (gl) => {
    useProgram(gl);
    newBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, 4);
    gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, 0);
  }],
  'webgl/only-instanced: no per-vertex attribute in WebGL 1': [1, 'INVALID_OPERATION', (gl) => {
    const extension = gl.getExtension('ANGLE_instanced_arrays');
    useProgram(gl);
    extension.vertexAttribDivisorANGLE(0, 1);
    extension.drawArraysInstancedANGLE(gl.TRIANGLES, 0, 3, 1);
  }],
  'webgl/stencil-sides: stencil masks that differ by face': [1, 'INVALID_OPERATION', (gl) => {
    useProgram(gl);
    gl.enable(gl.STENCIL_TEST);
    draw(gl);
    gl.stencilMaskSeparate(gl.BACK, 1);
    draw(gl);
  }],
  'webgl/output-mismatch: floats into an integer buffer': [2, 'INVALID_OPERATION', (gl) => {
    useProgram(gl);
    drawInto(gl, newTexture(gl, gl.RED_INTEGER, 4, gl.INT, gl.R32I));
    draw(gl);
  }],
  'webgl/feedback-draw: points while triangles are recorded': [2, 'INVALID_OPERATION', (gl) => {
    record(gl, 48);
    gl.drawArrays(gl.POINTS, 0, 1);
  }],
  'webgl/feedback-overflow: a second triangle where one fits': [2, 'INVALID_OPERATION', (gl) => {
    record(gl, 48);
    draw(gl);
    draw(gl);
  }],
  'webgl/unused-query: the result of a query that never ran': [2, 'INVALID_OPERATION', (gl) => gl.getQueryParameter(gl.createQuery(), gl.QUERY_RESULT)],
  'webgl/sync-timeout: waiting for a sync': [2, 'INVALID_OPERATION', (gl) => gl.clientWaitSync(gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0), 0, 1)],
  'profile/undefined-in-desktop: sampling the attached depth texture, even without depth writes': [2, 'INVALID_OPERATION', (gl) => {
    useProgram(gl, SAMPLING);
    drawInto(gl, newTexture(gl, gl.DEPTH_COMPONENT, 4, gl.UNSIGNED_SHORT, gl.DEPTH_COMPONENT16), gl.DEPTH_ATTACHMENT);
    gl.depthMask(false);
    draw(gl);
  }],
};

function expectRefusal(gl, id, error) {
  expect(gl.messages).toEqual([expect.stringContaining(`[${id}]`)]);
  expect(gl.messages[0]).not.toMatch(/undefined(?! behavior|-in)|\[object|NaN/);
  expect(gl.getError()).toBe(gl[error]);
}

describe('refuses', () => {
  for (const [key, [version, error, calls]] of Object.entries(CASES)) {
    const [id, description] = key.split(': ');
    it(description, () => {
      const gl = openWebGL(version, { stencil: true });
      calls(gl);
      expectRefusal(gl, id, error);
    });
  }

  it('a new format for an opaque drawing buffer', () => {
    const gl = openWebGL(2, { alpha: false });
    gl.drawingBufferStorage(gl.RGBA8, 1, 1);
    expectRefusal(gl, 'webgl/opaque-storage', 'INVALID_OPERATION');
  });
});

it('names the extension that an enum needs, and accepts the enum once it is enabled', () => {
  const gl = openWebGL(1);
  newTexture(gl, gl.RGBA, 1, gl.FLOAT);
  expect(gl.messages[0]).toContain("getExtension('OES_texture_float')");
  expect(gl.getError()).toBe(gl.INVALID_ENUM);
  gl.getExtension('OES_texture_float');
  newTexture(gl, gl.RGBA, 1, gl.FLOAT);
  expect(gl.getError()).toBe(gl.NO_ERROR);
});

it('locates an array uniform by its bare name', () => {
  const gl = openWebGL(1);
  const program = useProgram(
    gl,
    'uniform mediump float h[3]; void main() { gl_FragColor = vec4(h[0], h[1], h[2], 1); }',
  );
  gl.uniform1f(gl.getUniformLocation(program, 'h'), 0.5);
  expect(gl.getUniform(program, gl.getUniformLocation(program, 'h[0]'))).toBe(0.5);
});

it('draws with no vertex array bound', () => {
  const gl = openWebGL(2);
  useProgram(gl);
  draw(gl);
  expect(gl.getParameter(gl.VERTEX_ARRAY_BINDING)).toBe(null);
  expect(pixels(gl)).toEqual([0, 255, 0, 255]);
});
