// A shader's text, with the values that each line has given so far.
import type { TraceEntry } from '../../../inspect/replay/tracer.js';
import { button, element } from '../dom.js';
import { valueElement } from './values.js';

/** Lines that stay in view on each side of one that ran. */
const CONTEXT_LINES = 2;
const SHORTEST_FOLD = 8;
const VALUES_ON_A_LINE = 3;
const TOKEN =
  /(\/\/.*|\/\*.*?\*\/)|(^\s*#\s*\w+|\b(?:void|bool|u?int(?:64_t)?|float|double|(?:[biud]|[iu]64)?vec\d|d?mat\d(?:x\d)?|[iu]?(?:sampler|image)\w+|struct|const|uniform|buffer|in|out|inout|attribute|varying|layout|flat|precision|highp|mediump|lowp|if|else|for|while|do|switch|case|break|continue|return|discard)\b)|(\b\d[\d.]*(?:e[+-]?\d+)?[fu]?|\btrue\b|\bfalse\b)/g;

function highlighted(line: string): (Node | string)[] {
  const parts: (Node | string)[] = [];
  let end = 0;
  for (const match of line.matchAll(TOKEN)) {
    const kind = match[1] ? 'comment' : match[2] ? 'keyword' : 'number';
    parts.push(line.slice(end, match.index), element('span', { class: `tok-${kind}` }, match[0]));
    end = match.index + match[0].length;
  }
  return [...parts, line.slice(end)];
}

export class SourceView {
  readonly root = element('div', { class: 'source', tabindex: '0', role: 'group', 'aria-label': 'Shader source' });
  private lines: string[] = [];
  private readonly rows = new Map<number, { row: HTMLElement; values: HTMLElement }>();

  constructor(private readonly onLine: (line: number) => void) {}

  /** With `ran`, long stretches in which nothing ran are folded. */
  show(text: string, ran: ReadonlySet<number> | null): void {
    this.lines = text.split(/\r\n?|\n/);
    this.rows.clear();
    const isNear = (line: number): boolean => {
      for (let near = line - CONTEXT_LINES; near <= line + CONTEXT_LINES; near++) if (ran!.has(near)) return true;
      return false;
    };
    const parts: HTMLElement[] = [];
    const canFold = ran !== null && this.lines.length > 60;
    for (let line = 1; line <= this.lines.length;) {
      let end = line;
      while (canFold && end <= this.lines.length && !isNear(end)) end++;
      if (end - line >= SHORTEST_FOLD) parts.push(this.fold(line, end));
      else parts.push(...this.range(line, (end = Math.max(end, line + 1)), ran));
      line = end;
    }
    this.root.replaceChildren(...parts);
    this.root.classList.toggle('traced', ran !== null);
    this.root.scrollTop = 0;
  }

  private fold(first: number, end: number): HTMLElement {
    const made = button(
      { class: 'fold' },
      () => made.replaceWith(...this.range(first, end, null)),
      `${end - first} lines that assigned nothing`,
    );
    return made;
  }

  private range(first: number, end: number, ran: ReadonlySet<number> | null): HTMLElement[] {
    return this.lines.slice(first - 1, end - 1).map((text, offset) => {
      const line = first + offset;
      const values = element('span', { class: 'inline' });
      const code = element('code', {}, ...highlighted(text), values);
      const row = element(
        'div',
        { class: ran?.has(line) ? 'row ran' : 'row' },
        element('span', { class: 'number' }, String(line)),
        code,
      );
      if (ran?.has(line)) {
        row.addEventListener('click', () => this.onLine(line));
        this.rows.set(line, { row, values });
      }
      return row;
    });
  }

  /** `past` is what has run in this text, with the current step last. */
  mark(past: readonly TraceEntry[]): void {
    const latest = new Map<number, Map<string, TraceEntry>>();
    for (const entry of past) latest.set(entry.line, (latest.get(entry.line) ?? new Map()).set(entry.name, entry));
    const current = past.at(-1)!.line;
    for (const [line, { row, values }] of this.rows) {
      const shown = [...(latest.get(line)?.values() ?? [])].filter(({ value }) => [value].flat().length <= 4);
      values.replaceChildren(
        ...shown
          .slice(-VALUES_ON_A_LINE)
          .map(({ name, value, type }) =>
            element('span', {}, shown.length > 1 && `${name} `, valueElement(value, type)),
          ),
      );
      if (line === current) row.setAttribute('aria-current', 'step');
      else row.removeAttribute('aria-current');
    }
    const { root } = this;
    const { offsetTop, offsetHeight } = this.rows.get(current)!.row;
    if (offsetTop < root.scrollTop + 20 || offsetTop + offsetHeight > root.scrollTop + root.clientHeight - 20)
      root.scrollTop = offsetTop - root.clientHeight * 0.6;
  }
}
