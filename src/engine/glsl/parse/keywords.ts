/** §3.6: which words are keywords, reserved, or free to be identifiers, in each version. */
import type { Feature, Language } from '../language.js';
import type { Token } from '../preprocess/scanner.js';
import { builtinType, isInteger64, type Type } from '../types.js';

/** The words; the feature that makes them keywords; the desktop and ES versions from which they are reserved. */
type Row = readonly [words: string, feature: Feature | null, desktop?: number, es?: number];

const ROWS: Row[] = [
  ['const uniform break continue do for while if else in out inout true false discard return struct', 'always'],
  ['attribute varying', 'always'],
  ['switch default', 'v130', 110, 100],
  ['case smooth', 'v130'],
  ['flat', 'integers', undefined, 100],
  ['noperspective', 'noperspective', undefined, 300],
  ['centroid', 'centroid'],
  ['invariant', 'invariant'],
  ['lowp mediump highp precision', 'precision', 120],
  ['layout', 'layout'],
  ['precise', 'precise'],
  ['sample', 'sampleInterpolation', undefined, 300],
  ['patch', 'tessellation', undefined, 300],
  ['subroutine', 'subroutines', undefined, 300],
  ['buffer', 'storageBlocks'],
  ['shared', 'compute'],
  ['volatile', 'memoryQualifiers', 110, 100],
  ['coherent restrict readonly writeonly', 'memoryQualifiers', undefined, 300],
  ['asm class union enum typedef template this goto inline noinline public static extern external', null, 110, 100],
  ['interface long short half fixed unsigned input output sizeof cast namespace using sampler3DRect', null, 110, 100],
  ['hvec2 hvec3 hvec4 fvec2 fvec3 fvec4', null, 110, 100],
  ['superp', null, 130, 100],
  ['common partition active filter', null, 130, 300],
  ['resource', null, 420, 300],
  ['image1DShadow image2DShadow image1DArrayShadow image2DArrayShadow', null, 130],
];

let rowsByWord: Map<string, Row> | undefined;

function textureTypeRow({ base, name, shape }: Type): Row {
  const { dimension, arrayed, shadow, result } = shape!;
  if (base === 'image') {
    const inEs = dimension === '2D' || (!arrayed && (dimension === '3D' || dimension === 'Cube'));
    const reservedEarly = dimension !== '2DRect' && dimension !== '2DMS' && !(dimension === 'Cube' && arrayed);
    const later = dimension === 'Buffer' ? 'bufferImages' : dimension === 'Cube' ? 'cubeArrayImages' : 'desktopImages';
    return [name, inEs ? 'images' : later, reservedEarly ? 130 : undefined, reservedEarly ? 300 : 310];
  }
  const float = result === 'float';
  if (dimension === '2DMS') return [name, arrayed ? 'multisampleArray' : 'multisample', undefined, 300];
  if (dimension === 'Buffer') return [name, 'bufferSamplers', float ? 130 : undefined, 300];
  if (dimension === '2DRect') return float ? [name, 'rectangle', 110, 100] : [name, 'integerRectangle', undefined, 300];
  if (dimension === 'Cube' && arrayed) return [name, 'cubeArray'];
  if (dimension === '1D') {
    if (!float) return [name, 'integer1DSamplers', undefined, 300];
    return arrayed ? [name, 'array1DSamplers', undefined, 300] : [name, 'desktop', undefined, 100];
  }
  if (!float || (dimension === 'Cube' && shadow)) return [name, 'integers'];
  if (arrayed) return [name, 'arraySamplers'];
  if (shadow) return [name, 'shadowSamplers', undefined, 100];
  return dimension === '3D' ? [name, 'texture3D', undefined, 100] : [name, 'always'];
}

function typeRow(word: string, type: Type): Row {
  if (type.shape) return textureTypeRow(type);
  if (type.base === 'atomic') return [word, 'atomicCounters', undefined, 300];
  if (type.base === 'double') return type.isMatrix ? [word, 'doubles'] : [word, 'doubles', 110, 100];
  if (isInteger64(type.base)) return [word, 'int64'];
  if (type.base === 'uint') return [word, word === 'uint' ? 'v130' : 'integers'];
  return [word, word.includes('x') ? 'v120' : 'always'];
}

function rowOf(word: string): Row | undefined {
  rowsByWord ??= new Map(ROWS.flatMap((row) => row[0].split(' ').map((each) => [each, row] as const)));
  const row = rowsByWord.get(word);
  if (row) return row;
  const type = builtinType(word);
  return type && typeRow(word, type);
}

/** The feature that would make a word a keyword, for explaining why it is not one. */
export function keywordFeature(word: string): Feature | null {
  return rowOf(word)?.[1] ?? null;
}

export function classifyWord(word: string, language: Language): 'keyword' | 'type' | 'identifier' | 'invalid' {
  if (word === 'packed') return (language.es ? language.es100 : language.version < 440) ? 'invalid' : 'identifier';
  if (word === 'row_major') return language.from(130) && language.version < 440 ? 'invalid' : 'identifier';
  if ((word === 'attribute' || word === 'varying') && language.dropsDeprecated) return 'invalid';
  // Of the versions of GLSL ES, only this one reserves them.
  if (language.version === 300 && /^image[12]D(Array)?Shadow$/.test(word)) return 'invalid';
  const row = rowOf(word);
  if (!row) return 'identifier';
  const [, feature, desktop = Infinity, es = Infinity] = row;
  if (feature && language.has(feature)) return builtinType(word) ? 'type' : 'keyword';
  return language.from(desktop, es) ? 'invalid' : 'identifier';
}

/** EXT_gpu_shader4 spells the type in two words, and leaves `uint` free as a name. */
export function joinUnsigned(tokens: Token[]): Token[] {
  const startsPair = (index: number): boolean => tokens[index]?.text === 'unsigned' && tokens[index + 1].text === 'int';
  return tokens.flatMap((token, index): Token[] => {
    if (startsPair(index)) return [{ ...token, kind: 'type', text: 'uint' }];
    return startsPair(index - 1) ? [] : [token];
  });
}
