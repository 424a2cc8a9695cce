// Each function here notes some state, and gives a function that puts it back.
import type { Context } from '../../model/context.js';
import type { GLObject } from '../../model/object.js';
import type { Reference } from '../../model/reference.js';

export type Restore = () => void;

export function all(restores: readonly Restore[]): Restore {
  return () => restores.forEach((restore) => restore());
}

/** For fields whose values are replaced, and never changed in place. Without `keys`, it takes every field. */
export function fields<State extends object>(state: State, ...keys: readonly (keyof State)[]): Restore {
  const names = keys.length > 0 ? keys : (Object.keys(state) as (keyof State)[]);
  const saved = names.map((name) => state[name]);
  return () => names.forEach((name, index) => (state[name] = saved[index]));
}

export function members<Member>(set: Set<Member>): Restore {
  const saved = [...set];
  return () => {
    set.clear();
    for (const member of saved) set.add(member);
  };
}

export function switches(context: Context, capabilities: readonly number[]): Restore {
  return all(
    capabilities.flatMap((name) => {
      const capability = context.profile.state.capability(name)!;
      return Array.from({ length: capability.count ?? 1 }, (_, index) => {
        const enabled = capability.get(context, index);
        return () => {
          if (capability.get(context, index) !== enabled) capability.set(context, enabled, index);
        };
      });
    }),
  );
}

/** A stack keeps no object alive, so one that has been deleted comes back as none. */
export function unlessDeleted<Target extends GLObject>(object: Target | null): Target | null {
  return object?.deleted ? null : object;
}

export function binding<Target extends GLObject>(reference: Reference<Target>): Restore {
  const { target } = reference;
  return () => (target?.deleted ? reference.detach() : reference.set(target));
}
