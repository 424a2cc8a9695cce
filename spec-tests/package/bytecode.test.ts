// The Node build loads from bytecode where that suits the engine, and from source everywhere else.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync, truncateSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { buildForNode } from '../../scripts/build/node.js';

const scratch = mkdtempSync(join(tmpdir(), 'glassbox bytecode '));
beforeAll(() => buildForNode(join(scratch, 'built')), 60_000);
afterAll(() => rmSync(scratch, { recursive: true }));

const PROGRAM = `
  let source = 'source';
  vm.Script = class extends vm.Script {
    runInThisContext() {
      if (this.cachedDataRejected === false) source = 'bytecode';
      return super.runInThisContext();
    }
  };
  const gl = require('./cjs/index.js').createContext();
  gl.clearColor(1, 0, 1, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  const sharesEngine = require('./cjs/inspect.js').inspect(gl).objects().length === 0;
  console.log(source, gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE).join(), sharesEngine);`;

it.each<[string, string, string[], ((path: string) => void)?]>([
  ['as built', 'bytecode', []],
  ['under other V8 flags', 'source', ['--expose-gc']],
  ['with no bytecode for this engine', 'source', [], rmSync],
  ['with bytecode that was cut short', 'source', [], (path) => truncateSync(path, 1000)],
])('%s, it runs from %s', (name, expected, flags, damage) => {
  const cwd = join(scratch, name);
  cpSync(join(scratch, 'built'), cwd, { recursive: true });
  for (const file of readdirSync(join(cwd, 'cjs'))) if (file.endsWith('.bytecode')) damage?.(join(cwd, 'cjs', file));
  const output = execFileSync(process.execPath, [...flags, '-e', PROGRAM], { cwd, encoding: 'utf8' });
  expect(output).toBe(`${expected} 255,0,255,255 true\n`);
});
