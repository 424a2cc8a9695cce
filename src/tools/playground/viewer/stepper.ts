import { button, element } from './dom.js';

/** Buttons and a slider that move through a sequence. The buttons keep the focus at either end. */
export class Stepper {
  readonly root: HTMLElement;
  index = 0;
  private last = -1;
  private readonly slider: HTMLInputElement;
  private readonly counter: HTMLElement;
  private readonly controls: HTMLButtonElement[];

  /** `labels` name the four buttons, and `noun` what is stepped through. */
  constructor(
    noun: string,
    labels: [start: string, back: string, next: string, end: string],
    private readonly onStep: (index: number) => void,
  ) {
    const hints = [
      `The first ${noun} (Home)`,
      `The previous ${noun} (←)`,
      `The next ${noun} (→)`,
      `The last ${noun} (End)`,
    ];
    const targets = [() => 0, () => this.index - 1, () => this.index + 1, () => Infinity];
    this.controls = labels.map((label, position) => {
      const isEnd = position % 3 === 0;
      const attributes = { title: hints[position], ...(isEnd && { 'aria-label': label }) };
      return button(attributes, () => this.go(targets[position]()), isEnd ? ['|‹', '›|'][position / 3] : label);
    });
    this.slider = element('input', { type: 'range', min: '0', 'aria-label': noun[0].toUpperCase() + noun.slice(1) });
    this.counter = element('span', { class: noun === 'call' ? 'counter' : 'tally' });
    this.slider.addEventListener('input', () => this.go(Number(this.slider.value)));
    this.root = element('div', { class: 'stepper' }, ...this.controls, this.slider, this.counter);
    this.reset(0);
  }

  reset(length: number): void {
    this.last = length - 1;
    this.slider.max = String(Math.max(0, this.last));
    for (const control of [...this.controls, this.slider]) control.disabled = length === 0;
    this.slider.value = '0';
    this.counter.textContent = '';
  }

  go(index: number): void {
    if (this.last < 0) return;
    this.index = Math.max(0, Math.min(index, this.last));
    this.slider.value = String(this.index);
    this.controls.forEach((control, position) =>
      control.setAttribute('aria-disabled', String(this.index === (position < 2 ? 0 : this.last))),
    );
    this.onStep(this.index);
  }

  set caption(text: string) {
    this.counter.textContent = text;
  }

  get isEmpty(): boolean {
    return this.last < 0;
  }

  focus(): void {
    this.controls[2].focus();
  }
}

/** Where a key leads from `index`, if it is one that steps. */
export function keyedStep(event: KeyboardEvent, index: number): number | undefined {
  const steps: Record<string, number> = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: Infinity };
  const isTyping = (event.target as Element).closest('input:not([type=checkbox]), select, dialog, [contenteditable]');
  if (!Object.hasOwn(steps, event.key) || isTyping || event.altKey || event.ctrlKey || event.metaKey) return undefined;
  event.preventDefault();
  return steps[event.key];
}
