// Runs a learner's JavaScript in the worker. It is loaded as a script of its own, so its stack frames have its lines.
import { parse } from 'acorn';
import { SnippetError } from '../snippet/tokens.js';

declare function importScripts(url: string): void;

const DEFAULT_EXPORT = '$main';
const PACKAGE_ENTRIES = ['glassbox-gl', 'glassbox-gl/inspect'];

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
    if (PACKAGE_ENTRIES.includes(String(node.source.value))) return replace(node.end, '');
    throw new SnippetError(node.loc!.start, `only ${PACKAGE_ENTRIES.join(' and ')} can be imported here`);
  }, source);
}

export class JavaScriptRun {
  /** What stack frames call the script. */
  readonly file: string;

  constructor(
    source: string,
    private readonly scope: Record<string, unknown> & { gl: object },
  ) {
    const opening = `'use strict'; self.script = async ({ ${Object.keys(scope)} }, ${DEFAULT_EXPORT}) => { await (async () => {`;
    const text = `${opening}${withoutModuleSyntax(source)}\n})(); await ${DEFAULT_EXPORT}?.(gl); };`;
    this.file = URL.createObjectURL(new Blob([text], { type: 'text/javascript' }));
  }

  async run(): Promise<void> {
    try {
      importScripts(this.file);
      await Reflect.get(self, 'script')(this.scope);
    } catch (error) {
      const line = parseInt((error as Error | null)?.stack?.split(`${this.file}:`)[1] ?? '1');
      throw new SnippetError({ line, column: 1 }, String(error));
    }
  }
}
