import type { ShaderValue } from './recording-types.js';

/** The fewest digits that tell a 32-bit float from its neighbours, unless `digits` is fewer. */
export function scalarText(value: number | bigint | boolean, digits = 9): string {
  if (typeof value !== 'number' || !Number.isFinite(value) || Number.isInteger(value)) return String(value);
  if (Math.fround(value) !== value && digits === 9) return String(value);
  for (let used = 1; ; used++) {
    const rounded = Number(value.toPrecision(used));
    if (used >= digits || Math.fround(rounded) === value) return String(rounded);
  }
}

export function valueText(value: ShaderValue, digits?: number): string {
  return Array.isArray(value)
    ? `(${value.map((each) => scalarText(each, digits)).join(', ')})`
    : scalarText(value, digits);
}
