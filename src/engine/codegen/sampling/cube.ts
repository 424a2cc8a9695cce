/** Cube map faces (OpenGL 4.6 §8.13). */
import type { Value } from '../../ir/ir.js';
import type { MachineBuilder } from '../machine.js';

const SIGN = 0x80000000;

/** The face that a direction points at, and coordinates on it from 0 to 1. */
export class CubeFace {
  readonly face: Value;
  readonly coordinates: Value[];
  private readonly isX: Value;
  private readonly isZ: Value;
  private readonly sign: Value;
  private readonly onFace: Value[];
  private readonly perMajor: Value;

  constructor(
    private readonly b: MachineBuilder,
    direction: readonly Value[],
  ) {
    const [x, y, z] = direction.slice(0, 3).map((component) => b.fabs(component));
    this.isZ = b.fle(b.fmax(x, y), z);
    this.isX = b.andNot(b.flt(y, x), this.isZ);
    this.sign = b.and(this.major(direction), SIGN);
    this.face = b.iadd(b.select(this.isZ, b.int(4), b.andNot(2, this.isX)), b.ushr(this.sign, 31));
    const [s, t, major] = this.rotate(direction);
    this.perMajor = b.fdiv(0.5, major);
    this.onFace = [s, t].map((value) => b.fmul(value, this.perMajor));
    this.coordinates = this.onFace.map((value) => b.fadd(value, 0.5));
  }

  private major([x, y, z]: readonly Value[]): Value {
    return this.b.select(this.isZ, z, this.b.select(this.isX, x, y));
  }

  /** Table 8.19: a vector in the face's own axes, with the last pointing outwards. */
  private rotate(vector: readonly Value[]): Value[] {
    const { b, isX, isZ, sign } = this;
    const [x, y, z] = vector;
    const s = b.select(isX, b.xor(b.fneg(z), sign), b.xor(x, b.and(sign, isZ)));
    const t = b.select(b.or(isX, isZ), b.fneg(y), b.xor(z, sign));
    return [s, t, b.xor(this.major(vector), sign)];
  }

  /** The change of the coordinates for a change of the direction. */
  gradient(change: readonly Value[]): Value[] {
    const { b } = this;
    const [s, t, major] = this.rotate(change);
    const outwards = b.fadd(major, major);
    return [s, t].map((value, axis) => b.fmul(b.fsub(value, b.fmul(this.onFace[axis], outwards)), this.perMajor));
  }
}

/**
 * Takes a texel one step off a face to the face next to it (§8.13.1); a texel off a corner takes one of the three that
 * meet there. `x`, `y` and `size` are floats. Returns the new x, y and face.
 */
export function crossSeam(b: MachineBuilder, x: Value, y: Value, face: Value, size: Value): Value[] {
  const [s, t] = [x, y].map((index) => b.fsub(b.fadd(b.fadd(index, index), 1), size));
  const sign = b.shl(face, 31);
  const [isX, isZ] = [b.slt(face, 2), b.slt(3, face)];
  const major = b.xor(size, sign);
  const neighbor = new CubeFace(b, [
    b.select(isX, major, b.xor(s, b.and(sign, isZ))),
    b.select(b.or(isX, isZ), b.fneg(t), major),
    b.select(isZ, major, b.xor(b.select(isX, b.fneg(s), t), sign)),
  ]);
  const indices = neighbor.coordinates.map((value) => b.fclamp(b.floor(b.fmul(value, size)), 0, b.fsub(size, 1)));
  return [...indices, neighbor.face];
}
