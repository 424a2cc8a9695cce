import type { Context } from '../context.js';
import { GLObject } from '../object.js';
import { Image, type ImageDescription } from './image.js';
import { Texels } from './texels.js';

export class RenderbufferObject extends GLObject {
  image: Image | undefined = undefined;

  constructor(context: Context, name: number) {
    super(context, 'renderbuffer', name);
  }

  override get bytes(): number {
    return this.image?.texels.bytes ?? 0;
  }

  defineImage(description: ImageDescription): void {
    const { format, width, height, samples } = description;
    const texels = new Texels(this.group.memory, format, { width, height, depth: 1 }, samples ? 4 : 1, this.bytes);
    this.dispose();
    this.image = new Image(texels, description);
    this.changed();
  }

  /** Shows an image that others show too. */
  shareImage(image: Image): void {
    image.texels.retain();
    this.dispose();
    this.image = image;
    this.changed();
  }

  protected override dispose(): void {
    this.image?.texels.free();
    this.image = undefined;
  }
}
