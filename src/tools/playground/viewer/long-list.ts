import { element } from './dom.js';

const ROW_HEIGHT = 19;
/** Beyond what is in view, on each side. A short list is all there, for the browser's own search. */
const SPARE_ROWS = 150;

/** A list of one-line rows, of which only those near the view exist. */
export class LongList {
  readonly root: HTMLElement;
  private length = 0;
  private makeRow: (index: number) => HTMLElement = () => element('div');
  private rows = new Map<number, HTMLElement>();
  private readonly sheet = element('div', { class: 'rows' });
  private current = -1;

  constructor(label: string) {
    this.root = element('div', { class: 'listing', tabindex: '0', role: 'group', 'aria-label': label }, this.sheet);
    this.root.addEventListener('scroll', () => this.fill());
    new ResizeObserver(() => this.mark(this.current)).observe(this.root);
  }

  show(length: number, makeRow: (index: number) => HTMLElement): void {
    Object.assign(this, { length, makeRow, current: -1 });
    this.rows.clear();
    this.sheet.replaceChildren();
    this.sheet.style.height = `${length * ROW_HEIGHT}px`;
    this.fill();
  }

  /** Marks a row, or none, and brings it into view. */
  mark(index: number): void {
    const { root } = this;
    this.rows.get(this.current)?.removeAttribute('aria-current');
    this.current = index;
    const top = index * ROW_HEIGHT;
    const isHidden = top < root.scrollTop || top + 2 * ROW_HEIGHT > root.scrollTop + root.clientHeight;
    if (index >= 0 && isHidden) root.scrollTop = top - root.clientHeight / 2;
    this.fill();
    this.rows.get(index)?.setAttribute('aria-current', 'step');
  }

  private fill(): void {
    const first = Math.max(0, Math.floor(this.root.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const end = Math.min(
      this.length,
      Math.ceil((this.root.scrollTop + this.root.clientHeight) / ROW_HEIGHT) + SPARE_ROWS,
    );
    if (this.rows.size === end - first && this.rows.has(first)) return;
    const rows = new Map<number, HTMLElement>();
    for (let index = first; index < end; index++) rows.set(index, this.rows.get(index) ?? this.makeRow(index));
    this.rows = rows;
    rows.get(this.current)?.setAttribute('aria-current', 'step');
    this.sheet.style.paddingTop = `${first * ROW_HEIGHT}px`;
    this.sheet.replaceChildren(...rows.values());
  }
}
