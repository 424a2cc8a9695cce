import type { ClientFormat } from '../../formats/client.js';
import type { Format } from '../../formats/format.js';
import type { Extent, PixelBox } from '../../formats/pixel-box.js';
import type { PixelLayout } from '../../formats/pixel-layout.js';
import type { Context } from '../context.js';
import type { TextureObject } from './texture.js';

/** How a profile adds to textures and pixel transfers. A parameter that is not its own gives `false` or `undefined`. */
export interface ImageHook {
  setParameter(texture: TextureObject, pname: number, value: number, isInteger: boolean): boolean;
  getParameter(texture: TextureObject, pname: number, asInteger: boolean): number[] | undefined;
  levelParameter(format: Format | undefined, pname: number): number | undefined;
  /** After a command has defined or replaced texels. */
  levelChanged(context: Context, texture: TextureObject, level: number): void;
  /** The pixels to use in place of those that the program gave. */
  unpacked(context: Context, pixels: PixelBox, format: ClientFormat, extent: Extent): PixelBox;
  /** The pixels to use in place of those of the read framebuffer, on their way to `target`. */
  read(context: Context, pixels: PixelBox, target: PixelLayout, extent: Extent): PixelBox;
}
