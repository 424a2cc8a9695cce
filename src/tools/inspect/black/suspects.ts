// Inputs of a draw that look wrong. Each comes with a repair, so that a trial can tell whether it matters.
import type { DrawProgram } from '../../../engine/commands/draw/executable.js';
import type { KeptDraw } from '../../../engine/commands/draw/kept-draws.js';
import { targetOf, textureSnapshot } from '../../../engine/commands/draw/texture-snapshot.js';
import { highestVertex } from '../../../engine/commands/draw/vertex-input.js';
import { misspeltUniforms } from '../../../engine/commands/programs/misspellings.js';
import type { DrawStage } from '../../../engine/commands/programs/validation.js';
import type { AttributeArray, DrawState, StageResources, TextureBinding } from '../../../engine/device/types.js';
import { surfaceShape } from '../../../engine/formats/shape.js';
import { sizedFormat } from '../../../engine/formats/table.js';
import type { Uniform } from '../../../engine/glsl/index.js';
import type { ImageDeclaration } from '../../../engine/ir/shader.js';
import type { Store } from '../../../engine/memory/store.js';
import type { Context } from '../../../engine/model/context.js';
import type { TextureObject } from '../../../engine/model/pixels/texture.js';
import type { ProgramImage } from '../../../engine/model/program-image.js';
import { WORDS_PER_CURRENT_VALUE } from '../../../engine/model/vertex-array.js';
import * as GL from '../../../generated/constants.js';
import { because, type Cause } from './cause.js';
import { bytesOfSurface, type Laboratory } from './laboratory.js';
import { Texels } from './texels.js';

export interface Suspect extends Cause {
  /** Often so on purpose, and therefore named only when nothing else explains the draw. */
  readonly weak?: boolean;
  /** The program gave it this value itself. */
  readonly isDeliberate?: boolean;
  /** Without one, the suspect is always named. */
  readonly repair?: (state: DrawState) => DrawState;
}

export interface Scene {
  readonly context: Context;
  readonly state: DrawState;
  readonly program: DrawProgram;
  readonly laboratory: Laboratory;
  /** `undefined` for a draw that came too late in its frame to be kept. */
  readonly draw: KeptDraw | undefined;
  /** What has been cleared since. */
  readonly cleared: { has(store: Store): boolean } | undefined;
}

type Outcome = (state: DrawState) => string;

const MOST_SUSPECTS = 40;
const FLOAT_ONE = 0x3f800000;
const FLOAT_HALF = 0x3f000000;
/** Neither 0 nor 1, which a shader may treat as special. */
const FLOAT_THREE_QUARTERS = 0x3f400000;

function withWords(image: ProgramImage, program: DrawProgram, first: number, values: number[]): Suspect['repair'] {
  return (state) => {
    const executable = { ...state.executable };
    for (const stage of program.stages.filter((each) => program.images[each] === image)) {
      const words = executable[stage]!.uniforms.words.slice();
      words.set(values, first);
      executable[stage] = { ...executable[stage]!, uniforms: { words, version: 0 } };
    }
    return { ...state, executable };
  };
}

function wordsOf({ state, program }: Scene, image: ProgramImage): Int32Array {
  return state.executable[program.stages.find((stage) => program.images[stage] === image)!]!.uniforms.words;
}

/** Why a uniform that is zero is so, in words that follow its name. */
function whyZero(
  image: ProgramImage,
  { name, location, arraySize }: Uniform,
  zero: string,
): Pick<Suspect, 'message' | 'place' | 'isDeliberate'> {
  const { original } = image;
  const own = original.linked.uniforms.find((each) => each.name === name)?.location ?? location;
  const isGiven = original !== image && name.startsWith('gl_');
  if (isGiven || original.slots.slice(own, own + arraySize).some((slot) => slot?.wasSet))
    return { message: `is ${zero}, which is what the program set it to.`, isDeliberate: true };
  const slip = misspeltUniforms(original).find(({ nearest }) => nearest === name.replace(/\[0\]$/, ''));
  const place = slip?.site?.ownFrame ?? undefined;
  const advice = slip
    ? `The program asked for ${JSON.stringify(slip.name)}${place ? ` at ${place}` : ''}, which does not exist, and got the location -1. The nearest name is ${JSON.stringify(slip.nearest)}.`
    : 'Set it while its program is in use, before the draw.';
  return { message: `is ${zero}, as it has never been set. ${advice}`, place };
}

