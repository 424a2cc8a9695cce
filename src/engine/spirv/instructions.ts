// The instructions of one function, but for those that end a block, as GLSL statements.
import { zeroOf } from './constants.js';
import { readImage, texelArguments, writeImage } from './images.js';
import { invalid, type Instruction } from './module.js';
import { operate, operateIntoPair } from './operations.js';
import { cast, part, partAt, type Scope, type Value } from './scope.js';
import { innermost, isBlock, nameOf, type Type } from './types.js';
import { Decoration, Op, Storage } from './words.js';

/** From OpAtomicExchange on. */
const ATOMIC_NAMES = 'Exchange CompSwap CompSwap Add Add Add Add Min Min Max Max And Or Xor'.split(' ');
const COUNTER_CALLS: Record<number, string> = {
  [Op.AtomicLoad]: 'atomicCounter($)',
  [Op.AtomicIIncrement]: 'atomicCounterIncrement($)',
  [Op.AtomicIDecrement]: 'atomicCounterDecrement($) + 1u',
};

/** `rest` follows the pointer, the scope and the semantics. */
function atomic(scope: Scope, op: number, pointer: Value, rest: readonly number[]): string {
  const isCounter = pointer.storage === Storage.AtomicCounter;
  if (isCounter && COUNTER_CALLS[op]) return COUNTER_CALLS[op].replace('$', pointer.code);
  let name = op === Op.AtomicLoad ? 'Or' : op === Op.AtomicStore ? 'Exchange' : ATOMIC_NAMES[op - Op.AtomicStore - 1];
  let given = (name === 'CompSwap' ? [rest[2], rest[1]] : rest.slice(0, 1)).map((id) => scope.value(id).code);
  if (op === Op.AtomicLoad) given = ['0'];
  if (op === Op.AtomicIIncrement || op === Op.AtomicIDecrement) given = [op === Op.AtomicIIncrement ? '1' : '-1'];
  if (op === Op.AtomicISub && isCounter) name = 'Subtract';
  else if (op === Op.AtomicISub) given = [`-${given[0]}`];
  const family = isCounter ? 'atomicCounter' : pointer.texel ? 'imageAtomic' : 'atomic';
  return `${family}${name}(${[pointer.texel ?? pointer.code, ...given.map((each) => `${pointer.type.base}(${each})`)].join(', ')})`;
}

const membersOf = (block: Value): Value[] => block.type.members!.map((_, index) => partAt(block, [index]));

/** GLSL has no value of a whole block, and its built-ins may differ from the module's in sign. */
function load(pointer: Value): string {
  if (isBlock(pointer.type)) return `${pointer.type.base}(${membersOf(pointer).map(load).join(', ')})`;
  return pointer.type.scalar ? `${pointer.type.base}(${pointer.code})` : pointer.code;
}

export function store(pointer: Value, value: Value): string {
  if (isBlock(pointer.type))
    return membersOf(pointer)
      .map((member, index) => store(member, partAt(value, [index])))
      .join('; ');
  return `${pointer.code} = ${pointer.code.startsWith('gl_') && value.type.scalar === 'uint' ? cast(value, 'int') : value.code}`;
}

export class FunctionBody {
  /** Every result is a variable of the whole function, so that it is in scope wherever its block dominates. */
  readonly locals: string[] = [];
  readonly callees = new Set<number>();

  constructor(private readonly scope: Scope) {}

  declare(id: number, type: Type, storage?: number): Value {
    const value = { code: `v${id}`, type, storage };
    const precise = this.scope.module.decorationsOf(id).has(Decoration.NoContraction) ? 'precise ' : '';
    this.locals.push(this.scope.spend(`${precise}${nameOf(type)} v${id};\n`));
    this.scope.values.set(id, value);
    return value;
  }

  /** Without its semicolon. It is empty for an instruction that only names something. */
  statement(instruction: Instruction): string {
    return this.scope.spend(this.effect(instruction) ?? this.result(instruction));
  }

