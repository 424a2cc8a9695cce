import type { GLContext } from '../../src/doors/desktop/index.js';

export type ContextFactory = (options: { width: number; height: number; debug?: boolean }) => GLContext;

export function fail(message: string): never {
  throw new Error(message);
}

/** The value of a name such as GL_RGBA8. */
export function enumValue(gl: GLContext, name: string): number {
  const value = name.startsWith('GL_')
    ? ((gl as any)[name.slice(3)] ?? (gl as any)[name.slice(3).replace(/_(ARB|EXT|OES)$/, '')])
    : null;
  return typeof value === 'number' ? value : fail(`unknown enum ${name}`);
}

export function enumOrInteger(gl: GLContext, text: string): number {
  return text.startsWith('GL_') ? enumValue(gl, text) : parseInteger(text);
}

/** As C's strtol with base 0. */
export function parseInteger(text: string): number {
  const [, sign, digits] = /^([+-]?)(0x[\da-f]+|\d+)/i.exec(text) ?? fail(`'${text}' is not an integer`);
  const magnitude = /^0\d/.test(digits) ? parseInt(digits, 8) : Number(digits);
  return sign === '-' ? -magnitude : magnitude;
}

/** A hexadecimal integer stands for the bits of the number. */
export function parseReal(text: string, bytes: 4 | 8 = 4): number {
  if (/^0x[\da-f]+$/i.test(text)) {
    const { buffer } = new BigUint64Array([BigInt(text)]);
    return bytes === 4 ? new Float32Array(buffer)[0] : new Float64Array(buffer)[0];
  }
  const hexadecimal = /^(-?)0x([\da-f]*)\.?([\da-f]*)p([+-]?\d+)$/i.exec(text);
  if (hexadecimal) {
    const [, sign, whole, fraction, exponent] = hexadecimal;
    return parseInt(sign + whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
  }
  if (/^[+-]?nan/i.test(text)) return NaN;
  const value = parseFloat(text.replace(/inf(inity)?/i, 'Infinity'));
  return Number.isNaN(value) ? fail(`'${text}' is not a number`) : value;
}

export function words(text: string): string[] {
  return text.split(/[\s(),]+/).filter(Boolean);
}

/** The first `count` numbers of a list, which may have brackets and commas. */
export function reals(text: string, count: number): number[] {
  const values = words(text).slice(0, count);
  return values.length === count
    ? values.map((word) => parseReal(word))
    : fail(`expected ${count} numbers in '${text}'`);
}

export function compare(left: number, operator: string, right: number): boolean {
  const results: Record<string, boolean | undefined> = {
    '==': left === right,
    '=': left === right,
    '!=': left !== right,
    '<': left < right,
    '<=': left <= right,
    '>': left > right,
    '>=': left >= right,
  };
  return results[operator] ?? fail(`unknown comparison '${operator}'`);
}

export const ARRAY_TYPES = { float: Float32Array, double: Float64Array, int: Int32Array, uint: Uint32Array };
export type ScalarName = keyof typeof ARRAY_TYPES;

export function parseScalars(scalar: ScalarName, texts: string[]): InstanceType<(typeof ARRAY_TYPES)[ScalarName]> {
  const real = scalar === 'float' || scalar === 'double';
  return new ARRAY_TYPES[scalar](
    texts.map((text) => (real ? parseReal(text, scalar === 'float' ? 4 : 8) : parseInteger(text))),
  );
}

/** Reads a GLSL type name such as dmat2x3. */
export function parseType(name: string): { scalar: ScalarName; columns: number; rows: number } {
  if (Object.hasOwn(ARRAY_TYPES, name)) return { scalar: name as ScalarName, columns: 1, rows: 1 };
  const [, prefix, shape, first, second] =
    /^([diu]?)(vec|mat)([2-4])(?:x([2-4]))?$/.exec(name) ?? fail(`unknown type ${name}`);
  const scalar = ({ '': 'float', d: 'double', i: 'int', u: 'uint' } as const)[prefix as '' | 'd' | 'i' | 'u'];
  return { scalar, columns: shape === 'mat' ? Number(first) : 1, rows: Number(second ?? first) };
}

export function compile(gl: GLContext, type: number, source: string): { shader: number; ok: boolean; log: string } {
  const shader = gl.createShader(type);
  gl.shaderSource(shader, 1, [source], null);
  gl.compileShader(shader);
  return { shader, ok: Boolean(gl.getShaderiv(shader, gl.COMPILE_STATUS)[0]), log: gl.getShaderInfoLog(shader) };
}

export function link(gl: GLContext, program: number): { ok: boolean; log: string } {
  gl.linkProgram(program);
  return { ok: Boolean(gl.getProgramiv(program, gl.LINK_STATUS)[0]), log: gl.getProgramInfoLog(program) };
}

export function versionDirective(version: number, es: boolean): string {
  return `#version ${version}${es && version !== 100 ? ' es' : ''}\n`;
}
