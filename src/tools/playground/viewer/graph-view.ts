// The graph: a card for each context, object and name, with a row and an arrow for each thing that it holds.
import { button, element, shape } from './dom.js';
import { crossings, layOut, type Box } from './layout.js';
import { nameOf, type Scene, type SceneEdge, type SceneNode } from './scene.js';

const CARD_WIDTH = 168;
const WIDE_CARD_WIDTH = 192;
const HEAD_HEIGHT = 38;
const ROW_HEIGHT = 17;
const PADDING = 12;

export const STATE_WORDS = { live: 'live', reserved: 'name only', deleted: 'deleted, still held', freed: 'freed' };

function cardOf(node: SceneNode, box: Box, rows: SceneEdge[], select: () => void): HTMLElement {
  const status = node.state === 'live' ? node.detail : STATE_WORDS[node.state];
  const attributes = {
    class: `card ${node.state}${node.kind === 'context' ? ' context' : ''}${node.isChanged ? ' changed' : ''}`,
    style: `left:${box.x}px;top:${box.y}px;width:${box.width}px;height:${box.height}px`,
    title: nameOf(node),
    'data-id': node.id,
  };
  return button(
    attributes,
    select,
    element('span', { class: 'title' }, element('b', {}, node.title), node.label && element('i', {}, ` ${node.label}`)),
    element('span', { class: 'status' }, status),
    ...rows.map(({ slot, isChanged }) => element('span', { class: isChanged ? 'slot changed' : 'slot' }, slot)),
  );
}

function arrowOf(from: Box, row: number, to: Box, boxes: Box[], classes: string): SVGElement {
  const start = { x: from.x + from.width, y: from.y + HEAD_HEIGHT + (row + 0.5) * ROW_HEIGHT - 1 };
  const end = { x: to.x - 7, y: to.y + HEAD_HEIGHT / 2 };
  const points = [start, ...crossings(boxes, start, end).flat(), end];
  const segments = points.slice(1).map(({ x, y }, index) => {
    const middle = (points[index].x + x) / 2;
    return `C${middle},${points[index].y} ${middle},${y} ${x},${y}`;
  });
  const curve = `M${start.x},${start.y} ${segments.join(' ')}`;
  const arrow = shape('g', { class: classes });
  arrow.append(
    shape('path', { class: 'line', d: curve }),
    shape('path', { class: 'head', d: `M${end.x + 6},${end.y} l-7,-3.5 v7 z` }),
  );
  return arrow;
}

/** Arrows may share a gap, so pointing at a card fades all but its own. */
function trace(arrows: SVGElement, id: string | undefined): void {
  for (const { dataset, classList } of arrows.querySelectorAll('g'))
    classList.toggle('faded', id !== undefined && dataset.from !== id && dataset.to !== id);
}

export function drawGraph(container: HTMLElement, { nodes, edges }: Scene, select: (id: string) => void): void {
  const rowsOf = new Map(nodes.map(({ id }) => [id, edges.filter(({ from }) => from === id)]));
  const boxes = new Map<string, Box>();
  for (const [id, rows] of rowsOf) {
    const width = rows.some(({ slot }) => slot.length > 22) ? WIDE_CARD_WIDTH : CARD_WIDTH;
    boxes.set(id, { x: 0, y: 0, width, height: HEAD_HEIGHT + rows.length * ROW_HEIGHT });
  }
  const room = { width: container.clientWidth - 2 * PADDING, height: container.clientHeight - 2 * PADDING };
  const { width, height, scale } = layOut(boxes, edges, room);
  const all = [...boxes.values()];
  const orphans = new Set(nodes.filter(({ state }) => state === 'deleted').map(({ id }) => id));
  const arrows = shape('svg', { width: String(width), height: String(height), 'aria-hidden': 'true' });
  const cards = nodes.map((node) => {
    const box = boxes.get(node.id)!;
    // In the order of their targets, so that one card's arrows do not cross.
    const rows = rowsOf.get(node.id)!.sort((a, b) => boxes.get(a.to)!.y - boxes.get(b.to)!.y);
    rows.forEach(({ to, isChanged }, row) => {
      const arrow = arrowOf(box, row, boxes.get(to)!, all, isChanged ? 'changed' : orphans.has(to) ? 'keeping' : '');
      Object.assign(arrow.dataset, { from: node.id, to });
      arrows.append(arrow);
    });
    return cardOf(node, box, rows, () => select(node.id));
  });
  const focused = container.contains(document.activeElement)
    ? (document.activeElement as HTMLElement).dataset.id
    : null;
  const sheet = element('div', { class: 'sheet', style: `transform:scale(${scale})` }, arrows, ...cards);
  for (const type of ['pointerover', 'pointerleave', 'focusin'])
    sheet.addEventListener(type, ({ target }) =>
      trace(arrows, (target as Element).closest<HTMLElement>('.card')?.dataset.id),
    );
  container.replaceChildren(element('div', { style: `width:${width * scale}px;height:${height * scale}px` }, sheet));
  if (focused) (cards.find(({ dataset }) => dataset.id === focused) ?? cards[0])?.focus();
}
