/** What the commands that replace part of an image have in common (§8.6, §8.7). */
import type { Region } from '../../formats/pixel-box.js';
import type { Context } from '../../model/context.js';
import type { Image, ImageTraits } from '../../model/pixels/image.js';
import { fail } from '../../model/rule.js';
import { transferRules } from '../../model/rules/transfer.js';
import {
  isBlockAligned,
  requireInside,
  selectBound,
  selectNamedWithDimensions,
  withDimensions,
  type Selection,
} from './select.js';

/** Uncompressed pixels can go only into formats that table 8.14 calls copyable. */
export function requireEncoder({ format, internalFormat }: ImageTraits): void {
  if (format.codec && !format.codec.encode) fail(transferRules.noEncoder, { internalFormat });
}

export function requireEditable({ texture }: Selection, image: Image, region: Region): void {
  requireInside(region, image, texture);
  if (!isBlockAligned(image, region)) fail(transferRules.unalignedBlocks, { region });
}

export function requireWritable(selection: Selection, image: Image, region: Region): void {
  requireEditable(selection, image, region);
  requireEncoder(image);
}

/** Finds the image of a command that has this many dimensions, from its target or its texture's name. */
export type Selector = (context: Context, targetOrName: number, dimensions: number) => Selection;

export const byTarget: Selector = (context, target, dimensions) =>
  selectBound(context, target, withDimensions(dimensions));
export const byName: Selector = selectNamedWithDimensions;

type Head = [context: Context, targetOrName: number, level: number];

type SubImageForms<Rest extends unknown[]> = [
  (...parameters: [...Head, x: number, width: number, ...Rest]) => void,
  (...parameters: [...Head, x: number, y: number, width: number, height: number, ...Rest]) => void,
  (
    ...parameters: [...Head, x: number, y: number, z: number, width: number, height: number, depth: number, ...Rest]
  ) => void,
];

/** The 1D, 2D and 3D forms of a sub-image command, bind-to-edit and DSA, around their one body. */
export function subImageCommands<Rest extends unknown[]>(
  body: (context: Context, selection: Selection, level: number, region: Region, ...rest: Rest) => void,
): Record<'byTarget' | 'byName', SubImageForms<Rest>> {
  const forms = (select: Selector): SubImageForms<Rest> => [
    (context, which, level, x, width, ...rest) =>
      body(context, select(context, which, 1), level, { x, y: 0, z: 0, width, height: 1, depth: 1 }, ...rest),
    (context, which, level, x, y, width, height, ...rest) =>
      body(context, select(context, which, 2), level, { x, y, z: 0, width, height, depth: 1 }, ...rest),
    (context, which, level, x, y, z, width, height, depth, ...rest) =>
      body(context, select(context, which, 3), level, { x, y, z, width, height, depth }, ...rest),
  ];
  return { byTarget: forms(byTarget), byName: forms(byName) };
}
