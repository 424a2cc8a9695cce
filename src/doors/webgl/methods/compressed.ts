import { compressedFormats } from '../../../engine/commands/embedded/formats.js';
import { requireLevelSize } from '../../../engine/commands/embedded/textures.js';
import type { Vocabulary } from '../../../engine/commands/embedded/vocabulary.js';
import * as commands from '../../../engine/commands/index.js';
import { fail } from '../../../engine/model/rule.js';
import type { Pixels } from '../../../engine/model/values.js';
import * as GL from '../../../generated/constants.js';
import { WEB } from '../constants.js';
import { int, int64, optional, uint, uint64, view, viewedBytes, type Converter, type View } from '../idl.js';
import { command, overloads, type Method } from '../method.js';
import { rules } from '../rules.js';
import type { WebGLState } from '../state.js';
import { boundTexture, imageTargets, layeredTargets, requireBlockSize } from './textures.js';
import { requirePixelBuffer } from './transfers.js';

type Body = (state: WebGLState, numbers: number[], size: number, data: Pixels) => void;

/** Gives the format that the model has for it. ETC2 can decode every block of ETC1. */
function requireNewImage(
  state: WebGLState,
  targets: Vocabulary,
  [target, level, format, width, height]: number[],
): number {
  boundTexture(state, target, targets);
  compressedFormats.require(state.context, format);
  requireLevelSize(state.context, level, width, height);
  requireBlockSize(format, target, level, width, height);
  return format === WEB.COMPRESSED_RGB_ETC1_WEBGL ? GL.COMPRESSED_RGB8_ETC2 : format;
}

function requireReplaceable(state: WebGLState, targets: Vocabulary, target: number, format: number): void {
  boundTexture(state, target, targets);
  if (compressedFormats.require(state.context, format) === WEB.COMPRESSED_RGB_ETC1_WEBGL)
    fail(rules.compression, { problem: 'an ETC1 image can only be replaced whole' });
}

function forms(version: 1 | 2, head: Converter<number>[], body: Body): Method {
  const count = head.length;
  const run = (state: WebGLState, given: unknown[], size: number, data: Pixels): void => {
    requirePixelBuffer(state, 'pixelUnpack', data);
    body(state, given.slice(0, count) as number[], size, data);
  };
  const range = version === 1 ? [] : [optional(uint64), optional(uint)];
  const fromArray = command([...head, view, ...range], (state, ...given) => {
    const data = viewedBytes(...(given.slice(count) as [View, number?, number?]));
    run(state, given, data.length, data);
  });
  if (version === 1) return fromArray;
  const fromBuffer = command([...head, int, int64], (state, ...given) =>
    run(state, given, given[count], given[count + 1]),
  );
  return overloads(count + 1, (given) =>
    given.length === count + 2 && !ArrayBuffer.isView(given[count]) ? fromBuffer : fromArray,
  );
}

export const compressedMethods = (version: 1 | 2) =>
  ({
    compressedTexImage2D: forms(version, [uint, int, uint, int, int, int], (state, numbers, size, data) => {
      const [target, level, , width, height, border] = numbers;
      commands.compressedTexImage2D(
        state.context,
        target,
        level,
        requireNewImage(state, imageTargets, numbers),
        width,
        height,
        border,
        size,
        data,
      );
    }),
    compressedTexSubImage2D: forms(
      version,
      [uint, int, int, int, int, int, uint],
      (state, [target, level, x, y, width, height, format], size, data) => {
        requireReplaceable(state, imageTargets, target, format);
        commands.compressedTexSubImage2D(state.context, target, level, x, y, width, height, format, size, data);
      },
    ),
  }) as const;

export const compressedMethods2 = {
  compressedTexImage3D: forms(2, [uint, int, uint, int, int, int, int], (state, numbers, size, data) => {
    const [target, level, , width, height, depth, border] = numbers;
    commands.compressedTexImage3D(
      state.context,
      target,
      level,
      requireNewImage(state, layeredTargets, numbers),
      width,
      height,
      depth,
      border,
      size,
      data,
    );
  }),
  compressedTexSubImage3D: forms(
    2,
    [uint, int, int, int, int, int, int, int, uint],
    (state, [target, level, x, y, z, width, height, depth, format], size, data) => {
      requireReplaceable(state, layeredTargets, target, format);
      commands.compressedTexSubImage3D(state.context, target, level, x, y, z, width, height, depth, format, size, data);
    },
  ),
};