function* uniformSuspects(scene: Scene): Iterable<Suspect> {
  const { program } = scene;
  for (const image of new Set(Object.values(program.images))) {
    const words = wordsOf(scene, image);
    for (const uniform of image.linked.uniforms) {
      const { name, typeName, kind, word, columns, rows, wordsPerElement, arraySize } = uniform;
      if (word < 0 || !['float', 'int', 'uint', 'bool'].includes(kind)) continue;
      const own = words.slice(word, word + wordsPerElement * arraySize);
      const values = [...(kind === 'float' ? new Float32Array(own.buffer) : own)];
      const isMatrix = columns > 1;
      const plausible = values.map((_, index) => {
        if (!isMatrix) return kind === 'float' ? FLOAT_THREE_QUARTERS : 1;
        return (index % wordsPerElement) % (rows + 1) === 0 ? FLOAT_ONE : 0;
      });
      const repair = withWords(image, program, word, plausible);
      const subject = `The uniform ${typeName} ${name}`;
      if (!values.every(Number.isFinite)) {
        const message = `${subject} holds NaN or infinity. Look for a division by zero where it is computed.`;
        yield { ...because('not-a-number', message), repair };
      } else if (values.every((value) => value === 0)) {
        const why = whyZero(image, uniform, isMatrix ? 'all zeros' : 'zero');
        const cause = isMatrix ? 'unset-matrix' : 'unset-uniform';
        yield {
          ...why,
          cause,
          message: `${subject} ${why.message}`,
          repair,
          weak: !isMatrix && !why.message.includes('location -1'),
        };
      }
    }
  }
}

/** A factor of exactly 1 blackens through its complement, as a metal's diffuse color does. */
function* saturatedSuspects(scene: Scene): Iterable<Suspect> {
  const { program } = scene;
  const image = program.images.fragment;
  for (const { name, typeName, word, arraySize } of image?.linked.uniforms ?? []) {
    if (word < 0 || typeName !== 'float' || arraySize > 1 || wordsOf(scene, image!)[word] !== FLOAT_ONE) continue;
    const message = `The fragment shader's output is black because the uniform float ${name} is 1: with a lower value it shows.`;
    yield { ...because('black-output', message), repair: withWords(image!, program, word, [FLOAT_HALF]) };
  }
}

function withConstantAttribute(location: number, word: number): Suspect['repair'] {
  return (state) => {
    const currentValues = state.vertexInput.currentValues.slice();
    currentValues.fill(word, location * WORDS_PER_CURRENT_VALUE, location * WORDS_PER_CURRENT_VALUE + 4);
    return { ...state, vertexInput: { arrays: state.vertexInput.arrays.with(location, null), currentValues } };
  };
}

function arrayProblem({ store, offset, stride, divisor }: AttributeArray, { call }: Laboratory): string | null {
  if (store === null)
    return 'has no buffer, or one with no data. Call bufferData, and bind the buffer before vertexAttribPointer';
  const last = divisor === 0 ? highestVertex(call) : 0;
  if (offset + last * stride >= store.byteLength)
    return `reads vertex ${last} at byte ${offset + last * stride}, past the end of its ${store.byteLength}-byte buffer. Sizes, strides and offsets are in bytes`;
  if (store.read().every((byte) => byte === 0)) return 'reads a buffer that holds only zeros. Upload its data';
  return stride === 0
    ? 'has a stride of 0, so every vertex reads the same element. bindVertexBuffer needs the real stride'
    : null;
}

function* attributeSuspects({ state, program, laboratory }: Scene): Iterable<Suspect> {
  const { arrays, currentValues } = state.vertexInput;
  for (const input of program.images.vertex!.linked.inputs) {
    const locations = input.location < 0 ? 0 : input.locationsPerElement * input.arraySize;
    for (let location = input.location; location < input.location + locations; location++) {
      const subject = `Attribute ${location} (${input.typeName} ${input.name})`;
      const repair = withConstantAttribute(location, input.kind === 'float' ? FLOAT_THREE_QUARTERS : 1);
      const array = arrays[location];
      if (array) {
        const problem = arrayProblem(array, laboratory);
        if (problem) yield { ...because('attribute-data', `${subject} ${problem}.`), repair };
        continue;
      }
      const first = location * WORDS_PER_CURRENT_VALUE;
      const weak = currentValues.subarray(first, first + 3).some((word) => word !== 0);
      const message = `${subject} is not enabled, so every vertex gets the same value. Call enableVertexAttribArray(${location}) while the vertex array is bound.`;
      yield { ...because('attribute-disabled', message), repair, weak };
    }
  }
}

