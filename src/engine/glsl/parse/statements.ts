import { useVariable } from '../check/access.js';
import { constantInteger, requireValue } from '../check/nodes.js';
import { checkCaseLabel, checkCondition, checkJump, checkReturn } from '../check/statements.js';
import { declareVariable } from '../check/variables.js';
import { checkWebGLLoopHeader, rejectWebGLLoop } from '../check/webgl.js';
import { reject } from '../diagnostics.js';
import type { Expression, Loop, Statement, SwitchCase } from '../tree.js';
import { parseDeclaration, parseInitializer, startsDeclaration } from './declarations.js';
import { parseExpression } from './expressions.js';
import type { Parser } from './parser.js';
import { parseQualifiers } from './qualifiers.js';
import { parseTypeSpecifier } from './type-specifiers.js';

/** The statements between braces, in the current scope. */
export function parseBraces(parser: Parser): Statement[] {
  const body: Statement[] = [];
  parser.expect('{');
  while (!parser.accept('}')) {
    const statement = parser.recovering(parseStatement);
    if (statement) body.push(statement);
  }
  return body;
}

function parseStatement(parser: Parser): Statement {
  parser.enter();
  const statement = parser.token.text === '{' ? parseScoped(parser) : parseSimpleStatement(parser);
  parser.leave();
  return statement;
}

function parseScoped(parser: Parser): Statement {
  parser.checker.openScope();
  const statement = parseUnscoped(parser);
  parser.checker.closeScope();
  return statement;
}

function parseUnscoped(parser: Parser): Statement {
  return parser.token.text === '{' ? { kind: 'block', body: parseBraces(parser) } : parseStatement(parser);
}

function parseSimpleStatement(parser: Parser): Statement {
  const { kind, text, at } = parser.token;
  if (kind === 'keyword') {
    switch (text) {
      case 'if':
        return parseIf(parser);
      case 'for':
      case 'while':
      case 'do':
        return parseLoop(parser);
      case 'switch':
        return parseSwitch(parser);
      case 'case':
      case 'default':
        return reject(at, `'${text}' must be directly inside a switch`);
      case 'return': {
        parser.advance();
        const value = parser.token.text === ';' ? null : parseExpression(parser);
        parser.expect(';');
        return checkReturn(parser.checker, value, at);
      }
      case 'break':
      case 'continue':
      case 'discard':
        parser.advance();
        parser.expect(';');
        return checkJump(parser.checker, text, at);
    }
  }
  return parseDeclarationOrExpression(parser);
}

function parseDeclarationOrExpression(parser: Parser): Statement {
  if (parser.accept(';')) return { kind: 'block', body: [] };
  if (startsDeclaration(parser)) {
    const body = parseDeclaration(parser);
    return body.length === 1 ? body[0] : { kind: 'block', body };
  }
  const expression = parseExpression(parser);
  if (expression.type.base === 'subroutine' || expression.type.contains('block'))
    requireValue(parser.checker, expression);
  parser.expect(';');
  return { kind: 'expression', expression };
}

function parseBracketed(parser: Parser): Expression {
  parser.expect('(');
  const expression = parseExpression(parser);
  parser.expect(')');
  return expression;
}

function parseIf(parser: Parser): Statement {
  const { checker } = parser;
  const outer = checker.flow;
  parser.advance();
  const condition = checkCondition(checker, parseBracketed(parser), 'if');
  checker.flow = { ...outer, nested: true };
  const then = parseScoped(parser);
  const otherwise = parser.accept('else') ? parseScoped(parser) : null;
  checker.flow = outer;
  return { kind: 'if', condition, then, otherwise };
}

function parseLoop(parser: Parser): Statement {
  const { checker } = parser;
  const outer = checker.flow;
  const { text: keyword, at } = parser.advance();
  const body: Statement[] = [];
  const loop: Loop = {
    kind: 'loop',
    at,
    declaration: null,
    condition: null,
    step: null,
    body: { kind: 'block', body: [] },
    testFirst: keyword !== 'do',
  };
  if (keyword !== 'for') rejectWebGLLoop(checker, keyword, at);
  checker.flow = { ...outer, nested: true, inLoop: true };
  checker.openScope();
  if (keyword === 'do') {
    loop.body = parseScoped(parser);
    parser.expect('while');
    loop.condition = checkCondition(checker, parseBracketed(parser), 'while');
    parser.expect(';');
  } else {
    parser.expect('(');
    if (keyword === 'for') body.push(parseDeclarationOrExpression(parser));
    if (keyword === 'while' || parser.token.text !== ';') parseLoopCondition(parser, loop, keyword);
    if (keyword === 'for') parser.expect(';');
    if (keyword === 'for' && parser.token.text !== ')') loop.step = parseExpression(parser);
    parser.expect(')');
    checkWebGLLoopHeader(checker, body[0], loop);
    loop.body = parseUnscoped(parser);
  }
  checker.closeScope();
  checker.flow = outer;
  return { kind: 'block', body: [...body, loop] };
}

function parseLoopCondition(parser: Parser, loop: Loop, keyword: string): void {
  const { checker } = parser;
  if (!startsDeclaration(parser)) {
    loop.condition = checkCondition(checker, parseExpression(parser), keyword);
    return;
  }
  const qualifiers = parseQualifiers(parser);
  const type = parseTypeSpecifier(parser, 'in a condition');
  const name = parser.identifier();
  parser.expect('=');
  loop.declaration = declareVariable(checker, name, type, qualifiers, parseInitializer(parser, type));
  loop.condition = checkCondition(checker, useVariable(checker, name.text, name.at), keyword);
}

function parseSwitch(parser: Parser): Statement {
  const { checker } = parser;
  const outer = checker.flow;
  const { at } = parser.advance();
  const selector = requireValue(checker, parseBracketed(parser));
  if (!selector.type.isScalar || !selector.type.isInteger || selector.type.contains64Bits) {
    reject(selector.at, `a switch needs an int or uint, not ${selector.type.name}`);
  }
  const cases: SwitchCase[] = [];
  const labels = new Set<number | null>();
  checker.flow = { ...outer, nested: true, inSwitch: true };
  checker.openScope();
  parser.expect('{');
  for (let afterLabel = false; afterLabel || !parser.accept('}');) {
    const { text, at: labelAt } = parser.token;
    if (text === '}') reject(labelAt, 'the last label of a switch needs a statement after it');
    afterLabel = text === 'case' || text === 'default';
    if (afterLabel) {
      parser.advance();
      const value = text === 'case' ? parseExpression(parser) : null;
      const label = value && constantInteger(value, 'a case label') | 0;
      checkCaseLabel(checker, selector, value, labels.has(label), labelAt);
      parser.expect(':');
      labels.add(label);
      cases.push({ label, body: [] });
    } else {
      if (cases.length === 0) reject(labelAt, 'a switch cannot have a statement before its first label');
      const statement = parser.recovering(parseStatement);
      if (statement) cases[cases.length - 1].body.push(statement);
    }
  }
  checker.closeScope();
  checker.flow = outer;
  return { kind: 'switch', at, selector, cases };
}
