/** Evaluates a primitive's planes at the pixels of a quad (OpenGL 4.6 §14.6.1). */
import { floatToBits } from '../../ir/bits.js';
import type { Value } from '../../ir/ir.js';
import { Primitive, Quad } from '../../abi/records.js';
import type { MachineBuilder } from '../machine.js';
import { SAMPLE_POSITIONS } from '../../abi/samples.js';
import type { Varyings } from './records.js';

/** From a pixel's centre, in pixels. */
export type Offset = readonly [x: Value, y: Value];

const Plane = { second: 0, third: 1, depth: 2, inverseW: 3 } as const;

export class Interpolator {
  readonly primitive: Value;
  readonly center: Offset;

  constructor(
    private readonly b: MachineBuilder,
    private readonly quad: Value,
    private readonly varyings: Varyings,
  ) {
    this.primitive = b.field(quad, Quad.primitive);
    this.center = [b.float(0), b.float(0)];
  }

  field(offset: number): Value {
    return this.b.broadcast(this.primitive, offset);
  }

  /**
   * The same as `field`, by way of the whole vector that it is in. The engine puts every load ahead of the arithmetic,
   * so fewer loads leave fewer values to spill.
   */
  private coefficient(offset: number): Value {
    const vector = this.b.load('v128.load', this.primitive, offset & ~15);
    const lane = (offset & 15) / 4;
    return this.b.shuffleLanes(vector, vector, lane, lane, lane, lane);
  }

  /** `sample` is a lane value; numbers past the last wrap round. */
  sampleOffset(sample: Value): Offset {
    const { b } = this;
    const known = b.numberOf(sample, 'uint');
    if (known !== null)
      return [b.float(SAMPLE_POSITIONS[known % 4][0] - 0.5), b.float(SAMPLE_POSITIONS[known % 4][1] - 0.5)];
    const table = b.host.table('samples', () =>
      Int32Array.from(SAMPLE_POSITIONS.flat(), (at) => floatToBits(at - 0.5)),
    );
    const entry = b.shl(b.and(sample, 3), 3);
    return [b.gather(b.word(table), entry, 0), b.gather(b.word(table), entry, 4)];
  }

  /** The window coordinate of each pixel's centre. */
  pixel(axis: 0 | 1): Value {
    const { b } = this;
    const within = (axis === 0 ? [0.5, 1.5, 0.5, 1.5] : [0.5, 0.5, 1.5, 1.5]).map(floatToBits);
    return b.fadd(b.intToFloat(b.broadcast(this.quad, axis === 0 ? Quad.x : Quad.y)), b.vector(...within));
  }

  /** How much a plane gains from the first vertex to the point. */
  private gain(plane: number, offset: Offset): Value {
    const { b } = this;
    const along = (distances: readonly Value[]): Value =>
      b.fadd(
        b.fmul(distances[0], this.coefficient(Primitive.stepX + 4 * plane)),
        b.fmul(distances[1], this.coefficient(Primitive.stepY + 4 * plane)),
      );
    const toCenter = ([0, 1] as const).map((axis) =>
      b.fsub(this.pixel(axis), this.coefficient(Primitive.origin + 4 * axis)),
    );
    return b.fadd(along(toCenter), along(offset));
  }

  depth(offset: Offset): Value {
    return this.b.fadd(this.coefficient(Primitive.origin + 4 * Plane.depth), this.gain(Plane.depth, offset));
  }

  inverseW(offset: Offset): Value {
    return this.b.fadd(this.coefficient(Primitive.origin + 4 * Plane.inverseW), this.gain(Plane.inverseW, offset));
  }

  /** The weight of the second vertex, or of the third, without perspective. */
  screenWeight(index: number, offset: Offset): Value {
    return this.b.fdiv(this.gain(Plane.second + index, offset), this.field(Primitive.inverseW + 4 * index));
  }

  varying(slot: number, offset: Offset): Value {
    const { b } = this;
    const { slots, smooth, interpolated } = this.varyings;
    const index = slots.indexOf(slot);
    if (index >= interpolated) {
      return this.field(Primitive.bytes + Math.ceil(interpolated / 4) * 48 + (index - interpolated) * 4);
    }
    const at = Primitive.bytes + (index >> 2) * 48 + (index & 3) * 4;
    const [second, third] = [0, 1].map((vertex) => {
      const weight =
        index < smooth
          ? b.fmul(this.gain(Plane.second + vertex, offset), b.fdiv(1, this.inverseW(offset)))
          : this.screenWeight(vertex, offset);
      return b.fmul(weight, this.coefficient(at + 16 + 16 * vertex));
    });
    return b.fadd(b.fadd(this.coefficient(at), second), third);
  }
}
