import type { Checker } from '../check/checker.js';
import { reject } from '../diagnostics.js';
import type { Token } from '../preprocess/scanner.js';
import { parseDeclaration } from './declarations.js';
import { parseConditional } from './expressions.js';
import { Parser } from './parser.js';
import { parseBraces } from './statements.js';

export function parseTranslationUnit(tokens: Token[], checker: Checker): void {
  const parser = new Parser(tokens, checker, { conditional: parseConditional, braces: parseBraces });
  const { language } = checker;
  if (parser.token.kind === 'end') reject(0, 'the shader has no declarations');
  while (parser.peek(0).kind !== 'end') {
    // Only 4.60 has stray semicolons in its grammar, but desktop drivers have always let them pass.
    if (!language.es && parser.accept(';')) continue;
    for (const statement of parser.recovering(parseDeclaration) ?? []) checker.unit.initializers.push(statement);
  }
}
