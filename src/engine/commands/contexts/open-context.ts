// What both front doors need. It is apart from the desktop one, so that WebGL programs do not load that.
import { getDevice } from '../../device/index.js';
import { Context } from '../../model/context.js';
import { GLError, makeReport } from '../../model/errors.js';
import { Failure } from '../../model/rule.js';
import { ShareGroup } from '../../model/share-group.js';
import type { Settings } from './options.js';

/** The key under which either kind of front door keeps its `Context`. */
export const CONTEXT: unique symbol = Symbol.for('glassbox-gl.context');

/** Told of each new context, so that a tool can watch a program that makes its own. */
export const contextListeners = new Set<(context: Context) => void>();

/** Told of the object that the program calls, for each new context of either kind. */
export const frontDoorListeners = new Set<(gl: object) => void>();

/** The model's side of a new context, for either front door. */
export function openContext(settings: Settings, share: Context | null): Context {
  const group = share?.group ?? new ShareGroup(getDevice(), settings.memoryLimit, settings.nameReuse);
  const before = group.objects.size;
  try {
    return new Context(group, settings);
  } catch (thrown) {
    // A set keeps its order, so the half-made context's objects are the last.
    for (const object of [...group.objects].slice(before)) if (!object.freed) object.free();
    throw thrown instanceof Failure ? new GLError(makeReport(thrown.rule, 'createContext', thrown.text)) : thrown;
  }
}
