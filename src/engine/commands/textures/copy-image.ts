// §18.3.2: copying texels, bit for bit, between textures and renderbuffers.
import * as GL from '../../../generated/constants.js';
import { blocksCovering, footprintOf } from '../../formats/compressed/blocks.js';
import { copyCompatible, unitBytes } from '../../formats/format.js';
import { copyRows, isEmpty, type Extent, type Region } from '../../formats/pixel-box.js';
import type { Context } from '../../model/context.js';
import type { GLObject } from '../../model/object.js';
import type { Image } from '../../model/pixels/image.js';
import { whyImagesAreIncomplete } from '../../model/pixels/texture-completeness.js';
import { TARGET_BUFFER } from '../../model/pixels/texture-target.js';
import { fail } from '../../model/rule.js';
import { failEnum } from '../../model/rules/common.js';
import { transferRules as rules } from '../../model/rules/transfer.js';
import { isBlockAligned, requireInside, requireTarget } from './select.js';

interface Side {
  readonly owner: GLObject;
  readonly image: Image;
}

export function findSide(context: Context, name: number, target: number, level: number): Side {
  if (target === GL.RENDERBUFFER) {
    const owner = context.group.renderbuffers.requireValue(name);
    return { owner, image: (level === 0 && owner.image) || fail(rules.copyOfMissingLevel, { owner, level }) };
  }
  const kind = requireTarget(target, (each) => each !== TARGET_BUFFER);
  const texture = context.group.textures.requireValue(name);
  if (texture.target !== kind) failEnum(`target for ${texture}`, target, [texture.target.target]);
  const reason = whyImagesAreIncomplete(texture, texture.sampling);
  if (reason) fail(rules.copyOfIncomplete, { texture, reason });
  return { owner: texture, image: texture.image(level) ?? fail(rules.copyOfMissingLevel, { owner: texture, level }) };
}

/** Here the layers of every kind of array are counted by `z`. */
function requireRegion({ owner, image }: Side, region: Region): void {
  requireInside(region, { ...image.texels.extent, depth: image.layers }, owner);
  if (!isBlockAligned(image, region)) fail(rules.unalignedCopy, { region });
}

/** The texels that `units` texels or blocks cover from (x, y, z) on. A last block may overhang the image. */
function regionOfUnits({ image }: Side, x: number, y: number, z: number, units: Extent): Region {
  if (!image.format.codec) return { x, y, z, width: units.width, height: units.height, depth: units.depth };
  const [across, up] = footprintOf(image.format.codec);
  const span = (start: number, blocks: number, end: number, edge: number): number => {
    const overhang = start + blocks * edge - end;
    return blocks * edge - (blocks > 0 && overhang > 0 && overhang < edge ? overhang : 0);
  };
  return {
    x,
    y,
    z,
    width: span(x, units.width, image.width, across),
    height: span(y, units.height, image.height, up),
    depth: units.depth,
  };
}

export function copyImageSubData(
  context: Context,
  sourceName: number,
  sourceTarget: number,
  sourceLevel: number,
  sourceX: number,
  sourceY: number,
  sourceZ: number,
  destinationName: number,
  destinationTarget: number,
  destinationLevel: number,
  x: number,
  y: number,
  z: number,
  width: number,
  height: number,
  depth: number,
): void {
  const from = findSide(context, sourceName, sourceTarget, sourceLevel);
  const to = findSide(context, destinationName, destinationTarget, destinationLevel);
  const source = from.image;
  const destination = to.image;
  const sourceRegion = { x: sourceX, y: sourceY, z: sourceZ, width, height, depth };
  requireRegion(from, sourceRegion);
  const units = blocksCovering(source.format.codec, sourceRegion);
  const region = regionOfUnits(to, x, y, z, units);
  requireRegion(to, region);
  if (!copyCompatible(source.format, destination.format)) {
    fail(rules.copyIncompatible, { source, destination, difference: 'the class of their formats' });
  }
  if (source.samples !== destination.samples)
    fail(rules.copyIncompatible, { source, destination, difference: 'samples' });
  if (isEmpty(units)) return;

  const input = source.units('read', sourceRegion);
  const output = destination.units('write', region);
  for (let sample = 0; sample < source.texels.samples; sample++) {
    copyRows(
      { ...input, offset: input.offset + sample * source.texels.stored!.shape.samplePitch },
      { ...output, offset: output.offset + sample * destination.texels.stored!.shape.samplePitch },
      units.width * unitBytes(source.format),
      units.height,
      units.depth,
    );
  }
  destination.blocksChanged(region);
}
