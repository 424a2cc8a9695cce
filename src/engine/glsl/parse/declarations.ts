import { declareBlock } from '../check/blocks.js';
import { initializerList, type InitializerList } from '../check/constructors.js';
import { declareDefaults } from '../check/defaults.js';
import { beginBody, declareFunction, declareParameter, endBody } from '../check/functions.js';
import { declarePrecision } from '../check/precision.js';
import { requalify } from '../check/redeclarations.js';
import { declareNothing, declareVariable } from '../check/variables.js';
import { reject } from '../diagnostics.js';
import type { Token } from '../preprocess/scanner.js';
import type { Qualifiers } from '../qualifiers.js';
import type { Expression, Statement } from '../tree.js';
import type { Type } from '../types.js';
import type { Variable } from '../variable.js';
import { parseAssignment } from './expressions.js';
import type { Parser } from './parser.js';
import { isQualifier, parseQualifiers } from './qualifiers.js';
import { namedType, parseArrayDimensions, parseMembers, parseTypeSpecifier } from './type-specifiers.js';

/** Tells a declaration from an expression, which can also start with a type: `vec2(1.0)`, `float[2](a, b)`. */
export function startsDeclaration(parser: Parser): boolean {
  const { token } = parser;
  if (token.kind === 'keyword') return isQualifier(token) || token.text === 'struct' || token.text === 'precision';
  if (token.kind === 'identifier' && parser.peek(1).kind === 'identifier') return true;
  if (!namedType(parser)) return false;
  let distance = 1;
  for (let open = 0; open > 0 || parser.peek(distance).text === '['; distance++) {
    const { kind, text } = parser.peek(distance);
    if (kind === 'end') break;
    if (text === '[') open++;
    else if (text === ']') open--;
  }
  return parser.peek(distance).text !== '(';
}

/** Returns the statements that initialise what was declared. */
export function parseDeclaration(parser: Parser): Statement[] {
  const { checker } = parser;
  if (parser.token.kind === 'keyword' && parser.accept('precision')) {
    const qualifiers = parseQualifiers(parser);
    declarePrecision(checker, qualifiers, parseTypeSpecifier(parser, 'in a precision statement'));
    parser.expect(';');
    return [];
  }
  const qualifiers = parseQualifiers(parser);
  if (qualifiers.words.length > 0 && parseTypeless(parser, qualifiers)) return [];
  const definesStruct = parser.token.text === 'struct';
  const type = parseTypeSpecifier(parser, null);
  if (parser.accept(';')) {
    declareNothing(checker, type, qualifiers);
    return [];
  }
  if (parser.peek(1).text === '(') {
    if (definesStruct && parser.language.from(Infinity, 300)) {
      reject(qualifiers.at, 'a structure cannot be defined in a return type');
    }
    parseFunction(parser, type, qualifiers);
    return [];
  }
  const statements: Statement[] = [];
  // The grammar lets the first declarator have no name: `float, a;`.
  if (parser.accept(',')) declareNothing(checker, type, qualifiers);
  do {
    const name = parser.identifier();
    const declared = parseArrayDimensions(parser, type);
    const initializer = parser.accept('=') ? parseInitializer(parser, declared) : null;
    const statement = declareVariable(checker, name, declared, qualifiers, initializer);
    if (statement) statements.push(statement);
  } while (parser.accept(','));
  parser.expect(';');
  return statements;
}

/** The declarations in which no type follows the qualifiers. Says whether this was one. */
function parseTypeless(parser: Parser, qualifiers: Qualifiers): boolean {
  const { checker } = parser;
  if (parser.accept(';')) {
    declareDefaults(checker, qualifiers);
    return true;
  }
  if (parser.token.kind !== 'identifier') return false;
  const after = parser.peek(1).text;
  if (after === '{') {
    const name = parser.advance();
    const fields = parseMembers(parser, 'inside a block');
    const instance = parser.token.text === ';' ? null : parser.identifier();
    declareBlock(checker, name, qualifiers, fields, instance, (type) => parseArrayDimensions(parser, type));
  } else if ((after === ';' || after === ',') && !namedType(parser)) {
    do requalify(checker, parser.identifier(), qualifiers);
    while (parser.accept(','));
  } else {
    return false;
  }
  parser.expect(';');
  return true;
}

export function parseInitializer(parser: Parser, type: Type): Expression {
  if (parser.token.text !== '{') return parseAssignment(parser);
  parser.language.require('pack420', parser.token.at, 'an initialiser list');
  return initializerList(parser.checker, type, parseInitializerList(parser));
}

function parseInitializerList(parser: Parser): InitializerList {
  const list: InitializerList = { kind: 'list', at: parser.advance().at, items: [] };
  parser.enter();
  do list.items.push(parser.token.text === '{' ? parseInitializerList(parser) : parseAssignment(parser));
  while (parser.accept(',') && parser.token.text !== '}');
  parser.expect('}');
  parser.leave();
  return list;
}

function parseFunction(parser: Parser, returnType: Type, qualifiers: Qualifiers): void {
  const { checker } = parser;
  const name = parser.identifier();
  const parameters: Variable[] = [];
  parser.expect('(');
  if (parser.token.text === 'void' && parser.peek(1).text === ')') parser.advance();
  if (parser.token.text !== ')') {
    do parameters.push(parseParameter(parser));
    while (parser.accept(','));
  }
  parser.expect(')');
  const defining = parser.token.text === '{';
  if (!defining) parser.expect(';');
  const declared = declareFunction(checker, name, returnType, qualifiers, parameters, defining);
  if (!defining) return;
  beginBody(checker, declared, parameters);
  endBody(checker, declared, parser.outer.braces(parser));
}

function parseParameter(parser: Parser): Variable {
  const qualifiers = parseQualifiers(parser);
  const type = parseTypeSpecifier(parser, parser.language.from(120, 100) ? 'in a parameter list' : null);
  const named = parser.token.text !== ',' && parser.token.text !== ')' && parser.token.text !== '[';
  const name: Token | null = named ? parser.identifier() : null;
  return declareParameter(parser.checker, name, parseArrayDimensions(parser, type), qualifiers);
}
