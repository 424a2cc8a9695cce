// Values as `printf` and `cout` write them.
import { Fault, requirePointer, stringPointer, type Value } from './memory.js';
import type { Expression } from './operators.js';
import { STRING, targetOf } from './types.js';

const CONVERSION = /%([-0+ #]*)(\d{0,3}|\*)(?:\.(\d*|\*))?([hlzjt]*)([diuofFeEgGcsxXp%])/g;
const RADIXES: Record<string, number> = { u: 10, o: 8, x: 16, p: 16 };

const exponential = (value: number, digits: number): string =>
  value.toExponential(digits).replace(/[+-](?=\d$)/, '$&0');

function real(value: number, conversion: string, digits: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value < 0 ? '-inf' : 'inf';
  if (conversion === 'f') return value.toFixed(digits);
  if (conversion === 'e') return exponential(value, digits);
  const rounded = exponential(value, Math.max(digits, 1) - 1);
  const exponent = Number(rounded.split('e')[1]);
  return exponent < -4 || exponent >= Math.max(digits, 1) ? rounded.replace(/\.?0*e/, 'e') : String(Number(rounded));
}

function convert(value: Value, conversion: string, precision?: number, isLong = false): string {
  if (conversion === 's') return value === 0 ? '(null)' : requirePointer(value).text().slice(0, precision);
  if (typeof value !== 'number') return '(pointer)';
  if (conversion === 'c') return String.fromCharCode(value & 255);
  if ('feg'.includes(conversion)) return real(value, conversion, Math.min(precision ?? 6, 100));
  const whole = BigInt(Number.isFinite(value) ? Math.trunc(value) : 0);
  const radix = RADIXES[conversion];
  return radix ? BigInt.asUintN(isLong ? 64 : 32, whole).toString(radix) : String(whole);
}

function padded(text: string, flags: string, width: number): string {
  if (flags.includes('-')) return text.padEnd(width);
  if (!flags.includes('0')) return text.padStart(width);
  const [prefix] = /^[-+ ]?(0x)?/i.exec(text)!;
  return prefix + text.slice(prefix.length).padStart(width - prefix.length, '0');
}

export function format([template = 0, ...values]: Value[]): string {
  const take = (): Value => {
    if (values.length === 0) throw new Fault('the format has more conversions than there are arguments');
    return values.shift()!;
  };
  const count = (text: string): number => (text === '*' ? Math.max(0, Math.min(Number(take()), 999)) : Number(text));
  return requirePointer(template)
    .text()
    .replace(CONVERSION, (_, flags: string, width: string, precision?: string, size = '', letter = '') => {
      if (letter === '%') return '%';
      const conversion = letter.toLowerCase();
      const [columns, digits] = [count(width), precision === undefined ? undefined : count(precision)];
      let text = convert(take(), conversion, digits, /[^h]/.test(size));
      if (conversion === 'x' && flags.includes('#') && text !== '0') text = `0x${text}`;
      if ('difeg'.includes(conversion) && text[0] !== '-') text = (/[+ ]/.exec(flags)?.[0] ?? '') + text;
      return padded(conversion === letter ? text : text.toUpperCase(), flags, columns);
    });
}

/** One operand of `cout <<`. */
export function streamed({ type, evaluate }: Expression, isHex: boolean): string {
  if (type.kind !== 'number') {
    if (type === STRING) return convert(evaluate() || stringPointer(''), 's');
    const target = targetOf(type);
    return convert(evaluate(), target?.kind === 'number' && target.size === 1 ? 's' : 'p');
  }
  const conversion = type.name === 'char' ? 'c' : !type.isInteger ? 'g' : isHex ? 'x' : 'd';
  return convert(evaluate(), conversion, undefined, type.size === 8);
}
