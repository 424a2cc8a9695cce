/** Gives each global its place, and lists the samplers, images and buffers that the code turns out to use. */
import type { Value } from '../../ir/ir.js';
import {
  ATTRIBUTE_WORDS,
  FragmentSlot,
  type BufferDeclaration,
  type Dimension,
  type ImageDeclaration,
  type Shader,
  type Space,
} from '../../ir/shader.js';
import { builtinSlot } from '../link/builtin-slots.js';
import { isBlock, type Global } from '../link/globals.js';
import type { StageLayout } from '../link/linkable.js';
import { interfaceType } from '../link/locations.js';
import { bufferPacking, placementOf, tightPlacement, type Placement } from '../placement.js';
import { LOCAL_SIZE_KEYS } from '../qualifiers.js';
import { builtinType, type Type } from '../types.js';
import type { Variable } from '../variable.js';
import { DefaultBlock, Memory, ReadOnlyWords, Varyings } from './backings.js';
import { systemInput } from './builtin-variables.js';
import type { Lowering } from './lowering.js';
import type { MergedStage } from './merged-stage.js';
import { makePlace, type Place } from './places.js';

export interface StageInput extends StageLayout {
  merged: MergedStage;
  globalOf: Map<Variable, Global>;
}

const DIMENSIONS: Record<string, Dimension> = {
  Cube: 'cube',
  '2DRect': 'rectangle',
  Buffer: 'buffer',
  '2DMS': 'multisample',
};
const BLOCK_LISTS = {
  uniformBlock: 'uniformBlocks',
  storageBlock: 'storageBlocks',
  atomicCounters: 'atomicCounterBuffers',
} as const;

function arrayDepth(type: Type): number {
  return type.isArray ? 1 + arrayDepth(type.element) : 0;
}

export class StageResources {
  readonly samplers: ImageDeclaration[] = [];
  readonly images: ImageDeclaration[] = [];
  readonly buffers: BufferDeclaration[] = [];
  readonly localSize: [number, number, number];
  sharedBytes = 0;
  private readonly places = new Map<Global, Place>();

  constructor(
    private readonly lowering: Lowering,
    readonly input: StageInput,
  ) {
    this.localSize = LOCAL_SIZE_KEYS.map((key) => input.merged.inputLayout[key] ?? 1) as [number, number, number];
  }

  globalPlace(variable: Variable): Place {
    return this.placeOf(this.input.globalOf.get(variable)!);
  }

  placeOf(global: Global): Place {
    let place = this.places.get(global);
    if (!place) this.places.set(global, (place = this.create(global)));
    return place;
  }

  /** The slot of an input's or output's first word, or -1 if nothing needs it. */
  slotOf(global: Global): number {
    const { merged, inputs, outputs } = this.input;
    const { location, component = 0, index } = global.qualifiers.layout;
    if (global.builtin) return global.perVertex ? 0 : builtinSlot(global.name);
    if (global.storage === 'in' && merged.stage === 'vertex') return location! * ATTRIBUTE_WORDS + component;
    if (global.storage === 'out' && merged.stage === 'fragment') {
      return location === undefined
        ? -1
        : (index ? FragmentSlot.secondColor : FragmentSlot.color) + location * 4 + component;
    }
    return (global.storage === 'in' ? inputs : outputs).varyings.find((varying) => varying.global === global)!.slot;
  }

  /** The index in `samplers` or `images` of the one at this byte offset of the default block. */
  opaqueIndex(offset: number, { base }: Type): number {
    const list = base === 'sampler' ? this.samplers : this.images;
    const unitWord = offset / 4;
    const known = list.findIndex((each) => each.unitWord === unitWord);
    if (known >= 0) return known;
    const uniform = this.input.program.uniforms.findLast(({ word }) => word >= 0 && word <= unitWord)!;
    const { dimension, arrayed, shadow, result } = builtinType(uniform.typeName)!.shape!;
    const name = uniform.name.replace(/\[0\]$/, `[${unitWord - uniform.word}]`);
    return list.push({ name, unitWord, dimension: DIMENSIONS[dimension] ?? dimension, arrayed, shadow, result }) - 1;
  }

