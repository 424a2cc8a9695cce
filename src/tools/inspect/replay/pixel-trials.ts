// Repeats a draw at one pixel on the real kernels, with a little code added to its fragment shader.
import { factsOf } from '../../../engine/codegen/shader-facts.js';
import { bareShader } from '../../../engine/device/linkage.js';
import type {
  BufferRange,
  DrawState,
  Rectangle,
  StageResources,
  Statistics,
  Surface,
} from '../../../engine/device/types.js';
import { copyInto } from '../../../engine/ir/copy.js';
import type { Value } from '../../../engine/ir/ir.js';
import { ShaderBuilder, STAGE } from '../../../engine/ir/shader-builder.js';
import { FragmentSlot, type FragmentLayout, type Shader, type Space } from '../../../engine/ir/shader.js';
import type { LiveDraw, Player } from './player.js';

export const MOST_FRAGMENTS = 1 << 14;

/** What the rasterizer made. With sample shading there is one for each sample. */
export interface Fragment {
  readonly primitive: number;
  readonly instance: number;
  readonly frontFacing: boolean;
  readonly depth: number;
  readonly sample: number;
  /** How many came before it for its sample. */
  readonly turn: number;
}

/** Byte offsets in the memory that the added code uses. */
export const Shared = { turns: 0, count: 16, sample: 20, turn: 24, x: 28, y: 32, log: 64 } as const;
const FRAGMENT_WORDS = 6;

const NO_RESOURCES: StageResources = { textures: [], images: [], buffers: [], subroutines: [] };
/** As a storage block, it makes every fragment reach the shader before any test. */
const MEMORY = { kind: 'storageBlock', programIndex: 0, size: 0 } as const;

/** Records the code that counts the fragments of the pixel, and gives whether this one is the chosen one. */
export function isChosen(b: ShaderBuilder, memory: Space, isThePixel = b.bool(true)): Value {
  const sample = b.systemValue('sampleId');
  const turn = b.atomic('add', memory, b.shl(sample, 2), b.and(isThePixel, 1));
  const is = (value: Value, offset: number): Value => b.ieq(value, b.load(memory, b.int(offset)));
  return b.and(isThePixel, b.and(is(sample, Shared.sample), is(turn, Shared.turn)));
}

export function choose(words: Int32Array, { sample, turn }: Fragment): void {
  words.fill(0, 0, Shared.log / 4 + FragmentSlot.color + 32);
  words[Shared.sample / 4] = sample;
  words[Shared.turn / 4] = turn;
}

export function wordsOf(bytes: Uint8Array): Int32Array {
  return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
}

const listers = new Map<boolean, Shader>();

/** A fragment shader that lists its invocations. Its one input is the instance. */
function lister(perSample: boolean): Shader {
  if (!listers.has(perSample)) {
    const b = new ShaderBuilder();
    const memory: Space = { kind: 'buffer', index: 0, readOnly: false };
    const sample = b.systemValue('sampleId');
    const turn = b.atomic('add', memory, b.shl(sample, 2), b.int(1));
    const at = b.imul(b.atomic('add', memory, b.int(Shared.count), b.int(1)), FRAGMENT_WORDS * 4);
    const facts = [
      b.systemValue('primitiveId'),
      b.input(0),
      b.systemValue('frontFacing'),
      b.systemValue('fragCoord', 2),
    ];
    const place = b.or(sample, b.shl(b.systemValue('layer'), 2));
    [...facts, place, turn].forEach((value, word) => b.store(memory, b.iadd(at, Shared.log + word * 4), value));
    const layout: Partial<FragmentLayout> = { perSample, interpolation: [{ mode: 'flat', at: 'center' }] };
    listers.set(perSample, { ...bareShader('fragment', b.root, layout), buffers: [MEMORY] });
  }
  return listers.get(perSample)!;
}

const GIVE_FOUR = [STAGE.texture, STAGE.imageLoad, STAGE.imageQuery];

/** `copy` records the shader's own code. */
function rewritten(
  shader: Shader,
  write: (b: ShaderBuilder, copy: (onOutput?: OnOutput) => void) => void,
): Shader['body'] {
  const b = new ShaderBuilder();
  factsOf(shader);
  write(b, (onOutput) =>
    copyInto(b, shader.body, {
      operation({ operation, type, immediate, data }, args) {
        if (GIVE_FOUR.includes(operation)) return b.results(b.emit(operation, type, args, immediate, data), 4);
        return operation === STAGE.output ? onOutput?.(immediate, args[0]) : undefined;
      },
      iteration: () => {},
    }),
  );
  return b.root;
}

