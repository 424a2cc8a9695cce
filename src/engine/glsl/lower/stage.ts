/** Lowers a whole stage: main, with its outputs written at the end, and the layout that the device needs. */
import { measure } from '../../ir/measure.js';
import type { FragmentLayout, GeometryLayout, Interpolation, Shader, TessEvaluationLayout } from '../../ir/shader.js';
import { probeSpace } from '../../ir/shader.js';
import { checkLimit } from '../diagnostics.js';
import type { Global } from '../link/globals.js';
import { slotCount } from '../link/interface.js';
import { isActive } from '../link/uniforms.js';
import { wordCount } from '../placement.js';
import { INPUT_VERTICES } from '../qualifiers.js';
import type { Field } from '../types.js';
import { lowerBody, lowerCall } from './calls.js';
import { Lowering } from './lowering.js';
import type { MergedStage } from './merged-stage.js';
import { lowerGenerated, writeOutputs } from './outputs.js';
import type { ProbedStage, Probes } from './probes.js';
import { StageResources, type StageInput } from './resources.js';
import { lowerStatements } from './statements.js';

/** Smaller shaders are far from every limit, and are spared the measuring. */
const SIZE_WORTH_MEASURING = 20_000;
/** An access to a buffer or an image makes far more code than most operations. */
const SIZE_WORTH_MEASURING_WITH_MEMORY = 4000;

/** Code is generated at the first draw, which is too late to refuse a shader. */
function requireCompilable(lowering: Lowering): void {
  lowering.spend(0);
  const { buffers, images, sharedBytes } = lowering.resources!;
  const usesMemory = images.length + sharedBytes > 0 || buffers.some(({ kind }) => kind !== 'uniformBlock');
  if (lowering.b.size < (usesMemory ? SIZE_WORTH_MEASURING_WITH_MEMORY : SIZE_WORTH_MEASURING)) return;
  const { codeSize, branches, liveValues } = measure(lowering.b.root);
  checkLimit('codeSize', codeSize, -1, "the size of the shader's code");
  checkLimit('branches', branches, -1, 'the number of branches, loops and writes to buffers');
  checkLimit('liveValues', liveValues, -1, 'the number of scalars in use at one time');
  checkLimit(
    'liveValuesTimesBranches',
    liveValues * branches,
    -1,
    'the number of scalars in use times that of branches',
  );
}

const inputsOfShaders = new WeakMap<Shader, StageInput>();

function startLowering(input: StageInput): Lowering {
  const lowering = new Lowering(lowerCall);
  lowering.b.isPrecise = input.merged.units.some(({ language }) => language.usesPrecise);
  lowering.resources = new StageResources(lowering, input);
  return lowering;
}

export function lowerStage(input: StageInput): Shader {
  const shader = lowerMain(startLowering(input));
  inputsOfShaders.set(shader, input);
  return shader;
}

/**
 * A linked stage again, with what the probes record in it: see `probes.ts`. It is `null` for a shader that did not come
 * from GLSL. It throws a `Rejection` if the probes take the code past a limit of the compiler.
 */
export function lowerWithProbes(shader: Shader, makeProbes: (stage: ProbedStage) => Probes): Shader | null {
  const input = inputsOfShaders.get(shader);
  if (!input) return null;
  const lowering = startLowering(input);
  const resources = lowering.resources!;
  resources.listAs(shader);
  lowering.probes = makeProbes({
    b: lowering.b,
    stage: shader.stage,
    input,
    unit: () => lowering.targets.unit,
    memory: (index) => probeSpace(resources.buffers, index),
  });
  return lowerMain(lowering);
}

