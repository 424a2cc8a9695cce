import type { Builder } from '../../../ir/builder.js';
import type { Value } from '../../../ir/ir.js';
import type { Base, Type } from '../../types.js';

/** Gives the result's scalars, followed by those of any out parameters. `type` is that of the first argument. */
export type Implementation = (b: Builder, values: Value[][], type: Type, result: Type) => Value[];

export type Library = Record<string, Implementation | undefined>;

/** Applies a scalar function to each component; a scalar argument serves them all. */
export function each(apply: (b: Builder, x: Value, y: Value, z: Value, kind: Base) => Value): Implementation {
  return (b, [x, y = x, z = x], type) => {
    const results: Value[] = [];
    for (let index = 0; index < x.length || index < z.length || index < y.length; index++) {
      results.push(apply(b, x[index] ?? x[0], y[index] ?? y[0], z[index] ?? z[0], type.base));
    }
    return results;
  };
}

/** The same for a scalar function with two results. */
export function eachPair(apply: (b: Builder, x: Value, y: Value, kind: Base) => [Value, Value]): Implementation {
  return (b, [x, y = x], type) => {
    const pairs = x.map((value, index) => apply(b, value, y[index], type.base));
    return [...pairs.map(([first]) => first), ...pairs.map(([, second]) => second)];
  };
}

export const SIGN_BIT = 0x80000000 | 0;

/** `magnitude`, which is not negative, with the sign of `source`. Floats only. */
export function withSignOf(b: Builder, magnitude: Value, source: Value): Value {
  return b.xor(magnitude, b.and(source, SIGN_BIT));
}

/** A constant of the same floating-point type as `like`. */
export function constantLike(b: Builder, like: Value, value: number): Value {
  return like.type === 'double' ? b.double(value) : b.float(value);
}
