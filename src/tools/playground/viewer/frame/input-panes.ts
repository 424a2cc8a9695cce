// A draw's uniforms, textures, vertices and state.
import type { Facts, UniformValue } from '../../../inspect/replay/describe.js';
import type { ImagePlace } from '../../../inspect/replay/images.js';
import type { VertexTable } from '../../../inspect/replay/vertices.js';
import type { DrawDetails } from '../../replayer.js';
import { button, element } from '../dom.js';
import { note } from '../panels.js';
import { brief, table, valueElement } from './values.js';

const MOST_UNIFORMS = 1000;

export function factTable(facts: Facts): HTMLElement {
  const made = table(
    null,
    Object.entries(facts).map(([name, value]) => [
      name,
      element('span', { class: value === 'off' ? 'note' : '' }, value),
    ]),
  );
  made.className = 'facts';
  return made;
}

export function uniformParts(uniforms: UniformValue[]): HTMLElement[] {
  if (uniforms.length === 0) return [note('Its shaders use no uniform.')];
  const search = element('input', { type: 'search', placeholder: 'Find a uniform', 'aria-label': 'Find a uniform' });
  const results = element('div');
  const fill = (): void => {
    const found = uniforms.filter(({ name }) => name.toLowerCase().includes(search.value.toLowerCase()));
    const rows = found
      .slice(0, MOST_UNIFORMS)
      .map(({ name, type, value, block }) => [
        name,
        element('span', { class: 'note' }, block ? `${type} in ${block}` : type),
        valueElement(value, type),
      ]);
    const more = found.length > rows.length ? [note(`Not shown: ${found.length - rows.length} more.`)] : [];
    results.replaceChildren(table(['Uniform', 'Type', 'Value'], rows), ...more);
  };
  search.addEventListener('input', fill);
  search.hidden = uniforms.length <= 12;
  fill();
  return [search, results];
}

/** The canvases are still to be painted. */
export function textureCard(
  { name, title, facts, place }: DrawDetails['textures'][number],
  open: (place: ImagePlace) => void,
): { card: HTMLElement; canvas: HTMLCanvasElement } {
  const canvas = element('canvas', { width: '1', height: '1', role: 'img', 'aria-label': `Contents of ${name}` });
  const preview = place ? button({ title: 'Show it in the picture' }, () => open(place), canvas) : element('span');
  const words = element('div', {}, element('p', {}, element('code', {}, name), ` reads ${title}`), factTable(facts));
  return { card: element('div', { class: 'texture-card' }, preview, words), canvas };
}

export function vertexRows(
  { columns, rows }: VertexTable,
  chosen: readonly number[],
  choose: (vertex: number) => void,
): HTMLElement {
  const made = table(
    ['Vertex', 'Index', ...columns],
    rows.map(({ vertex, index, values }) => [
      button({ class: 'link', title: 'Step through the vertex shader' }, () => choose(vertex), String(vertex)),
      String(index),
      ...values.map(brief),
    ]),
  );
  rows.forEach(({ vertex }, at) => made.tBodies[0].rows[at].classList.toggle('chosen', chosen.includes(vertex)));
  made.className = 'vertices';
  return made;
}

/** The vertices of a primitive, if they follow from its number alone. */
export function cornersOf(mode: string, primitive: number): number[] {
  const run = (first: number, length: number): number[] => Array.from({ length }, (_, corner) => first + corner);
  // prettier-ignore
  switch (mode) {
    case 'POINTS': return [primitive];
    case 'LINES': return run(primitive * 2, 2);
    case 'LINE_STRIP': return run(primitive, 2);
    case 'TRIANGLES': return run(primitive * 3, 3);
    case 'TRIANGLE_STRIP': return run(primitive, 3);
    case 'TRIANGLE_FAN': return [0, primitive + 1, primitive + 2];
    default: return [];
  }
}
