import { expect, onTestFinished } from 'vitest';
import { createCanvas } from '../../src/doors/page/index.js';

export const COVER = 'attribute vec4 position; void main() { gl_Position = position; }';
export const GREEN = 'void main() { gl_FragColor = vec4(0, 1, 0, 1); }';

/** A 4×4 context whose messages collect in `gl.messages`. It is freed after the test, which must leave no error. */
export function openWebGL(version = 2, attributes = {}): any {
  const messages: string[] = [];
  const canvas = createCanvas(4, 4, { log: (message) => messages.push(message) });
  const gl: any = canvas.getContext((version === 2 ? 'webgl2' : 'webgl') as 'webgl', {
    antialias: false,
    ...attributes,
  });
  onTestFinished(() => {
    if (gl.isContextLost()) return;
    const error = gl.getError();
    gl.getExtension('WEBGL_lose_context').loseContext();
    expect(error, messages.at(-1)).toBe(gl.NO_ERROR);
  });
  return Object.assign(gl, { messages });
}

export function newBuffer(gl, target, data) {
  const buffer = gl.createBuffer();
  gl.bindBuffer(target, buffer);
  gl.bufferData(target, data, gl.STATIC_DRAW);
  return buffer;
}

export function newTexture(gl, format = gl.RGBA, size = 4, type = gl.UNSIGNED_BYTE, internalFormat = format) {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, internalFormat, size, size, 0, format, type, null);
  for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
    gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
  return texture;
}

export function drawInto(gl, texture, attachment = gl.COLOR_ATTACHMENT0) {
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferTexture2D(gl.FRAMEBUFFER, attachment, gl.TEXTURE_2D, texture, 0);
}

/** Makes a program current, and feeds attribute 0 a triangle that covers the viewport. */
export function useProgram(gl, fragment = GREEN, vertex = COVER, configure = (program) => program) {
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, vertex],
    [gl.FRAGMENT_SHADER, fragment],
  ]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    expect(gl.getShaderInfoLog(shader)).toBe('');
    gl.attachShader(program, shader);
  }
  configure(program);
  gl.linkProgram(program);
  expect(gl.getProgramInfoLog(program)).toBe('');
  gl.useProgram(program);
  newBuffer(gl, gl.ARRAY_BUFFER, new Float32Array([-1, -1, 3, -1, -1, 3]));
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  return program;
}

export function draw(gl) {
  gl.drawArrays(gl.TRIANGLES, 0, 3);
}

export function pixels(gl, width = 1, height = 1): number[] {
  const bytes = new Uint8Array(width * height * 4);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  return [...bytes];
}

/** The texels that uploading a picture gives, bottom row first. */
export function uploaded(gl, source): number[] {
  const texture = newTexture(gl);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, source);
  drawInto(gl, texture);
  return pixels(gl, source.width, source.height);
}

export const nextTask = () => new Promise((resolve) => setTimeout(resolve, 2));
