// What both front doors need. It is apart from the desktop one, so that WebGL programs do not load that.
import { getDevice } from '../../device/index.js';
import { Context } from '../../model/context.js';
import { GLError, makeReport } from '../../model/errors.js';
import type { Profile } from '../../model/profile.js';
import { Failure } from '../../model/rule.js';
import { ShareGroup } from '../../model/share-group.js';
import type { Settings } from './options.js';

/** The key under which either kind of front door keeps its `Context`. */
export const CONTEXT: unique symbol = Symbol.for('glassbox-gl.context');

/** Told of each new context, so that a tool can watch a program that makes its own. */
export const contextListeners = new Set<(context: Context) => void>();

/** Told of the object that the program calls, for each new context of either kind. */
export const frontDoorListeners = new Set<(gl: object) => void>();

/** The model's side of a new context, for any door. It has no surface yet. */
export function openContext(profile: Profile, settings: Settings, share: Context | null): Context {
  const group =
    share?.group ??
    new ShareGroup(getDevice(), settings.memoryLimit, settings.nameReuse, settings.foreign?.program ?? null);
  return new Context(group, profile, settings);
}

/** For work that no GL command does, such as making a surface: a broken rule becomes an exception. */
export function throwingAs<Result>(caller: string, work: () => Result): Result {
  try {
    return work();
  } catch (thrown) {
    throw thrown instanceof Failure ? new GLError(makeReport(thrown.rule, caller, thrown.text)) : thrown;
  }
}

/** Runs the rest of a context's creation. If that fails, nothing of the context is left. */
export function finishOpening<Result>(context: Context, caller: string, work: () => Result): Result {
  try {
    return throwingAs(caller, work);
  } catch (thrown) {
    context.destroy();
    throw thrown;
  }
}
