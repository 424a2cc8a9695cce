/** What the device and the kernels need to know of a shader's code, found once. */
import { Level } from '../abi/records.js';
import { removeDeadCode } from '../ir/dead-code.js';
import { walk, type Body } from '../ir/ir.js';
import { CORE } from '../ir/operations.js';
import { STAGE, type AtomicAccess } from '../ir/shader-builder.js';
import { isProbeSpace, type Shader, type Space } from '../ir/shader.js';

export interface ShaderFacts {
  /** In values. */
  readonly size: number;
  readonly inputs: ReadonlySet<number>;
  readonly outputs: ReadonlySet<number>;
  readonly systemValues: ReadonlySet<string>;
  readonly lookups: number;
  readonly hasLoops: boolean;
  readonly hasLookupsInLoops: boolean;
  readonly discards: boolean;
  readonly hasBarriers: boolean;
  /** It writes buffers or images. */
  readonly hasEffects: boolean;
  /** It writes a tool's memory, which is no effect of the program's. */
  readonly reports: boolean;
  /** Its results can depend on the order in which work groups run. */
  readonly hasAtomics: boolean;
  /** Byte offsets in its resource table, which starts with the address of each sampler's `Texture`. */
  readonly imagesAt: number;
  /** An address and a size for each buffer. */
  readonly buffersAt: number;
  readonly subroutinesAt: number;
}

const known = new WeakMap<Shader, ShaderFacts>();

export function factsOf(shader: Shader): ShaderFacts {
  let facts = known.get(shader);
  if (!facts) known.set(shader, (facts = examine(shader)));
  return facts;
}

function hasLookups(body: Body): boolean {
  let found = false;
  walk(body, (node) => (found ||= node.kind === 'value' && node.operation === STAGE.texture));
  return found;
}

function examine(shader: Shader): ShaderFacts {
  const imagesAt = shader.samplers.length * 4;
  const buffersAt = imagesAt + shader.images.length * Level.bytes;
  const facts = {
    size: removeDeadCode(shader.body),
    inputs: new Set<number>(),
    outputs: new Set<number>(),
    systemValues: new Set<string>(),
    lookups: 0,
    hasLoops: false,
    hasLookupsInLoops: false,
    discards: false,
    hasBarriers: false,
    hasEffects: false,
    reports: false,
    hasAtomics: false,
    imagesAt,
    buffersAt,
    subroutinesAt: buffersAt + shader.buffers.length * 8,
  };
  walk(shader.body, (node) => {
    if (node.kind === 'loop') {
      facts.hasLoops = true;
      facts.hasLookupsInLoops ||= hasLookups(node.body);
    }
    if (node.kind !== 'value' || node.operation.fold) return;
    const { operation, immediate, data } = node;
    if (operation === STAGE.input || operation === STAGE.interpolate) facts.inputs.add(immediate);
    if (operation === STAGE.output) facts.outputs.add(immediate);
    if (operation === STAGE.systemValue) facts.systemValues.add(data as string);
    if (operation === STAGE.texture) facts.lookups++;
    facts.discards ||= operation === STAGE.discard;
    facts.hasBarriers ||= operation === CORE.barrier;
    const isAtomic = operation === STAGE.atomic;
    const written = isAtomic ? (data as AtomicAccess).space : operation === STAGE.store ? (data as Space) : null;
    const reports = written !== null && isProbeSpace(shader, written);
    const writesBuffer = written?.kind === 'buffer' && !reports;
    facts.reports ||= reports;
    facts.hasAtomics ||= operation === STAGE.imageAtomic || (isAtomic && writesBuffer);
    facts.hasEffects ||= facts.hasAtomics || operation === STAGE.imageStore || writesBuffer;
  });
  return facts;
}
