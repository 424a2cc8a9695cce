/** §8.9 and §8.12. The several hundred overloads all follow from a function's name and its sampler or image type. */
import type { Lookup } from '../../ir/shader-builder.js';
import type { Feature, Language } from '../language.js';
import { arrayType, basicType, FLOAT, INT, VOID, type TextureShape, type Type } from '../types.js';
import type { Builtin } from './functions.js';

export type Role =
  'sampler' | 'coordinates' | 'reference' | 'lod' | 'bias' | 'gradientX' | 'gradientY' | 'offset' | 'component';

export interface LookupFunction {
  kind: Lookup['kind'];
  feature: Feature;
  projective: boolean;
  detail: '' | 'Lod' | 'Grad';
  offset: '' | 'Offset' | 'Offsets';
  /** The one sampler type that a function such as texture2D takes. */
  legacySampler: string | null;
}

type Argument = [Role, Type];

const QUERIES: Record<string, [Lookup['kind'], Feature] | undefined> = {
  textureSize: ['size', 'v130'],
  textureQueryLod: ['queryLod', 'queryLod'],
  textureQueryLOD: ['queryLod', 'queryLodARB'],
  textureQueryLevels: ['levels', 'queryLevels'],
  textureSamples: ['samples', 'querySamples'],
};

/** The number of coordinates that name a place in one layer. */
export function axisCount({ dimension }: TextureShape): number {
  return dimension === '1D' || dimension === 'Buffer' ? 1 : dimension === '3D' || dimension === 'Cube' ? 3 : 2;
}

function sizeType(shape: TextureShape): Type {
  return basicType('int', (shape.dimension === 'Cube' ? 2 : axisCount(shape)) + Number(shape.arrayed));
}

function lookupFunction(
  kind: Lookup['kind'],
  feature: Feature,
  projective = '',
  detail = '',
  offset = '',
): LookupFunction {
  return { kind, feature, projective: projective !== '', detail, offset, legacySampler: null } as LookupFunction;
}

/** EXT_gpu_shader4 has the functions of GLSL 1.30, with the sampler's shape in each name. */
const SHADER4_NAME =
  /^(texture|shadow|texelFetch|textureSize)([12]DArray|2DRect|[123]D|Cube|Buffer)(Proj)?(Lod|Grad)?(Offset)?$/;

function parseShader4Name([, verb, shape, projective, detail, offset]: RegExpExecArray): LookupFunction | null {
  const kind = verb === 'texelFetch' ? 'fetch' : verb === 'textureSize' ? 'size' : 'sample';
  if (kind !== 'sample' && (projective || detail || (kind === 'size' && offset))) return null;
  const legacySampler = `sampler${shape}${verb === 'shadow' ? 'Shadow' : ''}`;
  return { ...lookupFunction(kind, 'shader4', projective, detail, offset), legacySampler };
}

function parseName(language: Language, name: string): LookupFunction | null {
  const query = QUERIES[name];
  if (query) return lookupFunction(...query);
  let match = /^texture(Proj)?(Lod|Grad)?(Offset)?$/.exec(name);
  if (match) return lookupFunction('sample', 'v130', match[1], match[2], match[3]);
  match = /^texelFetch(Offset)?$/.exec(name);
  if (match) return lookupFunction('fetch', 'v130', '', '', match[1]);
  match = /^textureGather(Offsets?)?$/.exec(name);
  if (match) return lookupFunction('gather', match[1] === 'Offsets' ? 'gpuShader5OrEs32' : 'gather', '', '', match[1]);
  match = language.has('shader4') ? SHADER4_NAME.exec(name) : null;
  if (match) return parseShader4Name(match);
  match = /^(texture|shadow)(2DRect|[123]D|Cube)(Array)?(Proj)?(Lod|Grad)?(ARB|EXT)?$/.exec(name);
  return match && parseLegacyName(language, match);
}

