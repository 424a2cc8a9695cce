// Answers the viewer's questions about a recording, in a worker, so that the page never waits for a replay.
import { contentsOf } from '../inspect/format/contents.js';
import { readFile, writeFile, type Stored } from '../inspect/format/file.js';
import type { DeferredPicture, Log } from '../inspect/format/log.js';
import type { Picture } from '../inspect/recording-format.js';
import type { DrawInfo, ImageInfo, ReplayedPicture } from '../inspect/recording-types.js';
import type { Facts, ShaderText, TextureUse, UniformValue } from '../inspect/replay/describe.js';
import { attributeFacts, drawInfo, shadersOf, stateFacts, texturesOf, uniformsOf } from '../inspect/replay/describe.js';
import { historyOf, startOfFrame, type Happening, type Pixel } from '../inspect/replay/history.js';
import type { ImagePlace } from '../inspect/replay/images.js';
import { colorAt, imagesOf, liveSurface, pictureOf, placeOf, screenOf, titleOf } from '../inspect/replay/images.js';
import { Player } from '../inspect/replay/player.js';
import { previewOf } from '../inspect/replay/previews.js';
import { traceFragment, traceVertex, type Trace } from '../inspect/replay/tracer.js';
import { vertexTable, type VertexTable } from '../inspect/replay/vertices.js';

/** An image when so much work had been done. */
export interface Shown extends ImagePlace {
  readonly done: number;
}

export interface Overview {
  readonly draws: (DrawInfo & { work: number })[];
  readonly images: (ImageInfo & { isScreen: boolean })[];
  readonly screen: Shown | null;
  readonly isCutShort: boolean;
}

export interface DrawDetails {
  readonly targets: (ImagePlace & { title: string })[];
  readonly shaders: ShaderText[];
  readonly uniforms: UniformValue[];
  readonly textures: Omit<TextureUse, 'binding'>[];
  readonly attributes: Facts;
  readonly state: Facts;
}

export interface History {
  readonly color: number[];
  readonly events: Happening[];
  /** Earlier frames were left out. */
  readonly hasEarlier: boolean;
}

export class Questions {
  private readonly player: Player;

  constructor(private readonly stored: Stored) {
    this.player = new Player(contentsOf(stored));
  }

  overview(): Overview {
    const { player } = this;
    const { contents } = player;
    return {
      draws: player.draws.map((work, index) => ({ ...drawInfo(player, index), work })),
      images: imagesOf(contents).map((each) => ({
        ...each,
        isScreen: contents.owners.get(each.image)!.kind === 'screen',
      })),
      screen: contents.screen || player.draws.length > 0 ? screenOf(player) : null,
      isCutShort: contents.isCutShort,
    };
  }

  details(index: number): DrawDetails {
    const { player } = this;
    const { contents } = player;
    const draw = player.drawAt(index);
    const { colors, depth, stencil } = draw.state.target;
    const places = [...colors, depth ?? stencil].flatMap((surface) => (surface ? placeOf(surface) : []));
    return {
      targets: places
        .filter(({ image }) => contents.owners.has(image))
        .map((place) => ({ ...place, title: titleOf(contents, place) })),
      shaders: shadersOf(draw),
      uniforms: uniformsOf(player, player.draws[index]),
      textures: texturesOf(contents, draw).map((use) => ({ ...use, binding: undefined })),
      attributes: attributeFacts(contents, draw),
      state: stateFacts(draw),
    };
  }

  picture(shown: Shown): ReplayedPicture {
    return pictureOf(this.player, shown, shown.done);
  }

  preview(picture: DeferredPicture): Picture {
    return previewOf(this.player, picture);
  }

  history(pixel: Pixel, done: number, isWhole: boolean): History {
    const { player } = this;
    const start = startOfFrame(player, pixel.image, done);
    const events = historyOf(player, pixel, done, isWhole ? 0 : start);
    const color = colorAt(player, liveSurface(player, pixel, done), pixel.x, pixel.y);
    return { events, color, hasEarlier: !isWhole && player.planner.writersOf(pixel.image)[1] < start };
  }

  traceFragment(draw: number, pixel: Pixel, fragment?: number): Trace {
    return traceFragment(this.player, draw, pixel, fragment);
  }

  traceVertex(draw: number, vertex: number, instance: number): Trace {
    return traceVertex(this.player, draw, vertex, instance);
  }

  vertices(draw: number, first: number, most: number, instance: number): VertexTable {
    return vertexTable(this.player, draw, first, most, instance);
  }

  save(): Uint8Array {
    return writeFile(this.stored);
  }

  answer({ question, parameters }: Asking): unknown {
    return this.player.guarded(() => Reflect.apply(this[question], this, parameters));
  }
}

export type Question = Exclude<keyof Questions, 'answer'>;

interface Asking {
  readonly question: Question;
  readonly parameters: unknown[];
}

/** A report keeps its log apart from the rest of the file. */
export type Source = { readonly stored: Stored } | { readonly file: Uint8Array; readonly log: Log };
export type Request = { readonly open: Source } | Asking;
export type Reply = { readonly answer: unknown } | { readonly fault: string };

let source: Source | undefined;
let questions: Questions | undefined;

/** Each question gets one reply, in order. */
export function serve(request: Request): void {
  if ('open' in request) return void (source = request.open);
  let reply: Reply;
  try {
    questions ??= new Questions('stored' in source! ? source.stored : { ...readFile(source!.file), log: source!.log });
    reply = { answer: questions.answer(request) };
  } catch (error) {
    reply = { fault: (error as Error).message };
  }
  self.postMessage(reply);
}
