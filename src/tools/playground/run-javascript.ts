// Runs a learner's JavaScript in the worker. It is loaded as a script of its own, so its stack frames have its lines.
import { parse, type ImportDeclaration } from 'acorn';
import type { ContextOptions } from '../../doors/desktop/create-context.js';
import { SnippetError } from '../snippet/error.js';
import { PendingWork } from './pending-work.js';

declare function importScripts(url: string): void;

const DEFAULT_EXPORT = '$main';
const SCOPE = '$scope';
const PACKAGE_ENTRIES = ['glassbox-gl', 'glassbox-gl/inspect'];

const NO_PAGE = /^ReferenceError: (document|window|canvas)\b/;

/** Names that are imported as they are need nothing, since they are in scope already. */
function aliasesOf({ specifiers }: ImportDeclaration): string {
  const declarations = specifiers.map((specifier) => {
    const { name } = specifier.local;
    if (specifier.type !== 'ImportSpecifier') return `const ${name} = ${SCOPE};`;
    const { imported } = specifier;
    const original = imported.type === 'Identifier' ? imported.name : imported.value;
    return original === name ? '' : `const ${name} = ${SCOPE}[${JSON.stringify(original)}];`;
  });
  return declarations.join('');
}

/** Turns a module as `glassbox run` takes it into a function's body, and keeps every line where it was. */
function withoutModuleSyntax(source: string): string {
  let body;
  try {
    ({ body } = parse(source, {
      ecmaVersion: 'latest',
      sourceType: 'module',
      locations: true,
      allowReturnOutsideFunction: true,
    }));
  } catch (error) {
    const { loc = { line: 1, column: 0 }, message } = error as SyntaxError & { loc?: { line: number; column: number } };
    throw new SnippetError(loc, message.replace(/ \(\d+:\d+\)$/, ''));
  }
  return body.reduceRight((text, node) => {
    const replace = (end: number, replacement: string): string =>
      text.slice(0, node.start) + replacement + text.slice(node.start, end).replace(/[^\n]/g, '') + text.slice(end);
    if (node.type === 'ExportDefaultDeclaration') return replace(node.declaration.start, `${DEFAULT_EXPORT} = `);
    if (node.type === 'ExportNamedDeclaration') return replace(node.declaration?.start ?? node.end, '');
    if (node.type !== 'ImportDeclaration') return text;
    if (PACKAGE_ENTRIES.includes(String(node.source.value))) return replace(node.end, aliasesOf(node));
    throw new SnippetError(node.loc!.start, `only ${PACKAGE_ENTRIES.join(' and ')} can be imported here`);
  }, source);
}

export class JavaScriptRun {
  /** What stack frames call the script. */
  readonly file: string;

  constructor(
    source: string,
    private readonly provide: (options?: ContextOptions) => object,
    private readonly scope: Record<string, unknown>,
  ) {
    const opening = `'use strict'; self.script = async (${SCOPE}, $provide, ${DEFAULT_EXPORT}) => { const { ${Object.keys(scope)} } = ${SCOPE}; {`;
    const closing = `await ${DEFAULT_EXPORT}?.($provide(typeof options === 'object' ? options : undefined)); } };`;
    const text = `${opening}${withoutModuleSyntax(source)}\n;${closing}`;
    this.file = URL.createObjectURL(new Blob([text], { type: 'text/javascript' }));
  }

  /** Tells whether the script's timers and animation frames came to an end too. */
  async run(): Promise<boolean> {
    const pending = new PendingWork();
    let assigned: unknown;
    Object.defineProperty(self, 'gl', { get: () => assigned ?? this.provide(), set: (value) => (assigned = value) });
    try {
      importScripts(this.file);
      const body: Promise<void> = Reflect.get(self, 'script')(this.scope, this.provide);
      return await Promise.race([body.then(() => pending.finish()), pending.failure]);
    } catch (error) {
      // What is thrown need not be an Error, and then it has no line.
      const line = parseInt((error as Error | null)?.stack?.split(`${this.file}:`)[1] ?? '0');
      const advice = NO_PAGE.test(String(error)) ? '. There is no page here: use gl, which is desktop OpenGL' : '';
      throw new SnippetError({ line, column: 1 }, String(error) + advice);
    }
  }
}
