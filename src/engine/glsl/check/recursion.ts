import type { UserFunction } from '../tree.js';

/** A function that can reach itself, if there is one. Uses no recursion itself, so long chains of calls are safe. */
export function findRecursion(
  roots: UserFunction[],
  calleesOf: (caller: UserFunction) => UserFunction[],
): UserFunction | null {
  const finished = new Set<UserFunction>();
  const open = new Set<UserFunction>();
  const stack: { caller: UserFunction | null; rest: UserFunction[] }[] = [{ caller: null, rest: [...roots] }];
  while (stack.length > 0) {
    const { caller, rest } = stack[stack.length - 1];
    const next = rest.pop();
    if (!next) {
      stack.pop();
      if (caller) finished.add(caller);
    } else if (!finished.has(next)) {
      if (open.has(next)) return next;
      open.add(next);
      stack.push({ caller: next, rest: calleesOf(next) });
    }
  }
  return null;
}
