// Chooses and reads the images of a replay.
import type { Surface } from '../../../engine/device/types.js';
import { createColorRow, readChannel, readColorRow } from '../../../engine/formats/channel-rows.js';
import { clientLayout } from '../../../engine/formats/client.js';
import { convertPixels } from '../../../engine/formats/convert.js';
import { dataViewOf, flipRows, scratchBox, type PixelBox } from '../../../engine/formats/pixel-box.js';
import { surfaceShape } from '../../../engine/formats/shape.js';
import * as GL from '../../../generated/constants.js';
import { wholeOf } from '../format/accesses.js';
import { RecordingError } from '../format/codec.js';
import { indexOf, type Contents } from '../format/contents.js';
import type { Draw } from '../format/work.js';
import type { ImageInfo, ReplayedPicture } from '../recording-types.js';
import { settingsOf, type Player } from './player.js';

/** One layer of a recorded store. */
export interface ImagePlace {
  readonly image: number;
  readonly layer: number;
}

export function imagesOf({ owners }: Contents): ImageInfo[] {
  return [...owners].flatMap(([image, { title, level, format, surface }]) => {
    if (!surface) return [];
    const { width, height, layers, samples } = surface;
    return { image, title, level, format, width, height, layers, samples };
  });
}

export function placeOf({ store, offset, layerPitch }: Surface): ImagePlace {
  return { image: indexOf(store), layer: layerPitch > 0 ? Math.floor(offset / layerPitch) : 0 };
}

export function titleOf({ owners }: Contents, { image, layer }: ImagePlace): string {
  const owner = owners.get(image);
  if (!owner) return 'memory of the engine';
  const layers = owner.surface?.layers ?? 1;
  return `${owner.title}${owner.level > 0 ? `, level ${owner.level}` : ''}${layers > 1 ? `, layer ${layer}` : ''}`;
}

export function surfaceAt({ owners }: Contents, { image, layer }: ImagePlace): Surface {
  const surface = owners.get(image)?.surface;
  if (!surface) throw new RangeError(`The recording has no image ${image}.`);
  if (!Number.isInteger(layer) || layer < 0 || layer >= surface.layers)
    throw new RangeError(`There is no layer ${layer}: the image has ${surface.layers}.`);
  return { ...surface, offset: surface.offset + layer * surface.layerPitch, layers: 1 };
}

export function firstTargetOf({ state: { target } }: Draw): Surface | null {
  return target.colors.find(Boolean) ?? target.depth ?? target.stencil;
}

/** The last picture that was shown. A program with no window shows what it drew last. */
export function screenOf({ contents, draws }: Player): ImagePlace & { done: number } {
  const { screen, work, owners } = contents;
  if (screen) return { image: screen.store, layer: 0, done: screen.work };
  const drawn = draws.map((index) => firstTargetOf(work[index] as Draw));
  const last = drawn.findLast((surface) => surface && owners.has(indexOf(surface.store)));
  if (last) return { ...placeOf(last), done: work.length };
  throw new RecordingError(
    'The recording has no picture to replay. The JSON that toJSON() gives has only calls and previews: use save().',
  );
}

/** The first layer and sample of a surface that has memory. */
export function boxOf({ store, offset, rowPitch, layerPitch, layout }: Surface): PixelBox {
  return { bytes: store.read(), offset, rowStride: rowPitch, sliceStride: layerPitch, layout };
}

export function liveSurface(player: Player, place: ImagePlace, done: number): Surface {
  const surface = surfaceAt(player.contents, place);
  player.seek(
    done,
    wholeOf(surface.store, 'read').slice(0, surface.layout.color.length || surface.layout.depth ? 1 : 2),
  );
  return player.bind(surface);
}

/** Gives `use` an area of a colour surface with its samples resolved, as reading it would. */
function resolved<Result>(player: Player, source: Surface, from: number[], use: (box: PixelBox) => Result): Result {
  const [x, y, width, height] = from;
  const { layout } = source;
  if (source.samples === 1)
    return use({ ...boxOf(source), offset: source.offset + x * layout.bytes + y * source.rowPitch });
  const shape = surfaceShape(layout, width, height, 1, 1);
  return player.withScratch(shape.byteLength, (store) => {
    const destination: Surface = { ...shape, store, offset: 0, layout, width, height, layers: 1, samples: 1 };
    const corners = { from: [x, y, x + width, y + height], to: [0, 0, width, height] } as const;
    const rest = { aspect: 'color', filter: 'nearest', scissor: null } as const;
    player.device.blit({ settings: settingsOf(), source, destination, ...corners, ...rest });
    return use(boxOf(destination));
  });
}

/** As stored: sRGB is not decoded. Depth and stencil are the first two numbers, from the first sample. */
export function colorAt(player: Player, surface: Surface, x: number, y: number): number[] {
  const { layout } = surface;
  const row = createColorRow(1);
  if (layout.color.length > 0) {
    resolved(player, surface, [x, y, 1, 1], ({ bytes, offset }) =>
      readColorRow(dataViewOf(bytes), offset, layout, row),
    );
  } else {
    const at = surface.offset + x * layout.bytes + y * surface.rowPitch;
    [layout.depth, layout.stencil].forEach((channel, index) => {
      if (channel) readChannel(dataViewOf(surface.store.read()), at, layout.bytes, channel, row[index]);
    });
    row[3][0] = 1;
  }
  return row.map(([value]) => value);
}

/** Depth, stencil and integers are shown as grey or colour over the range that the image uses. */
function stretched(box: PixelBox, { width, height }: Surface): Uint8Array {
  const gray = box.layout.depth ?? box.layout.stencil;
  const layout = { ...box.layout, color: gray ? [gray, gray, gray] : box.layout.color.slice(0, 3) };
  const values = new Float32Array(width * height * 3);
  const row = createColorRow(width);
  let [least, most] = [Infinity, -Infinity];
  for (let y = 0, at = 0; y < height; y++) {
    readColorRow(dataViewOf(box.bytes), box.offset + (height - 1 - y) * box.rowStride, layout, row);
    for (let x = 0; x < width; x++) {
      for (let channel = 0; channel < 3; channel++) {
        const value = (values[at++] = row[channel][x]);
        if (value < least) least = value;
        if (value > most) most = value;
      }
    }
  }
  if (least === most) [least, most] = [Math.min(least, 0), Math.max(most, 1)];
  return Uint8Array.from({ length: width * height * 4 }, (_, at) =>
    at % 4 === 3 ? 255 : Math.round((255 * (values[at - (at >> 2)] - least)) / (most - least)),
  );
}

export function pictureOf(player: Player, place: ImagePlace, done: number): ReplayedPicture {
  const surface = liveSurface(player, place, done);
  const { width, height, layout } = surface;
  if (!layout.color[0] || layout.color[0].encoding.endsWith('int'))
    return { width, height, data: stretched(boxOf(surface), surface) };
  const extent = { width, height, depth: 1 };
  const box = scratchBox(clientLayout(GL.RGBA, GL.UNSIGNED_BYTE)!, extent);
  resolved(player, surface, [0, 0, width, height], (source) => convertPixels(source, flipRows(box, height), extent));
  return { width, height, data: box.bytes };
}