/** It gives `null` to drop the output. */
type OnOutput = (slot: number, value: Value) => null | undefined;

function remember<Made>(make: (shader: Shader) => Made): (shader: Shader) => Made {
  const made = new WeakMap<Shader, Made>();
  return (shader) => {
    if (!made.has(shader)) made.set(shader, make(shader));
    return made.get(shader)!;
  };
}

const withInstance = remember((shader): Shader => {
  const body = rewritten(shader, (b, copy) => {
    b.output(shader.outputSlots, b.systemValue('instanceId'));
    copy();
  });
  return { ...shader, body, outputSlots: shader.outputSlots + 1 };
});

/** All but the chosen fragment are discarded, at the end, so that its neighbours still give it derivatives. */
const forOneFragment = remember((shader): Shader => {
  const memory: Space = { kind: 'buffer', index: shader.buffers.length, readOnly: false };
  const { earlyTests } = shader.fragment!;
  const body = rewritten(shader, (b, copy) => {
    const isOurs = isChosen(b, memory);
    const report = (slot: number, value: Value): void =>
      b.store(memory, b.select(isOurs, b.int(Shared.log + slot * 4), b.int(-4)), value);
    copy((slot, value) => {
      if (earlyTests && slot === FragmentSlot.depth) return null;
      report(slot, value);
      return undefined;
    });
    if (!b.reachable) return;
    report(SURVIVED, b.int(1));
    b.if(b.not(isOurs), () => b.discard());
  });
  return {
    ...shader,
    body,
    buffers: [...shader.buffers, MEMORY],
    fragment: { ...shader.fragment!, earlyTests: false },
  };
});

/** A slot that no output has. */
const SURVIVED = 2;

/** Passes every fragment, with no colour. */
const silent = remember((shader) => bareShader('fragment', undefined, { perSample: shader.fragment!.perSample }));
const NO_SHADER = bareShader('fragment');

function intersection(scissor: Rectangle | null, x: number, y: number): Rectangle {
  const isInside =
    !scissor || (x >= scissor.x && y >= scissor.y && x < scissor.x + scissor.width && y < scissor.y + scissor.height);
  return { x, y, width: isInside ? 1 : 0, height: 1 };
}

/** The same state with no framebuffer to change, and no test after the rasterizer. */
export function withoutOutput(state: DrawState): DrawState {
  const target = { ...state.target, colors: [], depth: null, stencil: null };
  return { ...state, target, feedback: null, fragment: { ...state.fragment, depth: null, stencil: null } };
}

export interface Shaded {
  readonly counts: Statistics;
  readonly hasSurvived: boolean;
  /** The words that the shader wrote, by slot. */
  readonly outputs: Int32Array;
}

/** Steps of the pipeline that can stop a fragment before its shader, in order. */
export const EARLY_STOPS = ['culled', 'scissor', 'sample-mask'] as const;

export class PixelTrials {
  constructor(
    private readonly player: Player,
    readonly draw: LiveDraw,
    private readonly x: number,
    private readonly y: number,
    /** Among the layers that the draw can reach. */
    private readonly layer: number,
  ) {}

  /** The draw's state, cut to the pixel, with only the first so many of `EARLY_STOPS`. */
  narrowed(stops: number = EARLY_STOPS.length): DrawState {
    const { state } = this.draw;
    const { raster, fragment } = state;
    const viewports = raster.viewports.map((viewport) => ({
      ...viewport,
      scissor: intersection(stops > 1 ? viewport.scissor : null, this.x, this.y),
    }));
    return {
      ...state,
      feedback: null,
      raster: { ...raster, viewports, cull: stops > 0 ? raster.cull : 'none' },
      fragment: stops > 2 ? fragment : { ...fragment, sampleMask: 15 },
    };
  }

  private withFragmentShader(state: DrawState, shader: Shader, memory: BufferRange, own: boolean): DrawState {
    const { executable } = state;
    const program = (own && executable.fragment) || {
      uniforms: executable.vertex.uniforms,
      inputSources: [],
      patchSources: [],
    };
    const resources = (own && state.resources.fragment) || NO_RESOURCES;
    const buffers = shader.buffers.map((declared, index) => (declared === MEMORY ? memory : resources.buffers[index]));
    return {
      ...state,
      executable: { ...executable, fragment: { ...program, shader } },
      resources: { ...state.resources, fragment: { ...resources, buffers } },
    };
  }

