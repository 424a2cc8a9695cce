// The right-hand side of the frame: all that went into one draw.
import type { Happening, Pixel } from '../../../inspect/replay/history.js';
import type { Trace } from '../../../inspect/replay/tracer.js';
import type { DrawDetails, Overview, Shown } from '../../replayer.js';
import { button, element } from '../dom.js';
import { note } from '../panels.js';
import type { ReplayClient } from '../replay-client.js';
import { Tabs } from '../tabs.js';
import { cornersOf, factTable, textureCard, uniformParts, vertexRows } from './input-panes.js';
import { paint } from './picture-pane.js';
import { ShaderPane } from './shader-pane.js';
import { busy, fault } from './values.js';

const VERTICES_ON_A_PAGE = 60;

type Draw = Overview['draws'][number];

const pane = (): HTMLElement => element('div', { class: 'pane', tabindex: '0' });

export class DrawInspector {
  readonly root: HTMLElement;
  readonly shader = new ShaderPane();
  private readonly panes = { Uniforms: pane(), Textures: pane(), Vertices: pane(), State: pane() };
  readonly tabs = new Tabs({ Shader: this.shader.root, ...this.panes }, () => this.fillOpenPane());
  private readonly call = element('code', { class: 'draw-call' });
  private readonly summary = element('p', { class: 'summary' });
  private shown: { client: ReplayClient; draw: Draw; details: DrawDetails; event?: Happening } | null = null;

  constructor(private readonly showImage: (shown: Shown) => void) {
    const heading = element('div', { class: 'draw-heading' }, this.call, this.summary);
    const bodies = [this.shader.root, ...Object.values(this.panes)];
    this.root = element(
      'section',
      { class: 'draw-inspector', 'aria-label': 'Draw' },
      heading,
      this.tabs.bar,
      ...bodies,
    );
  }

  clear(words: HTMLElement): void {
    this.shown?.client.drop(this.shader);
    this.shown = null;
    for (const part of [this.call, this.summary, ...Object.values(this.panes)]) part.replaceChildren();
    this.shader.show([], []);
    this.shader.say(words);
  }

  /** With an event, it steps through that fragment. */
  show(client: ReplayClient, draw: Draw, details: DrawDetails, at?: { event: Happening; pixel: Pixel }): void {
    client.drop(this.shader);
    this.shown = { client, draw, details, event: at?.event };
    this.call.textContent = this.call.title = `Draw ${draw.index}: ${draw.call}`;
    this.summary.textContent = this.summary.title = [
      draw.program,
      `to ${draw.target}`,
      draw.place?.replace(/^.*[\\/]/, ''),
    ]
      .filter(Boolean)
      .join(' · ');
    this.shader.show(details.shaders, details.uniforms);
    this.panes.Uniforms.replaceChildren(...uniformParts(details.uniforms));
    this.panes.State.replaceChildren(factTable(details.state));
    this.tabs.count('Uniforms', details.uniforms.length);
    this.tabs.count('Textures', details.textures.length);
    if (at?.event.fragment !== undefined) {
      const { event, pixel } = at;
      this.follow(
        client.ask(this.shader, 'traceFragment', draw.index, pixel, event.fragment),
        `at (${pixel.x}, ${pixel.y}), for primitive ${event.primitive}`,
      );
    } else if (at) {
      this.shader.say(note('The fragment was stopped before its shader. State and Vertices show why.'));
    }
    this.fillOpenPane();
  }

  private follow(trace: Promise<Trace>, subject: string): void {
    this.tabs.show('Shader');
    this.shader.say(busy('Running the shader…'));
    trace.then(
      (answer) => this.shader.follow(answer, subject),
      (error) => this.shader.say(fault(error)),
    );
  }

  /** These two need a replay, so they wait until they are looked at. */
  private fillOpenPane(): void {
    if (!this.shown) return;
    if (this.tabs.current === 'Textures') void this.fillTextures();
    if (this.tabs.current !== 'Vertices') return;
    const { draw, event, details } = this.shown;
    const isSimple = event && details.shaders.every(({ stage }) => stage === 'vertex' || stage === 'fragment');
    const corners = isSimple ? cornersOf(draw.mode, event.primitive!) : [];
    const first = Math.max(0, Math.min(draw.count, corners.at(-1) ?? 0) - 5);
    void this.fillVertices(first < VERTICES_ON_A_PAGE / 4 ? 0 : first, event?.instance ?? 0, corners);
  }

  private async fillTextures(): Promise<void> {
    const { client, draw, details } = this.shown!;
    const { Textures: root } = this.panes;
    const cards = details.textures.map((use) =>
      textureCard(use, (place) => this.showImage({ ...place, done: draw.work })),
    );
    root.replaceChildren(
      ...(cards.length > 0 ? cards.map(({ card }) => card) : [note('Its shaders read no texture.')]),
    );
    try {
      for (const [index, { place }] of details.textures.entries())
        if (place) paint(cards[index].canvas, await client.ask(root, 'picture', { ...place, done: draw.work }), false);
    } catch (error) {
      root.prepend(fault(error));
    }
  }

  private async fillVertices(first: number, instance: number, chosen: number[]): Promise<void> {
    const { client, draw, details } = this.shown!;
    const { Vertices: root } = this.panes;
    const trace = (vertex: number): void =>
      this.follow(
        client.ask(this.shader, 'traceVertex', draw.index, vertex, instance),
        `for vertex ${vertex}${draw.instances > 1 ? ` of instance ${instance}` : ''}`,
      );
    const page = (start: number, label: string): HTMLElement => {
      const made = button({}, () => void this.fillVertices(Math.max(0, start), instance, chosen), label);
      made.disabled = start <= -VERTICES_ON_A_PAGE || start >= draw.count;
      return made;
    };
    const instances = element('input', {
      type: 'number',
      min: '0',
      max: String(draw.instances - 1),
      value: String(instance),
    });
    instances.addEventListener(
      'change',
      () => instances.checkValidity() && void this.fillVertices(first, Number(instances.value), []),
    );
    const tools = element(
      'div',
      { class: 'tools' },
      element('span', { class: 'subject' }, `${draw.count} vertices as ${draw.mode}`),
      draw.instances > 1 && element('label', {}, 'Instance', instances),
      draw.count > VERTICES_ON_A_PAGE && page(first - VERTICES_ON_A_PAGE, 'Earlier'),
      draw.count > VERTICES_ON_A_PAGE && page(first + VERTICES_ON_A_PAGE, 'Later'),
    );
    root.replaceChildren(busy('Running the vertex shader…'));
    try {
      const rows = await client.ask(root, 'vertices', draw.index, first, VERTICES_ON_A_PAGE, instance);
      root.replaceChildren(factTable(details.attributes), tools, vertexRows(rows, chosen, trace));
    } catch (error) {
      root.replaceChildren(fault(error));
    }
  }
}
