import type { ClientLayout } from '../../formats/client.js';
import type { Format } from '../../formats/format.js';
import type { Extent, PixelBox } from '../../formats/pixel-box.js';
import type { PixelLayout } from '../../formats/pixel-layout.js';
import type { Context } from '../context.js';
import type { Pixels } from '../values.js';
import type { TextureObject } from './texture.js';

interface Transfer {
  readonly format: number;
  readonly type: number;
  readonly layout: ClientLayout;
}

/** How a profile adds to textures and pixel transfers. A parameter that is not its own gives `false` or `undefined`. */
export interface ImageHook {
  setParameter(texture: TextureObject, pname: number, value: number, isInteger: boolean): boolean;
  getParameter(texture: TextureObject, pname: number, asInteger: boolean): number[] | undefined;
  /** A border color as the queries that are not of pure integers give it. */
  queriedColor(context: Context, color: readonly number[]): readonly number[];
  levelParameter(format: Format | undefined, pname: number): number | undefined;
  /** After a command has defined or replaced texels. */
  levelChanged(context: Context, texture: TextureObject, level: number): void;
  /** For a format and type that only an upload can have. */
  indexTransfer(context: Context, format: number, type: number): Transfer | undefined;
  /** In place of `fetchPixels`. */
  unpack(
    context: Context,
    transfer: Transfer,
    extent: Extent,
    dimensions: number,
    pixels: Pixels,
    nullable: boolean,
  ): PixelBox | null;
  /** The pixels to use in place of those of the read framebuffer, on their way to `target`. */
  read(context: Context, pixels: PixelBox, target: PixelLayout, extent: Extent): PixelBox;
}
