// Repeats a draw, with changes, into memory of its own. Nothing that the program owns is written.
import { getDevice } from '../../../engine/device/index.js';
import { surfaceShape } from '../../../engine/formats/shape.js';
import type {
  DrawCall,
  DrawState,
  FragmentState,
  StageResources,
  Statistics,
  Surface,
} from '../../../engine/device/types.js';
import { Slot } from '../../../engine/ir/shader.js';
import { OutOfMemory, type Store } from '../../../engine/memory/store.js';

const POSITIONS_KEPT = 6144;

export interface Trial {
  readonly counts: Statistics;
  /** The first draw buffer afterwards, laid out as `copyOf` does. */
  readonly color: Uint8Array;
}

export function isFreed(store: Store | null | undefined): boolean {
  return (store as { freed?: boolean } | null | undefined)?.freed === true;
}

/** Every layer and sample of a surface, with no gaps but its own padding. */
export function bytesOfSurface({ store, offset, layerPitch, layers }: Surface): Uint8Array {
  return store.read().subarray(offset, offset + layerPitch * layers);
}

/** Whether the program has since freed memory that the draw read. */
export function readsFreedMemory({ vertexInput, resources }: DrawState, call: DrawCall): boolean {
  const read = Object.values(resources).flatMap(({ textures, images, buffers }) => [
    ...textures.flatMap((texture) => texture?.levels ?? []),
    ...images,
    ...buffers,
  ]);
  return isFreed(call.indices) || [...vertexInput.arrays, ...read].some((user) => isFreed(user?.store));
}

/** The fragment state that lets everything through unchanged. */
export function unhindered(fragment: FragmentState): FragmentState {
  const colors = fragment.colors.map(() => ({ mask: 15, blend: null }));
  return {
    ...fragment,
    depth: null,
    stencil: null,
    colors,
    logicOperation: null,
    alphaToCoverage: false,
    sampleMask: 15,
  };
}

export class Laboratory {
  /** The shader line of a loop that did not end, if there was one. */
  runaway: string | null = null;
  private readonly device = getDevice();
  private readonly stores: Store[] = [];

  constructor(
    readonly call: DrawCall,
    /** The draw buffer that is watched. */
    private readonly watched: number,
  ) {}

  /** Lasts until `close`. */
  allocate(byteLength: number): Store {
    const store = this.device.allocate(byteLength);
    if (store === null) throw new OutOfMemory();
    this.stores.push(store);
    return store;
  }

  close(keep = 0): void {
    for (const store of this.stores.splice(keep)) store.free();
  }

  /** A surface of the same shape, filled with one texel or else with the original's contents. */
  private copyOf(surface: Surface, texel?: Uint8Array): Surface {
    const { layout, width, height, layers, samples } = surface;
    const store = this.allocate(surfaceShape(layout, width, height, layers, samples).byteLength);
    const bytes = store.write();
    if (texel) {
      bytes.set(texel);
      for (let done = texel.length; done < bytes.length; done *= 2) bytes.copyWithin(done, 0, done);
    } else if (!isFreed(surface.store)) {
      bytes.set(bytesOfSurface(surface));
    }
    return { ...surface, store, offset: 0 };
  }

  /** Gives a stage copies of the images and buffers that it could write. */
  private isolate(state: DrawState): DrawState['resources'] {
    const copies = new Map<Store, Store>();
    const copied = <User extends { store: Store }>(user: User | null): User | null => {
      if (user === null) return null;
      if (!copies.has(user.store)) {
        copies.set(user.store, this.allocate(user.store.byteLength));
        copies.get(user.store)!.write().set(user.store.read());
      }
      return { ...user, store: copies.get(user.store)! };
    };
    const stages = Object.entries(state.resources) as [keyof DrawState['resources'], StageResources][];
    return Object.fromEntries(
      stages.map(([stage, resources]) => {
        const declared = state.executable[stage]!.shader.buffers;
        const buffers = resources.buffers.map((range, index) =>
          declared[index].kind === 'uniformBlock' ? range : copied(range),
        );
        return [stage, { ...resources, images: resources.images.map(copied), buffers }];
      }),
    );
  }

  private draw(state: DrawState, call: DrawCall): Statistics {
    const counters = this.device.createCounters();
    const settings: DrawState['settings'] = {
      threads: state.settings.threads,
      loopBudget: state.settings.loopBudget,
      onRunaway: ({ stage }, line) => (this.runaway = `line ${line} of the ${stage} shader`),
    };
    try {
      this.device.draw({ ...state, settings, counters, resources: this.isolate(state) }, call);
      return counters.read();
    } finally {
      counters.free();
    }
  }

  /** Draws over a color buffer full of `background`, and over copies of the depth and stencil buffers as they are now. */
  run(state: DrawState, background?: Uint8Array): Trial {
    const kept = this.stores.length;
    const { target, fragment } = state;
    try {
      const colors = target.colors.map((surface, index) =>
        surface && index === this.watched
          ? this.copyOf(surface, background ?? new Uint8Array(surface.layout.bytes))
          : null,
      );
      const depth = target.depth && fragment.depth && this.copyOf(target.depth);
      const isPacked = depth && target.stencil?.store === target.depth!.store;
      const stencil = target.stencil && fragment.stencil && (isPacked ? depth : this.copyOf(target.stencil));
      const counts = this.draw({ ...state, feedback: null, target: { ...target, colors, depth, stencil } }, this.call);
      return { counts, color: colors[this.watched]?.store.read().slice() ?? new Uint8Array(0) };
    } finally {
      this.close(kept);
    }
  }

  /** The clip coordinates of the draw's first vertices, four numbers each. */
  positions(state: DrawState): Float32Array {
    const kept = this.stores.length;
    try {
      const size = POSITIONS_KEPT * 16;
      const range = { store: this.allocate(size), offset: 0, size };
      const captures = [0, 1, 2, 3].map((word) => ({ slot: Slot.position + word, offset: word * 4 }));
      const buffer = { range, stride: 16, stream: 0, captures, vertices: 0 };
      const target = { ...state.target, colors: state.target.colors.map(() => null), depth: null, stencil: null };
      this.draw({ ...state, target, raster: { ...state.raster, discard: true }, feedback: [buffer] }, this.call);
      return new Float32Array(range.store.read().slice(0, buffer.vertices * 16).buffer);
    } finally {
      this.close(kept);
    }
  }
}
