// What happened to one pixel.
import type { Rectangle, Surface } from '../../../engine/device/types.js';
import { FragmentSlot } from '../../../engine/ir/shader.js';
import { maskedPart } from '../format/accesses.js';
import { indexOf } from '../format/contents.js';
import type { Copy, Draw, Work } from '../format/work.js';
import type { Outcome, PixelEvent } from '../recording-types.js';
import { colorAt, liveSurface, placeOf, surfaceAt, type ImagePlace } from './images.js';
import { EARLY_STOPS, keepingEffects, PixelTrials, type Fragment, type Shaded } from './pixel-trials.js';
import type { Player } from './player.js';

export interface Pixel extends ImagePlace {
  readonly x: number;
  readonly y: number;
}

/** With what the viewer needs to go on from it. */
export interface Happening extends PixelEvent {
  readonly work: number;
  /** Where a copy took it from. */
  readonly source?: Pixel;
}

type Facts = Omit<Happening, 'work' | 'command' | 'place' | 'draw' | 'primitive'> & { primitive?: number };

const contains = (area: Rectangle, { x, y }: Pixel): boolean =>
  x >= area.x && y >= area.y && x < area.x + area.width && y < area.y + area.height;

/** The pixel's layer among the first `layers` of a surface, or -1. */
function layerIn(surface: Surface | null, pixel: Pixel, layers = surface?.layers ?? 0): number {
  if (!surface || indexOf(surface.store) !== pixel.image) return -1;
  const layer = pixel.layer - placeOf(surface).layer;
  return layer >= 0 && layer < layers ? layer : -1;
}

export function requirePixel(player: Player, pixel: Pixel): void {
  const { width, height } = surfaceAt(player.contents, pixel);
  if (!Number.isInteger(pixel.x) || !Number.isInteger(pixel.y) || !contains({ x: 0, y: 0, width, height }, pixel))
    throw new RangeError(`There is no pixel (${pixel.x}, ${pixel.y}) in an image of ${width}×${height}.`);
}

function outcomeOf({ counts, hasSurvived }: Shaded): Outcome {
  if (counts.samplesPassed > 0) return hasSurvived ? 'written' : 'discarded';
  if (counts.samplesFailedDepth > 0) return 'depth-test';
  if (counts.samplesFailedStencil > 0) return 'stencil-test';
  return hasSurvived ? 'sample-mask' : 'discarded';
}

function outputOf({ outputs }: Shaded, slot: number, { layout }: Surface): number[] {
  const { buffer } = outputs.slice(slot, slot + 4);
  const { encoding } = layout.color[0];
  return [...new (encoding === 'uint' ? Uint32Array : encoding === 'sint' ? Int32Array : Float32Array)(buffer)];
}

/** Each fragment that the rasterizer could have made, with the step that stopped it before its shader, if one did. */
function candidatesOf(trials: PixelTrials): { fragment: Fragment; stop?: Outcome }[] {
  const { draw } = trials;
  const { raster, fragment: tests } = draw.state;
  const list = (stops: number): Fragment[] => keepingEffects(draw, () => trials.fragments(stops));
  const all: { fragment: Fragment; stop?: Outcome }[] = list(0).map((fragment) => ({ fragment }));
  const canStop = [raster.cull !== 'none', raster.viewports.some(({ scissor }) => scissor), tests.sampleMask !== 15];
  const facts = ['primitive', 'instance', 'frontFacing', 'depth', 'sample'] as const;
  EARLY_STOPS.forEach((stop, index) => {
    if (!canStop[index] || all.length === 0) return;
    const passed = list(index + 1);
    for (const candidate of all.filter((each) => !each.stop)) {
      const at = passed.findIndex((each) => facts.every((fact) => Object.is(each[fact], candidate.fragment[fact])));
      if (at < 0) candidate.stop = stop;
      else [candidate.fragment] = passed.splice(at, 1);
    }
  });
  return all;
}

/** `undefined` if the draw does not have the pixel in its framebuffer. */
export function fragmentEvents(
  player: Player,
  index: number,
  pixel: Pixel,
): (Facts & { made: Fragment })[] | undefined {
  const { state: recorded } = player.contents.work[index] as Draw;
  const { colors, depth, stencil, layers, broadcasts } = recorded.target;
  const attached = [...colors, depth, stencil];
  const position = attached.findIndex((surface) => layerIn(surface, pixel, Math.max(1, layers)) >= 0);
  if (position < 0) return undefined;
  if (recorded.raster.discard || !contains({ ...recorded.target, x: 0, y: 0 }, pixel)) return [];
  const { x, y } = pixel;
  const layer = layerIn(attached[position], pixel);
  const candidates = candidatesOf(new PixelTrials(player, player.before(index), x, y, layer));
  if (candidates.length === 0) return [];
  player.seek(index, [
    ...player.planner.accesses[index],
    { store: attached[position]!.store, plane: 'main', use: 'read' },
  ]);
  const trials = new PixelTrials(player, player.liveDraw(player.contents.work[index] as Draw), x, y, layer);
  const { executable, target, fragment: tests } = trials.draw.state;
  const shown = player.bind(surfaceAt(player.contents, pixel));
  const depths = tests.depth &&
    target.depth && { ...target.depth, offset: target.depth.offset + layer * target.depth.layerPitch };
  const shader = executable.fragment?.shader;
  const slot = FragmentSlot.color + (broadcasts || shader?.fragment!.broadcastColor ? 0 : position * 4);
  let shadedCount = 0;
  return trials.keepingPixel(() =>
    candidates.map(({ fragment: made, stop }) => {
      const { primitive, instance, frontFacing } = made;
      const stored = depths && { storedDepth: colorAt(player, depths, x, y)[0] };
      const facts = { made, primitive, instance, frontFacing, depth: made.depth, ...stored };
      if (stop) return { ...facts, outcome: stop, color: colorAt(player, shown, x, y) };
      const shaded = keepingEffects(trials.draw, () => trials.shade(made));
      const hasOutput = shaded.hasSurvived && shader && position < colors.length;
      const output = hasOutput ? { output: outputOf(shaded, slot, shown) } : {};
      const [writtenDepth] = new Float32Array(shaded.outputs.buffer, FragmentSlot.depth * 4, 1);
      const color = colorAt(player, shown, x, y);
      return {
        ...facts,
        depth: writtenDepth || made.depth,
        outcome: outcomeOf(shaded),
        color,
        ...output,
        fragment: shadedCount++,
      };
    }),
  );
}

