// What a page and its worker tell each other, and how our own images and canvases go with it.
import type { MessagePort } from 'node:worker_threads';
import { tagOf } from '../../../../engine/model/values.js';
import type { Bitmap } from '../../../webgl/images/bitmap.js';
import { readPicture } from '../../../webgl/images/source.js';
import type { WebGLOptions } from '../../../webgl/options.js';
import { hostBlob, hostScope } from '../../host.node.js';
import { PlainImageBitmap, PlainImageData } from '../../image.js';
import { bytesInDomBlob } from '../../loader-globals.js';
import { surfaceOf } from '../../surface.js';
import type { Answer, Question } from '../assets/server.js';
import { PageOffscreenCanvas } from '../drawing/offscreen.js';

export interface Start {
  readonly url: string;
  /** The page's address, for a script that has none of its own. */
  readonly base: string;
  readonly name: string;
  readonly isModule: boolean;
  readonly userAgent: string;
  readonly webgl: WebGLOptions;
  /** The worker sleeps on `signal` until the answer to a synchronous request is at `replies`. */
  readonly signal: Int32Array;
  readonly replies: MessagePort;
}

export interface Packed {
  readonly data: unknown;
  readonly ports: unknown[];
  /** Pairs of an empty object within `data` and what it stands for. */
  readonly standIns: [object, Description][];
}

export type Reply = { answer: Answer; error?: undefined } | { error: string };
export type ToWorker = ({ kind: 'message' } & Packed) | { kind: 'reply'; id: number; reply: Reply };
export type ToPage =
  | ({ kind: 'message' } & Packed)
  /** Without an `id` it is synchronous. `blob` is what a URL of the worker's own stands for. */
  | { kind: 'request'; id?: number; url: string; question: Question; blob?: Blob }
  | { kind: 'status'; handled: number; isLoading: boolean; hasShortTimers: boolean; hasTimers: boolean }
  | { kind: 'picture'; canvas: number; bitmap: Bitmap }
  | { kind: 'error'; message: string; stack?: string; isFatal: boolean }
  | { kind: 'failed asset'; name: string; message: string }
  | { kind: 'console'; method: 'log'; text: string };

type Description =
  | { type: 'ImageBitmap'; bitmap: Bitmap }
  | { type: 'ImageData'; width: number; height: number; data: Uint8ClampedArray }
  | { type: 'OffscreenCanvas'; width: number; height: number; id?: number }
  | { type: 'Blob'; blob: Blob };

const OURS = ['ImageBitmap', 'ImageData', 'OffscreenCanvas'];
const refuse = (why: string): DOMException => new DOMException(`postMessage: ${why}.`, 'DataCloneError');

/** Every object within `root`, once each. */
function objectsWithin(root: unknown): Set<object> {
  const found = new Set<object>();
  const add = (value: unknown): unknown => typeof value === 'object' && value !== null && found.add(value);
  add(root);
  for (const value of found) {
    const tag = tagOf(value);
    if (tag === 'Array') (value as unknown[]).forEach(add);
    else if (tag === 'Object') Object.values(value).forEach(add);
    else if (tag === 'Map' || tag === 'Set')
      (value as Map<unknown, unknown>).forEach((item, key) => [item, key].map(add));
  }
  return found;
}

/** A copy of `value` in which each key of `replacements` has given way to its value. */
function replaceWithin(value: unknown, replacements: Map<unknown, unknown>): unknown {
  if (replacements.size === 0 || typeof value !== 'object' || value === null) return value;
  if (replacements.has(value)) return replacements.get(value);
  const tag = tagOf(value);
  if (!['Array', 'Object', 'Map', 'Set'].includes(tag)) return value;
  const copy = tag === 'Map' ? new Map() : tag === 'Set' ? new Set() : tag === 'Array' ? [] : {};
  const inner = (member: unknown): unknown => replaceWithin(member, replacements);
  replacements.set(value, copy);
  if (copy instanceof Map) for (const [key, item] of value as typeof copy) copy.set(inner(key), inner(item));
  else if (copy instanceof Set) for (const item of value as typeof copy) copy.add(inner(item));
  else for (const [key, item] of Object.entries(value)) Reflect.set(copy, key, inner(item));
  return copy;
}

/** `link` gives a number to a canvas whose picture must come back to its element. */
export function pack(
  message: unknown,
  options: unknown,
  link: (canvas: object) => number | undefined = () => undefined,
): [Packed, never[]] {
  const { transfer = [] } = Object(options) as { transfer?: object[] };
  const given: object[] = [...(Symbol.iterator in Object(options) ? (options as object[]) : transfer)];
  function describe(value: object): Description | undefined {
    const type = tagOf(value);
    const { width, height, data } = value as ImageData;
    if (type === 'ImageData') return { type, width, height, data };
    if (type === 'ImageBitmap') {
      const bitmap = readPicture(value as ImageBitmap);
      if (typeof bitmap === 'string') throw refuse('an ImageBitmap is closed');
      return { type, bitmap };
    }
    if (type === 'OffscreenCanvas') {
      if (!given.includes(value) || surfaceOf(value)?.hasContext)
        throw refuse('an OffscreenCanvas must be transferred, and before it has a context');
      return { type, width, height, id: link(value) };
    }
    const bytes = type === 'Blob' || type === 'File' ? bytesInDomBlob(value) : null;
    return bytes ? { type: 'Blob', blob: hostBlob(bytes, (value as Blob).type) } : undefined;
  }
  const standIns: Packed['standIns'] = [];
  const replacements = new Map<unknown, object>();
  for (const value of objectsWithin(message)) {
    const description = describe(value);
    if (!description) continue;
    replacements.set(value, {});
    standIns.push([replacements.get(value)!, description]);
  }
  const data = replaceWithin(message, replacements);
  for (const each of given) if (each instanceof PlainImageBitmap) each.close();
  const ports = given.filter((each) => 'postMessage' in each);
  return [{ data, ports, standIns }, given.filter((each) => !OURS.includes(tagOf(each))) as never[]];
}

/** Messages arrive as Node's own objects, and a test runner's page may have other classes by those names. */
const hasOtherClasses = (): boolean =>
  hostScope() !== globalThis ||
  !(Buffer.alloc(0) instanceof Uint8Array && Buffer.alloc(0).buffer instanceof ArrayBuffer);

function adopt(value: object): void {
  const tag = tagOf(value);
  if (!/^(Object|\w*Array|ArrayBuffer|DataView|Map|Set|Date|RegExp)$/.test(tag) || 'postMessage' in value) return;
  Object.setPrototypeOf(value, Reflect.get(globalThis, tag).prototype);
  if (ArrayBuffer.isView(value)) adopt(value.buffer);
}

export function unpack(
  { data, ports, standIns }: Packed,
  link: (id: number, canvas: PageOffscreenCanvas) => void = () => {},
): { data: unknown; ports: unknown[] } {
  function revive(made: Description): object {
    if (made.type === 'Blob') return made.blob;
    if (made.type === 'ImageBitmap') return new PlainImageBitmap(made.bitmap);
    if (made.type === 'ImageData') return new PlainImageData(made.data, made.width, made.height);
    const canvas = new PageOffscreenCanvas(made.width, made.height);
    if (made.id !== undefined) link(made.id, canvas);
    return canvas;
  }
  if (hasOtherClasses()) objectsWithin(data).forEach(adopt);
  const revived = new Map(standIns.map(([standIn, description]) => [standIn, revive(description)]));
  return { data: replaceWithin(data, revived), ports };
}
