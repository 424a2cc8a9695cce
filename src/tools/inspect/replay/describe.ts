// A draw's inputs in GL's words, for the viewer and for `glassbox diff`.
import type { BlendFunction, SamplerState, StencilFace, TextureBinding } from '../../../engine/device/types.js';
import type { Uniform } from '../../../engine/glsl/index.js';
import { wordsPerScalar } from '../../../engine/glsl/types.js';
import { primitiveName } from '../../../engine/registry/enum-names.js';
import { indexOf, type Contents } from '../format/contents.js';
import type { Draw, DrawStage } from '../format/work.js';
import type { DrawInfo, ShaderValue } from '../recording-types.js';
import { firstTargetOf, placeOf, titleOf, type ImagePlace } from './images.js';
import { linked, linkedStage, stagesOf } from './linker.js';
import type { Player } from './player.js';
import { readScalars } from './tracer.js';
import { attributesOf } from './vertices.js';

export type Facts = Record<string, string>;

export interface UniformValue {
  readonly name: string;
  readonly type: string;
  readonly value: ShaderValue;
  /** The uniform block that it is in. */
  readonly block?: string;
}

export interface TextureUse {
  /** Of the sampler or image uniform. */
  readonly name: string;
  readonly stage: DrawStage;
  /** `null` for an incomplete texture. */
  readonly binding: TextureBinding | null;
  readonly place: ImagePlace | null;
  readonly title: string;
  readonly facts: Facts;
}

export interface ShaderText {
  readonly stage: DrawStage;
  readonly text: string;
  readonly isGenerated: boolean;
}

export function drawInfo({ contents, draws }: Player, index: number): DrawInfo {
  const draw = contents.work[draws[index]] as Draw;
  const { command, call, place, program } = contents.origins[draws[index]];
  const { mode, count, instances } = draw.call;
  const surface = firstTargetOf(draw);
  const target = surface ? titleOf(contents, placeOf(surface)) : 'no image';
  return { index, command, call, place, mode: primitiveName(mode), count, instances, program, target };
}

export function shadersOf(draw: Draw): ShaderText[] {
  return stagesOf(draw).flatMap(([stage, { shaders }]) =>
    shaders
      .filter((shader) => shader.stage === stage)
      .map(({ sources, options }) => ({ stage, text: sources.join(''), isGenerated: Boolean(options.generated) })),
  );
}

/** `offsetOf` gives the place of a column and row of an element. */
function valuesOf(
  uniform: Uniform,
  bytes: Uint8Array,
  offsetOf: (element: number, column: number, row: number) => number,
): UniformValue[] {
  const { name, typeName: type, kind, columns, rows, isArray, arraySize } = uniform;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: arraySize }, (_, element) => {
    const scalars = Array.from({ length: columns * rows }, (_, at) => {
      const offset = offsetOf(element, Math.floor(at / rows), at % rows);
      return offset + 4 * wordsPerScalar(kind) > bytes.length ? 0 : (readScalars(view, offset, [kind]).value as number);
    });
    return {
      name: isArray ? name.replace(/\[0\]$/, `[${element}]`) : name,
      type,
      value: scalars.length > 1 ? scalars : scalars[0],
    };
  });
}

export function uniformsOf(player: Player, index: number): UniformValue[] {
  const draw = player.contents.work[index] as Draw;
  const all = stagesOf(draw).flatMap(([stage, recipe]) => {
    const { uniforms, uniformBlocks } = linked(recipe);
    const { buffer, byteOffset, byteLength } = draw.uniforms[stage]!;
    const sizeOf = ({ kind }: Uniform): number => 4 * wordsPerScalar(kind);
    const loose = uniforms
      .filter(({ word, referencedBy }) => word >= 0 && referencedBy.includes(stage))
      .flatMap((uniform) =>
        valuesOf(
          uniform,
          new Uint8Array(buffer, byteOffset, byteLength),
          (element, column, row) =>
            (uniform.word + element * uniform.wordsPerElement) * 4 + (column * uniform.rows + row) * sizeOf(uniform),
        ),
      );
    const inBlocks = linkedStage(recipe, stage).shader.buffers.flatMap(({ kind, programIndex }, slot) => {
      if (kind !== 'uniformBlock') return [];
      const range = draw.state.resources[stage]?.buffers[slot];
      const bytes = range
        ? player.bytesOf(range.store, index).subarray(range.offset, range.offset + range.size)
        : new Uint8Array(0);
      const { name: block, activeVariables } = uniformBlocks[programIndex];
      return activeVariables.flatMap((member) => {
        const uniform = uniforms[member];
        const { offset, arrayStride, matrixStride, rowMajor } = uniform;
        const offsetOf = (element: number, column: number, row: number): number =>
          offset +
          element * arrayStride +
          (rowMajor ? row : column) * matrixStride +
          (rowMajor ? column : row) * sizeOf(uniform);
        return valuesOf(uniform, bytes, offsetOf).map((each) => ({ ...each, block }));
      });
    });
    return [...loose, ...inBlocks];
  });
  return [...new Map(all.map((each) => [`${each.block} ${each.name}`, each])).values()];
}

