/** The framebuffer and the per-fragment state of a draw, as a kernel's key and its records. */
import { Attachment, FragmentValues, StencilValues } from '../abi/records.js';
import type { ColorKey } from '../codegen/pixel/blend.js';
import type { StencilFaceKey } from '../codegen/pixel/depth-stencil.js';
import { AttachmentIndex, type FragmentKey } from '../codegen/stages/quad.js';
import { Key } from './key.js';
import type { Queue } from './queue.js';
import { RecordWriter } from './record.js';
import type { FragmentState, RasterState, RenderTarget, StencilFace, Surface } from './types.js';

export interface EncodedOutput {
  readonly attachments: number;
  readonly values: number;
  readonly key: FragmentKey;
  /** Equal for keys that are equal in all but their colours, and for equal keys. */
  readonly testsName: Key;
  readonly name: Key;
  /** Tells apart the sets of colour images that draws write; 0 for none. */
  readonly colorSet: number;
  /** Those that the draw may change. */
  readonly written: readonly Surface[];
}

export function writeAttachment(record: RecordWriter, at: number, surface: Surface, storeAddress: number): void {
  record.word(at + Attachment.address, storeAddress + surface.offset);
  record.word(at + Attachment.rowPitch, surface.rowPitch);
  record.word(at + Attachment.samplePitch, surface.samplePitch);
  record.word(at + Attachment.layerPitch, surface.layerPitch);
}

function faceKey({ compare, fail, depthFail, pass, writeMask }: StencilFace): StencilFaceKey {
  return (writeMask & 255) === 0
    ? { compare, fail: 'keep', depthFail: 'keep', pass: 'keep' }
    : { compare, fail, depthFail, pass };
}

function keyOf(target: RenderTarget, fragment: FragmentState, raster: RasterState): FragmentKey {
  const { depth, stencil, logicOperation } = fragment;
  const multisample = raster.multisample && target.samples > 1;
  const usesAlpha = multisample && !target.colors[0]?.layout.color[0].encoding.endsWith('int');
  const colors = target.colors.map((surface, index): ColorKey | null => {
    const { mask, blend } = fragment.colors[index] ?? fragment.colors[0];
    return surface && (mask !== 0 || fragment.readsColors)
      ? { layout: surface.layout, mask, blend, logicOperation }
      : null;
  });
  return {
    colors,
    depth: depth && target.depth && { layout: target.depth.layout, compare: depth.compare, write: depth.write },
    stencil: stencil &&
      target.stencil && { layout: target.stencil.layout, front: faceKey(stencil.front), back: faceKey(stencil.back) },
    samples: target.samples,
    multisample,
    sampleShading: multisample && fragment.sampleShading,
    alphaToCoverage: usesAlpha && fragment.alphaToCoverage,
    alphaToOne: usesAlpha && fragment.alphaToOne,
    masksSamples: multisample && (fragment.sampleMask & 15) !== 15,
    smooth: raster.smooth ?? false,
    broadcasts: target.broadcasts ?? false,
    layered: target.layers > 1,
    counts: false,
  };
}

function testsNameOf(key: FragmentKey): Key {
  const { depth, stencil } = key;
  const switches = [key.multisample, key.sampleShading, key.alphaToCoverage, key.alphaToOne, key.masksSamples];
  let name = Key.empty.and(
    [...switches, key.smooth, key.layered, key.broadcasts].reduce<number>(
      (bits, isOn) => bits * 2 + +isOn,
      key.samples,
    ),
  );
  name = depth ? name.and(depth.layout.name).and(depth.compare).and(depth.write) : name.and(null);
  name = name.and(stencil?.layout.name);
  for (const face of stencil ? [stencil.front, stencil.back] : []) {
    name = name.and(face.compare).and(face.fail).and(face.depthFail).and(face.pass);
  }
  return name;
}

function nameOf(key: FragmentKey, testsName: Key): Key {
  let name = testsName;
  key.colors.forEach((color, index) => {
    if (!color) return;
    name = name
      .and(index * 16 + color.mask)
      .and(color.layout.name)
      .and(color.blend?.advanced)
      .and(color.logicOperation);
    for (const part of color.blend ? [color.blend.rgb, color.blend.alpha] : []) {
      name = name.and(part.equation).and(part.source).and(part.destination);
    }
  });
  return name;
}

const targetNumbers = new WeakMap<RenderTarget, number>();
let targetCount = 0;

function colorSetOf(target: RenderTarget, { colors }: FragmentKey): number {
  if (!targetNumbers.has(target)) targetNumbers.set(target, targetCount++);
  const written = colors.reduce((bits, color, index) => (color ? bits | (1 << index) : bits), 0);
  return written && (targetNumbers.get(target)! << 8) | written;
}

export function encodeOutput(
  queue: Queue,
  target: RenderTarget,
  fragment: FragmentState,
  raster: RasterState,
): EncodedOutput {
  const key = keyOf(target, fragment, raster);
  const attachments = new RecordWriter(queue, (AttachmentIndex.color + target.colors.length) * Attachment.bytes);
  const written: Surface[] = [];
  const attach = (index: number, surface: Surface): void => {
    writeAttachment(attachments, index * Attachment.bytes, surface, queue.write(surface.store));
    written.push(surface);
  };
  if (key.depth) attach(AttachmentIndex.depth, target.depth!);
  if (key.stencil) attach(AttachmentIndex.stencil, target.stencil!);
  key.colors.forEach((color, index) => color && attach(AttachmentIndex.color + index, target.colors[index]!));

  const values = new RecordWriter(queue, FragmentValues.bytes);
  values.floatList(FragmentValues.blendColor, fragment.blendColor);
  [fragment.stencil?.front, fragment.stencil?.back].forEach((face, side) => {
    const at = FragmentValues.stencil + side * StencilValues.bytes;
    values.word(at + StencilValues.reference, face?.reference ?? 0);
    values.word(at + StencilValues.valueMask, (face?.valueMask ?? 0) & 255);
    values.word(at + StencilValues.writeMask, (face?.writeMask ?? 0) & 255);
  });
  values.word(FragmentValues.sampleMask, fragment.sampleMask);
  values.floatList(FragmentValues.depthRange, [raster.viewports[0].near, raster.viewports[0].far]);
  values.float(FragmentValues.height, target.height);
  values.word(FragmentValues.samples, target.samples);
  const testsName = testsNameOf(key);
  const [name, colorSet] = [nameOf(key, testsName), colorSetOf(target, key)];
  return { attachments: attachments.address, values: values.address, key, testsName, name, colorSet, written };
}
