// Constants, with their specialisation.
import { invalid, type Instruction } from './module.js';
import { operate } from './operations.js';
import { partAt, type Scope, type Value } from './scope.js';
import { nameOf, type Scalar, type Type } from './types.js';
import { Decoration, Op } from './words.js';

function literal(scalar: Scalar, [low, high = 0]: readonly number[]): string {
  if (scalar === 'bool') return String(low !== 0);
  if (scalar === 'uint') return `${low}u`;
  if (scalar === 'int') return (low | 0) < 0 ? `int(${low}u)` : String(low);
  if (scalar.endsWith('64_t')) return `${scalar}(${(BigInt(high) << 32n) | BigInt(low)}ul)`;
  const bits = Uint32Array.of(low, high).buffer;
  const value = scalar === 'float' ? new Float32Array(bits)[0] : new Float64Array(bits)[0];
  if (value > 0 && value < Infinity) return value.toExponential() + (scalar === 'double' ? 'lf' : '');
  return scalar === 'float' ? `uintBitsToFloat(${low}u)` : `packDouble2x32(uvec2(${low}u, ${high}u))`;
}

export function zeroOf(scope: Scope, type: Type): string {
  if (!type.members && !type.dimensions) return `${type.base}(0)`;
  const parts = [];
  for (let index = 0; index < type.count; index++)
    parts.push(scope.spend(zeroOf(scope, type.members?.[index].type ?? type.element!)));
  return `${nameOf(type)}(${parts.join(', ')})`;
}

/** `given` has the values of specialisation constants, by their SpecId. What the constant needs declared goes in `declarations`. */
export function readConstant(
  scope: Scope,
  { op, operands }: Instruction,
  given: ReadonlyMap<number, number>,
  declarations: string[],
): Value {
  const [typeId, id, ...rest] = operands;
  const type = scope.type(typeId);
  const declare = (expression: string): Value => {
    declarations.push(scope.spend(`const ${nameOf(type)} constant${id} = ${expression};\n`));
    return { code: `constant${id}`, type };
  };
  if (op === Op.Undef || op === Op.ConstantNull) return { ...declare(zeroOf(scope, type)), integer: 0 };
  if (op === Op.ConstantComposite || op === Op.SpecConstantComposite)
    return declare(`${nameOf(type)}(${rest.map((each) => scope.value(each).code).join(', ')})`);
  if (op === Op.SpecConstantOp && rest[0] === Op.CompositeInsert) {
    const insert = (whole: Value, [first, ...path]: number[]): string => {
      if (first === undefined) return scope.value(rest[1]).code;
      const parts = [];
      for (let index = 0; index < whole.type.count; index++)
        parts.push(scope.spend(index === first ? insert(partAt(whole, [index]), path) : partAt(whole, [index]).code));
      return `${nameOf(whole.type)}(${parts.join(', ')})`;
    };
    return declare(insert(scope.value(rest[2]), rest.slice(3)));
  }
  if (op === Op.SpecConstantOp) return declare(operate(scope, rest[0], type, rest.slice(1)));
  if (!type.scalar || type.count > 1) invalid(`constant ${id} is not a scalar`);
  const chosen =
    op >= Op.SpecConstantTrue ? given.get(scope.module.decorationsOf(id).get(Decoration.SpecId)!) : undefined;
  const own =
    op === Op.Constant || op === Op.SpecConstant
      ? rest
      : [Number(op === Op.ConstantTrue || op === Op.SpecConstantTrue)];
  const words = chosen === undefined ? own : [chosen];
  return {
    code: literal(type.scalar, words),
    type,
    integer: type.scalar.includes('int') && !words[1] ? words[0] : undefined,
  };
}
