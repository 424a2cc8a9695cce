import type { Expression } from '../tree.js';

const DEEPEST = 3;

/** An expression much as it was written, with an ellipsis for what lies deep inside it. */
export function expressionText(expression: Expression, depth = 0): string {
  const { operands, type } = expression;
  const [first, second] = operands;
  const inner = (operand: Expression): string => (depth < DEEPEST ? expressionText(operand, depth + 1) : '…');
  const term = (operand: Expression): string =>
    operand.kind === 'binary' && depth < DEEPEST ? `(${inner(operand)})` : inner(operand);
  const base = (): string => (first.kind === 'binary' ? term(first) : expressionText(first, depth));
  const call = (name: string): string => `${name}(${operands.map(inner).join(', ')})`;
  switch (expression.kind) {
    case 'literal': {
      if (type.base === 'bool') return String(expression.value !== 0);
      if (type.isInteger) return String(expression.value);
      return String(Number(Number(expression.value).toPrecision(7))).replace(/^-?\d+$/, '$&.0');
    }
    case 'variable':
      return expression.variable.name;
    case 'field':
      // A block with no instance name is a variable called ''.
      return [base(), first.type.fields[expression.index].name].filter(Boolean).join('.');
    case 'swizzle':
      return `${base()}.${expression.components.map((component) => 'xyzw'[component]).join('')}`;
    case 'index':
      return `${base()}[${inner(second)}]`;
    case 'unary':
      return expression.operator + term(first);
    case 'binary':
      return `${term(first)} ${expression.operator} ${term(second)}`;
    case 'assign':
      return `${inner(first)} ${expression.operator}= ${inner(second)}`;
    case 'construct':
      return call(type.name);
    case 'call':
      return call(expression.callee.name);
    case 'builtin':
      return call(expression.signature.name);
    default:
      return '…';
  }
}
