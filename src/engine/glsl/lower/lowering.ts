import type { Label, Variable as Register } from '../../ir/builder.js';
import type { Value } from '../../ir/ir.js';
import { ShaderBuilder } from '../../ir/shader-builder.js';
import { checkLimit } from '../diagnostics.js';
import { wordCount } from '../placement.js';
import type { Call, Expression, Unit } from '../tree.js';
import { implicitlySized, type Type } from '../types.js';
import type { Variable } from '../variable.js';
import { ConstantWords, Memory, ReadOnlyWords, Registers } from './backings.js';
import { expressionText } from './expression-text.js';
import { makePlace, store, toWords, type Place } from './places.js';
import type { Assignment, Probes } from './probes.js';
import type { StageResources } from './resources.js';

/** Where jumps go from the statement being lowered. */
export interface Targets {
  unit: Unit | null;
  return: Label | null;
  result: Register[];
  break: Label | null;
  continue: Label | null;
  /** In this function or in one that called it. */
  inLoop: boolean;
}

/** Up to this many words, selecting among registers beats going to memory. */
const LARGEST_SELECTED = 32;

/** The state of turning one stage, or one constant expression, into IR. Every call is inlined. */
export class Lowering {
  readonly b = new ShaderBuilder();
  /** There is no recursion, so a variable has one place at a time. */
  readonly places = new Map<Variable, Place>();
  /** Locals whose storage is made before their declaration is reached. */
  readonly hoisted = new Set<Variable>();
  readonly constants: number[] = [];
  /** null while evaluating a constant expression. */
  resources: StageResources | null = null;
  /** null unless a tool is having the stage lowered again. */
  probes: Probes | null = null;
  targets: Targets = { unit: null, return: null, result: [], break: null, continue: null, inLoop: false };
  /** The end of the private memory in use, and the furthest that it has been. */
  privateTop = 0;
  privateBytes = 0;
  private operations = 0;
  private depth = 0;

  /** `lowerCall` is handed in because calls hold statements and expressions, which hold calls. */
  constructor(readonly lowerCall: (lowering: Lowering, call: Call) => Value[]) {}

  /** Accounts for work, so that inlining cannot grow without bound. */
  spend(operations: number): void {
    this.operations += operations;
    checkLimit(
      'inlinedOperations',
      this.operations + this.b.size,
      -1,
      'the size of the shader with all its calls inlined',
    );
  }

  /** Runs `build` one level deeper in calls and control flow. */
  nested<T>(build: () => T): T {
    checkLimit('nesting', ++this.depth, -1, 'nesting, with all calls inlined,');
    const result = build();
    this.depth--;
    return result;
  }

  withTargets(changes: Partial<Targets>, build: () => void): void {
    const outer = this.targets;
    this.targets = { ...outer, ...changes };
    this.nested(build);
    this.targets = outer;
  }

  /** Tells the probes of a write. */
  assigned(kind: Assignment['kind'], target: Expression | Variable, values: Value[]): void {
    if (!this.probes?.assigned || !this.b.reachable) return;
    const unit = this.targets.unit!;
    const { at, type } = target;
    const name = 'operands' in target ? expressionText(target) : target.name;
    this.probes.assigned({ kind, unit, line: unit.source.position(at).line, at, name, type, values });
  }

  placeOf(variable: Variable): Place {
    let place = this.places.get(variable);
    if (!place) {
      const { type, value, qualifiers } = variable;
      if (qualifiers.constant && value) place = makePlace(type, new ConstantWords(this.b, value, this.constants));
      else place = this.resources!.globalPlace(variable);
      this.places.set(variable, place);
    }
    return place;
  }

  valuePlace(type: Type, values: Value[]): Place {
    const words = toWords(values);
    const place = makePlace(type, new ReadOnlyWords(this.b, (index) => words[index]));
    place.values = values;
    return place;
  }

  needsMemory({ type, indexed }: Pick<Variable, 'type' | 'indexed'>): boolean {
    return indexed && wordCount(type) > LARGEST_SELECTED;
  }

  /** New writable storage that holds `values`, or else zeros. */
  allocate(declared: Variable, values: Value[] | null): Place {
    const { b } = this;
    const variable = { type: implicitlySized(declared), indexed: declared.indexed };
    this.spend(variable.type.size >> 2);
    const blank = values ? null : (this.probes?.unset?.(declared) ?? b.int(0));
    let place: Place;
    if (this.needsMemory(variable)) {
      place = makePlace(
        variable.type,
        new Memory(b, () => ({ kind: 'private' }), false, false),
        undefined,
        this.privateTop,
      );
      this.privateTop += place.placement.size;
      this.privateBytes = Math.max(this.privateBytes, this.privateTop);
      checkLimit('privateBytes', this.privateTop, -1, "the size of a shader's arrays");
      if (blank) this.fillPrivate(place.offset, this.privateTop, blank);
    } else {
      place = makePlace(variable.type, new Registers(b));
      // Unwritten registers read as zero, but in a loop they would keep the last pass's values.
      if (blank && (this.targets.inLoop || this.probes))
        for (let offset = 0; offset < place.placement.size; offset += 4) place.backing.write(place, offset, blank);
    }
    if (values) store(b, place, values);
    return place;
  }

  private fillPrivate(start: number, end: number, word: Value): void {
    const { b } = this;
    const clear = (offset: Value): void => b.store({ kind: 'private' }, offset, word);
    if (end - start <= 256) {
      for (let offset = start; offset < end; offset += 4) clear(b.int(offset));
      return;
    }
    const offset = b.variable(b.int(start));
    b.loop((done) => {
      clear(b.get(offset));
      b.set(offset, b.iadd(b.get(offset), 4));
      b.exitIf(b.ieq(b.get(offset), end), done);
    });
  }
}
