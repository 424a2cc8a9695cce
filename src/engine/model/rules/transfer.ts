import * as GL from '../../../generated/constants.js';
import type { Region } from '../../formats/pixel-box.js';
import { enumName } from '../../registry/enum-names.js';
import type { BufferObject } from '../buffer.js';
import type { GLObject } from '../object.js';
import type { Image } from '../pixels/image.js';
import { defineRules, narrowed, rule } from '../rule.js';
import { describeRegion } from './texture.js';

type Buffer = { buffer: BufferObject };
type Named = { internalFormat: number };

const unaligned = ({ region }: { region: Region }): string =>
  `the region ${describeRegion(region)} must start on a 4×4 block, and end on one or at the image's edge.`;

export const transferRules = defineRules('transfer', {
  badAlignment: rule(
    GL.INVALID_VALUE,
    '8.4.1',
    ({ value }: { value: number }) => `the alignment is ${value}; it must be 1, 2, 4 or 8.`,
  ),
  formatAndType: narrowed(
    rule(
      GL.INVALID_OPERATION,
      '8.4.4',
      ({ format, type }: { format: number; type: number }) =>
        `pixels of format ${enumName(format)} cannot have the type ${enumName(type)}.`,
    ),
    ({ type }) => (type === GL.FLOAT || type === GL.HALF_FLOAT ? undefined : '8.4.4.2'),
  ),
  formatMismatch: rule(
    GL.INVALID_OPERATION,
    '8.5',
    ({ format, internalFormat, suitable }: Named & { format: number; suitable: number }) =>
      `${enumName(format)} pixels do not convert to or from ${enumName(internalFormat)}. Use ${enumName(suitable)}.`,
  ),
  arrayWhileBufferBound: rule(
    GL.INVALID_OPERATION,
    '8.4.1',
    ({ buffer, binding }: Buffer & { binding: string }) =>
      `${buffer} is bound to ${binding}, so the pixels must be an offset into it. Unbind it to use an array.`,
  ),
  bufferMapped: rule(GL.INVALID_OPERATION, '6.3.2', ({ buffer }: Buffer) => `${buffer} is mapped. Unmap it first.`),
  bufferOffset: rule(
    GL.INVALID_OPERATION,
    '8.4.4.1',
    ({ offset, multiple }: { offset: number; multiple: number }) =>
      `the buffer offset is ${offset}; it must be a multiple of ${multiple}, the size of the type.`,
  ),
  pastBuffer: rule(
    GL.INVALID_OPERATION,
    '8.4.4.1',
    ({ buffer, offset, bytes, advice = '' }: Buffer & { offset: number; bytes: number; advice?: string }) =>
      `the pixels span ${bytes} bytes from offset ${offset}, but ${buffer} has ${buffer.size}${advice}.`,
  ),
  pastBufSize: rule(
    GL.INVALID_OPERATION,
    '18.2.2',
    ({ bytes, bufSize }: { bytes: number; bufSize: number }) =>
      `the pixels need ${bytes} bytes, but bufSize is ${bufSize}.`,
  ),
  noEncoder: rule(
    GL.INVALID_OPERATION,
    '8.5',
    ({ internalFormat }: Named) =>
      `${enumName(internalFormat)} cannot be made from uncompressed pixels here. Use the compressedTex commands.`,
  ),
  unalignedBlocks: rule(GL.INVALID_OPERATION, '8.7', unaligned),
  unalignedCopy: rule(GL.INVALID_VALUE, '18.3.2', unaligned),
  unalignedSkip: rule(
    GL.INVALID_OPERATION,
    '8.7',
    () => 'the pixel storage modes skip pixels, rows or images that are not a whole number of compressed blocks.',
  ),
  imageSize: rule(
    GL.INVALID_VALUE,
    '8.7',
    ({ imageSize, expected }: { imageSize: number; expected: number }) =>
      `imageSize is ${imageSize}, but this size and format take ${expected} bytes.`,
  ),
  otherCompression: rule(
    GL.INVALID_OPERATION,
    '8.7',
    ({ format, image }: { format: number; image: Image }) =>
      `the blocks are ${enumName(format)}, but the image is ${image}.`,
  ),
  copyOfIncomplete: rule(
    GL.INVALID_OPERATION,
    '18.3.2',
    ({ texture, reason }: { texture: GLObject; reason: string }) => `${texture} is incomplete: ${reason}.`,
  ),
  copyOfMissingLevel: rule(
    GL.INVALID_VALUE,
    '18.3.2',
    ({ owner, level }: { owner: GLObject; level: number }) => `${owner} has no image at level ${level}.`,
  ),
  copyIncompatible: rule(
    GL.INVALID_OPERATION,
    '18.3.2',
    ({ source, destination, difference }: { source: Image; destination: Image; difference: string }) =>
      `a ${source} image cannot be copied to a ${destination} one: they differ in ${difference}.`,
  ),
  copyFromUnsuitableBuffer: rule(
    GL.INVALID_OPERATION,
    '8.6',
    ({ source, internalFormat, difference }: Named & { source: Image; difference: string }) =>
      `the ${source} read buffer cannot be copied to ${enumName(internalFormat)}: only one of them is ${difference}.`,
  ),
});
