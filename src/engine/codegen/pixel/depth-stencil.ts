/** The stencil and depth tests of one sample of a quad (OpenGL 4.6 §17.3.3 and §17.3.4). */
import type { TexelLayout } from '../../formats/layout.js';
import type { Value } from '../../ir/ir.js';
import { StencilValues } from '../../abi/records.js';
import type { MachineBuilder } from '../machine.js';
import type { CompareFunction, StencilOperation } from '../state.js';
import { channelMask, encodeChannel, extractBits } from './channels.js';
import { compare } from './compare.js';
import type { QuadMemory } from './quad-memory.js';

export interface StencilFaceKey {
  readonly compare: CompareFunction;
  readonly fail: StencilOperation;
  readonly depthFail: StencilOperation;
  readonly pass: StencilOperation;
}

export interface DepthKey {
  readonly layout: TexelLayout;
  readonly compare: CompareFunction;
  readonly write: boolean;
}

export interface StencilKey {
  readonly layout: TexelLayout;
  readonly front: StencilFaceKey;
  readonly back: StencilFaceKey;
}

export interface DepthOutcome {
  readonly passes: Value;
  /** Stores the new depth in the given lanes. Nothing else may have written the quad since the test. */
  write(lanes: Value): void;
}

export function testDepth(b: MachineBuilder, key: DepthKey, memory: QuadMemory, depth: Value): DepthOutcome {
  const channel = key.layout.depth!;
  const index = channel.offset >> 5;
  const words = memory.load();
  const encoded = encodeChannel(b, depth, channel);
  const isFloat = channel.encoding === 'float';
  // Dropping the lowest bit of a full word lets a signed comparison do.
  const comparable = (texel: Value[]): Value =>
    isFloat ? texel[index] : b.ushr(extractBits(b, texel, channel), Number(channel.bits === 32));
  const incoming = words.map(() => encoded);
  return {
    passes: compare(b, key.compare, comparable(incoming), comparable(words), isFloat),
    write(lanes) {
      if (!key.write) return;
      const bits = key.layout.stencil ? b.and(lanes, channelMask(channel)) : lanes;
      memory.store(words.map((word, place) => (place === index ? b.select(bits, encoded, word) : word)));
    },
  };
}

function applyOperation(b: MachineBuilder, operation: StencilOperation, stored: Value, reference: Value): Value {
  switch (operation) {
    case 'keep':
      return stored;
    case 'zero':
      return b.int(0);
    case 'replace':
      return reference;
    case 'incr':
      return b.smin(b.iadd(stored, 1), 255);
    case 'decr':
      return b.smax(b.isub(stored, 1), 0);
    case 'invert':
      return b.not(stored);
    case 'incrWrap':
      return b.iadd(stored, 1);
    case 'decrWrap':
      return b.isub(stored, 1);
  }
}

export interface StencilOutcome {
  readonly passes: Value;
  /** Updates the covered lanes. It reads the quad again, since depth may share its words. */
  write(covered: Value, depthPasses: Value): void;
}

/** `values` is the address of the facing side's `StencilValues`, and `back` is a mask. */
export function testStencil(
  b: MachineBuilder,
  key: StencilKey,
  memory: QuadMemory,
  values: Value,
  back: Value,
): StencilOutcome {
  const channel = key.layout.stencil!;
  const stored = extractBits(b, memory.load(), channel);
  const reference = b.broadcast(values, StencilValues.reference);
  const valueMask = b.broadcast(values, StencilValues.valueMask);
  const byFacing = (build: (face: StencilFaceKey) => Value): Value => b.select(back, build(key.back), build(key.front));
  const passes = byFacing((face) =>
    compare(b, face.compare, b.and(reference, valueMask), b.and(stored, valueMask), false),
  );
  return {
    passes,
    write(covered, depthPasses) {
      const updated = byFacing((face) => {
        const [fail, depthFail, pass] = [face.fail, face.depthFail, face.pass].map((operation) =>
          applyOperation(b, operation, stored, reference),
        );
        return b.select(passes, b.select(depthPasses, pass, depthFail), fail);
      });
      if (updated === stored) return;
      const shift = channel.offset % 32;
      const bits = b.and(covered, b.shl(b.broadcast(values, StencilValues.writeMask), shift));
      const merge = (word: Value, index: number): Value =>
        index === channel.offset >> 5 ? b.select(bits, b.shl(updated, shift), word) : word;
      memory.store(memory.load().map(merge));
    },
  };
}
