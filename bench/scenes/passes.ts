/** What the scenes of several passes share: textures, framebuffers, and shaders that cover the target. */
import type { GLContext } from '../../src/doors/desktop/index.js';
import { useNewProgram, useNewSquare } from './scene.js';

export interface Target {
  readonly framebuffer: number;
  readonly textures: readonly number[];
  readonly width: number;
  readonly height: number;
}

/** The default framebuffer. Call it before any other is drawn to. */
export function screenOf(gl: GLContext): Target {
  const [, , width, height] = gl.getIntegerv(gl.VIEWPORT);
  return { framebuffer: 0, textures: [], width, height };
}

/** It is filtered linearly and clamped, and stays bound. */
export function newTexture(gl: GLContext, format: number, width: number, height: number, levels = 1): number {
  const [texture] = gl.genTextures(1);
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texStorage2D(gl.TEXTURE_2D, levels, format, width, height);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, levels > 1 ? gl.LINEAR_MIPMAP_LINEAR : gl.LINEAR);
  for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, axis, gl.CLAMP_TO_EDGE);
  return texture;
}

/** Smooth stripes, different in each channel. */
export function stripes(width: number, height: number, channels: number): Uint8Array {
  return Uint8Array.from({ length: width * height * channels }, (_, index) => {
    const [channel, pixel] = [index % channels, Math.floor(index / channels)];
    const [x, y] = [(pixel % width) / width, Math.floor(pixel / width) / height];
    return 128 + 127 * Math.sin(2 * Math.PI * (x * (channel + 2) + y * (5 - 3 * channel)));
  });
}

/** A repeating, mipmapped texture of stripes, which stays bound. */
export function newStripedTexture(gl: GLContext, size: number): number {
  const texture = newTexture(gl, gl.RGBA8, size, size, Math.log2(size) + 1);
  gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, size, size, gl.RGBA, gl.UNSIGNED_BYTE, stripes(size, size, 4));
  gl.generateMipmap(gl.TEXTURE_2D);
  for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, axis, gl.REPEAT);
  return texture;
}

/** The depth texture, if there is one, comes last. */
export function newTarget(gl: GLContext, width: number, height: number, colors: number[], hasDepth = false): Target {
  const [framebuffer] = gl.genFramebuffers(1);
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  const attach = (format: number, attachment: number): number => {
    const texture = newTexture(gl, format, width, height);
    gl.framebufferTexture(gl.FRAMEBUFFER, attachment, texture, 0);
    return texture;
  };
  const attachments = colors.map((_, index) => gl.COLOR_ATTACHMENT0 + index);
  const textures = colors.map((format, index) => attach(format, attachments[index]));
  if (hasDepth) textures.push(attach(gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT));
  gl.drawBuffers(attachments.length, attachments);
  return { framebuffer, textures, width, height };
}

export function drawTo(gl: GLContext, { framebuffer, width, height }: Target, textures: readonly number[] = []): void {
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.viewport(0, 0, width, height);
  textures.forEach((texture, unit) => gl.bindTextureUnit(unit, texture));
}

const COVERING_VERTEX = `
layout(location = 0) in vec2 position;
out vec2 uv;
void main() {
  uv = position * 0.5 + 0.5;
  gl_Position = vec4(position, 0.0, 1.0);
}`;

/** Returns what covers a target with a fragment shader, which has `uv`, `color` and a uniform `vec2 given`. */
export function newPass(
  gl: GLContext,
  fragment: string,
): (target: Target, textures: readonly number[], given?: [number, number]) => void {
  const square = useNewSquare(gl);
  const program = useNewProgram(gl, COVERING_VERTEX, `in vec2 uv; out vec4 color; uniform vec2 given;\n${fragment}`);
  const location = gl.getUniformLocation(program, 'given');
  return (target, textures, given) => {
    drawTo(gl, target, textures);
    gl.useProgram(program);
    if (given) gl.uniform2f(location, ...given);
    gl.bindVertexArray(square);
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
  };
}
