/** Which outputs of a draw's shaders matter, given its state. */
import * as GL from '../../generated/constants.js';
import { rasterizedPrimitive } from '../commands/draw/primitives.js';
import type { BlendFactor, BlendFunction, BlendState, DrawState, FragmentState, Surface } from '../device/types.js';
import { FragmentSlot, Slot } from '../ir/shader.js';
import type { ColorUse } from './shader/variant.js';

const range = (start: number, count: number): number[] => Array.from({ length: count }, (_, index) => start + index);

export function drawsSizedPoints({ executable, raster }: DrawState, mode: number): boolean {
  if (raster.pointSize !== null) return false;
  const primitive = rasterizedPrimitive(executable, mode);
  return primitive === GL.POINTS || (primitive === GL.TRIANGLES && raster.polygonMode === 'point');
}

/** Of the last stage before the rasterizer. */
export function vertexSlots(state: DrawState, mode: number): number[] {
  const { raster, feedback, target } = state;
  const captured = (feedback ?? []).flatMap(({ captures }) => captures.map(({ slot }) => slot));
  if (raster.discard) return captured;
  return [
    ...captured,
    // A draw that is there to be recorded often has no positions.
    ...(feedback ? [] : range(Slot.position, 4)),
    ...(drawsSizedPoints(state, mode) && !feedback ? [Slot.pointSize] : []),
    ...(target.layers > 1 ? [Slot.layer] : []),
    ...(raster.viewports.length > 1 ? [Slot.viewportIndex] : []),
    ...range(Slot.clipDistance, 8).filter((_, index) => raster.clipDistances & (1 << index)),
    ...range(Slot.cullDistance, 8),
  ];
}

const factorsOf = ({ rgb, alpha }: BlendState): BlendFactor[] => [
  rgb.source,
  rgb.destination,
  alpha.source,
  alpha.destination,
];

export function colorStateOf({ colors }: FragmentState, drawBuffer: number): FragmentState['colors'][number] {
  return colors[drawBuffer] ?? colors[0];
}

export function fragmentSlots({ fragment, target, raster }: DrawState): number[] {
  const { blend } = colorStateOf(fragment, 0) ?? {};
  const second = blend ? factorsOf(blend).filter((factor) => /rc1/.test(factor)) : [];
  return [
    ...(fragment.depth && target.depth ? [FragmentSlot.depth] : []),
    ...(raster.multisample && target.samples > 1 ? [FragmentSlot.sampleMask] : []),
    ...(second.some((factor) => /Color/.test(factor)) ? range(FragmentSlot.secondColor, 3) : []),
    ...(second.some((factor) => /Alpha/.test(factor)) ? [FragmentSlot.secondColor + 3] : []),
  ];
}

export function colorSlotOf({ executable, target }: DrawState, drawBuffer: number): number {
  return (
    FragmentSlot.color +
    (executable.fragment?.shader.fragment!.broadcastColor || target.broadcasts ? 0 : 4 * drawBuffer)
  );
}

const keepsAtZeroAlpha = ({ equation, source, destination }: BlendFunction): boolean =>
  equation === 'add' && source === 'srcAlpha' && (destination === 'oneMinusSrcAlpha' || destination === 'one');

export function scalarOf({ layout }: Surface): ColorUse['scalar'] {
  const { encoding } = layout.color[0];
  return encoding === 'uint' ? 'uint' : encoding === 'sint' ? 'int' : 'float';
}

export function colorUses(state: DrawState): ColorUse[] {
  const { target, fragment, raster } = state;
  return target.colors.flatMap((surface, drawBuffer) => {
    const { mask, blend } = colorStateOf(fragment, drawBuffer);
    const stored = surface ? mask & ((1 << surface.layout.color.length) - 1) : 0;
    if (!surface || stored === 0) return [];
    const scalar = scalarOf(surface);
    const blends = blend !== null && scalar === 'float' && fragment.logicOperation === null;
    const covers = drawBuffer === 0 && fragment.alphaToCoverage && raster.multisample && target.samples > 1;
    return {
      slot: colorSlotOf(state, drawBuffer),
      drawBuffer,
      stored,
      usesAlpha: covers || (blends && /[sS]rcAlpha/.test(blend.rgb.source + blend.rgb.destination)),
      isWeighted: blends && keepsAtZeroAlpha(blend.rgb) && surface.layout.color[0].encoding === 'unorm',
      scalar,
      isNormalized: /norm/.test(surface.layout.color[0].encoding),
    };
  });
}

/** How the `unset` plane of a draw buffer is blended: it keeps as much of what was undefined as the buffer does. */
export function planeBlend(blend: BlendState | null): BlendState {
  const part = (original: BlendFunction | undefined): BlendFunction => {
    const keepsAll = original && (/^m/.test(original.equation) || /dst/i.test(original.source + original.destination));
    return { equation: 'add', source: 'zero', destination: keepsAll ? 'one' : (original?.destination ?? 'zero') };
  };
  return { rgb: part(blend?.rgb), alpha: part(blend?.alpha) };
}