  private effect({ op, operands }: Instruction): string | undefined {
    const { scope } = this;
    const at = (index: number): Value => scope.value(operands[index]);
    // prettier-ignore
    switch (op) {
      case Op.Store: case Op.CopyMemory: return store(at(0), at(1));
      case Op.ImageWrite: return writeImage(scope, operands);
      case Op.AtomicStore: return atomic(scope, op, at(0), operands.slice(3));
      case Op.EmitVertex: return 'EmitVertex()';
      case Op.EndPrimitive: return 'EndPrimitive()';
      case Op.EmitStreamVertex: return `EmitStreamVertex(${cast(at(0), 'int')})`;
      case Op.EndStreamPrimitive: return `EndStreamPrimitive(${cast(at(0), 'int')})`;
      case Op.ControlBarrier: return 'barrier()';
      case Op.MemoryBarrier: return 'memoryBarrier()';
      default: return undefined;
    }
  }

  /** Pointers and images cannot be kept in variables, so each stands for its expression. */
  private alias(op: number, type: Type, rest: readonly number[]): Value | undefined {
    const at = (index: number): Value => this.scope.value(rest[index]);
    if (op === Op.AccessChain || op === Op.InBoundsAccessChain)
      return rest.slice(1).reduce((whole, id) => part(whole, this.scope.value(id)), at(0));
    if (op === Op.ImageTexelPointer)
      return { code: '', type: type.pointee ?? type, texel: texelArguments(at(0), at(1), [at(2)]) };
    if (op === Op.CopyObject || op === Op.Image) return at(0);
    // GLSL wants to see this very name in the subscript of a control shader's output.
    if (op === Op.Load && (innermost(type).image || (at(0).code === 'gl_InvocationID' && type.base === 'int')))
      return at(0);
    return undefined;
  }

  private result({ op, operands: [typeId, id, ...rest] }: Instruction): string {
    const { scope } = this;
    const type = scope.type(typeId);
    const alias = this.alias(op, type, rest);
    if (alias) {
      scope.values.set(id, { ...alias, code: scope.spend(alias.code) });
      return '';
    }
    if (op === Op.Variable) {
      const variable = this.declare(id, type.pointee ?? invalid(`variable ${id} is not a pointer`), Storage.Function);
      return rest.length > 1 ? store(variable, scope.value(rest[1])) : '';
    }
    if (op === Op.FunctionCall && type.base === 'void') return this.call(rest);
    const result = this.declare(id, type);
    if (op === Op.CompositeInsert)
      return `${result.code} = ${scope.value(rest[1]).code}; ${partAt(result, rest.slice(2)).code} = ${scope.value(rest[0]).code}`;
    if (op === Op.VectorInsertDynamic)
      return `${result.code} = ${scope.value(rest[0]).code}; ${part(result, scope.value(rest[2])).code} = ${scope.value(rest[1]).code}`;
    return operateIntoPair(scope, op, result, rest) ?? `${result.code} = ${this.expression(op, type, rest)}`;
  }

  private expression(op: number, type: Type, rest: readonly number[]): string {
    const { scope } = this;
    if (op === Op.Undef) return zeroOf(scope, type);
    if (op === Op.Load) return load(scope.value(rest[0]));
    if (op === Op.FunctionCall) return this.call(rest);
    if (op === Op.ArrayLength) return `${type.base}(${partAt(scope.value(rest[0]), [rest[1]]).code}.length())`;
    if (op >= Op.AtomicLoad && op <= Op.AtomicXor) return atomic(scope, op, scope.value(rest[0]), rest.slice(3));
    if (op >= Op.ImageSampleImplicitLod && op <= Op.ImageQuerySamples) return readImage(scope, op, type, rest);
    return operate(scope, op, type, rest);
  }

  private call([callee, ...given]: readonly number[]): string {
    this.callees.add(callee);
    return `function${callee}(${given.map((id) => this.scope.value(id).code).join(', ')})`;
  }
}