function withResources(stage: DrawStage, change: (old: StageResources) => Partial<StageResources>): Suspect['repair'] {
  return (state) => {
    const old = state.resources[stage]!;
    return { ...state, resources: { ...state.resources, [stage]: { ...old, ...change(old) } } };
  };
}

function whiteTexture(laboratory: Laboratory): TextureBinding {
  const { layout } = sizedFormat(GL.RGBA8)!;
  const shape = surfaceShape(layout, 1, 1, 6, 1);
  const store = laboratory.allocate(shape.byteLength);
  store.write().fill(255);
  const filters = { magFilter: 'nearest', minFilter: 'nearest', mipFilter: 'none' } as const;
  const lod = { minLod: 0, maxLod: 0, lodBias: 0, maxAnisotropy: 1 };
  return {
    levels: [{ ...shape, store, offset: 0, layout, width: 1, height: 1, layers: 6, samples: 1 }],
    aspect: 'color',
    swizzle: [0, 1, 2, 3],
    sampler: {
      ...filters,
      ...lod,
      wrap: ['repeat', 'repeat', 'repeat'],
      compare: null,
      borderColor: [1, 1, 1, 1],
      seamless: false,
    },
  };
}

/** Of a draw that was not kept, the reason comes from the bindings as they are now. */
function whyNoTexture({ context, draw }: Scene, declaration: ImageDeclaration, unit: number): string {
  const then = draw?.unusable?.get(declaration);
  if (then && (then.texture.name > 0 || then.texture.bytes > 0))
    return then.reason
      ? `${then.texture} is incomplete: ${then.reason}`
      : `the format of ${then.texture} does not suit the sampler's type`;
  if (then)
    return `no texture is bound to ${targetOf(declaration).name} there. Check activeTexture, and the unit that uniform1i gave the sampler`;
  const target = targetOf(declaration);
  const reasonFor = (texture: TextureObject): string =>
    textureSnapshot(context, texture, context.textures.sampler(unit)).reason;
  const texture = context.textures.named(unit, target);
  if (texture) {
    const reason = reasonFor(texture);
    return reason
      ? `${texture} is incomplete: ${reason}`
      : `${texture} was not bound or complete at the draw, or its format does not suit the sampler's type`;
  }
  const others = ([...context.group.objects] as TextureObject[]).filter(
    (each) => each.target === target && each.name > 0,
  );
  const incomplete = others.find(reasonFor);
  const hint = incomplete
    ? ` If ${incomplete} was bound at the draw, it is incomplete: ${reasonFor(incomplete)}`
    : ' Check activeTexture, and the unit that uniform1i gave the sampler';
  return `no texture is bound to ${target.name} there, and the default texture is incomplete.${hint}`;
}

function textureHolding({ group }: Context, store: Store): string {
  const textures = [...group.objects].filter(({ kind }) => kind === 'texture') as TextureObject[];
  return String(textures.find((each) => each.image(each.firstLevel, 0)?.texels.stored?.store === store) ?? 'a texture');
}

