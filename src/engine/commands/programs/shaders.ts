// §7.1 and §7.2: shader objects.
import * as GL from '../../../generated/constants.js';
import * as glsl from '../../glsl/index.js';
import type { Stage } from '../../ir/shader.js';
import type { Context } from '../../model/context.js';
import { ShaderObject, type Compilation } from '../../model/program.js';
import { fail } from '../../model/rule.js';
import { failEnum, requireEnum, requireNonNegative } from '../../model/rules/common.js';
import { compilerRules, spirvRules } from '../../model/rules/programs.js';
import { countedText, terminatedLength } from '../../model/text.js';
import type { PrecisionFormat } from '../../registry/types.js';
import { requireShader, stageOfType } from './lookup.js';

export function compileFor(context: Context, stage: Stage, sources: readonly string[]): Compilation {
  const { profile, features, limits, settings } = context;
  const options = { ...profile.language.compileOptions(features), limits, lenient: settings.lenient || undefined };
  return { sources, result: glsl.compileShader(stage, sources, options) };
}

export function createShader(context: Context, type: number): number {
  const stage = stageOfType(type);
  return context.group.programs.create(context, 1, (_, name) => new ShaderObject(context, name, type, stage))[0];
}

export function deleteShader(context: Context, shader: number): void {
  if (shader !== 0) context.group.programs.flag(context, requireShader(context, shader));
}

export function isShader(context: Context, shader: number): boolean {
  return context.group.programs.find(shader) instanceof ShaderObject;
}

export function shaderSource(
  context: Context,
  name: number,
  count: number,
  strings: readonly string[],
  lengths: ArrayLike<number> | null,
): void {
  const shader = requireShader(context, name);
  requireNonNegative('count', count);
  shader.module = null;
  shader.sources = strings.map((text, index) => countedText(text, lengths ? lengths[index] | 0 : -1));
}

export function compileShader(context: Context, name: number): void {
  const shader = requireShader(context, name);
  if (shader.module) fail(spirvRules.notCompilable, { shader });
  shader.compilation = compileFor(context, shader.stage, shader.sources);
  const { ok, log } = shader.compilation.result;
  if (!ok) context.warn(compilerRules.compileFailed, { shader, log });
}

/** The compiler keeps nothing that is worth giving back. */
export const releaseShaderCompiler: (context: Context) => void = () => {};

export function getShaderInfoLog(context: Context, shader: number): string {
  return requireShader(context, shader).compilation?.result.log ?? '';
}

export function getShaderSource(context: Context, shader: number): string {
  return requireShader(context, shader).sources.join('');
}

export function getShaderiv(context: Context, name: number, pname: number): number[] {
  const shader = requireShader(context, name);
  // prettier-ignore
  switch (pname) {
    case GL.SHADER_TYPE: return [shader.type];
    case GL.DELETE_STATUS: return [Number(shader.deleted)];
    case GL.COMPLETION_STATUS_KHR: return [GL.TRUE];
    case GL.COMPILE_STATUS: return [Number(shader.compilation?.result.ok ?? false)];
    case GL.SPIR_V_BINARY: return [Number(shader.module !== null)];
    case GL.INFO_LOG_LENGTH: return [terminatedLength(getShaderInfoLog(context, name))];
    case GL.SHADER_SOURCE_LENGTH: return [terminatedLength(getShaderSource(context, name))];
    default: return failEnum('shader parameter', pname);
  }
}

const FLOAT_PRECISIONS = [GL.LOW_FLOAT, GL.MEDIUM_FLOAT, GL.HIGH_FLOAT];

/** Every precision is computed in 32 bits. */
export function getShaderPrecisionFormat(
  _context: Context,
  shaderType: number,
  precisionType: number,
): PrecisionFormat {
  requireEnum('shadertype', shaderType, [GL.VERTEX_SHADER, GL.FRAGMENT_SHADER]);
  requireEnum('precisiontype', precisionType, [...FLOAT_PRECISIONS, GL.LOW_INT, GL.MEDIUM_INT, GL.HIGH_INT]);
  return FLOAT_PRECISIONS.includes(precisionType)
    ? { range: [127, 127], precision: 23 }
    : { range: [31, 30], precision: 0 };
}

/** Only a hint: a compile or link is always complete when its command returns. */
export function maxShaderCompilerThreads(context: Context, count: number): void {
  context.programs.compilerThreads = count;
}
