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

  private addArray(location: number): void {
    this.isVarying[location] = 1;
    this.varying.push(location);
    this.arrays[location] ??= new Int32Array(64 * WORDS);
    for (let vertex = 0; vertex < this.count; vertex++) this.store(location, vertex);
  }

  private store(location: number, vertex: number): void {
    const { currentValues } = this.vertices;
    let array = this.arrays[location];
    if (vertex * WORDS === array.length) {
      const larger = new Int32Array(array.length * 2);
      larger.set(array);
      array = this.arrays[location] = larger;
    }
    for (let word = 0; word < WORDS; word++) array[vertex * WORDS + word] = currentValues[location * WORDS + word];
  }
}
