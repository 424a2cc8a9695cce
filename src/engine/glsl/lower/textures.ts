/** §8.9 and §8.12: texture and image functions. */
import type { Value } from '../../ir/ir.js';
import type { Lookup, ShaderBuilder } from '../../ir/shader-builder.js';
import type { Builtin } from '../builtins/functions.js';
import { axisCount, type Role } from '../builtins/texture-functions.js';
import type { Expression } from '../tree.js';
import type { TextureShape, Type } from '../types.js';
import { addFloat, atomicOperation } from './atomics.js';
import { branchOn, DefaultBlock } from './backings.js';
import { evaluate, locate } from './expressions.js';
import type { Lowering } from './lowering.js';
import { load, type Step } from './places.js';

/** A sampler or image: its byte offset in the default block, and every value that the offset can have. */
interface Handle {
  type: Type;
  offset: Value;
  choices: number[];
}

function handleOf(lowering: Lowering, operand: Expression): Handle {
  const place = locate(lowering, operand);
  const { type, backing, steps } = place;
  const [offset] = load(lowering.b, place);
  // A copy of a structure no longer says which uniform it came from.
  if (!(backing instanceof DefaultBlock)) return { type, offset, choices: lowering.resources!.opaqueOffsets(type) };
  const extend = (starts: number[], { count, stride }: Step): number[] =>
    starts.flatMap((start) => Array.from({ length: count }, (_, index) => start + index * stride));
  return { type, offset, choices: steps.reduce(extend, [place.offset]) };
}

/** Runs `run` with the index of the sampler or image, branching if that depends on a run-time subscript. */
function withHandle(
  { b, resources }: Lowering,
  { type, offset, choices }: Handle,
  run: (index: number) => Value[],
): Value[] {
  if (!b.reachable) return [0, 0, 0, 0].map(() => b.int(0));
  return branchOn(b, offset, choices, (choice) => run(resources!.opaqueIndex(choice, type)));
}

function describeLookup(
  b: ShaderBuilder,
  { lookup }: Builtin,
  shape: TextureShape,
  given: Partial<Record<Role, Value[]>>,
): Lookup {
  const count = axisCount(shape) + Number(shape.arrayed);
  let all = given.coordinates ?? [];
  if (lookup!.projective) {
    const divisor = all[all.length - 1];
    all = all.map((value) => b.fdiv(value, divisor));
  }
  const compares = shape.shadow && lookup!.kind === 'sample';
  return {
    kind: lookup!.kind,
    coordinates: all.slice(0, count),
    reference: given.reference?.[0] ?? (compares ? all[Math.max(count, 2)] : undefined),
    bias: given.bias?.[0],
    lod: given.lod?.[0],
    gradientX: given.gradientX,
    gradientY: given.gradientY,
    offset: given.offset,
    component: lookup!.kind === 'gather' ? (given.component?.[0].immediate ?? 0) : undefined,
  };
}

export function callTextureFunction(lowering: Lowering, builtin: Builtin, operands: Expression[]): Value[] {
  const { b } = lowering;
  const { type } = operands[0];
  const given: Partial<Record<Role, Value[]>> = {};
  const handle = handleOf(lowering, operands[0]);
  for (let index = 1; index < operands.length; index++)
    given[builtin.roles![index]] = evaluate(lowering, operands[index]);
  const lookup = describeLookup(b, builtin, type.shape!, given);
  const results = withHandle(lowering, handle, (sampler) => {
    if (lookup.kind === 'fetch') lowering.resources!.samplers[sampler].isFetched = true;
    if (builtin.lookup!.offset !== 'Offsets') return b.texture(sampler, lookup);
    // Each offset names one texel: the one that a gather there would put last.
    return [0, 2, 4, 6].map(
      (start) => b.texture(sampler, { ...lookup, offset: lookup.offset!.slice(start, start + 2) })[3],
    );
  });
  return results.slice(0, builtin.returnType.size);
}

export function callImageFunction(lowering: Lowering, { name, returnType }: Builtin, operands: Expression[]): Value[] {
  const { b } = lowering;
  const { type } = operands[0];
  const handle = handleOf(lowering, operands[0]);
  const given = operands.slice(1).map((operand) => evaluate(lowering, operand));
  const addressed = type.shape!.dimension === '2DMS' ? 2 : 1;
  const coordinates = given.slice(0, addressed).flat();
  const data = given.slice(addressed).flat();
  const results = withHandle(lowering, handle, (image) => {
    if (name === 'imageSize') return b.imageQuery(image);
    if (name === 'imageSamples') return b.imageQuery(image).slice(3);
    if (name === 'imageLoad') return b.imageLoad(image, coordinates);
    if (name === 'imageAtomicAdd' && returnType.base === 'float')
      return [addFloat(b, data[0], (sum, old) => b.imageAtomic('compareExchange', image, coordinates, sum, old))];
    if (name !== 'imageStore') {
      return [
        b.imageAtomic(
          atomicOperation(name, type.shape!.result === 'int'),
          image,
          coordinates,
          data[data.length - 1],
          data[0],
        ),
      ];
    }
    b.imageStore(image, coordinates, data);
    return [];
  });
  return results.slice(0, name === 'imageStore' ? 0 : returnType.size);
}
