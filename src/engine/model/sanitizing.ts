/** All that the commands know of the sanitizer, whose code loads only for a context that asks for it. */
import type { Region } from '../formats/pixel-box.js';
import type { Store } from '../memory/store.js';
import type { BufferObject } from './buffer.js';
import type { Framebuffer } from './pixels/framebuffer.js';
import type { Image } from './pixels/image.js';
import type { Surface } from './pixels/surface.js';
import type { AnyRule } from './rule.js';

export interface SanitizeSettings {
  /** The ids of the rules whose findings are not to be reported. */
  readonly suppress: readonly string[];
}

/** Warnings of undefined behaviour that any debug context gives. With the sanitizer on, they are findings too. */
export const ADOPTED_WARNINGS = [
  'draw/attribute-without-buffer',
  'draw/attribute-type-mismatch',
  'draw/attribute-past-buffer',
  'draw/indices-past-buffer',
  'draw/block-not-backed',
  'texture/sampler-mismatch',
  'texture/feedback-loop',
  'framebuffer/clear-mismatch',
];

export function isFinding(rule: AnyRule): boolean {
  return rule.subject === 'sanitizer' || (rule.error === 0 && ADOPTED_WARNINGS.includes(rule.id));
}

/** Who reads an image or a buffer: the program, or a copy that keeps what is undefined to itself. */
export type Reader = 'program' | 'copy';

/**
 * Each method is called after validation and before the change. A write that the sanitizer is not told of counts as
 * defining the whole store, so a missing call can hide a finding, but cannot make one.
 */
export interface Sanitizing {
  writingBytes(buffer: BufferObject, offset: number, size: number, kind?: 'invalidation'): void;
  readingBytes(buffer: BufferObject, offset: number, size: number, reader: Reader | 'pixels' | 'command'): void;
  copyingBytes(source: BufferObject, from: number, destination: BufferObject, to: number, size: number): void;
  mapped(buffer: BufferObject): void;
  unmapping(buffer: BufferObject): void;
  writingTexels(image: Image, region: Region): void;
  invalidatingTexels(image: Image, region: Region, aspect?: 'depth' | 'stencil'): void;
  readingTexels(
    image: Image,
    region: Region,
    reader: Reader,
    through: 'framebuffer' | 'texture',
    aspect?: string,
  ): void;
  clearing(framebuffer: Framebuffer, buffers: { color?: { index?: number }; depth?: number; stencil?: number }): void;
  swapping(surface: Surface): void;
  /** Reports what queued draws have found. With `isShown`, the default framebuffer counts as a finished picture. */
  settle(isShown: boolean): void;
}

export const sanitizing: {
  /** That of the context whose command is running, if it has one. */
  active: Sanitizing | null;
  onFree: ((store: Store) => void) | null;
} = { active: null, onFree: null };
