// GLSL 4.60 §4.7.1: a function defined by an equation inherits the errors of the operations in it. These are those
// operations, on numbers that carry a bound on their error.

export interface Bounded {
  value: number;
  error: number;
}

export type Real = Bounded | number;

export function bounded(real: Real): Bounded {
  return typeof real === 'number' ? { value: real, error: 0 } : real;
}

export class Arithmetic {
  constructor(readonly double: boolean) {}

  /** The reference for doubles is itself worked out in doubles, so there a unit counts twice. */
  ulp(value: number): number {
    const exponent = Math.floor(Math.log2(Math.abs(value)));
    return this.double ? 2 ** (Math.max(exponent, -1022) - 51) : 2 ** (Math.max(exponent, -126) - 23);
  }

  within(value: number, ulps: number, inherited = 0): Bounded {
    return { value, error: inherited + ulps * this.ulp(Math.abs(value) + inherited) };
  }

  add(left: Real, right: Real): Bounded {
    const [a, b] = [bounded(left), bounded(right)];
    return this.within(a.value + b.value, 0.5, a.error + b.error);
  }

  negate(real: Real): Bounded {
    return { ...bounded(real), value: -bounded(real).value };
  }

  subtract(left: Real, right: Real): Bounded {
    return this.add(left, this.negate(right));
  }

  multiply(left: Real, right: Real): Bounded {
    const [a, b] = [bounded(left), bounded(right)];
    return this.within(
      a.value * b.value,
      0.5,
      Math.abs(a.value) * b.error + Math.abs(b.value) * a.error + a.error * b.error,
    );
  }

  divide(left: Real, right: Real): Bounded {
    const [a, b] = [bounded(left), bounded(right)];
    const value = a.value / b.value;
    return this.within(value, 2.5, (a.error + Math.abs(value) * b.error) / Math.max(Math.abs(b.value) - b.error, 0));
  }

  /** Applies a rising function whose own error is `ulps` at the argument. */
  rising(real: Real, apply: (x: number) => number, ulps: number): Bounded {
    const { value, error } = bounded(real);
    const result = apply(value);
    return this.within(result, ulps, Math.max(apply(value + error) - result, result - apply(value - error)));
  }

  /** That of 1 / inversesqrt(x). */
  sqrt(real: Real): Bounded {
    return this.rising(real, (x) => Math.sqrt(Math.max(x, 0)), 4.5);
  }

  exponential(real: Real, apply = (x: number) => 2 ** x): Bounded {
    return this.rising(real, apply, 3 + 2 * Math.abs(bounded(real).value));
  }

  logarithm(x: number, apply = Math.log2): Bounded {
    return x >= 0.5 && x <= 2 ? { value: apply(x), error: 2 ** -21 } : this.within(apply(x), 3);
  }

  /** The terms may be added in any order. */
  sum(terms: Real[]): Bounded {
    const all = terms.map(bounded);
    const total = (part: (term: Bounded) => number): number => all.reduce((sum, term) => sum + part(term), 0);
    const rounding = (all.length - 1) * 0.5 * this.ulp(total(({ value, error }) => Math.abs(value) + error));
    return { value: total(({ value }) => value), error: total(({ error }) => error) + rounding };
  }

  dot(left: Real[], right: Real[]): Bounded {
    return this.sum(left.map((value, index) => this.multiply(value, right[index])));
  }
}
