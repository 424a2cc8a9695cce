import { checkLimit, printable, quote, reject, rejectOverLimit } from '../diagnostics.js';
import type { Language } from '../language.js';
import { ConditionReader } from './condition.js';
import { MacroExpander, type Macro } from './macros.js';
import { makeToken, scan, type Token } from './scanner.js';
import { applyExtension, applyPragma, applyVersion, versionMacro } from './settings.js';
import type { SourceText } from './source.js';

export type Warn = (at: number, message: string) => void;

interface Conditional {
  at: number;
  /** Some branch has been chosen, or the whole group lies in skipped text. */
  settled: boolean;
  sawElse: boolean;
  enclosingActive: boolean;
}

/** Runs the directives, which settles `language`, and returns the remaining tokens, closed by an 'end' token. */
export function preprocess(source: SourceText, language: Language, warn: Warn): Token[] {
  return new Preprocessor(source, language, warn).run();
}

/** Two replacement lists are the same if their tokens are, and have white space between the same pairs. */
function spelling({ parameters, body }: Macro): string {
  const spaced = (index: number): boolean =>
    index > 0 && body[index].at > body[index - 1].at + body[index - 1].text.length;
  return `${parameters && [...parameters.keys()].join()}:${body.map((token, index) => (spaced(index) ? ' ' : '') + token.text).join('')}`;
}

class Preprocessor {
  private readonly output: Token[] = [];
  /** Text that waits for expansion until the set of macros is about to change. */
  private pending: Token[] = [];
  private readonly conditionals: Conditional[] = [];
  /** §3.3: only GLSL ES forbids an #undef of a predefined macro. */
  private undefinedNames: Set<string> | undefined;
  private readonly expander = new MacroExpander((name, at) => this.predefined(name, at));
  private active = true;
  private countedTokens = 0;
  private openBraces = 0;

  constructor(
    private readonly source: SourceText,
    private readonly language: Language,
    private readonly warn: Warn,
  ) {}

  /** Jumps from directive to directive, so skipped text is never scanned. */
  run(): Token[] {
    const { text, unterminatedComment } = this.source;
    if (unterminatedComment >= 0) reject(unterminatedComment, 'this comment never ends');
    const directives = /(?<![^\n])[ \t\v\f]*#[ \t\v\f]*(\w*)[^\n]*/g;
    let end = 0;
    for (let match = directives.exec(text); match; match = directives.exec(text)) {
      if (this.active) scan(text, end, match.index, this.pending);
      const first = end === 0 && this.pending.length === 0;
      end = directives.lastIndex;
      const name = makeToken('word', match[1], text.indexOf('#', match.index));
      const start = text.indexOf(name.text, name.at + 1) + name.text.length;
      if (!this.conditional(name, start, end) && this.active) this.directive(name, start, end, first);
    }
    const open = this.conditionals.pop();
    if (open) reject(open.at, 'this conditional has no #endif');
    scan(text, end, text.length, this.pending);
    this.flush();
    this.output.push(makeToken('end', '', text.trimEnd().length));
    return this.output;
  }

  private operands(start: number, end: number): Token[] {
    const tokens = scan(this.source.text, start, end, []);
    if (this.language.webgl) for (const token of tokens) checkWebGLTokenLength(token, this.language);
    return tokens;
  }

  private flush(): void {
    this.expander.expand(this.pending, this.output);
    this.pending = [];
    checkLimit('tokens', this.output.length, -1, 'the number of tokens');
  }

  private insideBraces(): boolean {
    this.flush();
    for (; this.countedTokens < this.output.length; this.countedTokens++) {
      const { text } = this.output[this.countedTokens];
      this.openBraces += Number(text === '{') - Number(text === '}');
    }
    return this.openBraces > 0;
  }

  private predefined(name: string, at: number): number | undefined {
    if (this.undefinedNames?.has(name)) return undefined;
    if (name === '__LINE__') return this.source.position(at).line;
    if (name === '__FILE__') return this.source.position(at).sourceString;
    return versionMacro(this.language, name);
  }

  /** Handles the directives that count even in skipped text, and says whether this was one. */
  private conditional(name: Token, start: number, end: number): boolean {
    const word = name.text;
    if (word === 'if' || word === 'ifdef' || word === 'ifndef') {
      const enclosingActive = this.active;
      this.active &&= this.test(name, this.operands(start, end));
      this.conditionals.push({
        at: name.at,
        settled: this.active || !enclosingActive,
        sawElse: false,
        enclosingActive,
      });
      return true;
    }
    if (word !== 'elif' && word !== 'else' && word !== 'endif') return false;
    const group = this.conditionals[this.conditionals.length - 1];
    if (!group) reject(name.at, `#${word} has no matching #if`);
    if (word !== 'elif' && group.enclosingActive) this.requireEnd(name, this.operands(start, end)[0]);
    if (word === 'endif') {
      this.active = this.conditionals.pop()!.enclosingActive;
      return true;
    }
    if (group.sawElse) reject(name.at, `#${word} comes after #else`);
    group.sawElse = word === 'else';
    this.active = !group.settled && (group.sawElse || this.test(name, this.operands(start, end)));
    group.settled ||= this.active;
    return true;
  }

  private test(directive: Token, operands: Token[]): boolean {
    if (directive.text === 'ifdef' || directive.text === 'ifndef') {
      const defined = this.expander.isDefined(this.macroName(directive, operands[0]));
      this.requireEnd(directive, operands[1]);
      return defined === (directive.text === 'ifdef');
    }
    const reader = this.reader(directive, operands);
    const value = reader.expression();
    reader.finish();
    return value !== 0n;
  }

