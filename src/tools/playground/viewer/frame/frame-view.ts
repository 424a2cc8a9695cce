// The frame debugger: a picture, its draws, the history of a pixel, and the draw that is selected.
import type { Log } from '../../../inspect/format/log.js';
import { countMessages } from '../../../inspect/recording-format.js';
import type { Happening, Pixel } from '../../../inspect/replay/history.js';
import type { DrawDetails, Overview, Shown } from '../../replayer.js';
import { button, element } from '../dom.js';
import { LongList } from '../long-list.js';
import { messagesUpTo, note } from '../panels.js';
import type { ReplayClient } from '../replay-client.js';
import { keyedStep } from '../stepper.js';
import { Tabs } from '../tabs.js';
import { DrawInspector } from './draw-inspector.js';
import { changesPixel, historyRow } from './history-rows.js';
import { PicturePane } from './picture-pane.js';
import { brief, busy, colorChip, fault } from './values.js';

const MOST_EVENTS = 500;
const CUT_SHORT = 'The recording passed its size limit, so later draws are missing. Its last picture is right.';

const isSameImage = (a: Shown, b: Shown): boolean => a.image === b.image && a.layer === b.layer;

export class FrameView {
  readonly root: HTMLElement;
  private client: ReplayClient | null = null;
  private overview: Overview | null = null;
  private isAwake = false;
  private draw = -1;
  private targets: DrawDetails['targets'] = [];
  private shown: Shown | null = null;
  private choices: Shown[] = [];
  private picked: Pixel | null = null;
  private readonly picture = new PicturePane((x, y) => void this.pick({ ...this.shown!, x, y }));
  private readonly draws = new LongList('Draws');
  private readonly history = element('div', { class: 'pane history', tabindex: '0' });
  private readonly messages = element('div', { class: 'pane', tabindex: '0' });
  private readonly lists = new Tabs({ Draws: this.draws.root, 'Pixel history': this.history, Messages: this.messages });
  private readonly inspector = new DrawInspector((shown) => void this.showImage(shown));
  private fillMessages = (): void => {};

  constructor(
    private readonly onWork: (done: { work: number; place: string | null }) => void,
    private readonly showStep: (step: number) => void,
  ) {
    const lists = element('section', { class: 'lists' }, this.lists.bar, this.draws.root, this.history, this.messages);
    this.root = element('div', { class: 'frame-view' }, this.picture.root, lists, this.inspector.root);
    this.picture.images.addEventListener(
      'change',
      () => void this.showImage(this.choices[this.picture.images.selectedIndex]),
    );
  }

  clear(): void {
    Object.assign(this, {
      client: null,
      overview: null,
      isAwake: false,
      draw: -1,
      targets: [],
      shown: null,
      picked: null,
    });
    this.picture.say(note('Nothing has been drawn.'));
    this.picture.mark(null);
    this.picture.images.replaceChildren();
    this.draws.show(0, () => element('div'));
    this.history.replaceChildren(note('Click a pixel of the picture to see all that happened to it.'));
    this.messages.replaceChildren();
    this.inspector.clear(note('There is no draw.'));
    for (const name of ['Draws', 'Messages'] as const) this.lists.count(name, 0);
  }

  open(log: Log, client: ReplayClient): void {
    this.clear();
    this.client = client;
    const [errors, ...others] = (['error', 'warning', 'hint', 'output'] as const).map((kind) =>
      countMessages(log, kind),
    );
    this.lists.count(
      'Messages',
      others.reduce((sum, count) => sum + count, errors),
      errors > 0,
    );
    this.fillMessages = () => {
      this.messages.replaceChildren(...messagesUpTo(log, log.steps.length - 1, this.showStep));
      this.lists.show(errors + others[1] > 0 ? 'Messages' : 'Draws');
    };
  }

  /** Nothing is replayed until the view is first looked at. */
  wake(): void {
    if (this.overview && this.draw >= 0) this.onWork(this.overview.draws[this.draw]);
    if (this.isAwake || !this.client) return;
    this.isAwake = true;
    this.fillMessages();
    this.picture.say(busy('Replaying…'));
    this.client.ask(this, 'overview').then(
      (overview) => this.begin(overview),
      (error) => this.picture.say(fault(error)),
    );
  }

  private begin(overview: Overview): void {
    const { draws, screen, isCutShort } = (this.overview = overview);
    if (isCutShort) this.messages.prepend(element('p', { class: 'message warning' }, CUT_SHORT));
    if (isCutShort) this.lists.show('Messages');
    this.lists.count('Draws', draws.length);
    this.draws.show(draws.length, (index) => {
      const { call, target, program, place } = draws[index];
      const title = [program, place].filter(Boolean).join(' · ');
      const where = target === 'default framebuffer' ? null : element('i', {}, ` to ${target}`);
      return button(
        { tabindex: '-1', title },
        () => void this.select(index),
        element('span', {}, String(index)),
        call,
        where,
      );
    });
    if (!screen) return this.picture.say(note('This recording has calls and previews, but nothing to replay.'));
    void this.showImage(screen);
    const last = draws.findLastIndex(({ work }) => work < screen.done);
    if (last >= 0) void this.inspect(last);
  }

  /** Selects the last draw from `start` up to `end` of the work, if there is one. */
  showWork(start: number, end: number): boolean {
    const index = this.overview?.draws.findLastIndex(({ work }) => work >= start && work < end) ?? -1;
    if (index >= 0) void this.select(index);
    return index >= 0;
  }

