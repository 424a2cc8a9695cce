// The values of an element's style that layout reads.
import type { Scope } from '../../../webgl/realm.js';
import type { Declarations } from './cascade.js';

export const SIDES = ['top', 'right', 'bottom', 'left'] as const;
export type Side = (typeof SIDES)[number];

const ABSOLUTE_UNITS: Record<string, number> = {
  '': 1,
  px: 1,
  pt: 4 / 3,
  pc: 16,
  in: 96,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
};
const FONT = /^(.*?)([\d.]+(?:px|pt|r?em|%))(?:\s*\/\s*(\S+))?\s+(.+)$/;
const UNSHOWN = /^(head|script|style|link|meta|title|template)$/;
const INLINE = /^(span|a|b|i|em|strong|label|canvas|img|svg|video|iframe|button|input|select)$/;

/** Splits at the spaces that are outside parentheses. */
const wordsOf = (value: string): string[] => value.match(/(?:[^\s(]|\((?:[^()]|\([^()]*\))*\))+/g) ?? [];

/** Evaluates a length, with `calc`, `min`, `max` and `clamp`. `NaN` if it is a keyword or has an unknown part. */
function evaluate(text: string, unitSize: (unit: string) => number): number {
  const tokens = text.match(/(?<![\w%)])-?[\d.]+(?:e-?\d+)?[a-z%]*|[a-z-]*\(|[a-z]+|\S/g) ?? [];
  function value(): number {
    const token = tokens.shift() ?? '';
    if (!token.endsWith('(')) return parseFloat(token) * unitSize(/[a-z%]*$/.exec(token)![0]);
    const given = [sum()];
    while (tokens.shift() === ',') given.push(sum());
    if (token === 'clamp(') return Math.max(given[0], Math.min(given[1], given[2]));
    return token === 'min(' ? Math.min(...given) : /^(max|calc)?\($/.test(token) ? Math.max(...given) : NaN;
  }
  function product(): number {
    let result = value();
    while (tokens[0] === '*' || tokens[0] === '/')
      result = tokens.shift() === '*' ? result * value() : result / value();
    return result;
  }
  function sum(): number {
    let result = product();
    while (tokens[0] === '+' || tokens[0] === '-') result += tokens.shift() === '+' ? product() : -product();
    return result;
  }
  return sum();
}

export class Style {
  constructor(
    private readonly window: Scope,
    private readonly element: Element,
    private readonly declared: Declarations,
    private readonly parent: Style | null,
  ) {}

  get(name: string): string {
    const value = this.declared.get(name) ?? '';
    if (value === 'inherit') return this.parent?.get(name) ?? '';
    return value.replace(/var\((--[\w-]+)(?:,([^)]*))?\)/g, (_, own, fallback = '') => this.inherited(own) || fallback);
  }

  private fromFontShorthand(name: string): string | undefined {
    if (!/^(font-|line-height)/.test(name)) return undefined;
    const [, start, size, height, family] = FONT.exec(this.declared.get('font') ?? '') ?? [];
    const [style, weight] = [/italic|oblique/, /bold|\d00/].map((pattern) => start && pattern.exec(start)?.[0]);
    return {
      'font-style': style,
      'font-weight': weight,
      'font-size': size,
      'line-height': height,
      'font-family': family,
    }[name];
  }

  inherited(name: string): string {
    const value = this.declared.get(name) ?? this.fromFontShorthand(name);
    return value && value !== 'inherit' ? value : (this.parent?.inherited(name) ?? '');
  }

  get display(): string {
    const { localName } = this.element;
    return this.get('display') || (UNSHOWN.test(localName) ? 'none' : INLINE.test(localName) ? 'inline' : 'block');
  }

  get isOutOfFlow(): boolean {
    return /^(absolute|fixed)$/.test(this.get('position'));
  }

  get fontSize(): number {
    const outer = this.parent?.fontSize ?? 16;
    const size = evaluate(this.get('font-size') || (this.fromFontShorthand('font-size') ?? ''), (unit) =>
      unit === 'em' ? outer : /^(ex|ch)$/.test(unit) ? outer / 2 : this.unitSize(unit, () => outer),
    );
    return Number.isNaN(size) ? outer : size;
  }

  get font(): string {
    const [style, weight, family] = ['style', 'weight', 'family'].map((name) => this.inherited(`font-${name}`));
    return `${style} ${weight} ${this.fontSize}px ${family || 'serif'}`;
  }

  private unitSize(unit: string, whole: () => number | null): number {
    const { innerWidth: w, innerHeight: h } = this.window;
    const viewport = { w, h, min: Math.min(w, h), max: Math.max(w, h) }[unit.replace(/^[dsl]?v/, '')];
    if (unit === '%' || viewport) return (viewport ?? whole() ?? NaN) / 100;
    if (unit === 'ex' || unit === 'ch') return this.fontSize / 2;
    return unit === 'em' ? this.fontSize : unit === 'rem' ? 16 : (ABSOLUTE_UNITS[unit] ?? NaN);
  }

  /** In pixels, or `null` for `auto` and for a percentage of something that has no size of its own. */
  pixels(value: string, whole: () => number | null): number | null {
    const size = value ? evaluate(value, (unit) => this.unitSize(unit, whole)) : NaN;
    return Number.isFinite(size) ? size : null;
  }

  /** The DOM libraries do not always spread a shorthand over its four sides. */
  side(longhand: string, shorthand: string, side: Side): string {
    const [top = '', right = top, bottom = top, left = right] = wordsOf(this.get(shorthand));
    return this.get(longhand) || { top, right, bottom, left }[side];
  }

  border(side: Side): number {
    const whole = this.get(`border-${side}`) || this.get('border');
    const line = this.side(`border-${side}-style`, 'border-style', side) || whole;
    if (!/solid|dashed|dotted|double|groove|ridge|inset|outset/.test(line)) return 0;
    const widths = [this.side(`border-${side}-width`, 'border-width', side), ...wordsOf(whole)];
    return widths.map((width) => this.pixels(width, () => null)).find((width) => width !== null) ?? 3;
  }

  get flex(): { grow: number; shrink: number; basis: string } {
    const words = wordsOf(
      this.get('flex')
        .replace(/^auto$/, '1 1 auto')
        .replace('none', '0 0 auto'),
    );
    const [grow = 0, shrink = 1] = words.slice(0, 2).map(Number).filter(Number.isFinite);
    const basis = words[2] ?? words.find((word) => Number.isNaN(Number(word))) ?? (words.length > 0 ? '0' : 'auto');
    return {
      grow: Number(this.get('flex-grow') || grow),
      shrink: Number(this.get('flex-shrink') || shrink),
      basis: this.get('flex-basis') || basis,
    };
  }
}
