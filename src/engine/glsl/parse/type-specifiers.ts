import { declareStruct, makeArray, memberOfStruct } from '../check/aggregates.js';
import { constantInteger } from '../check/nodes.js';
import { checkLimit, quote, reject } from '../diagnostics.js';
import type { Token } from '../preprocess/scanner.js';
import type { Qualifiers } from '../qualifiers.js';
import { someExpression } from '../tree.js';
import { builtinType, makeField, type Field, type Type } from '../types.js';
import { keywordFeature } from './keywords.js';
import type { Parser } from './parser.js';
import { parseQualifiers } from './qualifiers.js';

/** The type that the next token names, if it names one. */
export function namedType(parser: Parser): Type | undefined {
  const { kind, text } = parser.token;
  if (kind === 'type') return builtinType(text);
  const symbol = kind === 'identifier' ? parser.checker.lookup(text) : undefined;
  return symbol?.kind === 'type' ? symbol.type : undefined;
}

/** `noDefinition` says why a structure cannot be defined here, or is null if it can. */
export function parseTypeSpecifier(parser: Parser, noDefinition: string | null): Type {
  let type: Type | undefined;
  if (parser.token.text === 'struct') {
    if (noDefinition) reject(parser.token.at, `a structure cannot be defined ${noDefinition}`);
    type = parseStruct(parser);
  } else {
    type = namedType(parser) ?? rejectAsType(parser);
    parser.advance();
  }
  const { language, token } = parser;
  if (token.text === '[' && !language.es100) language.require('v120', token.at, 'an array size after the type');
  if (token.text === '[' && language.es100 && language.webgl)
    parser.checker.warn(token.at, 'not every browser takes an array size after the type; put it after the name');
  return parseArrayDimensions(parser, type);
}

function rejectAsType(parser: Parser): never {
  const { kind, text, at } = parser.token;
  if (kind !== 'identifier') parser.unexpected('a type');
  const feature = keywordFeature(text);
  if (feature) reject(at, parser.language.explainMissing(feature, quote(text)));
  parser.checker.rejectUndeclared(text, at, `${quote(text)} is not a type`);
}

/** Applies any `[...]` that follow to `element`. The first is the outermost. */
export function parseArrayDimensions(parser: Parser, element: Type): Type {
  const { at } = parser.token;
  if (!parser.accept('[')) return element;
  const length = parser.token.text === ']' ? 0 : parseArraySize(parser);
  parser.expect(']');
  parser.enter();
  const inner = parseArrayDimensions(parser, element);
  parser.leave();
  return makeArray(parser.checker, inner, length, at);
}

function parseArraySize(parser: Parser): number {
  parser.enter();
  const size = parser.outer.conditional(parser);
  parser.leave();
  if (parser.language.has('v120') && someExpression(size, (node) => node.kind === 'sequence')) {
    reject(size.at, 'an array size cannot use the comma operator');
  }
  const length = constantInteger(size, 'an array size');
  if (length <= 0) reject(size.at, `an array size must be greater than zero, not ${length}`);
  return length;
}

function parseStruct(parser: Parser): Type {
  const { language, checker } = parser;
  const keyword = parser.advance();
  const name = parser.token.text === '{' ? null : parser.identifier();
  const embedding = language.version === 110 ? null : `inside another in ${language.name}`;
  const fields = parseMembers(parser, embedding);
  for (const field of fields) memberOfStruct(checker, field);
  return declareStruct(checker, name, fields, keyword.at);
}

/** The braces of a structure or an interface block. */
export function parseMembers(parser: Parser, noDefinition: string | null): Field[] {
  const fields: Field[] = [];
  const names = new Set<string>();
  const add = (name: Token, type: Type, qualifiers: Qualifiers): void => {
    if (names.has(name.text)) reject(name.at, `there is already a member named ${quote(name.text)}`);
    if (type.base === 'void') reject(name.at, `member ${quote(name.text)} cannot be void`);
    checkLimit('declarations', names.add(name.text).size, name.at, 'the number of members');
    fields.push(makeField(name.text, type, name.at, qualifiers));
  };
  parser.expect('{');
  parser.enter();
  do {
    const qualifiers = parseQualifiers(parser);
    const type = parseTypeSpecifier(parser, noDefinition);
    do add(parser.identifier(), parseArrayDimensions(parser, type), qualifiers);
    while (parser.accept(','));
    parser.expect(';');
  } while (!parser.accept('}'));
  parser.leave();
  return fields;
}