  private reader(directive: Token, operands: Token[]): ConditionReader {
    this.expander.inCondition = true;
    const tokens = this.expander.expand(operands, []);
    this.expander.inCondition = false;
    if (this.language.webgl) {
      const generated = tokens.find(
        ({ text, at }) => text === 'defined' && !/^defined\b/.test(this.source.text.slice(at, at + 8)),
      );
      if (generated) reject(generated.at, "WebGL does not allow a macro to expand to 'defined'");
    }
    return new ConditionReader(tokens, directive, this.expander, this.language);
  }

  private directive(name: Token, start: number, end: number, first: boolean): void {
    if (name.text === 'error') {
      reject(name.at, `#error ${printable(this.source.text.slice(start, end).trim().slice(0, 500))}`);
    }
    const operands = this.operands(start, end);
    switch (name.text) {
      case 'define':
        return this.define(name, operands);
      case 'undef':
        this.flush();
        this.requireEnd(name, operands[1]);
        if (!this.language.es && operands[0]) (this.undefinedNames ??= new Set()).add(operands[0].text);
        this.expander.macros.delete(this.definableName(name, operands[0]).text);
        return;
      case 'version':
        if (!first) reject(name.at, '#version must come before everything but comments and white space');
        applyVersion(this.language, name, operands);
        if (this.language.webgl && !this.language.es100 && /[\n\r]/.test(this.source.original.slice(0, name.at))) {
          reject(name.at, `#version ${this.language.version} es must be on the first line`);
        }
        return;
      case 'extension': {
        this.flush();
        const warning = applyExtension(this.language, name, operands, this.output.length > 0);
        if (warning) this.warn(name.at, warning);
        return;
      }
      case 'pragma':
        return applyPragma(this.language, name, operands, () => this.insideBraces());
      case 'line':
        return this.line(name, operands, end);
      default:
        if (name.text || operands.length > 0)
          reject(name.at, `unknown directive ${quote(`#${name.text || operands[0].text}`)}`);
    }
  }

  private line(directive: Token, operands: Token[], end: number): void {
    const reader = this.reader(directive, operands);
    const line = Number(reader.expression());
    const sourceString = reader.done ? this.source.position(directive.at).sourceString : Number(reader.expression());
    reader.finish();
    if (line < 0 || sourceString < 0) reject(directive.at, '#line cannot take a negative number');
    // Before 3.30 the number is that of the directive's own line.
    this.source.renumber(end + 1, this.language.from(330, 100) ? line : line + 1, sourceString);
  }

  private define(directive: Token, operands: Token[]): void {
    const name = this.definableName(directive, operands[0]);
    const macro: Macro = { parameters: null, body: operands.slice(1), active: false };
    if (operands[1]?.text === '(' && operands[1].at === name.at + name.text.length) {
      const close = operands.findIndex((token) => token.text === ')');
      if (close < 0) reject(name.at, `the parameter list of macro ${quote(name.text)} is not closed`);
      macro.parameters = this.parameters(operands.slice(2, close), name);
      macro.body = operands.slice(close + 1);
    }
    const stringifies = macro.parameters && macro.body.find((token) => token.text === '#');
    if (stringifies) reject(stringifies.at, "GLSL has no '#' operator");
    const paste = macro.body.find((token) => token.text === '##');
    if (paste && this.language.es) reject(paste.at, `'##' is not available in ${this.language.name}`);
    if (macro.body[0]?.text === '##' || macro.body[macro.body.length - 1]?.text === '##') {
      reject(name.at, "'##' cannot be at either end of a macro");
    }
    const previous = this.expander.macros.get(name.text);
    if (previous && spelling(previous) !== spelling(macro)) {
      reject(name.at, `macro ${quote(name.text)} is already defined differently; #undef it first`);
    }
    this.flush();
    this.expander.macros.set(name.text, macro);
  }

  private parameters(tokens: Token[], macro: Token): Map<string, number> {
    const names = new Set<string>();
    tokens.forEach((token, index) => {
      const valid = index % 2 === 0 ? token.kind === 'word' : token.text === ',' && index < tokens.length - 1;
      if (!valid) reject(token.at, `unexpected ${quote(token.text)} among the parameters of ${quote(macro.text)}`);
      if (names.has(token.text)) reject(token.at, `macro parameter ${quote(token.text)} is repeated`);
      if (index % 2 === 0) names.add(token.text);
    });
    checkLimit('listLength', names.size, macro.at, 'the number of parameters');
    return new Map([...names].map((name, index) => [name, index]));
  }

  private macroName(directive: Token, name: Token | undefined): Token {
    if (name?.kind !== 'word') reject(directive.at, `#${directive.text} needs a macro name`);
    return name;
  }

  private definableName(directive: Token, token: Token | undefined): Token {
    const name = this.macroName(directive, token);
    if (name.text === 'defined') reject(name.at, "'defined' cannot be a macro name");
    if (name.text.startsWith('GL_'))
      reject(name.at, `macro names that start with GL_ are reserved: ${quote(name.text)}`);
    if (name.text.includes('__')) {
      if (this.predefined(name.text, name.at) !== undefined)
        reject(name.at, `${quote(name.text)} is a predefined macro`);
      this.warn(name.at, `macro names that contain '__' are reserved: ${quote(name.text)}`);
    }
    return name;
  }

  private requireEnd(directive: Token, extra: Token | undefined): void {
    if (extra) reject(extra.at, `unexpected ${quote(extra.text)} after #${directive.text}`);
  }
}

export function checkWebGLTokenLength(token: Token, language: Language): void {
  const limit = language.webgl?.version === 1 ? 256 : 1024;
  if (token.text.length > limit) rejectOverLimit(token.at, `the length of ${quote(token.text)}`, limit);
}
