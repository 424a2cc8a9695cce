// The size of one element: enough of CSS for a canvas that fills a container. docs/page.md says how much.
import type { Scope } from '../../../webgl/realm.js';
import { flexSize, gridSize, mainAxisOf } from './containers.js';
import { flow, type Flow } from './flow.js';
import type { Side, Style } from './style.js';

export type Axis = 'width' | 'height';
export const ENDS = { width: ['left', 'right'], height: ['top', 'bottom'] } as const;
export const across = (axis: Axis): Axis => (axis === 'width' ? 'height' : 'width');

/** It holds only until the document changes. Sizes are those of the border box unless a name says otherwise. */
export class Box {
  private readonly known = new Map<string, unknown>();

  constructor(
    private readonly window: Scope,
    readonly element: Element,
    readonly style: Style,
    readonly parent: Box | null,
    readonly boxOf: (element: Element) => Box,
  ) {}

  /** A size that turns out to depend on itself counts as `fallback`. */
  private once<Value>(key: string, fallback: Value, compute: () => Value): Value {
    if (!this.known.has(key)) this.known.set(key, fallback).set(key, compute());
    return this.known.get(key) as Value;
  }

  get isShown(): boolean {
    return this.element.isConnected && this.style.display !== 'none' && (this.parent?.isShown ?? true);
  }

  get isReplaced(): boolean {
    return /^(canvas|img|svg|video|iframe)$/.test(this.element.localName);
  }

  get isInline(): boolean {
    return this.style.display.startsWith('inline') && !/flex|grid/.test(this.parent?.style.display ?? '');
  }

  /** Those that take up room in it. */
  get children(): Box[] {
    const boxes = this.isReplaced ? [] : [...this.element.children].map(this.boxOf);
    return boxes.filter(({ style }) => style.display !== 'none' && !style.isOutOfFlow);
  }

  get flow(): Flow {
    return this.once('flow', { height: 0, places: new Map() }, () => flow(this));
  }

  /** What percentages and offsets refer to. `null` is the viewport. */
  get container(): Box | null {
    if (!this.style.isOutOfFlow) return this.parent;
    let ancestor = this.style.get('position') === 'fixed' ? null : this.parent;
    while (ancestor && /^(static)?$/.test(ancestor.style.get('position'))) ancestor = ancestor.parent;
    return ancestor;
  }

  /** The container's size, or `null` if that follows from what is in it. */
  room(axis: Axis): number | null {
    const { container } = this;
    if (!container) return axis === 'width' ? this.window.innerWidth : this.window.innerHeight;
    if (this.style.isOutOfFlow) return container.size(axis) - container.borders(axis);
    if (container.style.display === 'contents' || container.style.display === 'inline') return container.room(axis);
    const size = axis === 'width' ? container.size(axis) : container.definiteSize(axis);
    return size === null ? null : Math.max(0, size - container.frame(axis));
  }

  spacing(kind: 'margin' | 'padding', side: Side): number {
    return this.style.pixels(this.style.side(`${kind}-${side}`, kind, side), () => this.room('width')) ?? 0;
  }

  offset(side: Side): number | null {
    const axis = side === 'left' || side === 'right' ? 'width' : 'height';
    return this.style.pixels(this.style.side(side, 'inset', side), () => this.room(axis));
  }

  margins(axis: Axis): number {
    return this.spacing('margin', ENDS[axis][0]) + this.spacing('margin', ENDS[axis][1]);
  }

  borders(axis: Axis): number {
    return this.style.border(ENDS[axis][0]) + this.style.border(ENDS[axis][1]);
  }

  /** Borders and padding. */
  frame(axis: Axis): number {
    const [start, end] = ENDS[axis];
    return this.once(
      `frame ${axis}`,
      0,
      () => this.borders(axis) + this.spacing('padding', start) + this.spacing('padding', end),
    );
  }

  /** The size that a value of `width` or its kin asks for. */
  stated(value: string, axis: Axis): number | null {
    const size = this.style.pixels(value, () => this.room(axis));
    return size === null ? null : size + (this.style.get('box-sizing') === 'border-box' ? 0 : this.frame(axis));
  }

