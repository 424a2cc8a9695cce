// Puts what is in an element into rows: a block has one to itself, and inline content shares one. Text does not wrap.
import { measureText } from '../drawing/fonts.js';
import type { Axis, Box } from './box.js';
import { columnCountOf, gapOf, mainAxisOf, sum } from './containers.js';

export interface Flow {
  readonly width?: number;
  readonly height: number;
  /** Of each child's margin box, from the corner of the content box. */
  readonly places: Map<Box, Record<Axis, number>>;
}

type Item = Box | string;

function rowsOf(box: Box): Item[][] {
  const children = new Set(box.children);
  const axis = mainAxisOf(box);
  const perRow = box.style.display.endsWith('grid') ? columnCountOf(box) : axis === 'width' ? Infinity : axis && 1;
  const rows: Item[][] = [];
  let isOpen = false;
  for (const node of box.isReplaced ? [] : box.element.childNodes) {
    const item = node.nodeType === 1 ? box.boxOf(node as Element) : node.nodeType === 3 ? node.nodeValue!.trim() : '';
    if (typeof item === 'string' ? item === '' : !children.has(item)) continue;
    const isBreak = node.nodeName === 'BR';
    const isInline = typeof item === 'string' || item.isInline || isBreak;
    if (perRow ? (rows.at(-1)?.length ?? perRow) >= perRow : !(isOpen && isInline)) rows.push([]);
    rows.at(-1)!.push(isBreak ? '' : item);
    isOpen = isInline && !isBreak;
  }
  return rows;
}

/** How far a line of the box's text reaches above and below its baseline. */
function lineOf({ style }: Box): { above: number; below: number } {
  const { ascent, descent } = measureText(style.font, '');
  const stated = style.inherited('line-height');
  const height = style.pixels(/^[\d.]+$/.test(stated) ? `${stated}em` : stated, () => style.fontSize);
  const leading = height === null ? 0 : (height - ascent - descent) / 2;
  return { above: ascent + leading, below: descent + leading };
}

/** With `isWidthOnly` it gives the width that the content would like, which must not depend on the box's own. */
export function flow(box: Box, isWidthOnly = false): Flow {
  const rows = rowsOf(box);
  const isContainer = /flex|grid/.test(box.style.display);
  const [gapAcross, gapDown] = isContainer ? [gapOf(box, 'width'), gapOf(box, 'height')] : [0, 0];
  const places: Flow['places'] = new Map();
  function widthOf(item: Item): number {
    if (typeof item === 'string') return measureText(box.style.font, item.replace(/\s+/g, ' ')).width;
    if (!isWidthOnly) return item.size('width') + item.margins('width');
    const stated = item.style.get('width').includes('%') ? null : item.ownSize('width');
    return (stated ?? item.contentSize('width')) + item.margins('width');
  }
  if (isWidthOnly) {
    const widths = rows.map((row) => sum(row.map(widthOf)) + gapAcross * (row.length - 1));
    return { width: Math.max(0, ...widths), height: 0, places };
  }
  let top = 0;
  for (const row of rows) {
    const extents = row.map((item) => {
      if (typeof item === 'string') return lineOf(box);
      const isText = item.isInline && item.style.display === 'inline' && !item.isReplaced && item.element.textContent;
      return isText ? lineOf(item) : { above: item.size('height') + item.margins('height'), below: 0 };
    });
    const [above, below] = (['above', 'below'] as const).map((part) => Math.max(...extents.map((each) => each[part])));
    let left = 0;
    row.forEach((item, index) => {
      if (typeof item !== 'string') {
        const alignment = item.isInline ? item.style.get('vertical-align') : 'top';
        const lift = alignment === 'top' ? above : extents[index].above - (alignment === 'bottom' ? below : 0);
        places.set(item, { width: left, height: top + above - lift });
      }
      if (index < row.length - 1) left += widthOf(item) + gapAcross;
    });
    top += above + below + gapDown;
  }
  return { height: Math.max(0, top - gapDown), places };
}
