// What code means at the edges, including the choices that docs/glsl.md lists.
import { expect, it } from 'vitest';
import { openGl } from '../support/gl.js';
import { link } from './building.js';
import { runRows } from './builtins/words.js';

/** `n` is -1, 0, 2 and 100 in four neighbouring invocations, and the code leaves its answer in `r`. */
const CASES: [title: string, declarations: string, code: string, expected: number[]][] = [
  ['subscripts of registers clamp', '', 'int a[3] = int[](5, 6, 7); a[n] += 10; r = a[n] + a[1];', [21, 21, 23, 23]],
  [
    'subscripts of private memory clamp',
    '',
    'int a[50], b[50]; a[n] = 1; b[n] = 2; r = a[0] + a[49] * 10 + b[0] * 100;',
    [201, 201, 0, 10],
  ],
  [
    'subscripts of constants clamp',
    'const int T[] = int[](1, 2, 3, 4, 5, 6);',
    'r = T[n] + T[uint(n)] * 10;',
    [61, 11, 33, 66],
  ],
  [
    'a swizzle can be subscripted',
    '',
    'ivec4 v = ivec4(1, 2, 3, 4); v.wzx[n] = 9; r = v.x * 10 + v.w;',
    [19, 19, 94, 94],
  ],
  [
    'variables start as zero on every pass',
    '',
    'for (int i = 0; i < n; i++) { int x, big[80]; r += ++x + ++big[n & 63]; }',
    [0, 0, 4, 200],
  ],
  ['out parameters start as zero', 'void f(out int x) { x += 3; }', 'r = n; f(r);', [3, 3, 3, 3]],
  ['arguments are copied in', 'int g; int f(int x) { g = 50; return x; }', 'g = n; r = f(g);', [-1, 0, 2, 100]],
  [
    'an inout argument is located once',
    'void f(inout int x) { x += 7; }',
    'int a[2], i = 0; f(a[i++]); r = a[0] + i;',
    [8, 8, 8, 8],
  ],
  [
    'a call can be its own argument',
    'int f(int x, int y) { x *= 2; return x + y; }',
    'r = f(f(n, 1), f(1, n));',
    [-1, 4, 14, 504],
  ],
  ['operands are evaluated left to right', '', 'int x = n; r = x + (x = 5) * x;', [24, 25, 27, 125]],
  [
    'a case can use an earlier case’s variable',
    '',
    'switch (n) { case 0: int x = 4; case 2: r = x + 1; break; default: r = 9; }',
    [9, 5, 1, 9],
  ],
  [
    'a default in the middle falls through',
    '',
    'switch (n) { case 0: r += 1; default: r += 10; case 2: r += 100; }',
    [110, 111, 100, 110],
  ],
  ['continue in a do loop reaches the test', '', 'do { r++; continue; } while (r < n);', [1, 1, 2, 100]],
  [
    'length() evaluates its operand',
    'int g; int[2] f() { g++; return int[2](0, 0); }',
    'r = f().length() + g;',
    [3, 3, 3, 3],
  ],
  ['division by zero saturates', '', 'r = n / (n - n);', [-(2 ** 31), 0, 2 ** 31 - 1, 2 ** 31 - 1]],
  ['NaN clamps to the bound', '', 'float z = float(n - n); r = int(clamp(z / z, 2.0, 3.0));', [2, 2, 2, 2]],
  ['a whole constant power keeps its sign', '', 'r = int(pow(float(n), 3.0));', [-1, 0, 8, 1000000]],
  [
    'a matrix takes the identity beyond its source',
    '',
    'mat3 m = mat3(mat2(n)); r = int(m[1][1] + m[2][2] * 1000 + m[2][0]);',
    [999, 1000, 1002, 1100],
  ],
];

it.each(CASES)('%s', (_, declarations, code, expected) => {
  const results = runRows(
    openGl(),
    `int n = int(IN(0u)), r = 0; ${code} OUT(0u) = uint(r);`,
    [[-1], [0], [2], [100]],
    1,
    declarations,
  );
  expect(results.map(([word]) => word | 0)).toEqual(expected);
});

it('lowers code that follows a loop that never ends', () => {
  expect(link(['vert 450: float f() { for (;;) {} float x = 1; return x; } {{ gl_PointSize = f(); }}']).log).toBe('');
});

it('uses only the samplers that a subscript can reach', () => {
  const declarations = 'struct S { sampler2D a, b; }; uniform S s[2]; uniform sampler2D other; out vec4 c;';
  const { shader } = link([`frag 450: ${declarations} {{ other; c = texture(s[gl_SampleID].b, vec2(0)); }}`]).program!
    .stages.fragment!;
  expect(shader.samplers.map(({ name }) => name)).toEqual(['s[0].b', 's[1].b']);
});
