import { lengthOf, selectField, subscript, useVariable } from '../check/access.js';
import { callFunction, callSubroutine } from '../check/calls.js';
import { construct } from '../check/constructors.js';
import { literal, numberLiteral } from '../check/nodes.js';
import { assign, binary, conditional, increment, sequence, unary } from '../check/operators.js';
import { quote, reject } from '../diagnostics.js';
import type { Expression } from '../tree.js';
import { BOOL } from '../types.js';
import type { Parser } from './parser.js';
import { PRECEDENCE } from '../precedence.js';
import { namedType, parseArrayDimensions } from './type-specifiers.js';

const ASSIGNMENTS = new Set(['=', '+=', '-=', '*=', '/=', '%=', '<<=', '>>=', '&=', '^=', '|=']);

export function parseExpression(parser: Parser): Expression {
  let expression = parseAssignment(parser);
  while (parser.token.text === ',') {
    const { at } = parser.advance();
    expression = sequence(parser.checker, expression, parseAssignment(parser), at);
  }
  return expression;
}

export function parseAssignment(parser: Parser): Expression {
  parser.enter();
  let expression = parseConditional(parser);
  if (ASSIGNMENTS.has(parser.token.text)) {
    const { text, at } = parser.advance();
    expression = assign(parser.checker, text.slice(0, -1), expression, parseAssignment(parser), at);
  }
  parser.leave();
  return expression;
}

export function parseConditional(parser: Parser): Expression {
  const condition = parseBinary(parser, 1);
  if (parser.token.text !== '?') return condition;
  const { at } = parser.advance();
  const then = parseExpression(parser);
  parser.expect(':');
  return conditional(parser.checker, condition, then, parseAssignment(parser), at);
}

function parseBinary(parser: Parser, minimum: number): Expression {
  let left = parseUnary(parser);
  for (;;) {
    const precedence = PRECEDENCE.get(parser.token.text);
    if (precedence === undefined || precedence < minimum) return left;
    const { text, at } = parser.advance();
    left = binary(parser.checker, text, left, parseBinary(parser, precedence + 1), at);
  }
}

function parseUnary(parser: Parser): Expression {
  const { kind, text, at } = parser.token;
  if (kind !== 'operator' || text === '(') return parsePostfix(parser);
  if (!['-', '+', '!', '~', '++', '--'].includes(text)) parser.unexpected('an expression');
  parser.advance();
  parser.enter();
  const operand = parseUnary(parser);
  parser.leave();
  return text.length === 2
    ? increment(parser.checker, text, operand, false, at)
    : unary(parser.checker, text, operand, at);
}

function parsePostfix(parser: Parser): Expression {
  const { checker } = parser;
  let expression = parsePrimary(parser);
  for (;;) {
    const { text, at } = parser.token;
    if (text === '.') {
      parser.advance();
      expression = parseSelection(parser, expression);
    } else if (text === '[') {
      parser.advance();
      const index = parseExpression(parser);
      parser.expect(']');
      expression = subscript(checker, expression, index, at);
    } else if (text === '++' || text === '--') {
      parser.advance();
      expression = increment(checker, text, expression, true, at);
    } else if (text === '(' && expression.type.base === 'subroutine') {
      expression = callSubroutine(checker, expression, parseArguments(parser), at);
    } else {
      return expression;
    }
  }
}

function parseSelection(parser: Parser, base: Expression): Expression {
  const name = parser.identifier();
  if (parser.token.text !== '(') return selectField(parser.checker, base, name.text, name.at);
  if (name.text !== 'length') reject(name.at, `${quote(name.text)} is not a method; the only one is length()`);
  if (parseArguments(parser).length > 0) reject(name.at, 'length() takes no arguments');
  return lengthOf(parser.checker, base, name.at);
}

function parsePrimary(parser: Parser): Expression {
  const { checker, token } = parser;
  const { kind, text, at } = token;
  if (kind === 'number') return numberLiteral(checker, parser.advance());
  if (kind === 'identifier' || kind === 'type') {
    const type = namedType(parser);
    parser.advance();
    if (type) {
      const constructed = parseArrayDimensions(parser, type);
      return construct(checker, constructed, parseArguments(parser), at);
    }
    if (parser.token.text === '(' && !checker.isSubroutineUniform(text)) {
      return callFunction(checker, text, parseArguments(parser), at);
    }
    return useVariable(checker, text, at);
  }
  if (parser.accept('true') || parser.accept('false')) return literal(BOOL, text === 'true' ? 1 : 0, at);
  if (!parser.accept('(')) parser.unexpected('an expression');
  const expression = parseExpression(parser);
  parser.expect(')');
  return expression;
}

function parseArguments(parser: Parser): Expression[] {
  const values: Expression[] = [];
  parser.expect('(');
  if (parser.token.text === 'void' && parser.peek(1).text === ')') parser.advance();
  if (parser.accept(')')) return values;
  do values.push(parseAssignment(parser));
  while (parser.accept(','));
  parser.expect(')');
  return values;
}
