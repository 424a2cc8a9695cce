// Shows a recording, as a frame to debug or as calls and objects. The playground and the report both have one.
import type { Log } from '../../inspect/format/log.js';
import { countMessages } from '../../inspect/recording-format.js';
import { button, element } from './dom.js';
import { FrameView } from './frame/frame-view.js';
import { ObjectsView } from './objects-view.js';
import type { ReplayClient } from './replay-client.js';
import { keyedStep } from './stepper.js';
import { Tabs } from './tabs.js';

export type ViewName = 'Objects' | 'Frame';

/** What the page beside the viewer should mark. */
export interface Position {
  readonly step: number;
  readonly place: string | null;
}

export class Viewer {
  readonly root: HTMLElement;
  private opened: { log: Log; client: ReplayClient } | null = null;
  private readonly objects = new ObjectsView((step) =>
    this.onMove({ step, place: this.opened!.log.steps[step].place }),
  );
  private readonly frame = new FrameView(
    ({ work, place }) => this.onMove({ step: this.stepOf(work), place }),
    (step) => this.showStep(step),
  );
  private readonly tabs = new Tabs({ Objects: this.objects.root, Frame: this.frame.root }, () => this.changeView());
  private readonly saveButton = button(
    { class: 'link', title: 'For glassbox replay and glassbox diff' },
    () => void this.save(),
    'Save the recording',
  );

  constructor(private readonly onMove: (position: Position) => void) {
    this.tabs.bar.classList.add('views');
    const top = element('div', { class: 'top' }, this.tabs.bar, element('span', { class: 'spacer' }), this.saveButton);
    this.root = element('div', { class: 'viewer' }, top, this.objects.root, this.frame.root);
    document.addEventListener('keydown', (event) => {
      if (this.tabs.current === 'Frame') return this.frame.onKey(event);
      const step = keyedStep(event, this.objects.stepper.index);
      if (step !== undefined) this.objects.stepper.go(step);
    });
  }

  /** The call that did a piece of work. */
  private stepOf(work: number): number {
    const { steps } = this.opened!.log;
    const step = steps.findIndex((each) => each.work > work);
    return step < 0 ? steps.length - 1 : step;
  }

  private changeView(): void {
    document.body.dataset.view = this.tabs.current;
    if (this.tabs.current === 'Frame') this.frame.wake();
    else this.objects.stepper.go(this.objects.stepper.index);
  }

  private showStep(step: number): void {
    this.objects.stepper.index = step;
    this.tabs.choose('Objects');
  }

  private async save(): Promise<void> {
    const file = await this.opened!.client.ask(null, 'save');
    const href = URL.createObjectURL(new Blob([file as Uint8Array<ArrayBuffer>]));
    element('a', { href, download: 'recording.glrec' }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  /** Empties the viewer, and says why. */
  clear(reason: string): void {
    this.opened?.client.close();
    this.opened = null;
    this.saveButton.hidden = true;
    this.objects.clear(reason);
    this.frame.clear();
    this.tabs.count('Objects', 0);
    this.tabs.choose('Objects');
  }

  /** `step` is where the view of objects starts. */
  show(log: Log, client: ReplayClient, step: number, view: ViewName): void {
    this.opened?.client.close();
    this.opened = { log, client };
    this.saveButton.hidden = false;
    this.objects.open(log, client);
    this.objects.stepper.index = Math.min(step, log.steps.length - 1);
    this.frame.open(log, client);
    this.tabs.count('Objects', countMessages(log, 'error'), true);
    this.tabs.choose(view);
  }

  /** So that the arrow keys step. */
  focus(): void {
    this.objects.stepper.focus();
  }

  /** In the view of the frame, a call that draws shows its draw. */
  go(step: number): void {
    const { steps } = this.opened!.log;
    if (this.tabs.current === 'Frame' && this.frame.showWork(steps[step - 1]?.work ?? 0, steps[step].work)) return;
    this.showStep(step);
  }
}
