import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { check } from '../../src/tools/cli/check.js';

/** Writes the files to a folder with a space in its name, and checks them all. */
function run(files: Record<string, string | Uint8Array>, ...flags: string[]): { code: number; output: string } {
  const folder = mkdtempSync(join(tmpdir(), 'my shaders '));
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  try {
    const code = check([...flags, ...Object.keys(files).map((name) => join(folder, name))]);
    return { code, output: log.mock.calls.join('\n').replaceAll(folder + sep, '') };
  } finally {
    log.mockRestore();
  }
}

const VERTEX = '#version 330\nout vec2 uv;\nvoid main() {}';
const BROKEN = '#version 330\n#line 100\n// 色\nvoid main() {\n\tint x = 1.5;\n}';
const BROKEN_REPORT = `a.frag:5:10: error: cannot use float to initialise 'x', which is int
  5 | \tint x = 1.5;
    | \t        ^`;

describe('glassbox check', () => {
  it('is silent about a good program', () => {
    expect(run({ 'a.vs.glsl': VERTEX, 'a_frag.glsl': '#version 330\nin vec2 uv;\nvoid main() { uv; }' })).toEqual({
      code: 0,
      output: '',
    });
  });

  it.each([
    ['UTF-8', Buffer.from(BROKEN)],
    ['a byte-order mark and CRLF', Buffer.from(`\ufeff${BROKEN.replaceAll('\n', '\r\n')}`)],
    ['UTF-16 and CR', Buffer.from(`\ufeff${BROKEN.replaceAll('\n', '\r')}`, 'utf16le')],
    ['a legacy code page', Buffer.from(BROKEN.replace('色', '\xe9'), 'latin1')],
  ])('shows the file’s own line and column, in %s', (_, bytes) => {
    expect(run({ 'a.frag': bytes })).toEqual({ code: 1, output: BROKEN_REPORT });
  });

  it('links the files, unless told not to', () => {
    const files = { 'a.vert': VERTEX, 'a.frag': '#version 330\nin vec3 uv;\nvoid main() {}' };
    expect(run(files)).toMatchObject({
      code: 1,
      output: expect.stringMatching(/^a\.frag:2:9: error: .*one is vec2 and the other vec3\n {2}2 \| in vec3 uv;/),
    });
    expect(run(files, '--no-link').code).toBe(0);
  });

  it('checks a middle stage by itself', () => {
    expect(
      run({ 'a.geom': '#version 330\nlayout(points) in; layout(points, max_vertices = 1) out; void main() {}' }).code,
    ).toBe(0);
  });

  it('applies WebGL’s rules on request', () => {
    const files = { 'a.vert': 'void main() { while (false) {} }' };
    expect([run(files).code, run(files, '--webgl', '1').code]).toEqual([0, 1]);
  });

  it('keeps control characters out of the terminal', () => {
    expect(run({ 'a.vert': 'int x = \x1b[2J;' }).output).not.toContain('\x1b');
  });

  it('asks for a stage that it cannot tell', () => {
    expect(() => run({ 'a.glsl': VERTEX })).toThrow('pass --stage');
    expect(run({ 'a.glsl': VERTEX }, '--stage', 'vert').code).toBe(0);
  });
});
