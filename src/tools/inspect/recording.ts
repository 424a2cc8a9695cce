// A recording as programs see it, whether it is still being made or was opened from a file.
import { findHandle } from './context-of.js';
import { contentsOf, indexOf } from './format/contents.js';
import { writeFile, type Stored } from './format/file.js';
import type { Recorder } from './recorder.js';
import type { RecordingData } from './recording-format.js';
import type * as Api from './recording-types.js';
import { drawInfo } from './replay/describe.js';
import { historyOf } from './replay/history.js';
import { firstTargetOf, imagesOf, pictureOf, placeOf, screenOf, type ImagePlace } from './replay/images.js';
import { Player } from './replay/player.js';
import { firstVersionOf } from './replay/previews.js';
import { assignmentsOf, traceFragment, traceVertex } from './replay/tracer.js';
import { reportPage } from './report-page.js';

/** `undefined` if it names no image. Of the images that one name has had, it is the last. */
function chosenImage({ contents }: Player, choice: Api.ImageChoice | undefined): ImagePlace | undefined {
  if (choice === undefined) return undefined;
  const given = Object(choice) as Partial<
    Record<'image' | 'level' | 'layer' | 'fragment', number> & Record<'texture' | 'renderbuffer', unknown>
  >;
  const { image, level = 0, layer = 0 } = given;
  if (typeof image === 'number') return { image, layer };
  const named = given.texture ?? given.renderbuffer;
  const handle = findHandle(Object(named ?? choice));
  if (!handle && named === undefined && 'fragment' in given) return undefined;
  const name = handle?.name ?? named;
  if (typeof name !== 'number')
    throw new RangeError('An image is { texture }, { renderbuffer }, an entry of images(), or a WebGL object.');
  const kind = handle?.kind ?? (given.texture === undefined ? 'renderbuffer' : 'texture');
  const owner = [...contents.owners.values()].findLast(
    (each) => each.kind === kind && each.name === name && each.level === level,
  );
  if (!owner)
    throw new RangeError(
      `Nothing in the recording draws to or reads ${level ? `level ${level} of ` : ''}${kind} ${name}.`,
    );
  return { image: indexOf(owner.store), layer };
}

export class Recording implements Api.Recording {
  readonly #source: Recorder | Stored;
  #opened: { revision: string; player: Player } | undefined;

  constructor(
    source: Recorder | Stored,
    readonly stop: () => void = () => {},
  ) {
    this.#source = source;
    if (!('revision' in source)) this.#player();
  }

  #stored(): Stored {
    return 'revision' in this.#source ? this.#source.stored : this.#source;
  }

  #player(): Player {
    const revision = 'revision' in this.#source ? this.#source.revision : '';
    if (this.#opened?.revision !== revision)
      this.#opened = { revision, player: new Player(contentsOf(this.#stored())) };
    return this.#opened.player;
  }

  /** Nothing tells when a recording is done with, so no memory of the device is kept from one question to the next. */
  #replay<Result>(ask: (player: Player) => Result): Result {
    const player = this.#player();
    const result = player.guarded(() => ask(player));
    player.release();
    return result;
  }

  // These are bound, as the released ones were.
  readonly save = (): Uint8Array => writeFile(this.#stored());
  readonly toHTML = (): string => reportPage(this.#stored());
  readonly toJSON = (): RecordingData => this.#replay(firstVersionOf);

  draws(): Api.DrawInfo[] {
    const player = this.#player();
    return player.draws.map((_, index) => drawInfo(player, index));
  }

  images(): Api.ImageInfo[] {
    return imagesOf(this.#player().contents);
  }

  picture({ image, afterDraw }: { image?: Api.ImageChoice; afterDraw?: number } = {}): Api.ReplayedPicture {
    return this.#replay((player) => {
      const place = this.#imageOrScreen(player, image);
      if (afterDraw !== undefined) player.drawAt(afterDraw);
      return pictureOf(player, place, afterDraw === undefined ? place.done : player.draws[afterDraw] + 1);
    });
  }

  #imageOrScreen(player: Player, image: Api.ImageChoice | undefined): ImagePlace & { done: number } {
    const chosen = chosenImage(player, image);
    return chosen ? { ...chosen, done: player.contents.work.length } : screenOf(player);
  }

  pixelHistory(x: number, y: number, image?: Api.ImageChoice): Api.PixelEvent[] {
    return this.#replay((player) => {
      const { done, ...place } = this.#imageOrScreen(player, image);
      return historyOf(player, { ...place, x, y }, done).map(({ work: _work, source: _source, ...event }) => event);
    });
  }

  traceFragment(draw: number, x: number, y: number, options?: Api.ImageChoice | Api.TraceOptions): Api.TraceStep[] {
    return this.#replay((player) => {
      const target = firstTargetOf(player.drawAt(draw));
      const place = chosenImage(player, options) ?? (target && placeOf(target));
      if (!place) throw new RangeError(`Draw ${draw} draws to no image.`);
      return assignmentsOf(traceFragment(player, draw, { ...place, x, y }, (options as Api.TraceOptions)?.fragment));
    });
  }

  traceVertex(draw: number, vertex: number, instance = 0): Api.TraceStep[] {
    return this.#replay((player) => assignmentsOf(traceVertex(player, draw, vertex, instance)));
  }
}