function lowerMain(lowering: Lowering): Shader {
  const resources = lowering.resources!;
  const { input } = resources;
  const { merged, outputs } = input;
  const { stage } = merged;
  lowering.probes?.started?.();
  // Storage that outlives every call is made, and cleared, before any.
  for (const global of merged.globals) {
    if (!global.qualifiers.constant && (global.storage === 'global' || global.storage === 'out') && isActive(global))
      resources.placeOf(global);
  }
  for (const unit of merged.units) lowering.withTargets({ unit }, () => lowerStatements(lowering, unit.initializers));
  lowerGenerated(lowering, 'gl_Before()');
  lowerBody(lowering, merged.definitions.get('main()')!.function);
  const highest = stage === 'geometry' || stage === 'tessControl' ? 0 : writeOutputs(lowering, 0);
  lowering.probes?.finished?.();
  requireCompilable(lowering);
  return {
    stage,
    body: lowering.b.root,
    outputSlots: stage === 'fragment' || stage === 'compute' ? highest : slotCount(outputs, false),
    clipDistances: distanceCount(merged, 'gl_ClipDistance'),
    cullDistances: distanceCount(merged, 'gl_CullDistance'),
    samplers: resources.samplers,
    images: resources.images,
    buffers: resources.buffers,
    privateBytes: lowering.privateBytes,
    constants: Int32Array.from(lowering.constants),
    ...(stage === 'tessControl' && {
      tessControl: { outputVertices: merged.outputLayout.vertices!, patchSlots: slotCount(outputs, true) },
    }),
    ...(stage === 'tessEvaluation' && { tessEvaluation: tessEvaluationLayout(merged) }),
    ...(stage === 'geometry' && { geometry: geometryLayout(merged) }),
    ...(stage === 'fragment' && { fragment: fragmentLayout(input) }),
    ...(stage === 'compute' && { compute: { localSize: resources.localSize, sharedBytes: resources.sharedBytes } }),
  };
}

function distanceCount({ globals, stage }: MergedStage, name: string): number {
  const declarations = globals.filter(({ storage }) => storage === 'out' || stage === 'fragment');
  const fields = declarations.flatMap((global): Field[] =>
    global.name === 'gl_out' ? global.type.innermost.fields : [global],
  );
  return fields.find((field) => field.name === name && field.used)?.type.length ?? 0;
}

function camelCase<T extends string>(name: string): T {
  return name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()) as T;
}

function tessEvaluationLayout({ inputLayout }: MergedStage): TessEvaluationLayout {
  const { primitive, spacing = 'equal_spacing', ordering, point_mode } = inputLayout;
  return {
    domain: primitive as TessEvaluationLayout['domain'],
    spacing: camelCase(spacing.replace('_spacing', '')),
    clockwise: ordering === 'cw',
    pointMode: point_mode !== undefined,
  };
}

function geometryLayout({ inputLayout, outputLayout }: MergedStage): GeometryLayout {
  return {
    inputVertices: INPUT_VERTICES[inputLayout.primitive!] as GeometryLayout['inputVertices'],
    output: camelCase(outputLayout.primitive!),
    maxVertices: outputLayout.max_vertices!,
    invocations: inputLayout.invocations ?? 1,
  };
}

function interpolationOf({ qualifiers: { interpolation, auxiliary } }: Field): Interpolation {
  return {
    mode: interpolation || 'smooth',
    at: auxiliary === 'centroid' || auxiliary === 'sample' ? auxiliary : 'center',
  };
}

function fragmentLayout({ merged, inputs }: StageInput): FragmentLayout {
  const { globals, language, inputLayout, outputLayout } = merged;
  const interpolation: Interpolation[] = [];
  for (const { global, slot } of inputs.varyings.filter((varying) => varying.slot >= 0)) {
    const block = global.type.innermost.base === 'block';
    let next = slot;
    for (let element = 0; element < (block ? global.type.elementCount : 1); element++) {
      for (const field of block ? global.type.innermost.fields : [global]) {
        const how = interpolationOf(field);
        for (let word = wordCount(field.type); word > 0; word--) interpolation[next++] = how;
      }
    }
  }
  const builtin = (name: string): Global | undefined => globals.find((global) => global.name === name);
  const coordinates = builtin('gl_FragCoord')?.qualifiers.layout;
  return {
    interpolation,
    broadcastColor: (builtin('gl_FragColor')?.written ?? false) && (!language.es || language.has('drawBuffersEXT')),
    blendSupport: outputLayout.blend?.replaceAll('blend_support_', '').split(' '),
    earlyTests: (inputLayout.early_fragment_tests ?? inputLayout.post_depth_coverage) !== undefined,
    postDepthCoverage: inputLayout.post_depth_coverage !== undefined,
    originUpperLeft: coordinates?.origin_upper_left !== undefined,
    pixelCenterInteger: coordinates?.pixel_center_integer !== undefined,
    perSample:
      Boolean(builtin('gl_SampleID')?.used || builtin('gl_SamplePosition')?.used) ||
      interpolation.some(({ at }) => at === 'sample'),
  };
}
