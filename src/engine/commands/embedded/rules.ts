import * as GL from '../../../generated/constants.js';
import type { GLObject } from '../../model/object.js';
import type { Image } from '../../model/pixels/image.js';
import { defineRules, rule } from '../../model/rule.js';
import { enumName, primitiveName } from '../../registry/enum-names.js';

type Problem = { problem: string };
type OfTexture = { texture: GLObject };
type Transfer = { format: number; type: number };

export const problem = (values: Problem): string => `${values.problem}.`;
export const one = (section: string): string => `WebGL 1.0, ${section}`;
const embedded = (section: string): string => `OpenGL ES 3.0 §${section}`;

/** Where OpenGL ES is stricter than desktop GL. Ids never change, and these were first released as WebGL's. */
export const embeddedRules = defineRules('webgl', {
  badEnum: rule(GL.INVALID_ENUM, embedded('2.5'), problem),
  badInternalFormat: rule(GL.INVALID_VALUE, embedded('3.8.3'), problem),
  secondShader: rule(
    GL.INVALID_OPERATION,
    embedded('2.12.3'),
    ({ program, shader }: { program: GLObject; shader: GLObject }) =>
      `${program} already has a shader of this type, ${shader}. Detach that first.`,
  ),
  transposed: rule(
    GL.INVALID_VALUE,
    'OpenGL ES 2.0 §2.10.4',
    () => 'transpose must be false in WebGL 1 and OpenGL ES 2.0.',
  ),
  formatCombination: rule(
    GL.INVALID_OPERATION,
    embedded('3.8.3'),
    ({ internalFormat, format, type }: Transfer & { internalFormat: number }) =>
      `pixels of format ${enumName(format)} and type ${enumName(type)} cannot fill a ${enumName(internalFormat)} image.`,
  ),
  notPowerOfTwo: rule(
    GL.INVALID_VALUE,
    'OpenGL ES 2.0 §3.7.1',
    ({ width, height }: { width: number; height: number }) =>
      `${width}×${height} is not a power of two, which WebGL 1 and OpenGL ES 2.0 ask of every level but 0.`,
  ),
  cannotMipmap: rule(
    GL.INVALID_OPERATION,
    embedded('3.8.10.5'),
    ({ texture, problem }: OfTexture & Problem) => `${texture} cannot have mipmaps generated: ${problem}.`,
  ),
  copyFormat: rule(
    GL.INVALID_OPERATION,
    embedded('3.8.5'),
    ({ source, internalFormat, problem }: Problem & { source: Image; internalFormat: number }) =>
      `the ${source} read buffer cannot be copied to ${enumName(internalFormat)}: ${problem}.`,
  ),
  attachedLevel: rule(
    GL.INVALID_VALUE,
    'OpenGL ES 2.0 §4.4.3',
    ({ level }: { level: number }) =>
      `level is ${level}, but WebGL 1 and OpenGL ES 2.0 attach only level 0 without the extension OES_fbo_render_mipmap.`,
  ),
  integerSamples: rule(
    GL.INVALID_OPERATION,
    embedded('4.4.2.1'),
    ({ internalFormat }: { internalFormat: number }) => `${enumName(internalFormat)} cannot be multisampled.`,
  ),
  drawBufferOrder: rule(GL.INVALID_OPERATION, embedded('4.2.1'), problem),
  readFormat: rule(
    GL.INVALID_OPERATION,
    one('Read Operations'),
    ({ image, format, type, usual }: Transfer & { image: Image; usual: readonly number[] }) =>
      `a ${image} buffer cannot be read as ${enumName(format)} and ${enumName(type)}. Use ${usual.map(enumName).join(' and ')}, or the pair that IMPLEMENTATION_COLOR_READ_FORMAT and _TYPE give.`,
  ),
  blit: rule(GL.INVALID_OPERATION, embedded('4.3.3'), problem),
  feedbackDraw: rule(
    GL.INVALID_OPERATION,
    embedded('2.15.2'),
    ({ mode }: { mode: number }) =>
      `while transform feedback records, only drawArrays and drawArraysInstanced with ${primitiveName(mode)} can draw.`,
  ),
  feedbackOverflow: rule(
    GL.INVALID_OPERATION,
    embedded('2.15.2'),
    ({ slot, needed, available }: { slot: string; needed: number; available: number }) =>
      `recording this draw would fill ${needed} bytes of ${slot}, which has ${available}.`,
  ),
});