  /** The byte offsets of all the samplers or images of a type that this stage can reach. */
  opaqueOffsets({ name }: Type): number[] {
    const { program, merged } = this.input;
    const uniforms = program.uniforms.filter(
      ({ typeName, referencedBy }) => typeName === name && referencedBy.includes(merged.stage),
    );
    return uniforms.flatMap(({ word, arraySize }) =>
      Array.from({ length: arraySize }, (_, element) => (word + element) * 4),
    );
  }

  /** Starts the lists as those of an earlier lowering, so that what is bound for the one serves the other. */
  listAs({ samplers, images, buffers }: Shader): void {
    this.samplers.push(...samplers);
    this.images.push(...images);
    this.buffers.push(...buffers);
  }

  private bufferSpace(kind: keyof typeof BLOCK_LISTS, programIndex: number): Space {
    let index = this.buffers.findIndex((each) => each.kind === kind && each.programIndex === programIndex);
    if (index < 0)
      index =
        this.buffers.push({ kind, programIndex, size: this.input.program[BLOCK_LISTS[kind]][programIndex].dataSize }) -
        1;
    return { kind: 'buffer', index, readOnly: kind === 'uniformBlock' };
  }

  private create(global: Global): Place {
    const { b } = this.lowering;
    const { storage, type } = global;
    const system = global.builtin && storage !== 'out' && systemInput(b, global.name, this.localSize);
    if (system) return makePlace(type, new ReadOnlyWords(b, system));
    if (storage === 'uniform' || storage === 'buffer') return this.createUniform(global);
    if (storage === 'in' || (storage === 'out' && this.input.merged.stage === 'tessControl'))
      return this.createVarying(global);
    if (storage !== 'shared') return this.lowering.allocate(global, this.storedColors(global));
    const place = makePlace(type, new Memory(b, () => ({ kind: 'shared' }), false, false), undefined, this.sharedBytes);
    this.sharedBytes += place.placement.size;
    return place;
  }

  /** What an `inout` fragment output starts as. */
  private storedColors({ qualifiers, type }: Global): Value[] | null {
    if (qualifiers.storage !== 'inout') return null;
    const { location = 0, component = 0 } = qualifiers.layout;
    const { rows } = type.innermost;
    return Array.from({ length: type.size }, (_, word) =>
      this.lowering.b.systemValue('storedColor', (location + Math.floor(word / rows)) * 4 + component + (word % rows)),
    );
  }

  private createUniform(global: Global): Place {
    const { b } = this.lowering;
    const { type, storage, qualifiers } = global;
    const position = this.input.positions.get(global)!;
    if (isBlock(global)) {
      const kind = storage === 'uniform' ? 'uniformBlock' : 'storageBlock';
      const backing = new Memory(
        b,
        (element) => this.bufferSpace(kind, position + element),
        true,
        storage === 'uniform',
        type.elementCount,
      );
      return makePlace(type, backing, placementOf(type.innermost, bufferPacking(qualifiers)), 0, arrayDepth(type));
    }
    if (type.contains('atomic')) {
      return makePlace(
        type,
        new Memory(b, () => this.bufferSpace('atomicCounters', position), true, false),
        undefined,
        qualifiers.layout.offset,
      );
    }
    const space: Space = { kind: type.contains('subroutine') ? 'subroutines' : 'uniforms' };
    return makePlace(type, new DefaultBlock(b, () => space, true, true), undefined, position * 4);
  }

  private createVarying(global: Global): Place {
    const { b } = this.lowering;
    const { stage } = this.input.merged;
    const { type, perVertex } = global;
    const offset = this.slotOf(global) * 4;
    if (stage === 'vertex' || stage === 'fragment') {
      return makePlace(
        type,
        new ReadOnlyWords(b, (slot) => b.input(slot)),
        placementOf(type, stage === 'vertex' ? 'attribute' : 'tight'),
        offset,
      );
    }
    const area = `${perVertex ? 'vertex' : 'patch'}${global.storage === 'in' ? 'Input' : 'Output'}` as const;
    const placement =
      global.builtin && perVertex ? perVertexPlacement(type.element) : tightPlacement(interfaceType(global));
    return makePlace(type, new Varyings(b, area), placement, offset, Number(perVertex));
  }
}

function perVertexPlacement(block: Type): Placement {
  const members = block.fields.map(({ name, type }) => ({
    offset: builtinSlot(name) * 4,
    placement: tightPlacement(type),
  }));
  return { ...tightPlacement(block), members };
}