  onKey(event: KeyboardEvent): void {
    const { stepper } = this.inspector.shader;
    const isInList = this.draws.root.contains(event.target as Node);
    const stepsShader = !stepper.isEmpty && this.inspector.tabs.current === 'Shader' && !isInList;
    const next = keyedStep(event, stepsShader ? stepper.index : this.draw);
    if (next === undefined) return;
    if (stepsShader) stepper.go(next);
    else if (this.overview?.draws.length) void this.select(Math.max(0, Math.min(next, this.overview.draws.length - 1)));
  }

  /** Shows a draw's inputs, and leaves the picture as it is. */
  private async inspect(index: number, at?: { event: Happening; pixel: Pixel }): Promise<void> {
    const client = this.client!;
    const draw = this.overview!.draws[(this.draw = index)];
    this.draws.mark(index);
    this.onWork(draw);
    try {
      const details = await client.ask(this.inspector, 'details', index);
      this.targets = details.targets;
      this.inspector.show(client, draw, details, at);
      this.listImages();
    } catch (error) {
      this.inspector.clear(fault(error));
    }
  }

  /** Shows a draw's inputs, and its target as it left it. */
  private async select(index: number): Promise<void> {
    await this.inspect(index);
    const done = this.overview!.draws[index].work + 1;
    const choices = this.targets.map((target) => ({ ...target, done }));
    const shown = choices.find((each) => this.shown && isSameImage(each, this.shown)) ?? choices[0];
    if (shown) await this.showImage(shown);
  }

  private labelOf({ image, layer, done }: Shown): string {
    const { images, draws, screen } = this.overview!;
    const { title, level, layers } = images.find((each) => each.image === image)!;
    const name = `${title}${level > 0 ? `, level ${level}` : ''}${layers > 1 ? `, layer ${layer}` : ''}`;
    if (image === screen?.image && done === screen.done) return `The last frame: ${name}`;
    const last = draws.findLastIndex(({ work }) => work < done);
    return `${name}, ${last < 0 ? 'before the first draw' : `after draw ${last}`}`;
  }

  private listImages(): void {
    const { shown, overview } = this;
    const done = (overview!.draws[this.draw]?.work ?? 0) + 1;
    const all = [overview!.screen, ...this.targets.map((target) => ({ ...target, done })), shown].filter(
      (each) => each !== null,
    );
    const isSame = (a: Shown, b: Shown): boolean => isSameImage(a, b) && a.done === b.done;
    this.choices = all.filter((each, index) => all.findIndex((other) => isSame(each, other)) === index);
    this.picture.images.replaceChildren(...this.choices.map((each) => element('option', {}, this.labelOf(each))));
    this.picture.images.selectedIndex = this.choices.findIndex((each) => shown && isSame(each, shown));
  }

  private async showImage(shown: Shown): Promise<void> {
    const client = this.client!;
    this.shown = shown;
    this.picked = null;
    this.picture.mark(null);
    client.drop(this.history);
    this.history.replaceChildren(note('Click a pixel of the picture to see all that happened to it.'));
    this.listImages();
    try {
      this.picture.show(await client.ask(this.picture, 'picture', shown));
    } catch (error) {
      this.picture.say(fault(error));
    }
  }

  /** Lists a pixel's history, and opens the fragment that it shows. */
  private async pick(pixel: Pixel, isWhole = false): Promise<void> {
    this.picked = pixel;
    this.picture.mark([pixel.x, pixel.y]);
    this.lists.show('Pixel history');
    this.history.replaceChildren(busy('Replaying each draw at that pixel…'));
    try {
      const { events, color, hasEarlier } = await this.client!.ask(
        this.history,
        'history',
        pixel,
        this.shown!.done,
        isWhole,
      );
      const listed = events.slice(-MOST_EVENTS);
      const rows = listed.map((event, index) => historyRow(event, () => this.openEvent(event, rows[index], true)));
      const earlier =
        hasEarlier && button({ class: 'link' }, () => void this.pick(pixel, true), 'Include earlier frames');
      this.history.replaceChildren(
        element(
          'p',
          { class: 'pixel' },
          colorChip(color),
          element('b', {}, `(${pixel.x}, ${pixel.y})`),
          ` is ${brief(color)} `,
          earlier,
        ),
        ...(events.length > listed.length ? [note(`Not shown: ${events.length - listed.length} earlier events.`)] : []),
        ...(rows.length > 0 ? rows : [note('Nothing touched it while the program was recorded.')]),
      );
      const written = listed.findLastIndex(changesPixel);
      const chosen =
        (listed[written]?.draw ?? null) === null && listed.at(-1)?.draw !== null ? listed.length - 1 : written;
      if (chosen >= 0) this.openEvent(listed[chosen], rows[chosen], false);
    } catch (error) {
      this.history.replaceChildren(fault(error));
    }
  }

  private openEvent(event: Happening, row: HTMLElement, followsCopy: boolean): void {
    for (const each of this.history.querySelectorAll('[aria-current]')) each.removeAttribute('aria-current');
    row.setAttribute('aria-current', 'true');
    row.scrollIntoView({ block: 'nearest' });
    const { source, draw, work } = event;
    if (draw !== null) return void this.inspect(draw, { event, pixel: this.picked! });
    this.onWork(event);
    this.client!.drop(this.inspector);
    this.inspector.clear(
      note(`No shader made this: it was ${event.outcome}${event.command && ` by ${event.command}`}.`),
    );
    if (source && followsCopy && this.overview!.images.some(({ image }) => image === source.image))
      void this.showImage({ ...source, done: work }).then(() => this.pick(source));
  }
}
