import { describe, expect, it } from 'vitest';
import { COMPILER_LIMITS } from '../../src/engine/glsl/limits.js';
import { compile, link, compileShader } from './building.js';

const logOf = (source: string | string[]): string => compileShader('vertex', source).log;

describe('logs give the string, line, column and cause', () => {
  it.each(['\n', '\r\n', '\r'])('with lines ended by %j', (ending) => {
    expect(logOf(['/* one', 'two */ void main() {', '  float x = \\', '    missing;', '}'].join(ending))).toBe(
      "ERROR: 0:4:5: 'missing' is not declared\n",
    );
  });

  it('count lines within each source string', () => {
    expect(logOf(['#version 330\n\n', '\nint x = y;'])).toBe("ERROR: 1:2:9: 'y' is not declared\n");
  });

  it('follow #line, whose meaning changed in 3.30', () => {
    expect(logOf('#version 150\n#line 10 7\nint x = y;')).toMatch(/^ERROR: 7:11:9:/);
    expect(logOf('#version 330\n#line 10 7\nint x = y;')).toMatch(/^ERROR: 7:10:9:/);
    expect(logOf('#version 330\n#line 10 7\nint x[__LINE__ - 10 + __FILE__ - 7];')).toContain(
      'greater than zero, not 0',
    );
  });

  it('point at the use of a macro, and at an argument itself', () => {
    expect(logOf('#define BAD y\nint x =   BAD;')).toMatch(/^ERROR: 0:2:11:/);
    expect(logOf('#define F(a) a\nint x = F(  y);')).toMatch(/^ERROR: 0:2:13:/);
  });

  it('report independent errors, but not those that follow from an earlier one', () => {
    const source = `void main() {
      vec3 color = vec2(1.0);
      color.r = 0.5;
      for (int i = 0; i < limit; i++) { color.g += 1.0; }
      int count = true;
    }
    float late = ;`;
    const { diagnostics } = compileShader('vertex', source);
    expect(diagnostics.map(({ position }) => position!.line)).toEqual([2, 4, 5, 7]);
  });

  it('let a warning pass', () => {
    expect(compileShader('vertex', '#extension GL_unknown : enable\nvoid main() {}')).toMatchObject({
      ok: true,
      log: "WARNING: 0:1:1: extension 'GL_unknown' is not supported in GLSL 1.10\n",
    });
  });

  it('show control characters as text', () => {
    expect(logOf('#error \x1b[2J')).toBe('ERROR: 0:1:1: #error \\u001b[2J\n');
  });
});

describe('limits refuse clearly', () => {
  const chain = (count: number, each: (level: number) => string): string =>
    Array.from({ length: count }, (_, level) => each(level)).join('\n');
  const deep = COMPILER_LIMITS.nesting + 1;

  it.each([
    ['the number of characters', ' '.repeat(COMPILER_LIMITS.sourceCharacters)],
    ['nesting', `int x = ${'('.repeat(deep)}1;`],
    ['nesting', `int x = ${'-'.repeat(deep * 2)}1;`],
    ['nesting', `{{ ${'{'.repeat(deep)} }}`],
    ['nesting', `{{ ${'if (true) '.repeat(deep)}; }}`],
    ['nesting', `int x${'[1]'.repeat(deep)};`],
    ['nesting', `#if ${'('.repeat(deep)}\n#endif`],
    ['the nesting of macro calls', `#define F(a) a\nint x = ${'F('.repeat(deep)}1${')'.repeat(deep)};`],
    [
      'the nesting of types',
      `struct S0 { int x; };${chain(deep, (level) => `struct S${level + 1} { S${level} x; };`)}`,
    ],
    ['the depth of an expression', `int x = 1${' + 1'.repeat(COMPILER_LIMITS.expressionDepth)};`],
    ['tokens from macro expansion', `${chain(40, (level) => `#define M${level} M${level + 1} M${level + 1}`)}\nM0`],
    ['the number of scalars', `float x[${COMPILER_LIMITS.variableComponents + 1}];`],
    ['the number of tokens', `{{ ${';'.repeat(COMPILER_LIMITS.tokens)} }}`],
    ['the number of parameters', `void f(int${', int'.repeat(COMPILER_LIMITS.listLength)});`],
    ['the number of members', `struct S { ${chain(COMPILER_LIMITS.declarations + 1, (index) => `int x${index};`)} };`],
    ['the number of scalars', 'float x[]; {{ x[2000000000]; }}'],
    [
      'the number of scalars',
      `struct S0 { int x; };${chain(40, (level) => `struct S${level + 1} { S${level} x, y; };`)}`,
    ],
  ])('%s, case %#', (cause, text) => {
    expect(compile(`vert 450: ${text}`).log).toMatch(new RegExp(`${cause}.* exceeds the limit of \\d+\\n$`));
  });

  it.each([
    ['with all its calls inlined', 40, 2],
    ['nesting, with all calls inlined', deep, 1],
  ])('%s', (cause, depth, calls) => {
    const functions = chain(depth, (level) => `void f${level + 1}() { ${`f${level}();`.repeat(calls)} }`);
    expect(link([`vert 450: void f0() { gl_Position += 1; }\n${functions} {{ f${depth}(); }}`]).log).toContain(cause);
  });

  it('accept what is just inside them', () => {
    const depth = COMPILER_LIMITS.nesting - 8;
    const sum = `gl_VertexID${' + 1'.repeat(COMPILER_LIMITS.expressionDepth - 8)}`;
    const body = `gl_PointSize = ${'('.repeat(depth)}1${')'.repeat(depth)} + (${sum}); ${'if (gl_VertexID > 1) '.repeat(depth)} gl_Position.x++;`;
    expect(link([`vert 450: {{ ${body} }}`]).log).toBe('');
  });
});
