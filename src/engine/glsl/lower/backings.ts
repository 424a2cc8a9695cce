/** The kinds of storage that a place can lie in. */
import type { Variable as Register } from '../../ir/builder.js';
import { isConstant, type Value } from '../../ir/ir.js';
import type { ShaderBuilder, VaryingArea } from '../../ir/shader-builder.js';
import type { Space } from '../../ir/shader.js';
import { type Backing, choose, dynamicOffset, type Place, type Step } from './places.js';

function chooseWord(
  b: ShaderBuilder,
  steps: readonly Step[],
  depth: number,
  offset: number,
  word: (index: number) => Value,
): Value {
  if (depth === steps.length) return word(offset / 4);
  const { index, stride, count } = steps[depth];
  return choose(b, index, 0, count, (element) => chooseWord(b, steps, depth + 1, offset + element * stride, word));
}

/** Words that have no address, such as values and inputs. A run-time subscript selects among them. */
export class ReadOnlyWords implements Backing {
  readonly external = false;
  readonly fixed = true;

  constructor(
    protected readonly b: ShaderBuilder,
    private readonly word: (index: number) => Value,
  ) {}

  read({ steps }: Place, offset: number): Value {
    return chooseWord(this.b, steps, 0, offset, this.word);
  }

  write(): void {
    throw new Error('The checker lets nothing write to a value or an input.');
  }
}

/** A constant, which goes into the shader's table of constants only if a run-time subscript needs it there. */
export class ConstantWords extends ReadOnlyWords {
  private start = -1;

  constructor(
    b: ShaderBuilder,
    private readonly words: number[],
    private readonly table: number[],
  ) {
    super(b, (index) => b.int(words[index]));
  }

  override read(place: Place, offset: number): Value {
    const { b, table } = this;
    if (place.steps.reduce((choices, { count }) => choices * count, 1) <= 4) return super.read(place, offset);
    if (this.start < 0) {
      this.start = table.length * 4;
      for (const word of this.words) table.push(word);
    }
    return b.load({ kind: 'constants' }, b.iadd(dynamicOffset(b, place), this.start + offset));
  }
}

/** The builder's variables, which cost nothing in the finished code. Each is zero until it is written. */
export class Registers implements Backing {
  readonly external = false;
  readonly fixed = false;
  private readonly registers: (Register | undefined)[] = [];

  constructor(private readonly b: ShaderBuilder) {}

  private register(index: number): Register {
    return (this.registers[index] ??= this.b.unsetVariable('lane'));
  }

  read({ steps }: Place, offset: number): Value {
    if (steps.length === 0) return this.b.get(this.register(offset / 4));
    return chooseWord(this.b, steps, 0, offset, (index) => this.b.get(this.register(index)));
  }

  write({ steps }: Place, offset: number, word: Value): void {
    if (steps.length === 0) this.b.set(this.register(offset / 4), word);
    else this.writeWhere(this.b.bool(true), steps, offset, word);
  }

  private writeWhere(condition: Value, steps: readonly Step[], offset: number, word: Value): void {
    const { b } = this;
    if (steps.length === 0) {
      const register = this.register(offset / 4);
      return b.set(register, b.select(condition, word, b.get(register)));
    }
    const [{ index, stride, count }, ...rest] = steps;
    for (let element = 0; element < count; element++) {
      this.writeWhere(b.and(condition, b.ieq(index, element)), rest, offset + element * stride, word);
    }
  }
}

/** Runs `run` for the one of `choices` that `selector` names, and returns its results. */
export function branchOn(
  b: ShaderBuilder,
  selector: Value,
  choices: readonly number[],
  run: (choice: number) => Value[],
): Value[] {
  if (isConstant(selector)) return run(selector.immediate);
  let results: Register[] | undefined;
  for (const choice of choices) {
    b.if(b.ieq(selector, choice), () => {
      const values = run(choice);
      results ??= values.map(({ type }) => b.unsetVariable(type));
      values.forEach((value, index) => b.set(results![index], value));
    });
  }
  // Where nothing can run no branch is built, but the caller still needs values of the right types.
  return results?.map((result) => b.get(result)) ?? run(choices[0]);
}

/** Addressable memory. An array of blocks has a space for each element, and the place's selector picks one. */
export class Memory implements Backing {
  constructor(
    private readonly b: ShaderBuilder,
    private readonly space: (element: number) => Space,
    readonly external: boolean,
    readonly fixed: boolean,
    private readonly elements = 1,
  ) {}

  /** Calls `run` with the space and the byte offset in it. */
  access(place: Place, offset: number, run: (space: Space, offset: Value) => Value[]): Value[] {
    const { b } = this;
    const address = place.steps.length === 0 ? b.int(offset) : b.iadd(dynamicOffset(b, place), offset);
    if (!place.selector) return run(this.space(0), address);
    return branchOn(b, place.selector, [...Array(this.elements).keys()], (element) =>
      run(this.space(element), address),
    );
  }

  read(place: Place, offset: number): Value {
    return this.access(place, offset, (space, address) => [this.b.load(space, address)])[0];
  }

  write(place: Place, offset: number, word: Value): void {
    this.access(place, offset, (space, address) => {
      this.b.store(space, address, word);
      return [];
    });
  }
}

/** The default block, in which reading a sampler or image gives its own byte offset, to identify it by. */
export class DefaultBlock extends Memory {
  override read(place: Place, offset: number): Value {
    if (!place.type.shape) return super.read(place, offset);
    return this.access(place, offset, (_, address) => [address])[0];
  }
}

/** The inputs and outputs of a stage that sees several vertices. The place's selector is the vertex. */
export class Varyings implements Backing {
  readonly external = false;
  readonly fixed: boolean;

  constructor(
    private readonly b: ShaderBuilder,
    private readonly area: VaryingArea,
  ) {
    this.fixed = area.endsWith('Input');
  }

  read(place: Place, offset: number): Value {
    const { b } = this;
    return b.loadVarying(this.area, place.selector ?? b.int(0), offset / 4, dynamicOffset(b, place, 4));
  }

  write(place: Place, offset: number, word: Value): void {
    const { b } = this;
    const area = this.area as 'vertexOutput' | 'patchOutput';
    b.storeVarying(area, place.selector ?? b.int(0), offset / 4, dynamicOffset(b, place, 4), word);
  }
}
