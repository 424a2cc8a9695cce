// `<math.h>`. The functions of `Math` may differ between engines, and pixels must not, so these are series.

/** The sine of `angle` plus so many quarter turns. */
function sine(angle: number, quarterTurns: number): number {
  const nearest = Math.round(angle / (Math.PI / 2));
  const rest = angle - nearest * (Math.PI / 2);
  const quadrant = (nearest + quarterTurns) & 3;
  let term = quadrant & 1 ? 1 : rest;
  let sum = 0;
  for (let power = quadrant & 1 ? 0 : 1; power < 20; power += 2) {
    sum += term;
    term *= (-rest * rest) / ((power + 1) * (power + 2));
  }
  return quadrant & 2 ? -sum : sum;
}

/** The sum of x, ±x³/3, x⁵/5 and so on. */
function oddSeries(x: number, sign: number): number {
  let sum = 0;
  for (let power = 61; power > 0; power -= 2) sum = 1 / power + sign * x * x * sum;
  return x * sum;
}

function atan(x: number): number {
  if (Math.abs(x) > 1) return Math.sign(x) * (Math.PI / 2) - atan(1 / x);
  return 2 * oddSeries(x / (1 + Math.sqrt(1 + x * x)), -1);
}

function atan2(y: number, x: number): number {
  if (x === 0) return Math.sign(y) * (Math.PI / 2);
  return atan(y / x) + (x > 0 ? 0 : y < 0 ? -Math.PI : Math.PI);
}

function wholePower(base: number, exponent: number): number {
  if (exponent < 0) return 1 / wholePower(base, -exponent);
  return exponent === 0 ? 1 : wholePower(base * base, Math.floor(exponent / 2)) * (exponent % 2 ? base : 1);
}

function exp(x: number): number {
  if (!(Math.abs(x) < 746)) return x < 0 ? 0 : x * Infinity;
  const doublings = Math.round(x / Math.LN2);
  let sum = 1;
  for (let power = 20; power > 0; power--) sum = 1 + (sum * (x - doublings * Math.LN2)) / power;
  return sum * wholePower(2, doublings);
}

function log(x: number): number {
  if (!(x > 0 && x < Infinity)) return x === 0 ? -Infinity : x > 0 ? x : NaN;
  let [rest, doublings] = [x, 0];
  for (; rest >= 1.5; rest /= 2) doublings++;
  for (; rest < 0.75; rest *= 2) doublings--;
  return doublings * Math.LN2 + 2 * oddSeries((rest - 1) / (rest + 1), 1);
}

export const MATH: Record<string, (x: number, y: number) => number> = {
  fabs: (x) => Math.abs(x),
  sqrt: (x) => Math.sqrt(x),
  floor: (x) => Math.floor(x),
  ceil: (x) => Math.ceil(x),
  trunc: (x) => Math.trunc(x),
  round: (x) => Math.sign(x) * Math.round(Math.abs(x)),
  fmod: (x, y) => x % y,
  fmin: (x, y) => Math.min(x, y),
  fmax: (x, y) => Math.max(x, y),
  hypot: (x, y) => Math.sqrt(x * x + y * y),
  sin: (x) => sine(x, 0),
  cos: (x) => sine(x, 1),
  tan: (x) => sine(x, 0) / sine(x, 1),
  asin: (x) => atan2(x, Math.sqrt(1 - x * x)),
  acos: (x) => atan2(Math.sqrt(1 - x * x), x),
  atan,
  atan2,
  exp,
  log,
  log2: (x) => log(x) / Math.LN2,
  log10: (x) => log(x) / Math.LN10,
  pow: (x, y) => (Number.isInteger(y) ? wholePower(x, y) : exp(y * log(x))),
};
