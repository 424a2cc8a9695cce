import type { Checker } from '../check/checker.js';
import { asRejection, checkLimit, quote, reject, Rejection } from '../diagnostics.js';
import type { Language } from '../language.js';
import { COMPILER_LIMITS } from '../limits.js';
import { checkWebGLTokenLength } from '../preprocess/preprocessor.js';
import type { Token, TokenKind } from '../preprocess/scanner.js';
import type { Expression, Statement } from '../tree.js';
import { classifyWord, joinUnsigned, keywordFeature } from './keywords.js';

/** The grammar is recursive. A rule reaches those that contain it through here, so that imports run one way. */
interface OuterRules {
  conditional(parser: Parser): Expression;
  braces(parser: Parser): Statement[];
}

/** A position in the token list. The grammar is in this folder's other files, which check as they parse. */
export class Parser {
  token: Token;
  readonly language: Language;
  private index = 0;
  private depth = 0;
  private failures = 0;

  constructor(
    private readonly tokens: Token[],
    readonly checker: Checker,
    readonly outer: OuterRules,
  ) {
    this.language = checker.language;
    if (this.language.has('shader4')) this.tokens = joinUnsigned(tokens);
    this.classifyWords();
    this.token = this.tokens[0];
  }

  private classifyWords(): void {
    const kinds = new Map<string, TokenKind>();
    for (let index = 0; index < this.tokens.length; index++) {
      const token = this.tokens[index];
      if (token.kind !== 'word') continue;
      let kind = kinds.get(token.text);
      if (!kind) {
        if (this.language.webgl) checkWebGLTokenLength(token, this.language);
        kind = classifyWord(token.text, this.language);
        kinds.set(token.text, kind);
      }
      token.kind = kind;
    }
  }

  peek(distance: number): Token {
    return this.tokens[Math.min(this.index + distance, this.tokens.length - 1)];
  }

  advance(): Token {
    const token = this.token;
    if (token.kind !== 'end') this.token = this.tokens[++this.index];
    return token;
  }

  /** Takes the next token if it is this operator, or this keyword of every version. */
  accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.token = this.tokens[++this.index];
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.unexpected(`'${text}'`);
  }

  identifier(): Token {
    if (this.token.kind !== 'identifier') this.unexpected('a name');
    return this.advance();
  }

  unexpected(expected: string): never {
    const { kind, text, at } = this.token;
    if (kind === 'end') reject(at, `expected ${expected}, but the shader ends here`);
    if (kind === 'invalid') reject(at, this.explainInvalid(text));
    const previous = this.tokens[this.index - 1];
    const feature = previous?.kind === 'identifier' && keywordFeature(previous.text);
    if (feature) reject(previous.at, this.language.explainMissing(feature, quote(previous.text)));
    const found = kind === 'keyword' || kind === 'type' ? `the keyword ${quote(text)}` : quote(text);
    reject(at, `expected ${expected}, but found ${found}`);
  }

  private explainInvalid(text: string): string {
    if (!/^\w/.test(text)) return `${quote(text)} is not a character of GLSL`;
    if (text === 'attribute' || text === 'varying')
      return `${this.language.name} has 'in' and 'out' in place of '${text}'`;
    const feature = keywordFeature(text);
    return feature ? this.language.explainMissing(feature, quote(text)) : `${quote(text)} is a reserved word`;
  }

  enter(): void {
    checkLimit('nesting', ++this.depth, this.token.at, 'nesting');
  }

  leave(): void {
    this.depth--;
  }

  /** Parses one statement or declaration. After an error, reports it and skips to the next, so that one log has many. */
  recovering<T>(parse: (parser: Parser) => T): T | null {
    const { index, depth, checker } = this;
    const { scope, flow } = checker;
    try {
      return parse(this);
    } catch (thrown) {
      const rejection = asRejection(thrown);
      if (rejection.fatal) throw rejection;
      checker.report(rejection);
      this.depth = depth;
      checker.scope = scope;
      checker.flow = flow;
      this.skipFrom(index);
      if (this.token.kind === 'end' || ++this.failures === COMPILER_LIMITS.reportedErrors)
        throw new Rejection(-1, '', true);
      return null;
    }
  }

  private skipFrom(start: number): void {
    const failedAt = this.index;
    this.index = start;
    this.token = this.tokens[start];
    for (let braces = 0, brackets = 0; this.token.kind !== 'end';) {
      if (this.token.text === '}' && braces === 0 && this.index > start) return;
      const { kind, text } = this.advance();
      if (kind === 'identifier') this.checker.doubtfulNames.add(text);
      if (text === '{') braces++;
      else if (text === '}') braces--;
      else if (text === '(') brackets++;
      else if (text === ')') brackets--;
      const inForHeader = brackets > 0 && this.tokens[start].text === 'for';
      const closes =
        text === ';' ? !inForHeader : text === '}' && this.peek(0).text !== ';' && !this.startsInstanceName();
      if (closes && braces <= 0 && this.index >= failedAt && this.token.text !== 'else') return;
    }
  }

  private startsInstanceName(): boolean {
    return this.token.kind === 'identifier' && this.peek(1).text === ';';
  }
}
