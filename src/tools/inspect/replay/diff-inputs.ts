// What differs in the inputs of two draws.
import type { Surface } from '../../../engine/device/types.js';
import { primitiveName } from '../../../engine/registry/enum-names.js';
import { firstDifference } from '../capture/pool.js';
import type { Draw, DrawStage } from '../format/work.js';
import { valueText } from '../value-text.js';
import { shadersOf, stateFacts, texturesOf, uniformsOf, type Facts } from './describe.js';
import { colorAt } from './images.js';
import { linked, linkedStage, stagesOf } from './linker.js';
import type { Player } from './player.js';
import { verticesAlone } from './tracer.js';
import { attributeColumn, attributesOf, indexAt } from './vertices.js';

export interface Cause {
  readonly kind: 'shader' | 'uniform' | 'texture' | 'buffer' | 'vertices' | 'state' | 'call' | 'earlier';
  /** Such as `uniform diffuse`. */
  readonly subject: string;
  /** What each recording has. */
  readonly values: readonly [string, string];
}

/** A draw of one of the two recordings. */
export interface Side {
  readonly player: Player;
  /** In `work`. */
  readonly index: number;
  readonly draw: Draw;
}

export type Pair<Value> = readonly [Value, Value];

export function both<From, To>(pair: Pair<From>, map: (value: From, side: number) => To): Pair<To> {
  return [map(pair[0], 0), map(pair[1], 1)];
}

const MOST_VERTICES_COMPARED = 1 << 22;

function factCauses(kind: Cause['kind'], prefix: string, [a, b]: Pair<Facts>): Cause[] {
  const names = Object.keys(a).filter((name) => Object.hasOwn(b, name) && a[name] !== b[name]);
  return names.map((name) => ({ kind, subject: prefix + name, values: [a[name], b[name]] }));
}

/** Stretches of lines that differ, each from where the texts part to where they next agree. */
function lineCauses(stage: string, texts: Pair<string>): Cause[] {
  const [a, b] = both(texts, (text) => text.split(/\r\n?|\n/));
  const causes: Cause[] = [];
  const agreeAt = (i: number, j: number): boolean => a[i] === b[j] && a[i + 1] === b[j + 1];
  const nextAgreement = (i: number, j: number): Pair<number> => {
    for (let distance = 1; distance < 400; distance++) {
      for (let step = 0; step <= distance; step++) {
        if (i + step <= a.length && j + distance - step <= b.length && agreeAt(i + step, j + distance - step))
          return [i + step, j + distance - step];
      }
    }
    return [a.length, b.length];
  };
  for (let [i, j] = [0, 0]; i < a.length || j < b.length;) {
    if (a[i] === b[j]) {
      [i, j] = [i + 1, j + 1];
      continue;
    }
    const ends = nextAgreement(i, j);
    const values = both([a.slice(i, ends[0]), b.slice(j, ends[1])], (lines) => {
      const shown = lines.map((line) => line.trim()).filter(Boolean);
      return shown.length === 0 ? '(nothing)' : shown.slice(0, 3).join(' ⏎ ') + (shown.length > 3 ? ' …' : '');
    });
    if (values[0] !== values[1])
      causes.push({
        kind: 'shader',
        subject: `${stage} shader, line ${i + 1}${i === j ? '' : ` and ${j + 1}`}`,
        values,
      });
    [i, j] = ends;
  }
  return causes;
}

function shaderCauses(sides: Pair<Side>): Cause[] {
  const shaders = both(sides, ({ draw }) => shadersOf(draw));
  const stages = new Set(shaders.flat().map(({ stage }) => stage));
  const textOf = (stage: DrawStage): Pair<string> =>
    both(shaders, (list) => list.flatMap((each) => (each.stage === stage ? each.text : [])).join('\n'));
  return [...stages].reverse().flatMap((stage) => lineCauses(stage, textOf(stage)));
}

function uniformCauses(sides: Pair<Side>): Cause[] {
  const facts = both(sides, ({ player, index }) => {
    // Which unit a sampler uses does not matter: its texture is compared.
    const uniforms = uniformsOf(player, index).filter(({ type }) => !/sampler|image/.test(type));
    return Object.fromEntries(
      uniforms.map(({ name, block, value }) => [block ? `${name} of block ${block}` : name, valueText(value)]),
    );
  });
  return factCauses('uniform', 'uniform ', facts);
}

export interface TexelDifference {
  readonly count: number;
  readonly x: number;
  readonly y: number;
  readonly layer: number;
  readonly values: Pair<string>;
}

/** The surfaces have memory, and one size and layout. */
export function texelDifference(players: Pair<Player>, surfaces: Pair<Surface>): TexelDifference | null {
  const [{ width, height, layers, samples, rowPitch, samplePitch, layerPitch, layout }] = surfaces;
  const [a, b] = both(surfaces, ({ store, offset }) => store.read().subarray(offset));
  const { bytes } = layout;
  const seen = new Set<number>();
  let [count, first] = [0, [0, 0, 0]];
  for (let layer = 0; layer < layers; layer++) {
    for (let y = 0; y < height; y++) {
      seen.clear();
      for (let sample = 0; sample < samples; sample++) {
        const start = layer * layerPitch + sample * samplePitch + y * rowPitch;
        const end = start + width * bytes;
        for (let at = firstDifference(a, b, start, end); at < end;) {
          const x = Math.floor((at - start) / bytes);
          if (count === 0 && seen.size === 0) first = [x, y, layer];
          seen.add(x);
          for (at = start + (x + 1) * bytes; at < end && a[at] === b[at];) at++;
        }
      }
      count += seen.size;
    }
  }
  if (count === 0) return null;
  const [x, y, layer] = first;
  const values = both(surfaces, (surface, side) =>
    valueText(colorAt(players[side], { ...surface, offset: surface.offset + layer * layerPitch }, x, y), 4),
  );
  return { count, x, y, layer, values };
}

