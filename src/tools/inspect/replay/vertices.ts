// A draw's vertices, as its vertex kernel fetches and transforms them.
import { factsOf } from '../../../engine/codegen/shader-facts.js';
import { bareShader } from '../../../engine/device/linkage.js';
import { wordsPerScalar } from '../../../engine/glsl/types.js';
import { ShaderBuilder } from '../../../engine/ir/shader-builder.js';
import { ATTRIBUTE_WORDS, Slot, type Shader } from '../../../engine/ir/shader.js';
import type { Draw } from '../format/work.js';
import type { ShaderValue } from '../recording-types.js';
import { linkedStage } from './linker.js';
import { keepingEffects } from './pixel-trials.js';
import type { LiveDraw, Player } from './player.js';
import { readScalars, verticesAlone } from './tracer.js';

/** One location of an input: a matrix has one for each column. */
export interface Attribute {
  readonly name: string;
  readonly location: number;
  readonly kinds: readonly string[];
}

export function attributesOf({ programs }: Draw): Attribute[] {
  const { shader, inputs } = linkedStage(programs.vertex!, 'vertex');
  const read = new Set([...factsOf(shader).inputs].map((slot) => Math.floor(slot / ATTRIBUTE_WORDS)));
  return inputs.merged.globals.flatMap(({ name, storage, type, qualifiers: { layout } }) => {
    if (storage !== 'in' || layout.location === undefined) return [];
    const { base, rows, columns } = type.innermost;
    const count = columns * type.elementCount;
    return Array.from({ length: count }, (_, index) => ({
      name: count > 1 ? `${name}[${index}]` : name,
      location: layout.location! + index,
      kinds: Array<string>(rows).fill(base),
    })).filter(({ location }) => read.has(location));
  });
}

const fetchers = new Map<number, Shader>();

function fetcher(location: number): Shader {
  if (!fetchers.has(location)) {
    const b = new ShaderBuilder();
    for (let word = 0; word < ATTRIBUTE_WORDS; word++)
      b.output(Slot.user + word, b.input(location * ATTRIBUTE_WORDS + word));
    fetchers.set(location, { ...bareShader('vertex', b.root), outputSlots: Slot.user + ATTRIBUTE_WORDS });
  }
  return fetchers.get(location)!;
}

/** Some outputs of each vertex of a draw from `verticesAlone`. */
function capture(player: Player, draw: LiveDraw, shader: Shader, slot: number, words: number): Uint8Array {
  const { state, call } = draw;
  const size = call.count * call.instances * words * 4;
  return player.withScratch(size, (store) => {
    const captures = Array.from({ length: words }, (_, word) => ({ slot: slot + word, offset: word * 4 }));
    const feedback = [{ range: { store, offset: 0, size }, stride: words * 4, stream: 0, captures, vertices: 0 }];
    const executable = { vertex: { ...state.executable.vertex, shader } };
    keepingEffects(draw, () => player.device.draw({ ...state, executable, feedback }, call));
    return store.read().slice();
  });
}

const wordsIn = (kinds: readonly string[]): number => kinds.length * wordsPerScalar(kinds[0]);

export class Column {
  readonly stride: number;

  constructor(
    readonly bytes: Uint8Array,
    private readonly kinds: readonly string[],
  ) {
    this.stride = wordsIn(kinds) * 4;
  }

  at(row: number): ShaderValue {
    return readScalars(new DataView(this.bytes.buffer), row * this.stride, this.kinds).value;
  }
}

export function attributeColumn(player: Player, draw: LiveDraw, { location, kinds }: Attribute): Column {
  return new Column(capture(player, draw, fetcher(location), Slot.user, wordsIn(kinds)), kinds);
}

/** The index of the draw's nth vertex, before any base vertex is added. */
export function indexAt({ call }: LiveDraw, vertex: number): number {
  const { indices, indexBytes, first } = call;
  if (indexBytes === 0) return first + vertex;
  const at = first + vertex * indexBytes;
  const bytes = indices?.read().subarray(at, at + indexBytes) ?? [];
  return [...bytes].reduceRight((index, byte) => index * 256 + byte, 0);
}

export interface VertexTable {
  readonly columns: string[];
  readonly rows: { readonly vertex: number; readonly index: number; readonly values: ShaderValue[] }[];
}

export function vertexTable(player: Player, draw: number, first: number, most: number, instance = 0): VertexTable {
  const recorded = player.drawAt(draw);
  const count = Math.min(most, recorded.call.count - first);
  const whole = player.before(player.draws[draw]);
  const live = verticesAlone(whole, first, count, instance + 1);
  const attributes = attributesOf(recorded);
  const positions = capture(player, live, live.state.executable.vertex.shader, Slot.position, 4);
  const columns = [
    ...attributes.map((attribute) => attributeColumn(player, live, attribute)),
    new Column(positions, Array(4).fill('float')),
  ];
  const rows = Array.from({ length: count }, (_, row) => ({
    vertex: first + row,
    index: indexAt(whole, first + row),
    values: columns.map((column) => column.at(instance * count + row)),
  }));
  return { columns: [...attributes.map(({ name }) => name), 'gl_Position'], rows };
}
