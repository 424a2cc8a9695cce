// What a recording replays: the work that the device was given, and the bytes that the processor put in its memory.
// It lies below every door and profile, so it holds the effect of any state without knowing of that state.
import type {
  Blit,
  Corners,
  DrawCall,
  Executable,
  Rectangle,
  StageResources,
  Surface,
} from '../../../engine/device/types.js';
import type { Store } from '../../../engine/memory/store.js';
import {
  bytes,
  checked,
  count,
  expected,
  flag,
  list,
  nullable,
  oneOf,
  record,
  shared,
  text,
  tuple,
  whole,
  words,
  type Codec,
} from './codec.js';
import {
  aspect,
  byStage,
  drawCall,
  filter,
  fixedState,
  integer,
  rectangle,
  resources,
  store,
  surface,
  type ByStage,
  type FixedState,
} from './device-state.js';
import { program, type ProgramRecipe } from './programs.js';

export type DrawStage = keyof Executable;

/** The call that some work was done for. */
export interface Origin {
  /** Empty for work outside any call, such as the clear that resizing a canvas makes. */
  readonly command: string;
  readonly call: string;
  readonly place: string | null;
  /** The program in use, in words. */
  readonly program: string;
}

export interface Draw {
  readonly kind: 'draw';
  readonly programs: ByStage<ProgramRecipe>;
  readonly uniforms: ByStage<Int32Array>;
  readonly state: FixedState;
  readonly call: DrawCall;
  /** Its shaders write buffers or images. */
  readonly hasEffects: boolean;
  readonly loopBudget: number;
}

export interface Dispatch {
  readonly kind: 'dispatch';
  readonly program: ProgramRecipe;
  readonly uniforms: Int32Array;
  readonly resources: StageResources;
  readonly groups: readonly [number, number, number];
  readonly loopBudget: number;
}

export interface Clear {
  readonly kind: 'clear';
  readonly surface: Surface;
  readonly area: Rectangle;
  readonly texel: Uint8Array;
  readonly mask: Uint8Array;
}

export interface Copy extends Omit<Blit, 'settings'> {
  readonly kind: 'blit';
}

export interface Run {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/** Uploads, writes through mappings and all else that did not pass through the device. */
export interface Write {
  readonly kind: 'write';
  readonly store: Store;
  /** What lies between the runs is zero. Otherwise it stays as it was. */
  readonly isWhole: boolean;
  readonly runs: readonly Run[];
}

export type Work = Draw | Dispatch | Clear | Copy | Write;

const loopBudget = whole(1, 2 ** 31 - 1);
const corners = tuple<Corners>(integer, 4);

const KINDS: { [Kind in Work['kind']]: Codec<Extract<Work, { kind: Kind }>> } = {
  draw: record<Draw>({
    kind: oneOf('draw'),
    programs: shared(
      'stages',
      checked(byStage(program), 'stages with a vertex shader', ({ vertex }) => vertex),
    ),
    uniforms: byStage(words),
    state: shared('states', fixedState),
    call: shared('calls', drawCall),
    hasEffects: flag,
    loopBudget,
  }),
  dispatch: record<Dispatch>({
    kind: oneOf('dispatch'),
    program,
    uniforms: words,
    resources,
    groups: tuple<Dispatch['groups']>(whole(0, 2 ** 31), 3),
    loopBudget,
  }),
  clear: record<Clear>({ kind: oneOf('clear'), surface, area: rectangle, texel: bytes, mask: bytes }),
  blit: record<Copy>({
    kind: oneOf('blit'),
    source: surface,
    from: corners,
    destination: surface,
    to: corners,
    aspect,
    filter,
    scissor: nullable(rectangle),
  }),
  write: checked(
    record<Write>({
      kind: oneOf('write'),
      store,
      isWhole: flag,
      runs: shared('runs', list(record<Run>({ offset: count, bytes }))),
    }),
    'a write inside its memory',
    (write) => write.runs.every((run) => run.offset + run.bytes.length <= write.store.byteLength),
  ),
};

export const work: Codec<Work> = {
  write: (value, to) => (KINDS[value.kind] as Codec<Work>).write(value, to),
  read(json, from) {
    const { kind } = Object(json) as Work;
    return typeof kind === 'string' && Object.hasOwn(KINDS, kind)
      ? KINDS[kind].read(json, from)
      : expected('a known kind of work');
  },
};

export const origin = shared(
  'origins',
  record<Origin>({ command: text, call: text, place: nullable(text), program: text }),
);

/** Who owns a store. */
export interface Owner {
  readonly store: Store;
  /** `screen` is an image of the default framebuffer. */
  readonly kind: 'screen' | 'texture' | 'renderbuffer' | 'buffer';
  readonly name: number;
  readonly level: number;
  /** Such as `texture 3 "shadow"`. */
  readonly title: string;
  readonly format: string;
  /** All of an image's layers. `null` for a buffer. */
  readonly surface: Surface | null;
}

export const owner = checked(
  record<Owner>({
    store,
    kind: oneOf('screen', 'texture', 'renderbuffer', 'buffer'),
    name: integer,
    level: count,
    title: text,
    format: text,
    surface: nullable(surface),
  }),
  'an image in its own memory',
  (value) => !value.surface || value.surface.store === value.store,
);
