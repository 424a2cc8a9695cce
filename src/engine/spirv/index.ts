// SPIR-V. A module is translated to GLSL, so the compiler checks its types and the tools can look inside it.
import { compileShader, type CompiledShader, type ShaderLimits } from '../glsl/index.js';
import type { Stage } from '../ir/shader.js';
import { InvalidModule, Module } from './module.js';
import { applyOffsets } from './offsets.js';
import { translate } from './translate.js';
import { Decoration, Op } from './words.js';

export { SPIRV_EXTENSIONS } from './module.js';

export type Specialization =
  | { readonly kind: 'translated'; readonly source: string }
  | { readonly kind: 'invalid'; readonly result: CompiledShader }
  | { readonly kind: 'noEntryPoint' | 'otherStage'; readonly entryPoints: string[] }
  | { readonly kind: 'noConstant'; readonly id: number };

function refusal(stage: Stage, message: string): CompiledShader {
  return {
    stage,
    ok: false,
    log: `error: the SPIR-V module is not valid: ${message}\n`,
    diagnostics: [{ severity: 'error', message }],
    unit: null,
  };
}

export function specialize(
  words: Uint32Array,
  stage: Stage,
  name: string,
  constants: ReadonlyMap<number, number>,
): Specialization {
  try {
    const module = new Module(words);
    const named = module.entryPoints.filter((each) => each.name === name);
    const entry = named.find((each) => each.stage === stage);
    const entryPoints = module.entryPoints.map((each) => `${JSON.stringify(each.name)} (${each.stage})`);
    if (!entry) return { kind: named.length > 0 ? 'otherStage' : 'noEntryPoint', entryPoints };
    const scalars = module.globals.filter(({ op }) => op >= Op.SpecConstantTrue && op <= Op.SpecConstant);
    const ids = new Set(scalars.map(({ operands }) => module.decorationsOf(operands[1]).get(Decoration.SpecId)));
    const id = [...constants.keys()].find((each) => !ids.has(each));
    return id === undefined
      ? { kind: 'translated', source: translate(module, entry, stage, constants) }
      : { kind: 'noConstant', id };
  } catch (error) {
    // Types and subscripts can nest as deep as a module is long.
    if (error instanceof RangeError) return { kind: 'invalid', result: refusal(stage, 'it is nested too deeply') };
    if (!(error instanceof InvalidModule)) throw error;
    return { kind: 'invalid', result: refusal(stage, error.message) };
  }
}

/** Compiles what `specialize` gave. */
export function compileTranslation(stage: Stage, source: string, limits: ShaderLimits): CompiledShader {
  const result = compileShader(stage, source, { limits, fromSpirv: true });
  if (!result.unit) {
    const { message, position } = result.diagnostics.find(({ severity }) => severity === 'error')!;
    return refusal(
      stage,
      `${message}, in what reads as GLSL: ${source.split('\n')[(position?.line ?? 1) - 1]?.slice(0, 200)}`,
    );
  }
  for (const { type, storage } of result.unit.globals) {
    const unplaced =
      type.innermost.base === 'block' && (storage === 'uniform' || storage === 'buffer') && applyOffsets(type);
    if (unplaced)
      return refusal(stage, `the offset or a stride of block member ${unplaced} is missing, or is not a multiple of 4`);
  }
  return { ...result, log: '', diagnostics: [] };
}