/** `oneMinusSrcAlpha` as `ONE_MINUS_SRC_ALPHA`. */
const inCapitals = (word: string): string => word.replace(/[A-Z]/g, '_$&').toUpperCase();
const onOff = (isOn: unknown): string => (isOn ? 'on' : 'off');
const numbers = (values: readonly number[]): string => values.map((value) => Number(value.toPrecision(7))).join(', ');

function samplerFacts(sampler: SamplerState): Facts {
  const { minFilter, mipFilter, magFilter, wrap, compare } = sampler;
  return {
    TEXTURE_MIN_FILTER: inCapitals(minFilter) + (mipFilter === 'none' ? '' : `_MIPMAP_${inCapitals(mipFilter)}`),
    TEXTURE_MAG_FILTER: inCapitals(magFilter),
    TEXTURE_WRAP_S: inCapitals(wrap[0]),
    TEXTURE_WRAP_T: inCapitals(wrap[1]),
    TEXTURE_WRAP_R: inCapitals(wrap[2]),
    'LOD range and bias': numbers([sampler.minLod, sampler.maxLod, sampler.lodBias]),
    anisotropy: String(sampler.maxAnisotropy),
    comparison: compare ? inCapitals(compare) : 'off',
    TEXTURE_BORDER_COLOR: numbers(sampler.borderColor),
    TEXTURE_CUBE_MAP_SEAMLESS: onOff(sampler.seamless),
  };
}

export function texturesOf(contents: Contents, draw: Draw): TextureUse[] {
  return stagesOf(draw).flatMap(([stage, recipe]) =>
    linkedStage(recipe, stage).shader.samplers.map(({ name }, slot): TextureUse => {
      const binding = draw.state.resources[stage]?.textures[slot] ?? null;
      if (!binding)
        return { name, stage, binding, place: null, title: 'no complete texture, so it reads (0, 0, 0, 1)', facts: {} };
      const [base] = binding.levels;
      const owner = contents.owners.get(indexOf(base.store));
      const swizzle = binding.swizzle.map((each) => (typeof each === 'number' ? 'RGBA'[each] : each === 'one' ? 1 : 0));
      const facts = {
        size: `${base.width}×${base.height}${base.layers > 1 ? `×${base.layers}` : ''}`,
        format: `${owner?.format ?? ''}${base.layout.srgb ? ', decoded from sRGB' : ''}`,
        levels: String(binding.levels.length),
        ...samplerFacts(binding.sampler),
        swizzle: swizzle.join(''),
      };
      return {
        name,
        stage,
        binding,
        place: owner?.surface ? placeOf(base) : null,
        title: owner?.title ?? 'a texture',
        facts,
      };
    }),
  );
}

export function attributeFacts({ owners }: Contents, draw: Draw): Facts {
  const entries = attributesOf(draw).map(({ name, location }) => {
    const array = draw.state.vertexInput.arrays[location];
    if (!array) return [name, `location ${location}: no array, so one value for all vertices`];
    const { format, store, offset, stride, divisor } = array;
    const source = (store && owners.get(indexOf(store))?.title) ?? (store ? "the program's memory" : 'an empty buffer');
    const type = `${format.size} × ${inCapitals(format.type)}${format.conversion === 'normalized' ? ', normalized' : ''}`;
    return [
      name,
      `location ${location}: ${type}, from ${source} at ${offset}, stride ${stride}${divisor ? `, divisor ${divisor}` : ''}`,
    ];
  });
  return Object.fromEntries(entries);
}

