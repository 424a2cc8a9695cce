// The sizes that flex and grid containers give their items. Flex items do not wrap, and grid items go in order.
import type { Axis, Box } from './box.js';

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

export function mainAxisOf({ style }: Box): Axis | null {
  if (!style.display.endsWith('flex')) return null;
  return (style.get('flex-direction') || style.get('flex-flow')).includes('column') ? 'height' : 'width';
}

export function gapOf({ style }: Box, axis: Axis): number {
  const [rows, columns = rows] = style.get('gap').split(' ');
  return (
    style.pixels(axis === 'width' ? style.get('column-gap') || columns : style.get('row-gap') || rows, () => null) ?? 0
  );
}

export const alignmentOf = (container: Box, item: Box): string =>
  item.style.get('align-self').replace('auto', '') || container.style.get('align-items') || 'normal';

export function flexSize(container: Box, item: Box, axis: Axis): number | null {
  const room = item.room(axis);
  if (axis !== mainAxisOf(container)) {
    const stretches = room !== null && /normal|stretch/.test(alignmentOf(container, item));
    return item.ownSize(axis) ?? (stretches ? room - item.margins(axis) : null);
  }
  if (room === null) return item.ownSize(axis);
  const items = container.children;
  const baseOf = (box: Box): number =>
    box.stated(box.style.flex.basis, axis) ?? box.ownSize(axis) ?? box.contentSize(axis);
  const free =
    room - gapOf(container, axis) * (items.length - 1) - sum(items.map((box) => baseOf(box) + box.margins(axis)));
  const shareOf = (box: Box): number => (free > 0 ? box.style.flex.grow : box.style.flex.shrink * baseOf(box));
  return baseOf(item) + (free * shareOf(item)) / Math.max(1, sum(items.map(shareOf)));
}

function tracksOf({ style }: Box, axis: Axis): string[] {
  const template = style
    .get(axis === 'width' ? 'grid-template-columns' : 'grid-template-rows')
    .replace(/minmax\([^,]*,\s*([^)]*)\)/g, '$1')
    .replace(/repeat\((\d{1,3}),([^)]*)\)/g, (_, count, tracks) => ` ${tracks}`.repeat(count));
  return template.match(/\S+/g) ?? [];
}

export const columnCountOf = (grid: Box): number => Math.max(1, tracksOf(grid, 'width').length);

export function gridSize(grid: Box, item: Box, axis: Axis): number | null {
  const [items, columns, room] = [grid.children, columnCountOf(grid), item.room(axis)];
  const trackOf = (box: Box): number =>
    axis === 'width' ? items.indexOf(box) % columns : Math.floor(items.indexOf(box) / columns);
  const stated = tracksOf(grid, axis);
  const count = Math.max(stated.length, trackOf(items.at(-1)!) + 1);
  const tracks = Array.from({ length: count }, (_, index) => stated[index] ?? 'auto');
  const fixed = tracks.map((track) => grid.style.pixels(track, () => room));
  const own = trackOf(item);
  if (fixed[own] !== null || room === null) return fixed[own] && fixed[own] - item.margins(axis);
  const hasFractions = tracks.some((track) => track.endsWith('fr'));
  const shares = tracks.map((track) =>
    track.endsWith('fr') ? parseFloat(track) : Number(!hasFractions && track === 'auto'),
  );
  const needed = (index: number): number =>
    Math.max(
      0,
      ...items.filter((box) => trackOf(box) === index).map((box) => box.ownSize(axis) ?? box.contentSize(axis)),
    );
  const bases = tracks.map((track, index) => fixed[index] ?? (track.endsWith('fr') || count === 1 ? 0 : needed(index)));
  const free = Math.max(0, room - sum(bases) - gapOf(grid, axis) * (count - 1));
  return bases[own] + (free * shares[own]) / Math.max(1, sum(shares)) - item.margins(axis);
}