  ownSize(axis: Axis): number | null {
    if (this.style.display === 'inline' && !this.isReplaced && this.isInline && !this.style.isOutOfFlow) return null;
    const isSizedByAttribute = this.isReplaced && this.element.localName !== 'canvas';
    return this.stated(this.style.get(axis) || (isSizedByAttribute && this.element.getAttribute(axis)) || '', axis);
  }

  private limited(size: number, axis: Axis): number {
    const [least, most] = ['min', 'max'].map((bound) => this.stated(this.style.get(`${bound}-${axis}`), axis));
    return Math.max(least ?? 0, this.frame(axis), Math.min(size, most ?? Infinity));
  }

  private naturalSize(axis: Axis): number {
    const { element } = this;
    if (element.localName === 'img') return Reflect.get(element, axis === 'width' ? 'naturalWidth' : 'naturalHeight');
    return element.localName === 'canvas' ? Reflect.get(element, axis) : axis === 'width' ? 300 : 150;
  }

  private sizeByRatio(axis: Axis): number | null {
    const [wide, high = 1] = this.style.get('aspect-ratio').split('/').map(parseFloat);
    const ratio = wide / high || (this.isReplaced ? this.naturalSize('width') / this.naturalSize('height') : NaN);
    if (!(ratio > 0 && ratio < Infinity) || (axis === 'width' && this.ownSize('height') === null)) return null;
    const other = this.size(across(axis)) - this.frame(across(axis));
    return (axis === 'width' ? other * ratio : other / ratio) + this.frame(axis);
  }

  /** What it would take if nothing stretched it. */
  contentSize(axis: Axis): number {
    return this.once(`content ${axis}`, 0, () => {
      if (this.isReplaced) return this.sizeByRatio(axis) ?? this.naturalSize(axis) + this.frame(axis);
      return (axis === 'height' ? this.flow.height : (flow(this, true).width ?? 0)) + this.frame(axis);
    });
  }

  private sizeFromOutside(axis: Axis): number | null {
    const { parent, style } = this;
    const own = this.ownSize(axis);
    if (style.isOutOfFlow) {
      const [start, end] = ENDS[axis].map((side) => this.offset(side));
      if (own !== null || start === null || end === null || this.isReplaced) return own ?? this.sizeByRatio(axis);
      return this.room(axis)! - start - end - this.margins(axis);
    }
    if (parent && mainAxisOf(parent)) return flexSize(parent, this, axis) ?? this.sizeByRatio(axis);
    const size = own ?? this.sizeByRatio(axis);
    if (size !== null || this.isReplaced) return size;
    if (parent?.style.display.endsWith('grid')) return gridSize(parent, this, axis);
    const fills =
      axis === 'width' && !this.isInline && !/left|right|content/.test(style.get('float') + style.get(axis));
    return fills ? this.room(axis)! - this.margins(axis) : null;
  }

  /** Its size, if that does not follow from what is in it. */
  definiteSize(axis: Axis): number | null {
    return this.once<number | null>(`definite ${axis}`, null, () => {
      const size = this.sizeFromOutside(axis);
      return size === null ? null : this.limited(size, axis);
    });
  }

  size(axis: Axis): number {
    if (!this.isShown) return 0;
    return this.once(axis, 0, () => this.definiteSize(axis) ?? this.limited(this.contentSize(axis), axis));
  }

  /** From the viewport's corner. Nothing scrolls. */
  position(axis: Axis): number {
    if (!this.isShown) return 0;
    const { container, parent, style } = this;
    const [first, last] = ENDS[axis];
    const [start, end] = /^(static)?$/.test(style.get('position'))
      ? [null, null]
      : [this.offset(first), this.offset(last)];
    const margin = this.spacing('margin', first);
    if (style.isOutOfFlow && (start !== null || end !== null)) {
      const origin = container ? container.position(axis) + container.style.border(first) : 0;
      return origin + margin + (start ?? this.room(axis)! - end! - this.size(axis) - this.margins(axis));
    }
    const origin = parent ? parent.position(axis) + parent.style.border(first) + parent.spacing('padding', first) : 0;
    return origin + (parent?.flow.places.get(this)?.[axis] ?? 0) + margin + (start ?? -(end ?? 0));
  }
}
