// The image instructions, each as a call of a GLSL texture or image function.
import { invalid } from './module.js';
import { cast, type Scope, type Value } from './scope.js';
import { vectorName, type ImageTraits, type Type } from './types.js';
import { Op } from './words.js';

/** In the order of their bits. `grad` has two. */
const OPERAND_NAMES = ['bias', 'lod', 'grad', 'offset', 'offset', 'offsets', 'sample'] as const;
type Operands = Partial<Record<(typeof OPERAND_NAMES)[number], Value[]>>;

function readOperands(scope: Scope, [mask = 0, ...ids]: readonly number[]): Operands {
  if (mask >> OPERAND_NAMES.length) invalid(`OpenGL has no image operands of mask ${mask}`);
  const operands: Operands = {};
  OPERAND_NAMES.forEach((name, bit) => {
    if ((mask >> bit) & 1)
      operands[name] = (name === 'grad' ? [ids.shift(), ids.shift()] : [ids.shift()]).map((id) => scope.value(id!));
  });
  return operands;
}

const traitsOf = ({ type }: Value): ImageTraits => type.image ?? invalid('an image instruction is given no image');

function coordinateCount({ dimension, isArrayed, isStorage }: ImageTraits): number {
  if (dimension === 'Cube') return isArrayed && !isStorage ? 4 : 3;
  return (dimension === 'Buffer' ? 1 : Number(dimension[0])) + Number(isArrayed);
}

const codes = (values: Value[] = []): string[] => values.map(({ code }) => code);
const integers = (values: Value[] = []): string[] => values.map((value) => cast(value, 'int'));

/** The arguments that name a texel. A module may give more coordinates than the image has. */
export function texelArguments(image: Value, place: Value, sample?: Value[]): string {
  const traits = traitsOf(image);
  return [
    image.code,
    `${vectorName('int', coordinateCount(traits))}(${place.code})`,
    ...(traits.isMultisample ? integers(sample) : []),
  ].join(', ');
}

/** The eight sampling opcodes run through explicit, then comparing, then projective. */
function sample(scope: Scope, variant: number, image: Value, [placeId, ...rest]: readonly number[]): string {
  const place = scope.value(placeId).code;
  const reference = variant & 2 ? scope.value(rest.shift()!).code : null;
  const isProjective = (variant & 4) !== 0;
  const { bias, lod, grad, offset } = readOperands(scope, rest);
  const count = coordinateCount(traitsOf(image));
  const own = `${vectorName('float', count)}(${place})`;
  const parts = [
    own,
    ...(reference ? [...(count === 1 ? ['0'] : []), reference] : []),
    ...(isProjective ? [`${place}[${count}]`] : []),
  ];
  const length = count + parts.length - 1;
  const coordinates = length > 4 ? parts.join(', ') : `${vectorName('float', length)}(${parts.join(', ')})`;
  const name = `texture${isProjective ? 'Proj' : ''}${lod ? 'Lod' : ''}${grad ? 'Grad' : ''}${offset ? 'Offset' : ''}`;
  return `${name}(${[image.code, coordinates, ...codes(lod), ...codes(grad), ...integers(offset), ...codes(bias)].join(', ')})`;
}

function gather(scope: Scope, compares: boolean, image: Value, [place, third, ...rest]: readonly number[]): string {
  const { offset, offsets } = readOperands(scope, rest);
  const shifts = [...integers(offset), ...codes(offsets)];
  const others = compares ? [scope.value(third).code, ...shifts] : [...shifts, cast(scope.value(third), 'int')];
  const coordinates = `${vectorName('float', coordinateCount(traitsOf(image)))}(${scope.value(place).code})`;
  return `textureGather${offset ? 'Offset' : offsets ? 'Offsets' : ''}(${[image.code, coordinates, ...others].join(', ')})`;
}

function fetch(scope: Scope, image: Value, [place, ...rest]: readonly number[]): string {
  const { lod, offset, sample } = readOperands(scope, rest);
  const { dimension, isMultisample, isStorage } = traitsOf(image);
  const level = isMultisample || isStorage || /Rect|Buffer/.test(dimension) ? [] : lod ? integers(lod) : ['0'];
  const name = isStorage ? 'imageLoad' : offset ? 'texelFetchOffset' : 'texelFetch';
  return `${name}(${[texelArguments(image, scope.value(place), sample), ...level, ...integers(offset)].join(', ')})`;
}

export function readImage(scope: Scope, op: number, result: Type, [imageId, ...rest]: readonly number[]): string {
  const image = scope.value(imageId);
  const prefix = traitsOf(image).isStorage ? 'image' : 'texture';
  const calls: Record<number, () => string> = {
    [Op.ImageFetch]: () => fetch(scope, image, rest),
    [Op.ImageRead]: () => fetch(scope, image, rest),
    [Op.ImageGather]: () => gather(scope, false, image, rest),
    [Op.ImageDrefGather]: () => gather(scope, true, image, rest),
    [Op.ImageQuerySizeLod]: () =>
      `${prefix}Size(${[image.code, ...(prefix === 'image' ? [] : integers([scope.value(rest[0])]))].join(', ')})`,
    [Op.ImageQuerySize]: () => `${prefix}Size(${image.code})`,
    [Op.ImageQueryLod]: () => `textureQueryLod(${image.code}, ${scope.value(rest[0]).code})`,
    [Op.ImageQueryLevels]: () => `textureQueryLevels(${image.code})`,
    [Op.ImageQuerySamples]: () => `${prefix}Samples(${image.code})`,
  };
  if (op < Op.ImageFetch) return `${result.base}(${sample(scope, op - Op.ImageSampleImplicitLod, image, rest)})`;
  return `${result.base}(${(calls[op] ?? invalid(`OpenGL has no instruction of opcode ${op}`))()})`;
}

export function writeImage(scope: Scope, [imageId, place, texelId, ...rest]: readonly number[]): string {
  const [image, texel] = [scope.value(imageId), scope.value(texelId)];
  const whole = `${image.type.base.replace(/image.*/, '')}vec4(${texel.code}${', 0'.repeat(Math.max(0, 4 - texel.type.count))})`;
  return `imageStore(${texelArguments(image, scope.value(place), readOperands(scope, rest).sample)}, ${whole})`;
}