function parseLegacyName(language: Language, match: RegExpExecArray): LookupFunction | null {
  const [, verb, dimension, arrayed = '', projective, detail = '', suffix] = match;
  let feature: Feature = arrayed ? 'textureArrayEXT' : dimension === '2DRect' ? 'rectangle' : 'always';
  if (dimension === '1D' || verb === 'shadow') feature = feature === 'always' ? 'desktop' : feature;
  if (dimension === '3D') feature = 'texture3D';
  const solid = dimension === '3D' || dimension === 'Cube';
  if ((solid && (verb === 'shadow' || arrayed)) || (projective && (dimension === 'Cube' || arrayed))) return null;
  if (suffix === 'EXT') {
    if (!detail || feature !== 'always' || (detail === 'Lod' && language.stage !== 'fragment')) return null;
    feature = 'textureLodEXT';
  } else if (suffix || detail === 'Grad') {
    if (!suffix || detail !== 'Grad' || arrayed) return null;
    feature = 'textureLodARB';
  } else if (detail && language.stage === 'fragment' && !language.has('desktop130')) {
    feature = 'textureLodARB';
  }
  const legacySampler = `sampler${dimension}${arrayed}${verb === 'shadow' ? 'Shadow' : ''}`;
  return { ...lookupFunction('sample', feature, projective, detail), legacySampler };
}

function isAvailable(language: Language, { kind, feature, legacySampler }: LookupFunction): boolean {
  if (legacySampler && language.dropsDeprecated && !(language.es && language.options.lenient)) return false;
  return language.has(feature) && (kind !== 'queryLod' || language.stage === 'fragment');
}

/** `texture2D` and its kin, where they are no longer built in. A lenient ES context finds them all the same. */
export function isRemovedLookup(language: Language, name: string): boolean {
  return language.dropsDeprecated && !!parseName(language, name)?.legacySampler;
}

export function explainMissingLookup(language: Language, name: string): string | null {
  const lookup = parseName(language, name);
  if (!lookup) return null;
  if (lookup.legacySampler && language.dropsDeprecated)
    return `${language.name} has no ${name}; use texture and its kin`;
  if (language.has(lookup.feature)) return `${name} is available only in a fragment shader`;
  return language.explainMissing(lookup.feature, `${name}${lookup.detail === 'Lod' ? ' here' : ''}`);
}

function sampleArguments(language: Language, lookup: LookupFunction, shape: TextureShape): Argument[][] {
  const { dimension, arrayed, shadow } = shape;
  const axes = axisCount(shape);
  const wanted = shadow ? Math.max(axes + Number(arrayed) + 1, 3) : axes + Number(arrayed);
  const cube = dimension === 'Cube';
  if (dimension === '2DMS' || dimension === 'Buffer') return [];
  if ((lookup.projective && (arrayed || cube)) || (lookup.offset && cube)) return [];
  const lacksDetail = shadow && wanted > 3 && !language.has('shadowLod');
  if (lookup.detail === 'Grad' && wanted > 4) return [];
  if (lookup.detail === 'Lod' && (dimension === '2DRect' || lacksDetail)) return [];
  if (language.es && lookup.offset && !lookup.detail && lacksDetail) return [];
  const rest: Argument[] = wanted > 4 ? [['reference', FLOAT]] : [];
  if (lookup.detail === 'Lod') rest.push(['lod', FLOAT]);
  if (lookup.detail === 'Grad')
    rest.push(['gradientX', basicType('float', axes)], ['gradientY', basicType('float', axes)]);
  if (lookup.offset) rest.push(['offset', basicType('int', axes)]);
  const biased = language.stage === 'fragment' && !lookup.detail && dimension !== '2DRect' && !(lacksDetail && arrayed);
  const sizes = lookup.projective ? new Set([wanted + 1, 4]) : [Math.min(wanted, 4)];
  return [...sizes].flatMap((size) => {
    const list: Argument[] = [['coordinates', basicType('float', size)], ...rest];
    return biased ? [list, [...list, ['bias', FLOAT]]] : [list];
  });
}

function gatherArguments(language: Language, { offset }: LookupFunction, shape: TextureShape): Argument[][] {
  const { dimension, arrayed, shadow } = shape;
  const extended = language.has('gpuShader5OrEs31');
  if (dimension !== '2D' && dimension !== (extended && '2DRect') && (dimension !== 'Cube' || offset)) return [];
  if (shadow && !extended) return [];
  const list: Argument[] = [['coordinates', basicType('float', axisCount(shape) + Number(arrayed))]];
  if (shadow) list.push(['reference', FLOAT]);
  if (offset) list.push(['offset', offset === 'Offset' ? basicType('int', 2) : arrayType(basicType('int', 2), 4)]);
  return shadow || !extended ? [list] : [list, [...list, ['component', INT]]];
}

