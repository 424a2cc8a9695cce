// §7.5. A binary holds what was linked, as versioned JSON; loading it compiles and links that again.
import type { LinkSettings } from '../../glsl/index.js';
import type { Stage } from '../../ir/shader.js';
import type { Context } from '../../model/context.js';
import type { ProgramImage } from '../../model/program-image.js';
import { STAGES } from '../../model/program.js';
import { fail } from '../../model/rule.js';
import { requireEnum, requireNonNegative } from '../../model/rules/common.js';
import { programRules as rules } from '../../model/rules/programs.js';
import { decodeUtf8, encodeUtf8 } from '../../model/text.js';
import { readBytes, requireBytes, type Bytes } from '../../model/values.js';
import type { ProgramBinary } from '../../registry/types.js';
import { requireLinked, requireProgram } from './lookup.js';
import { failLink, link, requireRelinkable } from './programs.js';
import { compileFor } from './shaders.js';
import { compileFromSpirv } from './spirv.js';

/** "GLBX" */
export const PROGRAM_BINARY_FORMAT = 0x474c4258;
const VERSION = 1;

interface Recipe {
  version: number;
  shaders: [stage: Stage, sources: readonly string[], fromSpirv?: true][];
  attributes: [name: string, location: number][];
  outputs: [name: string, location: number, index: number][];
  feedbackVaryings: readonly string[];
  feedbackMode: Required<LinkSettings>['feedbackMode'];
  separable: boolean;
}

export function encodeBinary({ compilations, options }: ProgramImage): Uint8Array {
  const recipe: Recipe = {
    version: VERSION,
    shaders: compilations.map(({ result, sources, fromSpirv }) =>
      fromSpirv ? [result.stage, sources, true] : [result.stage, sources],
    ),
    attributes: [...options.attributeBindings],
    outputs: [...options.fragmentBindings].map(([name, { location, index }]) => [name, location, index]),
    feedbackVaryings: options.feedbackVaryings,
    feedbackMode: options.feedbackMode,
    separable: options.separable,
  };
  return encodeUtf8(JSON.stringify(recipe));
}

const isText = (value: unknown): boolean => typeof value === 'string';
const isBelow = (value: number, limit: number): boolean => Number.isInteger(value) && value >= 0 && value < limit;

function decodeBinary({ limits }: Context, bytes: Uint8Array): Recipe | null {
  try {
    const recipe: Recipe = JSON.parse(decodeUtf8(bytes));
    const isSound =
      recipe.version === VERSION &&
      recipe.shaders.every(
        ([stage, sources]) => STAGES.some((entry) => entry.stage === stage) && sources.every(isText),
      ) &&
      recipe.attributes.every(([name, location]) => isText(name) && isBelow(location, limits.MAX_VERTEX_ATTRIBS)) &&
      recipe.outputs.every(
        ([name, location, index]) => isText(name) && isBelow(location, limits.MAX_DRAW_BUFFERS) && isBelow(index, 2),
      ) &&
      recipe.feedbackVaryings.every(isText) &&
      ['interleaved', 'separate'].includes(recipe.feedbackMode) &&
      typeof recipe.separable === 'boolean';
    return isSound ? recipe : null;
  } catch {
    // Not JSON, or JSON of another shape.
    return null;
  }
}

export function getProgramBinary(context: Context, name: number, bufSize: number): ProgramBinary {
  const program = requireProgram(context, name);
  requireNonNegative('bufSize', bufSize);
  const binary = encodeBinary(requireLinked(program));
  if (bufSize < binary.length) fail(rules.tooSmall, { needed: binary.length, given: bufSize });
  return { binaryFormat: PROGRAM_BINARY_FORMAT, binary };
}

export function programBinary(
  context: Context,
  name: number,
  binaryFormat: number,
  binary: Bytes | null,
  length: number,
): void {
  const program = requireProgram(context, name);
  requireNonNegative('length', length);
  requireEnum('binaryFormat', binaryFormat, [PROGRAM_BINARY_FORMAT]);
  requireRelinkable(program);
  requireBytes(binary ?? new Uint8Array(0), length, 'binary');
  const recipe = binary && decodeBinary(context, readBytes(binary, new Uint8Array(length)));
  if (!recipe) return failLink(context, program, 'error: this is not a program binary from getProgramBinary\n');
  const { feedbackVaryings, feedbackMode, separable } = recipe;
  const compilations = recipe.shaders.map(([stage, sources, fromSpirv]) =>
    fromSpirv ? compileFromSpirv(context, stage, sources.join('')) : compileFor(context, stage, sources),
  );
  const attributeBindings = new Map(recipe.attributes);
  const fragmentBindings = new Map(recipe.outputs.map(([output, location, index]) => [output, { location, index }]));
  link(context, program, compilations, {
    attributeBindings,
    fragmentBindings,
    feedbackVaryings,
    feedbackMode,
    separable,
  });
  if (program.linkStatus) program.separable = separable;
}
