import * as GL from '../../../generated/constants.js';
import { defineRules, rule } from '../rule.js';

/** Why a name has no object, as `NameSpace.explain` words it. */
type Explained = { explanation: string };

const explained = ({ explanation }: Explained): string => explanation;

export const nameRules = defineRules('name', {
  neverGenerated: rule(GL.INVALID_OPERATION, '2.6.1.1', explained),
  deleted: rule(GL.INVALID_OPERATION, '5.1.3', explained),
  onlyReserved: rule(GL.INVALID_OPERATION, '2.6.1.1', explained),
  /** For the commands whose error for a missing object is `INVALID_VALUE`. */
  notAnObject: rule(GL.INVALID_VALUE, '2.6.1.1', explained),
  tooMany: rule(
    GL.OUT_OF_MEMORY,
    '2.3.1',
    ({ count, kind, limit }: { count: number; kind: string; limit: number }) =>
      `${count} more ${kind} names would exceed the ${limit} that can be in use at once.`,
  ),
});
