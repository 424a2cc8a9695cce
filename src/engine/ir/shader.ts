/** One linked stage: its code, and what the code expects around it. */
import type { Body } from './ir.js';

export type Stage = 'vertex' | 'tessControl' | 'tessEvaluation' | 'geometry' | 'fragment' | 'compute';

/**
 * What passes between stages is numbered in 32-bit slots; a double takes two, low word first. Each stage numbers its
 * inputs and its outputs for itself, with each variable's words side by side, and built-ins have these places.
 */
export const Slot = {
  position: 0,
  pointSize: 4,
  layer: 5,
  viewportIndex: 6,
  primitiveId: 7,
  clipDistance: 8,
  cullDistance: 16,
  user: 24,
} as const;

/** Per-patch values are numbered apart. */
export const PatchSlot = { outerLevel: 0, innerLevel: 4, user: 8 } as const;

/** A vertex shader's input slot is `location * ATTRIBUTE_WORDS + word`, which leaves room for a dvec4. */
export const ATTRIBUTE_WORDS = 8;

/** A fragment shader's outputs. A colour is at `color + location * 4 + component`. */
export const FragmentSlot = { depth: 0, sampleMask: 1, secondColor: 4, color: 8 } as const;

/** Built-in inputs that no stage before writes. Booleans are masks, and vectors are read by component. */
export type SystemValue =
  | 'vertexId'
  | 'instanceId'
  | 'baseVertex'
  | 'baseInstance'
  | 'drawId'
  | 'primitiveId'
  | 'invocationId'
  | 'patchVertices'
  | 'tessCoord'
  | 'fragCoord'
  | 'frontFacing'
  /** Four components for each draw buffer. */
  | 'storedColor'
  | 'pointCoord'
  | 'sampleId'
  | 'samplePosition'
  | 'sampleMaskIn'
  | 'numSamples'
  | 'helperInvocation'
  | 'layer'
  | 'viewportIndex'
  /** Near, then far. */
  | 'depthRange'
  | 'numWorkGroups'
  | 'workGroupId'
  | 'localInvocationId'
  | 'localInvocationIndex';

/**
 * Memory, addressed in bytes and accessed in aligned words. The code itself keeps its offsets inside the declared size
 * of every space except storage blocks and atomic counters, which the kernel checks against the bound range.
 */
export type Space =
  | { readonly kind: 'uniforms' }
  /** One word per subroutine uniform location. */
  | { readonly kind: 'subroutines' }
  /** `Shader.constants`. */
  | { readonly kind: 'constants' }
  /** `Shader.privateBytes` for each invocation, holding anything at first. */
  | { readonly kind: 'private' }
  /** `ComputeLayout.sharedBytes` for each work group, zero at first. */
  | { readonly kind: 'shared' }
  /** An entry of `Shader.buffers`. */
  | { readonly kind: 'buffer'; readonly index: number; readonly readOnly: boolean };

export type AtomicOperation =
  'add' | 'smin' | 'smax' | 'umin' | 'umax' | 'and' | 'or' | 'xor' | 'exchange' | 'compareExchange';

export type Dimension = '1D' | '2D' | '3D' | 'cube' | 'rectangle' | 'buffer' | 'multisample';

/** One sampler or image; an array has one for each element. Code picks among them with branches. */
export interface ImageDeclaration {
  /** For messages, with any subscripts. */
  readonly name: string;
  /** The word of the default uniform block that holds its unit. */
  readonly unitWord: number;
  readonly dimension: Dimension;
  readonly arrayed: boolean;
  readonly shadow: boolean;
  readonly result: 'float' | 'int' | 'uint';
  /** The shader reads it with `texelFetch`. */
  isFetched?: boolean;
}

/** One block or atomic counter buffer; an array of blocks has one for each element. */
export interface BufferDeclaration {
  /** `probe` is memory that a tool shares with the code that it has added. */
  readonly kind: 'uniformBlock' | 'storageBlock' | 'atomicCounters' | 'probe';
  /** Its index among the program's resources of that kind, or the tool's number for it. */
  readonly programIndex: number;
  /** The declared size in bytes. */
  readonly size: number;
}

/** A tool's memory, which is added to `buffers` at its first use. */
export function probeSpace(buffers: BufferDeclaration[], programIndex: number): Space {
  let index = buffers.findIndex((each) => each.kind === 'probe' && each.programIndex === programIndex);
  if (index < 0) index = buffers.push({ kind: 'probe', programIndex, size: 0 }) - 1;
  return { kind: 'buffer', index, readOnly: false };
}

export function isProbeSpace({ buffers }: Pick<Shader, 'buffers'>, space: Space): boolean {
  return space.kind === 'buffer' && buffers[space.index].kind === 'probe';
}

export interface Interpolation {
  readonly mode: 'smooth' | 'noperspective' | 'flat';
  readonly at: 'center' | 'centroid' | 'sample';
}

export interface FragmentLayout {
  /** By input slot. A slot that is left out is smooth, at the centre. */
  readonly interpolation: readonly (Interpolation | undefined)[];
  /** The shader writes `gl_FragColor`: location 0 goes to every draw buffer. */
  readonly broadcastColor: boolean;
  /** What follows `blend_support_` in its layout qualifiers. */
  readonly blendSupport?: readonly string[];
  readonly earlyTests: boolean;
  /** `gl_SampleMaskIn` leaves out the samples that failed the early tests. */
  readonly postDepthCoverage?: boolean;
  readonly originUpperLeft: boolean;
  readonly pixelCenterInteger: boolean;
  /** It names `gl_SampleID` or `gl_SamplePosition`, or has a `sample` input. */
  readonly perSample: boolean;
}

export interface GeometryLayout {
  readonly inputVertices: 1 | 2 | 3 | 4 | 6;
  readonly output: 'points' | 'lineStrip' | 'triangleStrip';
  readonly maxVertices: number;
  readonly invocations: number;
}

export interface TessEvaluationLayout {
  readonly domain: 'triangles' | 'quads' | 'isolines';
  readonly spacing: 'equal' | 'fractionalEven' | 'fractionalOdd';
  readonly clockwise: boolean;
  readonly pointMode: boolean;
}

export interface ComputeLayout {
  readonly localSize: readonly [number, number, number];
  readonly sharedBytes: number;
}

export interface Shader {
  readonly stage: Stage;
  /** All of `main`, with every call inlined. */
  readonly body: Body;
  /** One more than the highest output slot. */
  readonly outputSlots: number;
  readonly clipDistances: number;
  readonly cullDistances: number;
  readonly samplers: readonly ImageDeclaration[];
  readonly images: readonly ImageDeclaration[];
  readonly buffers: readonly BufferDeclaration[];
  readonly privateBytes: number;
  /** Constant tables that are indexed at run time. */
  readonly constants: Int32Array;
  readonly tessControl?: { readonly outputVertices: number; readonly patchSlots: number };
  readonly tessEvaluation?: TessEvaluationLayout;
  readonly geometry?: GeometryLayout;
  readonly fragment?: FragmentLayout;
  readonly compute?: ComputeLayout;
}
