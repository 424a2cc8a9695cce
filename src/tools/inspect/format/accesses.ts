// Which memory a piece of work reads and writes.
import type { Rectangle, StageResources, Surface } from '../../../engine/device/types.js';
import type { Channel } from '../../../engine/formats/layout.js';
import type { Store } from '../../../engine/memory/store.js';
import type { Clear, Copy, Draw, Work } from './work.js';

/** The stencil bits of a store are followed apart from the rest, since most programs clear depth and never stencil. */
export type Plane = 'main' | 'stencil';

export interface Access {
  readonly store: Store;
  readonly plane: Plane;
  /** After `replace`, nothing is left of what was there. */
  readonly use: 'read' | 'change' | 'replace';
}

export function wholeOf(store: Store, use: Access['use']): Access[] {
  return [
    { store, plane: 'main', use },
    { store, plane: 'stencil', use },
  ];
}

function ofSurface({ store, layout }: Surface, use: Access['use']): Access[] {
  return layout.stencil ? wholeOf(store, use) : [{ store, plane: 'main', use }];
}

function ofResources({ textures, images, buffers }: StageResources, hasEffects: boolean): Access[] {
  const use = hasEffects ? 'change' : 'read';
  return [
    ...textures.flatMap((texture) => texture?.levels.flatMap((level) => ofSurface(level, 'read')) ?? []),
    ...[...images, ...buffers].flatMap((each): Access[] => (each ? [{ store: each.store, plane: 'main', use }] : [])),
  ];
}

/** All but the framebuffer. */
export function inputsOf({ state, call, hasEffects }: Draw): Access[] {
  const read = [call.indices, call.hiddenEdges, ...state.vertexInput.arrays.map((array) => array?.store)];
  return [
    ...read.flatMap((store): Access[] => (store ? [{ store, plane: 'main', use: 'read' }] : [])),
    ...Object.values(state.resources).flatMap((resources) => ofResources(resources, hasEffects)),
  ];
}

function outputsOf({ state: { target, fragment, feedback } }: Draw): Access[] {
  const accesses = [...target.colors, ...(feedback ?? []).map(({ range }) => range)].flatMap((each): Access[] =>
    each ? [{ store: each.store, plane: 'main', use: 'change' }] : [],
  );
  if (target.depth && fragment.depth)
    accesses.push({ store: target.depth.store, plane: 'main', use: fragment.depth.write ? 'change' : 'read' });
  if (target.stencil && fragment.stencil)
    accesses.push({ store: target.stencil.store, plane: 'stencil', use: 'change' });
  return accesses;
}

function fillsStore(surface: Surface, { x, y, width, height }: Rectangle): boolean {
  const isAllLayers = surface.layers * surface.layerPitch === surface.store.byteLength;
  return isAllLayers && x <= 0 && y <= 0 && x + width >= surface.width && y + height >= surface.height;
}

/** How much of some channels a clear's mask covers. */
export function maskedPart(mask: Uint8Array, channels: readonly Channel[]): 'none' | 'some' | 'all' {
  const bits = channels.flatMap(({ offset, bits }) =>
    Array.from({ length: bits }, (_, bit) => (mask[(offset + bit) >> 3] >> ((offset + bit) & 7)) & 1),
  );
  return !bits.includes(1) ? 'none' : bits.includes(0) ? 'some' : 'all';
}

function ofClear({ surface, area, mask }: Clear): Access[] {
  const { color, depth, stencil } = surface.layout;
  const planes = { main: depth ? [depth] : color, stencil: stencil ? [stencil] : [] };
  return (['main', 'stencil'] as const).flatMap((plane): Access[] => {
    const part = maskedPart(mask, planes[plane]);
    const use = part === 'all' && fillsStore(surface, area) ? 'replace' : 'change';
    return part === 'none' ? [] : [{ store: surface.store, plane, use }];
  });
}

function ofCopy({ source, from, destination, to, aspect, scissor }: Copy): Access[] {
  const isInside = from.every((corner, index) => corner >= 0 && corner <= (index % 2 ? source.height : source.width));
  const hasSource = isInside && from[0] !== from[2] && from[1] !== from[3];
  const area = { x: to[0], y: to[1], width: to[2] - to[0], height: to[3] - to[1] };
  const isWhole = hasSource && !scissor && destination.layers === 1 && fillsStore(destination, area);
  const plane = aspect === 'stencil' ? 'stencil' : 'main';
  return [
    { store: source.store, plane, use: 'read' },
    { store: destination.store, plane, use: isWhole ? 'replace' : 'change' },
  ];
}

export function accessesOf(work: Work): Access[] {
  switch (work.kind) {
    case 'draw':
      return [...inputsOf(work), ...outputsOf(work)];
    case 'dispatch':
      return ofResources(work.resources, true);
    case 'clear':
      return ofClear(work);
    case 'blit':
      return ofCopy(work);
    case 'write':
      return wholeOf(work.store, work.isWhole ? 'replace' : 'change');
  }
}