  /** Those that get past the first so many of `EARLY_STOPS`, in the order in which they are drawn. */
  fragments(stops: number = EARLY_STOPS.length): Fragment[] {
    const { player, draw } = this;
    const { vertex, fragment, geometry, tessEvaluation } = draw.state.executable;
    const size = Shared.log + MOST_FRAGMENTS * FRAGMENT_WORDS * 4;
    return player.withScratch(size, (store) => {
      const shader = lister(fragment?.shader.fragment!.perSample ?? false);
      const state = this.withFragmentShader(
        withoutOutput(this.narrowed(stops)),
        shader,
        { store, offset: 0, size },
        false,
      );
      const isLast = !geometry && !tessEvaluation;
      const executable = {
        ...state.executable,
        vertex: isLast ? { ...vertex, shader: withInstance(vertex.shader) } : vertex,
        fragment: { ...state.executable.fragment!, inputSources: [isLast ? vertex.shader.outputSlots : -1] },
      };
      player.device.draw({ ...state, executable }, draw.call);
      const words = wordsOf(store.read());
      const count = words[Shared.count / 4];
      if (count > MOST_FRAGMENTS)
        throw new RangeError(
          `One draw has ${count} fragments at that pixel, and at most ${MOST_FRAGMENTS} can be followed.`,
        );
      const floats = new Float32Array(words.buffer, words.byteOffset, words.length);
      return Array.from({ length: count }, (_, index) => {
        const at = Shared.log / 4 + index * FRAGMENT_WORDS;
        const [primitive, instance, facing, , place, turn] = words.subarray(at, at + FRAGMENT_WORDS);
        return {
          primitive,
          instance,
          frontFacing: facing !== 0,
          depth: floats[at + 3],
          sample: place & 3,
          layer: place >> 2,
          turn,
        };
      })
        .filter(({ layer }) => layer === this.layer || draw.state.target.layers <= 1)
        .sort((a, b) => a.turn - b.turn);
    });
  }

  /** Lets one fragment through to the tests and the framebuffer. */
  shade(fragment: Fragment): Shaded {
    const { shader = NO_SHADER } = this.draw.state.executable.fragment ?? {};
    const shaded = this.run(forOneFragment(shader), fragment, true);
    // Early tests have had their effect by the time that the shader discards.
    if (shaded.hasSurvived || !shader.fragment!.earlyTests) return shaded;
    return { ...shaded, counts: this.run(forOneFragment(silent(shader)), fragment, false).counts };
  }

  private run(shader: Shader, fragment: Fragment, own: boolean): Shaded {
    const { player } = this;
    const size = 1024;
    const counters = player.device.createCounters();
    try {
      return player.withScratch(size, (store) => {
        choose(wordsOf(store.write()), fragment);
        const state = this.withFragmentShader(this.narrowed(), shader, { store, offset: 0, size }, own);
        player.device.draw({ ...state, counters }, this.draw.call);
        const outputs = wordsOf(store.read()).slice(Shared.log / 4);
        return { counts: counters.read(), hasSurvived: outputs[SURVIVED] === 1, outputs };
      });
    } finally {
      counters.free();
    }
  }

  /** Runs `work`, and then puts back the framebuffer's pixel. */
  keepingPixel<Result>(work: () => Result): Result {
    const { colors, depth, stencil, layers } = this.draw.state.target;
    const texels = [...colors, depth, stencil].flatMap((surface: Surface | null) => {
      if (!surface) return [];
      const { store, layout, samples, samplePitch } = surface;
      const first = surface.offset + this.x * layout.bytes + this.y * surface.rowPitch;
      return Array.from({ length: Math.max(1, layers) * samples }, (_, plane) => {
        const at = first + plane * samplePitch;
        return { store, at, bytes: store.read().slice(at, at + layout.bytes) };
      });
    });
    const result = work();
    for (const { store, at, bytes } of texels) store.write().set(bytes, at);
    return result;
  }
}

/** Runs `work`, and then puts back the buffers and images that the draw's shaders may have written. */
export function keepingEffects<Result>({ state }: LiveDraw, work: () => Result): Result {
  const writers = (Object.keys(state.executable) as (keyof DrawState['executable'])[]).filter(
    (stage) => factsOf(state.executable[stage]!.shader).hasEffects,
  );
  const written = writers.flatMap((stage) => [
    ...(state.resources[stage]?.images ?? []),
    ...(state.resources[stage]?.buffers ?? []),
  ]);
  const copies = [...new Set(written.flatMap((each) => each?.store ?? []))].map((store) => ({
    store,
    bytes: store.read().slice(),
  }));
  const result = work();
  for (const { store, bytes } of copies) store.write().set(bytes);
  return result;
}
