// What WebGL asks of the state at a draw, beyond what the model does. Only what has changed is looked at again.
import { requireFeedbackMode } from '../../../engine/commands/embedded/feedback.js';
import { requireComplete } from '../../../engine/commands/framebuffers/select.js';
import { clamp } from '../../../engine/commands/pipeline-state/update.js';
import type { Context } from '../../../engine/model/context.js';
import {
  DIRTY_FRAGMENT,
  DIRTY_PROGRAM,
  DIRTY_RASTER,
  DIRTY_RENDER_TARGET,
  DIRTY_VERTEX_INPUT,
} from '../../../engine/model/dirty.js';
import { OUR_LIMITS } from '../../../engine/model/limits.js';
import type { ProgramImage } from '../../../engine/model/program-image.js';
import { fail } from '../../../engine/model/rule.js';
import { rasterRules } from '../../../engine/model/rules/raster.js';
import type { VertexAttribute } from '../../../engine/model/vertex-array.js';
import * as GL from '../../../generated/constants.js';
import { rules } from '../rules.js';
import type { WebGLState } from '../state.js';
import { requireSingleUse } from './buffers.js';
import { isConstantAlpha, isConstantColor } from './fixed-function.js';

/** The kind of number that a program reads from each attribute and writes to each draw buffer. */
interface Connections {
  readonly inputs: readonly { readonly index: number; readonly name: string; readonly kind: string }[];
  readonly outputs: readonly (string | undefined)[];
  readonly hasSecondColor: boolean;
}

const connections = new WeakMap<ProgramImage, Connections>();

function findConnections({ linked }: ProgramImage): Connections {
  const inputs = linked.inputs.flatMap(({ location, locationsPerElement, name, kind }) =>
    location < 0
      ? []
      : Array.from({ length: locationsPerElement }, (_, column) => ({ index: location + column, name, kind })),
  );
  const outputs = Array<string | undefined>(OUR_LIMITS.MAX_DRAW_BUFFERS).fill(undefined);
  for (const { name, location, arraySize, kind, index } of linked.outputs) {
    if (/^gl_Frag(Color|Data)/.test(name)) outputs.fill(kind, 0, arraySize);
    else if (location >= 0 && index < 1) outputs.fill(kind, location, location + arraySize);
  }
  if (linked.stages.fragment!.shader.fragment!.broadcastColor) outputs.fill('float');
  return {
    inputs,
    outputs,
    hasSecondColor: linked.outputs.some(({ name, index }) => index === 1 || name.startsWith('gl_Secondary')),
  };
}

function connectionsOf(image: ProgramImage): Connections {
  let found = connections.get(image);
  if (found === undefined) connections.set(image, (found = findConnections(image)));
  return found;
}

function kindOf({ kind, type }: VertexAttribute): string {
  if (kind === 'float') return kind;
  return type === GL.BYTE || type === GL.SHORT || type === GL.INT ? 'int' : 'uint';
}

function checkInputs({ vertices }: Context, { inputs }: Connections): void {
  const array = vertices.binding.target!;
  const { attributes, bindings } = array;
  for (let index = 0; index < attributes.length; index++) {
    if (attributes[index].enabled && bindings[index].target === null)
      fail(rules.attributeWithoutBuffer, { index, array });
  }
  for (const { index, name, kind } of inputs) {
    const given = attributes[index].enabled ? kindOf(attributes[index]) : vertices.currentTypes[index];
    if (given !== kind) fail(rules.attributeType, { name, wanted: kind, given });
  }
}

const SECOND_SOURCES = [GL.SRC1_COLOR, GL.SRC1_ALPHA, GL.ONE_MINUS_SRC1_COLOR, GL.ONE_MINUS_SRC1_ALPHA];

function checkSecondSource({ fragment, framebuffers }: Context, hasSecondColor: boolean): void {
  if (!fragment.blendFactors.some((factors) => factors.some((factor) => SECOND_SOURCES.includes(factor)))) return;
  const framebuffer = framebuffers.draw.object;
  const index = framebuffer.drawBuffers.findLastIndex((buffer) => buffer !== GL.NONE);
  if (index > 0) fail(rasterRules.dualSourceWithManyBuffers, { index });
  const image = framebuffer.colorImage(framebuffer.drawBuffers[0] ?? GL.NONE);
  if (image && fragment.blending & 1 && fragment.colorMasks[0] !== 0 && !hasSecondColor)
    fail(rules.outputMismatch, { index: 0, image, written: 'no secondary' });
}

function checkOutputs({ context }: WebGLState, { outputs, hasSecondColor }: Connections): void {
  const framebuffer = context.framebuffers.draw.object;
  const { colorMasks, blending, blendFactors, stencilTest, front, back } = context.fragment;
  requireComplete(context, framebuffer);
  if (stencilTest && framebuffer.stencilImage) {
    const masksDiffer = ((front.valueMask ^ back.valueMask) | (front.writeMask ^ back.writeMask)) & 0xff;
    if (masksDiffer || clamp(front.reference, 0, 255) !== clamp(back.reference, 0, 255)) fail(rules.stencilSides);
  }
  if (context.raster.discard) return;
  if (context.features.has('WEBGL_blend_func_extended')) checkSecondSource(context, hasSecondColor);
  let usesColor = false;
  let usesAlpha = false;
  for (let index = 0; index < framebuffer.drawBuffers.length; index++) {
    const image = framebuffer.colorImage(framebuffer.drawBuffers[index]);
    if (!image) continue;
    const written = outputs[index];
    if (colorMasks[index] !== 0 && written !== image.format.scalar)
      fail(rules.outputMismatch, { index, image, written });
    if (((blending >> index) & 1) === 0) continue;

    usesColor ||= isConstantColor(blendFactors[index][0]) || isConstantColor(blendFactors[index][1]);
    usesAlpha ||= isConstantAlpha(blendFactors[index][0]) || isConstantAlpha(blendFactors[index][1]);
  }
  if (usesColor && usesAlpha) fail(rules.constantBlend);
}

/** Rare enough to go uncached: the bound transform feedback object holds buffers. */
function checkCapturedBuffers(context: Context, image: ProgramImage, indexed: boolean): void {
  const feedback = context.feedback.binding.object;
  const array = context.vertices.binding.target!;
  const used = [
    ...(feedback.recording ? feedback.buffers : []),
    ...connectionsOf(image).inputs.flatMap(({ index }) =>
      array.attributes[index].enabled ? array.bindings[index] : [],
    ),
    ...image.uniformBlockBindings.map((binding) => context.buffers.indexedUniform[binding]),
    ...(indexed ? [array.elementBuffer] : []),
  ];
  for (const { target } of used) if (target) requireSingleUse(context, target);
}

/** Call before the model's validation, which clears the dirty bits. */
export function checkDrawState(state: WebGLState, mode: number, indexed: boolean): void {
  const { context } = state;
  const { dirty } = context;
  const program = context.programs.current.target;
  const image = program?.image ?? fail(rules.noProgram, { program });
  if (dirty & (DIRTY_PROGRAM | DIRTY_RENDER_TARGET | DIRTY_FRAGMENT | DIRTY_RASTER))
    checkOutputs(state, connectionsOf(image));
  if (dirty & (DIRTY_PROGRAM | DIRTY_VERTEX_INPUT)) checkInputs(context, connectionsOf(image));
  const { buffers } = context.feedback.binding.object;
  if (buffers[0].target ?? buffers[1].target ?? buffers[2].target ?? buffers[3].target)
    checkCapturedBuffers(context, image, indexed);
  requireFeedbackMode(context, mode, indexed);
}
