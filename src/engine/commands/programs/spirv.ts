// §7.2: shaders from SPIR-V modules.
import * as GL from '../../../generated/constants.js';
import type { Stage } from '../../ir/shader.js';
import type { Context } from '../../model/context.js';
import type { Compilation } from '../../model/program.js';
import { fail } from '../../model/rule.js';
import { requireEnum, requireNonNegative } from '../../model/rules/common.js';
import { compilerRules, spirvRules as rules } from '../../model/rules/programs.js';
import { readBytes, requireBytes, type Bytes } from '../../model/values.js';
import { loadSpirv } from '../../spirv/load.js';
import { requireShader } from './lookup.js';

const MAGIC = 0x07230203;
const HEADER_BYTES = 20;
const MOST_BYTES = 16 << 20;

export const shaderBinaryFormats = ({ profile }: Context): number[] =>
  profile.extensions.includes('GL_ARB_gl_spirv') ? [GL.SHADER_BINARY_FORMAT_SPIR_V] : [];

function readModule(binary: Bytes | null, length: number): Uint32Array {
  if (length > MOST_BYTES) fail(rules.notModule, { problem: `it is over the limit of ${MOST_BYTES} bytes` });
  if (!binary || length < HEADER_BYTES || length % 4 !== 0)
    fail(rules.notModule, {
      problem: `a module is at least five words of four bytes, and this is ${binary ? length : 0} bytes`,
    });
  requireBytes(binary, length, 'binary');
  const words = new Uint32Array(readBytes(binary, new Uint8Array(length)).buffer);
  return words[0] === MAGIC ? words : fail(rules.notModule, { problem: 'it does not start with the magic number' });
}

export function shaderBinary(
  context: Context,
  count: number,
  names: ArrayLike<number>,
  binaryFormat: number,
  binary: Bytes | null,
  length: number,
): void {
  requireNonNegative('count', count);
  requireNonNegative('length', length);
  const shaders = Array.from({ length: count }, (_, index) => requireShader(context, names[index] >>> 0));
  requireEnum('shader binary format', binaryFormat, shaderBinaryFormats(context));
  const module = readModule(binary, length);
  for (const shader of shaders) Object.assign(shader, { module, sources: [], compilation: null });
}

export function compileFromSpirv({ limits }: Context, stage: Stage, source: string): Compilation {
  return { sources: [source], result: loadSpirv().compileTranslation(stage, source, limits), fromSpirv: true };
}

export function specializeShader(
  context: Context,
  name: number,
  entryPoint: string,
  count: number,
  ids: ArrayLike<number> | null,
  values: ArrayLike<number> | null,
): void {
  const shader = requireShader(context, name);
  const { module, stage } = shader;
  if (!module || shader.compilation?.result.ok) fail(rules.notSpecializable, { shader, hasModule: module !== null });
  const constants = new Map(Array.from({ length: count }, (_, index) => [ids![index] >>> 0, values![index] >>> 0]));
  const outcome = loadSpirv().specialize(module, stage, entryPoint, constants);
  if (outcome.kind === 'noConstant') fail(rules.noConstant, outcome);
  if (outcome.kind !== 'translated' && outcome.kind !== 'invalid')
    fail(rules[outcome.kind], { ...outcome, name: entryPoint, stage });
  shader.compilation =
    outcome.kind === 'invalid'
      ? { sources: [], result: outcome.result, fromSpirv: true }
      : compileFromSpirv(context, stage, outcome.source);
  const { ok, log } = shader.compilation.result;
  if (!ok) context.warn(compilerRules.compileFailed, { shader, log });
}
