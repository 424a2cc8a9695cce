// §10.7: gathers the vertices between Begin and End. Only an attribute that changes between them gets an array.
import { WORDS_PER_CURRENT_VALUE as WORDS, type VertexState, type VertexWatcher } from '../../model/vertex-array.js';
import { Location } from './locations.js';

export class Assembler implements VertexWatcher {
  mode = 0;
  count = 0;
  /** The locations that have an array. */
  readonly varying: number[] = [];
  private readonly arrays: Int32Array[] = [];
  private readonly isVarying = new Uint8Array(Location.count);

  constructor(private readonly vertices: VertexState) {}

  start(mode: number): void {
    this.mode = mode;
    this.count = this.varying.length = 0;
    this.isVarying.fill(0);
    this.addArray(Location.position);
    this.vertices.watcher = this;
  }

  stop(): void {
    this.vertices.watcher = null;
  }

  /** Laid out as current values are. */
  arrayAt(location: number): Int32Array {
    return this.arrays[location].subarray(0, this.count * WORDS);
  }

  willChange(location: number): void {
    if (this.count > 0 && this.isVarying[location] === 0) this.addArray(location);
  }

  addVertex(): void {
    const { varying } = this;
    for (let index = 0; index < varying.length; index++) this.store(varying[index], this.count);
    this.count++;
  }

  /** Attributes that `arrays` lacks keep their value. `setLastValues` updates the others, and makes no vertex. */
  addVertices(count: number, arrays: ReadonlyMap<number, Int32Array>, setLastValues: () => void): void {
    const end = this.count + count;
    for (const location of arrays.keys()) if (this.isVarying[location] === 0) this.addArray(location);
    for (const location of this.varying) {
      const words = arrays.get(location);
      if (words) this.withRoom(location, end).set(words, this.count * WORDS);
      else for (let vertex = this.count; vertex < end; vertex++) this.store(location, vertex);
    }
    this.count = end;
    this.stop();
    setLastValues();
    this.vertices.watcher = this;
  }

  private withRoom(location: number, vertices: number): Int32Array {
    const array = this.arrays[location];
    if (vertices * WORDS <= array.length) return array;
    const larger = new Int32Array(2 * vertices * WORDS);
    larger.set(array);
    return (this.arrays[location] = larger);
  }

  private addArray(location: number): void {
    this.isVarying[location] = 1;
    this.varying.push(location);
    this.arrays[location] ??= new Int32Array(64 * WORDS);
    for (let vertex = 0; vertex < this.count; vertex++) this.store(location, vertex);
  }

  private store(location: number, vertex: number): void {
    const { currentValues } = this.vertices;
    const array = this.withRoom(location, vertex + 1);
    for (let word = 0; word < WORDS; word++) array[vertex * WORDS + word] = currentValues[location * WORDS + word];
  }
}
