// Steps through a recording's calls, with the graph of objects after each.
import { GraphState, type Log } from '../../inspect/format/log.js';
import type { Picture } from '../../inspect/recording-format.js';
import { element, panel } from './dom.js';
import { drawGraph, STATE_WORDS } from './graph-view.js';
import { detailsOf, figureOf, messagesUpTo, note } from './panels.js';
import type { ReplayClient } from './replay-client.js';
import { nearChanges, sceneOfStep, type Scene } from './scene.js';
import { Stepper } from './stepper.js';

const CHANGES_SHOWN = 4;
/** A graph that never has more leaves some of its room to the panels. */
const FEW_CARDS = 10;
const MOST_CARDS = 80;

function legend(): HTMLElement {
  const entries = Object.entries({ ...STATE_WORDS, changed: 'changed by this call' });
  return element(
    'div',
    { class: 'legend' },
    ...entries.map(([state, words]) => element('span', {}, element('i', { class: `swatch ${state}` }), words)),
  );
}

function isAlwaysSmall(log: Log): boolean {
  const state = new GraphState(log);
  return log.steps.every(({ change }) => (state.apply(change), state.size <= FEW_CARDS));
}

export class ObjectsView {
  readonly root: HTMLElement;
  readonly stepper = new Stepper('call', ['Start', '‹ Back', 'Next ›', 'End'], (index) => {
    this.render();
    this.onStep(index);
  });
  private opened: { log: Log; client: ReplayClient; previews: Map<number, Picture> } | null = null;
  private selected: string | null = null;
  private readonly call = element('code', { class: 'call' });
  private readonly changes = element('p', { class: 'changes' });
  private readonly graph = element('div', { class: 'graph', role: 'group', 'aria-label': 'Objects' });
  private readonly legend = legend();
  private readonly leftOut = element('span');
  private readonly pictures = element('div', { class: 'pictures' });
  private readonly messages = element('div', { class: 'messages' });
  private readonly details = element('div', { class: 'details' });

  constructor(private readonly onStep: (index: number) => void) {
    this.legend.append(this.leftOut);
    this.root = element(
      'div',
      { class: 'objects-view' },
      this.stepper.root,
      element('div', { class: 'now', 'aria-live': 'polite' }, this.call, this.changes),
      this.graph,
      this.legend,
      element(
        'div',
        { class: 'panels' },
        panel('Framebuffer and textures', this.pictures),
        panel('Messages', this.messages),
        panel('What holds it', this.details),
      ),
    );
    new ResizeObserver(() => this.render()).observe(this.root);
  }

  /** Empties the view, and says why. */
  clear(reason: string): void {
    this.opened = null;
    for (const part of [this.call, this.changes, this.leftOut, this.pictures, this.messages, this.details])
      part.replaceChildren();
    this.stepper.reset(0);
    this.graph.replaceChildren(note(reason));
  }

  open(log: Log, client: ReplayClient): void {
    this.opened = { log, client, previews: new Map() };
    this.selected = null;
    this.root.classList.toggle('roomy', isAlwaysSmall(log));
    this.stepper.reset(log.steps.length);
  }

  private render(): void {
    if (!this.opened || this.root.hidden) return;
    const { log } = this.opened;
    const { index } = this.stepper;
    const { call, messages } = log.steps[index];
    const whole = sceneOfStep(log, index);
    const scene = nearChanges(whole, MOST_CARDS);
    const hidden = whole.nodes.length - scene.nodes.length;
    this.leftOut.textContent = hidden > 0 ? `${hidden} more objects are not shown` : '';
    this.stepper.caption = `call ${index} of ${log.steps.length - 1}`;
    this.call.textContent = this.call.title = call || 'A new context';
    const hasFailed = messages.some(({ kind }) => kind === 'error');
    const more = scene.changes.length > CHANGES_SHOWN ? [`${scene.changes.length - CHANGES_SHOWN} more changes`] : [];
    const changes = [...(hasFailed ? ['error: see Messages'] : []), ...scene.changes.slice(0, CHANGES_SHOWN), ...more];
    this.changes.textContent =
      changes.join(' · ') || (index === 0 ? 'Press Next to make the first call.' : 'No object or binding changed.');
    this.changes.title = scene.changes.slice(0, MOST_CARDS).join('\n');
    this.changes.classList.toggle('failed', hasFailed);
    drawGraph(this.graph, scene, (id) => {
      this.selected = id === this.selected ? null : id;
      this.showDetails(scene, whole);
    });
    const hasOverflowed = this.graph.scrollHeight > this.graph.clientHeight;
    if (hasOverflowed) this.graph.querySelector('.changed')?.scrollIntoView({ block: 'nearest' });
    void this.showPictures(scene);
    this.messages.replaceChildren(...messagesUpTo(log, index, (step) => this.stepper.go(step)));
    const current = this.messages.querySelector<HTMLElement>('.current');
    this.messages.scrollTop = current ? current.offsetTop - 4 : this.messages.scrollHeight;
    this.showDetails(scene, whole);
  }

  /** A preview that must be replayed comes a moment later. Until then the one before it stays. */
  private async showPictures({ nodes }: Scene): Promise<void> {
    const { log, client, previews } = this.opened!;
    const pictured = nodes.filter(({ picture }) => picture !== undefined);
    client.drop(this.pictures);
    for (const figure of this.pictures.querySelectorAll<HTMLElement>('figure'))
      if (!pictured.some(({ id }) => id === figure.dataset.id)) figure.remove();
    try {
      for (const { picture: index } of pictured) {
        const picture = log.pictures[index!];
        if (!previews.has(index!))
          previews.set(index!, 'store' in picture ? await client.ask(this.pictures, 'preview', picture) : picture);
      }
      this.pictures.replaceChildren(...pictured.map((node) => figureOf(node, previews.get(node.picture!)!)));
    } catch (error) {
      this.pictures.replaceChildren(note((error as Error).message));
    }
  }

  /** With nothing selected, an orphan is what most needs explaining. */
  private showDetails({ nodes }: Scene, whole: Scene): void {
    const changed = nodes.filter(({ isChanged }) => isChanged);
    const node =
      nodes.find(({ id }) => id === this.selected) ??
      [...changed, ...nodes].find(({ state }) => state === 'deleted') ??
      changed[0];
    for (const card of this.graph.querySelectorAll<HTMLElement>('.card'))
      card.setAttribute('aria-pressed', String(card.dataset.id === this.selected));
    this.details.replaceChildren(...detailsOf(this.opened!.log, whole, node));
  }
}
