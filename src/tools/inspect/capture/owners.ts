// Finds the object that a store belongs to, among those that a call can have reached.
import { surfaceOf } from '../../../engine/commands/device-surface.js';
import type { Store } from '../../../engine/memory/store.js';
import type { BufferObject } from '../../../engine/model/buffer.js';
import type { GLObject } from '../../../engine/model/object.js';
import type { DefaultFramebuffer } from '../../../engine/model/pixels/default-framebuffer.js';
import { Image } from '../../../engine/model/pixels/image.js';
import type { RenderbufferObject } from '../../../engine/model/pixels/renderbuffer.js';
import type { TextureObject } from '../../../engine/model/pixels/texture.js';
import type { Holder } from '../../../engine/model/reference.js';
import { enumName } from '../../../engine/registry/enum-names.js';
import type { Owner } from '../format/work.js';

/** These objects and all that they hold, however indirectly. */
export function reachedFrom(holders: Iterable<Holder>, objects: Iterable<GLObject>): Set<GLObject> {
  const reached = new Set(objects);
  const addHeld = ({ holds }: Holder): void => {
    for (const { target } of holds) if (target) reached.add(target);
  };
  for (const holder of holders) addHeld(holder);
  for (const object of reached) addHeld(object);
  return reached;
}

export function storeOf(image: Image | undefined): Store | undefined {
  return image?.texels.stored ? image.texels.uncompressed(image.format).store : undefined;
}

interface Part {
  readonly image: Image | undefined;
  readonly level?: number;
  readonly title?: string;
}

export function partsOf(object: GLObject): Part[] {
  if (object.kind === 'renderbuffer') return [{ image: (object as RenderbufferObject).image }];
  if (object.kind === 'texture' && (object.name > 0 || object.bytes > 0)) {
    const texture = object as TextureObject;
    const faces = texture.target.cube ? [0, 1, 2, 3, 4, 5] : [0];
    return faces.flatMap((face) =>
      Array.from({ length: texture.highestLevel + 1 }, (_, level) => ({ image: texture.image(level, face), level })),
    );
  }
  const { surface } = object as DefaultFramebuffer;
  if (object.kind !== 'framebuffer' || !surface) return [];
  return [
    { image: surface.back, title: 'default framebuffer' },
    { image: surface.front, title: 'front buffer' },
    { image: surface.depthStencil, title: 'default depth buffer' },
  ];
}

const titleOf = (object: GLObject): string => String(object).replace(/^(deleted|the) /, '');

export function findOwner(store: Store, objects: Iterable<GLObject>): (() => Owner) | undefined {
  for (const object of objects) {
    const { name } = object;
    if (object.kind === 'buffer' && (object as BufferObject).store === store)
      return () => ({ store, kind: 'buffer', name, level: 0, title: titleOf(object), format: '', surface: null });
    const part = partsOf(object).find(({ image }) => storeOf(image) === store);
    if (!part) continue;
    const { level = 0, title } = part;
    const image = part.image!;
    const kind = title ? 'screen' : (object.kind as Owner['kind']);
    const rest = { format: enumName(image.internalFormat), surface: surfaceOf(new Image(image.texels, image)) };
    return () => ({ store, kind, name, level, title: title ?? titleOf(object), ...rest });
  }
  return undefined;
}