/** The result type, and each list of arguments that may follow the sampler. */
function lookupForms(language: Language, lookup: LookupFunction, shape: TextureShape): [Type, Argument[][]] {
  const { dimension, arrayed, shadow } = shape;
  const texel = basicType(shape.result, 4);
  const axes = axisCount(shape);
  const multisample = dimension === '2DMS';
  const mipmapped = !multisample && dimension !== '2DRect' && dimension !== 'Buffer';
  switch (lookup.kind) {
    case 'sample':
      return [shadow && !lookup.legacySampler ? FLOAT : texel, sampleArguments(language, lookup, shape)];
    case 'gather':
      return [texel, gatherArguments(language, lookup, shape)];
    case 'fetch': {
      if (shadow || dimension === 'Cube' || (lookup.offset && (multisample || dimension === 'Buffer')))
        return [texel, []];
      const list: Argument[] = [['coordinates', basicType('int', axes + Number(arrayed))]];
      if (mipmapped || multisample) list.push(['lod', INT]);
      if (lookup.offset) list.push(['offset', basicType('int', axes)]);
      return [texel, [list]];
    }
    case 'size':
      return [sizeType(shape), [mipmapped ? [['lod', INT]] : []]];
    case 'queryLod':
      return [basicType('float', 2), mipmapped ? [[['coordinates', basicType('float', axes)]]] : []];
    default:
      return [INT, (lookup.kind === 'levels' ? mipmapped : multisample) ? [[]] : []];
  }
}

function overload(name: string, feature: Feature, returnType: Type, types: Type[]): Builtin {
  return { name, feature, returnType, parameters: types.map((type) => ({ type, direction: 'in' })) };
}

function imageOverloads(language: Language, name: string, image: Type | undefined): Builtin[] | null {
  const match = /^image(?:Size|Samples|Load|Store|Atomic(Add|Min|Max|And|Or|Xor|Exchange|CompSwap))$/.exec(name);
  if (!match) return null;
  const feature =
    name === 'imageSize'
      ? 'imageSize'
      : name === 'imageSamples'
        ? 'querySamples'
        : match[1]
          ? 'imageAtomics'
          : 'images';
  if (!language.has(feature)) return null;
  if (image?.base !== 'image') return [];
  const shape = image.shape!;
  const multisample = shape.dimension === '2DMS';
  const place = [
    image,
    basicType('int', Math.min(axisCount(shape) + Number(shape.arrayed), 3)),
    ...(multisample ? [INT] : []),
  ];
  const [texel, scalar] = [basicType(shape.result, 4), basicType(shape.result)];
  if (name === 'imageSize') return [overload(name, feature, sizeType(shape), [image])];
  if (name === 'imageSamples') return multisample ? [overload(name, feature, INT, [image])] : [];
  if (name === 'imageLoad') return [overload(name, feature, texel, place)];
  if (name === 'imageStore') return [overload(name, feature, VOID, [...place, texel])];
  const takesFloats =
    match[1] === 'Exchange' ? language.has('floatImageExchange') : match[1] === 'Add' && language.has('floatAtomics');
  if (scalar === FLOAT && !takesFloats) return [];
  return [overload(name, feature, scalar, [...place, scalar, ...(match[1] === 'CompSwap' ? [scalar] : [])])];
}

export function opaqueOverloads(language: Language, name: string, first: Type | undefined): Builtin[] | null {
  if (name.startsWith('image')) return imageOverloads(language, name, first);
  const lookup = parseName(language, name);
  // ARB_texture_cube_map_array brings its own forms to any version.
  const isBrought = !language.es && /^texture(Lod|Size)?$/.test(name) && first?.name.includes('CubeArray');
  if (!lookup || !(isBrought || isAvailable(language, lookup))) return null;
  if (first?.base !== 'sampler') return [];
  const sampler = lookup.feature === 'shader4' ? first.name.replace(/^[iu]/, '') : first.name;
  if ((lookup.legacySampler ?? sampler) !== sampler) return [];
  const [returnType, forms] = lookupForms(language, lookup, first.shape!);
  return forms.map((form) => ({
    ...overload(name, lookup.feature, returnType, [first, ...form.map(([, type]) => type)]),
    lookup,
    roles: ['sampler', ...form.map(([role]) => role)],
  }));
}
