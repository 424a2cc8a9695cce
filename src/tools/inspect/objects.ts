import { unusedHandles, type Handle } from '../../doors/webgl/handle.js';
import type { Context } from '../../engine/model/context.js';
import { Name } from '../../engine/model/name-space.js';
import { GLObject, kindInWords, type ObjectKind } from '../../engine/model/object.js';
import type { Reference } from '../../engine/model/reference.js';
import { detailsOf } from './object-details.js';

export interface ObjectInfo {
  readonly kind: ObjectKind;
  /** An orphan keeps the name that it had. 0 is a default texture, and -1 the storage that views share. */
  readonly name: number;
  readonly label: string;
  readonly bytes: number;
  /** The program has deleted it, and something still holds it. */
  readonly deleted: boolean;
  /** Each hold other than its name, such as `COLOR_ATTACHMENT0 of framebuffer 1`. */
  readonly heldBy: string[];
  /** `file:line:column` of the program's own call, in a debug context. */
  readonly createdAt: string | null;
  /** Its size and format, and any names that a library gave it, such as `256×256 RGBA8, with mipmaps`. */
  readonly detail?: string;
}

export interface LeakOptions {
  /** An earlier result of `objects()` or `leaks()`. What is in it does not count. */
  since?: readonly ObjectInfo[];
  ignore?: (object: ObjectInfo) => boolean;
}

const described = new WeakMap<object, GLObject>();
const untouched = new WeakMap<object, Handle>();

export function objectBehind(info: object): GLObject | undefined {
  return described.get(info);
}

/** Oldest first. */
export function holdsOn(object: GLObject): Reference[] {
  return object
    .references()
    .filter(({ holder }) => !(holder instanceof Name))
    .reverse();
}

export function describeHold({ description, holder }: Reference): string {
  return `${description} of ${holder}`;
}

function infoOf(object: GLObject, bytes = object.bytes): ObjectInfo {
  const { kind, name, label, deleted } = object;
  const heldBy = holdsOn(object).map(describeHold);
  const info = { kind, name, label, bytes, deleted, heldBy, createdAt: object.createdAt?.ownFrame ?? null };
  const detail = detailsOf(object);
  // Not enumerable, for programs that compare the released fields as a whole.
  Object.defineProperty(info, 'detail', { value: detail });
  described.set(info, object);
  return info;
}

/** Default objects come with the context. A default texture counts once the program has put an image in it. */
export function isWorthListing(object: GLObject): boolean {
  return object.name !== 0 || (object.kind === 'texture' && object.bytes > 0);
}

/** To a WebGL program, a texture or query is an object from the start. The model has only its name until it is used. */
export function listUntouched(context: Context): ObjectInfo[] {
  if (context.destroyed) return [];
  return [...unusedHandles(context)].map((handle) => {
    const { kind, name, label, createdAt } = handle;
    const info = { kind, name, label, bytes: 0, deleted: false, heldBy: [], createdAt: createdAt?.ownFrame ?? null };
    untouched.set(info, handle);
    return info;
  });
}

export function listObjects(context: Context): ObjectInfo[] {
  const objects = [...context.group.objects].filter(isWorthListing).map((object) => infoOf(object));
  return [...objects, ...listUntouched(context)];
}

/** Storage that views share is charged to the oldest of them. */
export function bytesWithStorage(object: GLObject): number {
  const shared = object.holds.find(({ target }) => target?.kind === 'textureStorage')?.target;
  return object.bytes + (shared && holdsOn(shared)[0].holder === object ? shared.bytes : 0);
}

function checkLeakOptions(options: LeakOptions): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw new TypeError('The options of a leak check are an object, such as { since: inspect(gl).objects() }.');
  const { since = [], ignore, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown) throw new TypeError(`A leak check has no option ${unknown}. It has since and ignore.`);
  if (!Array.isArray(since) || !since.every((info) => described.has(info) || untouched.has(info)))
    throw new TypeError('since must be an earlier result of objects() or leaks().');
  if (ignore !== undefined && typeof ignore !== 'function')
    throw new TypeError("ignore must be a function, such as ({ kind }) => kind === 'program'.");
}

/** §7.3: a program that is deleted while in use goes with the next `useProgram`, and takes its deleted shaders along. */
function isOnItsWayOut(object: GLObject): boolean {
  if (!object.deleted || (object.kind !== 'program' && object.kind !== 'shader')) return false;
  return object.references().every(({ holder }) => (holder instanceof GLObject ? isOnItsWayOut(holder) : true));
}

export function listLeaks(context: Context, options: LeakOptions = {}): ObjectInfo[] {
  checkLeakOptions(options);
  const { since = [], ignore } = options;
  // What had not been used then may have an object by now.
  const identify = (info: ObjectInfo): unknown =>
    objectBehind(info) ?? untouched.get(info)!.object ?? untouched.get(info);
  const earlier = new Set(since.map(identify));
  return [...context.group.objects]
    .filter(
      (object) =>
        object.name > 0 && (object.owner ?? context) === context && !earlier.has(object) && !isOnItsWayOut(object),
    )
    .map((object) => infoOf(object, bytesWithStorage(object)))
    .concat(listUntouched(context).filter((info) => !earlier.has(identify(info))))
    .filter((info) => !ignore?.(info));
}

export function formatBytes(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  const [size, unit] = bytes < 1 << 20 ? [bytes / 1024, 'KiB'] : [bytes / (1 << 20), 'MiB'];
  return `${Number(size.toFixed(1))} ${unit}`;
}

/** One line about an object that is still alive, without the place where it was made. */
export function describeLeak({ kind, name, label, bytes, deleted, heldBy, detail }: ObjectInfo): string {
  const title = `${kindInWords(kind)} ${name}${label && ` ${JSON.stringify(label)}`}`;
  const fate = deleted ? `was deleted, but is still held by ${heldBy.join(' and ')}` : 'was never deleted';
  return `${title}${bytes > 0 ? ` (${formatBytes(bytes)})` : ''} ${fate}${detail ? `: ${detail}` : ''}`;
}
