// Steps through a recording. The playground and the report both show one.
import type { RecordingData } from '../../inspect/recording-format.js';
import { button, element, panel } from './dom.js';
import { drawGraph, STATE_WORDS } from './graph-view.js';
import { detailsOf, messagesUpTo, note, picturesOf } from './panels.js';
import { sceneAt, type Scene } from './scene.js';

const CHANGES_SHOWN = 4;
/** A graph that never has more leaves some of its room to the panels. */
const FEW_CARDS = 10;

function legend(): HTMLElement {
  const entries = Object.entries({ ...STATE_WORDS, changed: 'changed by this call' });
  return element(
    'div',
    { class: 'legend' },
    ...entries.map(([state, words]) => element('span', {}, element('i', { class: `swatch ${state}` }), words)),
  );
}

export class Viewer {
  readonly root: HTMLElement;
  private recording: RecordingData | null = null;
  private index = 0;
  private selected: string | null = null;
  private readonly slider = element('input', { type: 'range', min: '0', 'aria-label': 'Call' });
  private readonly counter = element('span', { class: 'counter' });
  private readonly call = element('code', { class: 'call' });
  private readonly changes = element('p', { class: 'changes' });
  private readonly graph = element('div', { class: 'graph', role: 'group', 'aria-label': 'Objects' });
  private readonly pictures = element('div', { class: 'pictures' });
  private readonly messages = element('div', { class: 'messages' });
  private readonly details = element('div', { class: 'details' });
  private readonly controls = [
    button({ 'aria-label': 'Start', title: 'Before the first call (Home)' }, () => this.go(0), '|‹'),
    button({ title: 'The previous call (←)' }, () => this.go(this.index - 1), '‹ Back'),
    button({ title: 'The next call (→)' }, () => this.go(this.index + 1), 'Next ›'),
    button({ 'aria-label': 'End', title: 'After the last call (End)' }, () => this.go(Infinity), '›|'),
  ];

  constructor(private readonly onStep: (index: number) => void) {
    this.root = element(
      'div',
      { class: 'viewer' },
      element('div', { class: 'stepper' }, ...this.controls, this.slider, this.counter),
      element('div', { class: 'now', 'aria-live': 'polite' }, this.call, this.changes),
      this.graph,
      legend(),
      element(
        'div',
        { class: 'panels' },
        panel('Framebuffer and textures', this.pictures),
        panel('Messages', this.messages),
        panel('What holds it', this.details),
      ),
    );
    this.slider.addEventListener('input', () => this.go(Number(this.slider.value)));
    document.addEventListener('keydown', (event) => this.onKey(event));
    new ResizeObserver(() => this.recording && this.render()).observe(this.root);
  }

  private onKey(event: KeyboardEvent): void {
    const steps: Record<string, number> = {
      ArrowLeft: this.index - 1,
      ArrowRight: this.index + 1,
      Home: 0,
      End: Infinity,
    };
    const isTyping = (event.target as Element).closest('input, select, dialog, [contenteditable]');
    if (!(event.key in steps) || isTyping || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.go(steps[event.key]);
  }

  /** Empties the viewer, and says why. */
  clear(reason: string): void {
    this.recording = null;
    for (const part of [this.counter, this.call, this.changes, this.pictures, this.messages, this.details])
      part.replaceChildren();
    for (const control of [...this.controls, this.slider]) control.disabled = true;
    this.slider.value = '0';
    this.graph.replaceChildren(note(reason));
  }

  show(recording: RecordingData, index: number): void {
    this.recording = recording;
    this.selected = null;
    this.root.classList.toggle(
      'roomy',
      recording.graphs.every(({ nodes }) => nodes.length <= FEW_CARDS),
    );
    this.slider.max = String(recording.steps.length - 1);
    for (const control of [...this.controls, this.slider]) control.disabled = false;
    this.go(index);
  }

  /** So that the arrow keys step. */
  focus(): void {
    this.controls[2].focus();
  }

  go(index: number): void {
    if (!this.recording) return;
    this.index = Math.max(0, Math.min(index, this.recording.steps.length - 1));
    this.render();
    this.onStep(this.index);
  }

  private render(): void {
    const recording = this.recording!;
    const { index } = this;
    const { call, messages } = recording.steps[index];
    const last = recording.steps.length - 1;
    const scene = sceneAt(recording, index);
    this.slider.value = String(index);
    this.counter.textContent = `call ${index} of ${last}`;
    this.controls.forEach((control, position) =>
      control.setAttribute('aria-disabled', String(index === (position < 2 ? 0 : last))),
    );
    this.call.textContent = this.call.title = call || 'A new context';
    const hasFailed = messages.some(({ kind }) => kind === 'error');
    const more = scene.changes.length > CHANGES_SHOWN ? [`${scene.changes.length - CHANGES_SHOWN} more changes`] : [];
    const changes = [...(hasFailed ? ['error: see Messages'] : []), ...scene.changes.slice(0, CHANGES_SHOWN), ...more];
    this.changes.textContent =
      changes.join(' · ') || (index === 0 ? 'Press Next to make the first call.' : 'No object or binding changed.');
    this.changes.title = scene.changes.join('\n');
    this.changes.classList.toggle('failed', hasFailed);
    drawGraph(this.graph, scene, (id) => {
      this.selected = id === this.selected ? null : id;
      this.showDetails(scene);
    });
    const hasOverflowed = this.graph.scrollHeight > this.graph.clientHeight;
    if (hasOverflowed) this.graph.querySelector('.changed')?.scrollIntoView({ block: 'nearest' });
    this.pictures.replaceChildren(...picturesOf(recording, scene));
    this.messages.replaceChildren(...messagesUpTo(recording, index, (step) => this.go(step)));
    const current = this.messages.querySelector<HTMLElement>('.current');
    this.messages.scrollTop = current ? current.offsetTop - 4 : this.messages.scrollHeight;
    this.showDetails(scene);
  }

  /** With nothing selected, an orphan is what most needs explaining. */
  private showDetails(scene: Scene): void {
    const { nodes } = scene;
    const changed = nodes.filter(({ isChanged }) => isChanged);
    const node =
      nodes.find(({ id }) => id === this.selected) ??
      [...changed, ...nodes].find(({ state }) => state === 'deleted') ??
      changed[0];
    for (const card of this.graph.querySelectorAll<HTMLElement>('.card'))
      card.setAttribute('aria-pressed', String(card.dataset.id === this.selected));
    this.details.replaceChildren(...detailsOf(this.recording!, scene, node));
  }
}