function* resourceSuspects(scene: Scene, stage: DrawStage): Iterable<Suspect> {
  const { context, state, program, laboratory } = scene;
  const { shader, uniforms } = state.executable[stage]!;
  const { textures, buffers } = state.resources[stage]!;
  for (const [index, declaration] of shader.samplers.entries()) {
    const unit = uniforms.words[declaration.unitWord];
    const subject = `The sampler ${declaration.name} reads black from texture unit ${unit}`;
    const isPlain = declaration.result === 'float' && !declaration.shadow && declaration.dimension !== 'multisample';
    const white = whiteTexture(laboratory);
    const repair = isPlain ? withResources(stage, (old) => ({ textures: old.textures.with(index, white) })) : undefined;
    const binding = textures[index];
    if (binding === null) {
      yield {
        ...because('incomplete-texture', `${subject}: ${whyNoTexture(scene, declaration, unit).replace(/\.$/, '')}.`),
        repair,
      };
    } else if (isPlain && binding.aspect === 'color' && declaration.dimension !== 'buffer') {
      const used = binding.sampler.mipFilter === 'none' ? binding.levels.slice(0, 1) : binding.levels;
      const level = used.findIndex((surface) => new Texels(surface).isBlack(bytesOfSurface(surface)));
      if (level < 0) continue;
      const texture = textureHolding(context, used[0].store);
      const advice = level === 0 ? 'Upload its pixels, or draw into it, first' : 'Call generateMipmap after uploading';
      const texels = new Texels(used[level]);
      yield {
        ...because('black-texture', `${subject}: level ${level} of ${texture} holds only black. ${advice}.`),
        repair,
        // Storage starts with an alpha of 0, so any other was put there.
        weak: !texels.isBlack(bytesOfSurface(used[level]), texels.alpha),
      };
    }
  }
  for (const [index, { kind, programIndex, size }] of shader.buffers.entries()) {
    const range = buffers[index];
    if (kind === 'atomicCounters') continue;
    if (
      range &&
      range.size >= size &&
      range.store
        .read()
        .subarray(range.offset, range.offset + range.size)
        .some(Boolean)
    )
      continue;
    const { linked } = program.images[stage]!;
    const { name } = (kind === 'uniformBlock' ? linked.uniformBlocks : linked.storageBlocks)[programIndex];
    const problem = !range
      ? 'has no buffer at its binding point'
      : range.size < size
        ? `needs ${size} bytes and has ${range.size}`
        : 'has a buffer that holds only zeros';
    const store = laboratory.allocate(Math.max(size, 4096));
    const bytes = store.write();
    new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2).fill(FLOAT_THREE_QUARTERS);
    yield {
      ...because(
        'uniform-block',
        `The ${kind === 'uniformBlock' ? 'uniform' : 'storage'} block ${name} ${problem}, so it reads zero. Check bindBufferBase and the block's binding.`,
      ),
      repair: withResources(stage, (old) => ({
        buffers: old.buffers.with(index, { store, offset: 0, size: bytes.length }),
      })),
    };
  }
}

const asCause = ({ cause, message, place }: Cause): Cause => (place ? { cause, message, place } : { cause, message });

/**
 * The suspects that make a difference to `outcome`, which sums up a trial. One counts if repairing it alone changes the
 * outcome or, where several faults hide each other, if the outcome with all the others repaired depends on it.
 * With a `weakOutcome` of `null`, the weak ones are not tried.
 */
export function culprits(scene: Scene, outcome: Outcome, weakOutcome: Outcome | null = outcome): Cause[] {
  const all = [
    ...attributeSuspects(scene),
    ...scene.program.stages.flatMap((stage) => [...resourceSuspects(scene, stage)]),
    ...uniformSuspects(scene),
  ];
  const strong = all.filter(({ weak }) => !weak).slice(0, MOST_SUSPECTS);
  const weak = all.filter((suspect) => suspect.weak).slice(0, MOST_SUSPECTS);
  const repaired = (suspects: Suspect[]): DrawState =>
    suspects.reduce((state, { repair }) => repair?.(state) ?? state, scene.state);
  for (const [suspects, judge] of [
    [strong, outcome],
    [[...strong, ...weak], weakOutcome],
  ] as const) {
    if (judge === null) break;
    const before = judge(scene.state);
    let found = suspects.filter((each) => !each.repair || judge(repaired([each])) !== before);
    const after = found.length === 0 && suspects.length > 1 ? judge(repaired([...suspects])) : before;
    if (after !== before)
      found = suspects.filter((each) => judge(repaired(suspects.filter((other) => other !== each))) !== after);
    if (found.length > 0 && !found.every(({ isDeliberate, weak }) => isDeliberate && weak)) return found.map(asCause);
    if (suspects === strong) continue;
    // Raising any term of a sum would light the pixel, so a zero that the program chose is the last thing to blame.
    const saturated = [...saturatedSuspects(scene)]
      .slice(0, MOST_SUSPECTS)
      .filter((each) => judge(repaired([each])) !== before);
    const doubt =
      found.length > 1 ? ' Another value would change the result, though it may not be the one at fault.' : '';
    return saturated.length > 0
      ? saturated.map(asCause)
      : found.map((each) => asCause({ ...each, message: each.message + doubt }));
  }
  return [];
}
