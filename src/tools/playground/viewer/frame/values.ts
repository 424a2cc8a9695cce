// Numbers, colours and tables, as the panes of the frame show them.
import type { ShaderValue } from '../../../inspect/recording-types.js';
import { scalarText, valueText } from '../../../inspect/value-text.js';
import { element } from '../dom.js';

const DIGITS = 4;

export const brief = (value: ShaderValue): string => valueText(value, DIGITS);

export function colorChip(color: readonly number[]): HTMLElement {
  const [red, green, blue] = [0, 1, 2].map((channel) =>
    Math.round(255 * Math.min(1, Math.max(0, color[channel] || 0))),
  );
  return element('i', { class: 'chip', style: `background:rgb(${red},${green},${blue})` });
}

/** A vector that could be a colour gets a chip, and a matrix is set out by rows. The title has every digit. */
export function valueElement(value: ShaderValue, type: string): HTMLElement {
  const title = valueText(value);
  const matrix = /^d?mat(\d)(?:x(\d))?$/.exec(type);
  if (matrix && Array.isArray(value)) {
    const [columns, rows] = [Number(matrix[1]), Number(matrix[2] ?? matrix[1])];
    const cells = value.map((_, at) =>
      element('span', {}, scalarText(value[(at % columns) * rows + Math.floor(at / columns)], DIGITS)),
    );
    return element(
      'span',
      { class: 'value matrix', title, style: `grid-template-columns:repeat(${columns},auto)` },
      ...cells,
    );
  }
  const numbers = [value].flat() as number[];
  const isColor = /^vec[34]$/.test(type) && numbers.every((each) => each >= 0 && each <= 1);
  const isOdd = numbers.some((each) => typeof each === 'number' && !Number.isFinite(each));
  return element('span', { class: isOdd ? 'value odd' : 'value', title }, isColor && colorChip(numbers), brief(value));
}

export function table(headings: string[] | null, rows: (Node | string)[][]): HTMLTableElement {
  const head = headings && element('tr', {}, ...headings.map((text) => element('th', {}, text)));
  const body = rows.map((cells) => element('tr', {}, ...cells.map((cell) => element('td', {}, cell))));
  return element('table', {}, element('thead', {}, head), element('tbody', {}, ...body));
}

export const busy = (text: string): HTMLElement => element('p', { class: 'note busy', role: 'status' }, text);
export const fault = (error: unknown): HTMLElement =>
  element('p', { class: 'message error' }, (error as Error).message);
