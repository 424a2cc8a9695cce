import type { CallSite } from '../../../engine/model/call-site.js';
import type { Context } from '../../../engine/model/context.js';
import { kindInWords } from '../../../engine/model/object.js';
import { bytesWithStorage, describeLeak } from '../../inspect/objects.js';
import type { Leak } from '../news.js';

/**
 * What ends with the context and was never deleted: its own objects, and the share group's if it is the last.
 * What was deleted and is only still in use goes with its holder, and is no leak.
 */
export function leaksOf(context: Context, isLastOfGroup: boolean, certain: boolean): Leak[] {
  const spaces = [...context.nameSpaces, ...(isLastOfGroup ? context.group.nameSpaces : [])];
  return spaces.flatMap((space) =>
    space.undeleted().map(({ name, object, generatedAt }) => {
      const site: CallSite | null = generatedAt ?? object?.createdAt ?? null;
      const [kind, label, bytes] = [
        object?.kind ?? space.kind,
        object?.label ?? '',
        object ? bytesWithStorage(object) : 0,
      ];
      const message = describeLeak({ kind, name, label, bytes, deleted: false, heldBy: [], createdAt: null });
      return { kind: kindInWords(kind), place: site?.ownFrame ?? null, message, count: 1, bytes, certain };
    }),
  );
}

/** One entry for each place and kind, in the order of the source. */
export function foldLeaks(leaks: Leak[]): Leak[] {
  const folded = new Map<string, Leak>();
  for (const leak of leaks) {
    const key = `${leak.certain} ${leak.kind} ${leak.place}`;
    const known = folded.get(key);
    folded.set(key, known ? { ...known, count: known.count + 1, bytes: known.bytes + leak.bytes } : leak);
  }
  const order = ({ place }: Leak): string => (place ?? '').replace(/\d+$/, (line) => line.padStart(9, '0'));
  return [...folded.values()].sort((first, second) => (order(first) < order(second) ? -1 : 1));
}