function sourceOf({ source, from, to }: Copy, pixel: Pixel): Pixel | undefined {
  const [x, y] = [pixel.x, pixel.y].map((place, axis) => {
    const share = (place + 0.5 - to[axis]) / (to[axis + 2] - to[axis]);
    return share > 0 && share < 1 ? Math.floor(from[axis] + share * (from[axis + 2] - from[axis])) : -1;
  });
  const found = { ...placeOf(source), x, y };
  return contains({ ...source, x: 0, y: 0 }, found) ? found : undefined;
}

class Historian {
  private readonly surface: Surface;

  constructor(
    private readonly player: Player,
    private readonly pixel: Pixel,
  ) {
    this.surface = surfaceAt(player.contents, pixel);
  }

  private colorWhen(done: number): number[] {
    const { player, pixel } = this;
    return colorAt(player, liveSurface(player, pixel, done), pixel.x, pixel.y);
  }

  private ifChanged(index: number, outcome: Outcome): Facts[] {
    const [before, color] = [this.colorWhen(index), this.colorWhen(index + 1)];
    return color.every((value, channel) => Object.is(value, before[channel])) ? [] : [{ outcome, color }];
  }

  factsOf(work: Work, index: number): Facts[] {
    const { pixel, player } = this;
    const { color: channels, depth, stencil } = this.surface.layout;
    switch (work.kind) {
      case 'draw': {
        const events = fragmentEvents(player, index, pixel);
        if (!events) return this.ifChanged(index, 'stored');
        const facts: Facts[] = events.map(({ made: _, ...rest }) => rest);
        // Such a fragment can depend on those of other pixels, which the trials leave out.
        const last = facts.findLastIndex(({ outcome }) => outcome === 'written');
        if (!work.hasEffects || last < 0) return facts;
        const color = this.colorWhen(index + 1);
        return facts.map((each, at) => (at < last ? each : { ...each, color }));
      }
      case 'clear': {
        const shown = channels.length > 0 ? channels : [depth ?? stencil!];
        if (layerIn(work.surface, pixel) < 0 || maskedPart(work.mask, shown) === 'none') return [];
        return [{ outcome: contains(work.area, pixel) ? 'cleared' : 'scissor', color: this.colorWhen(index + 1) }];
      }
      case 'blit': {
        const source = layerIn(work.destination, pixel, 1) === 0 && sourceOf(work, pixel);
        if (!source) return [];
        const isStopped = work.scissor && !contains(work.scissor, pixel);
        return [{ outcome: isStopped ? 'scissor' : 'copied', color: this.colorWhen(index + 1), source }];
      }
      case 'dispatch':
        return this.ifChanged(index, 'stored');
      case 'write':
        return this.ifChanged(index, 'uploaded');
    }
  }
}

/** Of the work from `start` up to `done`. What the image held when it was first used is no event. */
export function historyOf(player: Player, pixel: Pixel, done: number, start = 0): Happening[] {
  requirePixel(player, pixel);
  const { work, origins } = player.contents;
  const historian = new Historian(player, pixel);
  const drawNumbers = new Map(player.draws.map((index, draw) => [index, draw]));
  const writers = player.planner.writersOf(pixel.image).slice(1);
  return writers
    .filter((index) => index >= start && index < done)
    .flatMap((index) => {
      // A write that was found when other work needed the image was made by some earlier call.
      const isFound =
        work[index].kind === 'write' && origins[index + 1] === origins[index] && work[index + 1].kind !== 'write';
      const { command, place } = isFound ? { command: '', place: null } : origins[index];
      const common = { draw: drawNumbers.get(index) ?? null, primitive: null, command, place, work: index };
      return historian.factsOf(work[index], index).map((facts) => ({ ...common, ...facts }));
    });
}

/** The last work before `done` that left nothing of what the image held. */
export function startOfFrame(player: Player, image: number, done: number): number {
  const replaces = (index: number): boolean =>
    player.planner.accesses[index].some(
      ({ store, plane, use }) => indexOf(store) === image && plane === 'main' && use === 'replace',
    );
  return player.planner.writersOf(image).findLast((index) => index < done && replaces(index)) ?? 0;
}
