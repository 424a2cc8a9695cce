// Reads the lists of tests that an installed piglit comes with.
import { DOMParser, type Element } from '@xmldom/xmldom';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

export interface PiglitTest {
  name: string;
  /** The folder of the installed suite. */
  root: string;
  program: string;
  parameters: string[];
  environment: Record<string, string>;
  /** A shader test is one file, and its program takes many at once. */
  isShaderTest: boolean;
  /** Where it draws: into a framebuffer object, in a window of X, or only on a system that this is not. */
  target: 'framebuffer' | 'window' | 'elsewhere';
}

/** The values are Python's literals, of which only the strings matter here. */
const stringsOf = (literal = ''): string[] =>
  [...literal.matchAll(/'([^']*)'|"([^"]*)"/g)].map(([, single, double]) => single ?? double);

function valuesOf(test: Element, tag: string): Record<string, string> {
  const elements = [...test.getElementsByTagName(tag)];
  return Object.fromEntries(elements.map((each) => [each.getAttribute('name'), each.getAttribute('value')]));
}

function readTest(root: string, test: Element): PiglitTest {
  const [type, options] = [test.getAttribute('type'), valuesOf(test, 'option')];
  const [program, ...parameters] =
    type === 'asm_parser'
      ? ['asmparsertest', ...stringsOf(options.type_), ...stringsOf(options.filename)]
      : stringsOf(options.command);
  if (type === 'gl_builtin') parameters[0] = join('tests', parameters[0]);
  const platforms = stringsOf(options.require_platforms);
  const isConcurrent = options.run_concurrent !== 'False';
  if (type === 'gl' || type === 'gl_builtin') parameters.push('-auto', ...(isConcurrent ? ['-fbo'] : []));
  const needsWindow = !isConcurrent || platforms.length > 0 || /^(egl|glx)/.test(program);
  return {
    name: test.getAttribute('name')!,
    root,
    program: join(root, 'bin', program),
    parameters,
    environment: valuesOf(test, 'env'),
    isShaderTest: type === 'shader',
    target: platforms.includes('wgl') ? 'elsewhere' : needsWindow ? 'window' : 'framebuffer',
  };
}

/** `path` is such as `/usr/lib/x86_64-linux-gnu/piglit/tests/shader.xml.gz`. */
export function readList(path: string): PiglitTest[] {
  const list = new DOMParser().parseFromString(gunzipSync(readFileSync(path)).toString(), 'text/xml');
  return [...list.getElementsByTagName('Test')].map((test) => readTest(join(path, '../..'), test));
}