function stencilText(face: StencilFace): string {
  const operations = [face.fail, face.depthFail, face.pass].map(inCapitals).join(', ');
  return `${inCapitals(face.compare)} ${face.reference} under mask ${face.valueMask}; ${operations}; write mask ${face.writeMask}`;
}

const blendText = ({ equation, source, destination }: BlendFunction): string =>
  `${inCapitals(equation)} of ${inCapitals(source)}, ${inCapitals(destination)}`;

export function stateFacts({ state: { raster, fragment, target, patch }, call, programs }: Draw): Facts {
  const { depth, stencil } = fragment;
  const facts: Facts = {};
  raster.viewports.forEach(({ x, y, width, height, near, far, scissor }, index) => {
    const which = index > 0 ? ` ${index}` : '';
    facts[`viewport${which}`] = numbers([x, y, width, height]);
    facts[`depth range${which}`] = numbers([near, far]);
    facts[`scissor test${which}`] = scissor ? numbers([scissor.x, scissor.y, scissor.width, scissor.height]) : 'off';
  });
  facts['face culling'] =
    raster.cull === 'none' ? 'off' : raster.cull === 'both' ? 'FRONT_AND_BACK' : inCapitals(raster.cull);
  facts['front face'] = raster.frontIsClockwise ? 'CW' : 'CCW';
  facts['depth test'] = depth
    ? inCapitals(depth.compare) + (target.depth ? '' : ', but there is no depth buffer')
    : 'off';
  if (depth) facts['depth mask'] = onOff(depth.write);
  facts['stencil test'] = stencil ? stencilText(stencil.front) : 'off';
  if (stencil) facts['stencil test, back'] = stencilText(stencil.back);
  fragment.colors.forEach(({ mask, blend }, index) => {
    const which = index > 0 ? ` ${index}` : '';
    facts[`blending${which}`] = blend
      ? (blend.advanced?.toUpperCase() ?? `${blendText(blend.rgb)}; alpha ${blendText(blend.alpha)}`)
      : 'off';
    facts[`color mask${which}`] = [...'RGBA'].map((channel, bit) => ((mask >> bit) & 1 ? channel : '-')).join('');
    facts[`sRGB encoding${which}`] = onOff(target.colors[index]?.layout.srgb);
  });
  const { polygonOffset: offset } = raster;
  return {
    ...facts,
    'blend color': numbers(fragment.blendColor),
    'logic operation': String(fragment.logicOperation ?? 'off'),
    'polygon mode': inCapitals(raster.polygonMode),
    'polygon offset': offset ? numbers([offset.factor, offset.units, offset.clamp]) : 'off',
    'line width': String(raster.lineWidth),
    'line stipple': raster.lineStipple
      ? `${raster.lineStipple.pattern.toString(2)}, each ${raster.lineStipple.repeat}`
      : 'off',
    'point size': String(raster.pointSize ?? 'from the shader'),
    'point origin': raster.pointOriginLowerLeft ? 'LOWER_LEFT' : 'UPPER_LEFT',
    'rasterizer discard': onOff(raster.discard),
    'provoking vertex': raster.firstVertexProvokes ? 'first' : 'last',
    'depth clamp': onOff(raster.depthClamp),
    'clip control': `${raster.clipOriginUpperLeft ? 'UPPER_LEFT' : 'LOWER_LEFT'}, ${raster.depthZeroToOne ? 'ZERO_TO_ONE' : 'NEGATIVE_ONE_TO_ONE'}`,
    'clip distances': raster.clipDistances.toString(2),
    multisampling: onOff(raster.multisample && target.samples > 1),
    smoothing: onOff(raster.smooth),
    'alpha to coverage': onOff(fragment.alphaToCoverage),
    'alpha to one': onOff(fragment.alphaToOne),
    'sample mask': fragment.sampleMask.toString(2),
    'sample shading': onOff(fragment.sampleShading),
    'primitive restart': call.restartIndex < 0 ? 'off' : String(call.restartIndex),
    ...(programs.tessEvaluation && {
      patches: `${patch.vertices} vertices, default levels ${numbers([...patch.outer, ...patch.inner])}`,
    }),
  };
}