export const shapeOf = ({ width, height, layers, samples, layout }: Surface): string =>
  `${width}×${height}${layers > 1 ? `×${layers}` : ''}${samples > 1 ? ` with ${samples} samples` : ''}, ${layout.bytes} bytes a pixel`;

function textureCauses(sides: Pair<Side>): Cause[] {
  const [own, others] = both(sides, ({ player, draw }) => texturesOf(player.contents, draw));
  const players = both(sides, ({ player }) => player);
  return own.flatMap((use): Cause[] => {
    const other = others.find(({ name, stage }) => name === use.name && stage === use.stage);
    if (!other) return [];
    const subject = `texture ${use.name}`;
    if (!use.binding || !other.binding)
      return use.binding === other.binding ? [] : [{ kind: 'texture', subject, values: [use.title, other.title] }];
    const causes = factCauses('texture', `${subject}, `, [use.facts, other.facts]);
    for (const [level, surface] of use.binding.levels.entries()) {
      const twin = other.binding.levels[level];
      if (!twin || shapeOf(twin) !== shapeOf(surface)) break;
      const found = texelDifference(
        players,
        both([surface, twin], (each, side) => players[side].bind(each)),
      );
      if (!found) continue;
      const where = `${found.count} ${found.count === 1 ? 'texel' : 'texels'}${level > 0 ? ` of level ${level}` : ''}, first at (${found.x}, ${found.y})`;
      return [...causes, { kind: 'texture', subject: `${subject} (${use.title}), ${where}`, values: found.values }];
    }
    return causes;
  });
}

/** Images, storage blocks and atomic counters. */
function bufferCauses(sides: Pair<Side>): Cause[] {
  const [own, others] = both(sides, ({ player, draw }) =>
    stagesOf(draw).flatMap(([stage, recipe]) => {
      const { shader } = linkedStage(recipe, stage);
      const { images = [], buffers = [] } = player.bind(draw.state.resources[stage]) ?? {};
      const blocks = shader.buffers.flatMap(({ kind, programIndex }, slot) => {
        const range = kind === 'uniformBlock' ? null : buffers[slot];
        const name =
          kind === 'storageBlock'
            ? `storage block ${linked(recipe).storageBlocks[programIndex].name}`
            : 'atomic counters';
        return range ? { name, bytes: range.store.read().subarray(range.offset, range.offset + range.size) } : [];
      });
      const pictures = shader.images.flatMap(({ name }, slot) => {
        const image = images[slot];
        return image ? { name: `image ${name}`, bytes: image.store.read().subarray(image.offset) } : [];
      });
      return [...blocks, ...pictures];
    }),
  );
  return own.flatMap(({ name, bytes }): Cause[] => {
    const other = others.find((each) => each.name === name)?.bytes;
    if (!other) return [];
    const length = Math.min(bytes.length, other.length);
    const at = firstDifference(bytes, other, 0, length);
    if (at < length)
      return [{ kind: 'buffer', subject: `${name}, byte ${at}`, values: [String(bytes[at]), String(other[at])] }];
    return factCauses('buffer', `${name}, `, [{ size: String(bytes.length) }, { size: String(other.length) }]);
  });
}

function vertexCauses(sides: Pair<Side>): Cause[] {
  const lives = both(sides, ({ player, draw }) => player.liveDraw(draw));
  const [own, others] = both(sides, ({ draw }) => attributesOf(draw));
  const least = (name: 'count' | 'instances'): number =>
    Math.min(MOST_VERTICES_COMPARED, ...lives.map(({ call }) => call[name]));
  return own.flatMap((attribute): Cause[] => {
    const other = others.find(
      ({ name, kinds }) => name === attribute.name && String(kinds) === String(attribute.kinds),
    );
    if (!other) return [];
    const pair: Pair<typeof attribute> = [attribute, other];
    const isInstanced = pair.every(({ location }, side) => lives[side].state.vertexInput.arrays[location]?.divisor);
    const columns = both(pair, (each, side) => {
      const alone = verticesAlone(
        lives[side],
        0,
        isInstanced ? 1 : least('count'),
        isInstanced ? least('instances') : 1,
      );
      return attributeColumn(sides[side].player, alone, each);
    });
    const at = firstDifference(columns[0].bytes, columns[1].bytes);
    if (at === columns[0].bytes.length) return [];
    const row = Math.floor(at / columns[0].stride);
    const indices = both(lives, (live) => indexAt(live, row));
    const index = isInstanced || indices[0] === indices[1] ? '' : `, whose index is ${indices.join(' and ')}`;
    const subject = `attribute ${attribute.name} of ${isInstanced ? 'instance' : 'vertex'} ${row}${index}`;
    return [{ kind: 'vertices', subject, values: both(columns, (column) => valueText(column.at(row))) }];
  });
}

export function inputCauses(sides: Pair<Side>): Cause[] {
  const uniforms = uniformCauses(sides);
  for (const { player, index } of sides) player.before(index);
  const calls = both(sides, ({ draw: { call } }) => ({
    mode: primitiveName(call.mode),
    'vertex count': String(call.count),
    'instance count': String(call.instances),
  }));
  return [
    ...factCauses('call', '', calls),
    ...shaderCauses(sides),
    ...uniforms,
    ...textureCauses(sides),
    ...bufferCauses(sides),
    ...vertexCauses(sides),
    ...factCauses(
      'state',
      'state: ',
      both(sides, ({ draw }) => stateFacts(draw)),
    ),
  ];
}
