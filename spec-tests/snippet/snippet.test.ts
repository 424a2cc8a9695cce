import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { SIGNATURES } from '../../src/generated/signatures.js';
import { readSnippet, SnippetError } from '../../src/tools/snippet/index.js';
import { looksLikeC } from '../../src/tools/snippet/language.js';
import { openGl, pixelAt } from '../support/gl.js';

const TRIANGLE = readFileSync(new URL('../../examples/hello-triangle.c', import.meta.url), 'utf8');

function run(source: string, gl = openGl()): string {
  let output = '';
  readSnippet(source)({ gl, file: 'test.c', print: (text) => (output += text) });
  return output;
}

describe('a C snippet', () => {
  it('draws a triangle', () => {
    const gl = openGl({ width: 100, height: 100 });
    expect(run(TRIANGLE.replaceAll('\n', '\r\n'), gl)).toBe('');
    expect(pixelAt(gl, 49, 76)[2]).toBeGreaterThan(230);
  });

  it.each([
    ['cout << 7 / 2 << " " << 7 / 2.0f << " " << -7 / 2 << " " << -7 % 3 << " " << (float)1 / 4;', '3 3.5 -3 -1 0.25'],
    [
      'cout << (1 << 4 | 3 & ~1) << " " << 010 + 0x10 << " " << 0u - 1 << " " << 1e2 << " " << .5f;',
      '18 24 4294967295 100 0.5',
    ],
    ['GLubyte b = 300; short s = 40000; int i = 2.9; bool t = 4; printf("%d %d %d %d", b, s, i, t);', '44 -25536 2 1'],
    [
      'float m[][3] = {{1, 2}, {4, 5, 6},}; printf("%zu %zu %g %g", sizeof m, sizeof(m[0]), m[0][2], m[1][1]);',
      '24 12 0 5',
    ],
    [
      'int m[2][2] = {1, 2, 3, 4}; int z[4] = {0}; int e[2] = {}; GLuint v{5}; cout << m[1][0] << z[3] << e[1] << v;',
      '3005',
    ],
    [
      'const int N = 2; GLshort a[N * 3]; cout << sizeof(a) / sizeof(*a) << sizeof(void *) << sizeof(unsigned long long);',
      '688',
    ],
    ['int a[] = {1, 2, 3}; int *p = a + 1, q = *p; p[1] += 4; *p++ = 9; cout << a[1] << *p << q;', '972'],
    [
      'int n = 0; for (int i = 0, j = 9; i < j; ++i, j--) { if (i == 1) continue; else if (i > 3) break; n += i; } cout << n;',
      '5',
    ],
    ['char s[] = "é\\x41" "\\101//;"; std::cout << s << sizeof s << \'!\' << std::endl;', 'éAA//;8!\n'],
    [
      '#define W (1 + \\\n 1) // two\nusing namespace std;\nprintf("%04X %.2f%%", W * 128, static_cast<float>(W) / int(3.5));',
      '0100 0.67%',
    ],
    ['int x = 1; { int x = 2; } int y = x; int x = 3;\u00a0cout << y << x;', '13'],
    [
      'printf("%.3s", (const char *)glGetString(GL_VERSION)); GLint64 big; glGetInteger64v(GL_MAX_VIEWPORTS, &big); cout << " " << big;',
      '4.5 16',
    ],
    [
      'GLsync s = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0); glWaitSync(s, 0, GL_TIMEOUT_IGNORED); cout << (int)glIsSync(s);',
      '1',
    ],
    [
      'GLuint b; glCreateBuffers(1, &b); glNamedBufferData(b, 8, nullptr, GL_STATIC_DRAW); float in[] = {1, 2}, out; memcpy(glMapNamedBuffer(b, GL_WRITE_ONLY), in, 8); glUnmapNamedBuffer(b); glGetNamedBufferSubData(b, 4, 4, &out); cout << out;',
      '2',
    ],
    ['enum Ids { A, B = 4, C, }; enum : GLuint { D = C + 1 }; int a[D]; cout << A << C; cout << sizeof a;', '0524'],
    [
      '#define TWICE(x) (2 * (x) * ONE)\n#define ONE 1\n#define SELF SELF\nint SELF = TWICE(TWICE((0, 3))); cout << SELF;',
      '12',
    ],
    ['#define AT(i) ((char *)NULL + (i))\ncout << (AT(12) == (void *)12);', '1'],
    [
      'printf("%#x|%+d|%05d|%u|%o|%.*f|%e|%g|%g|%lx", 255, 3, -42, -1, 8, 1, 1.26, 1234.5, 1e-7, 1e6, 1L << 40);',
      '0xff|+3|-0042|4294967295|10|1.3|1.234500e+03|1e-07|1e+06|10000000000',
    ],
    ["std::cout << std::hex << GL_INVALID_ENUM << std::dec << ' ' << 1'000 << 1.5L;", '500 10001.5'],
    ['char s[8] = {"ab"}; snprintf(s, 5, "l[%d]", 12); cout << s << strcmp(s, "l[12") << R"-(")-";', 'l[120"'],
    ['float *p = (float *)malloc(8); p[1] = 2; cout << p[1]; free(p); assert(p); exit(EXIT_FAILURE); puts("");', '2'],
  ])('evaluates %s', (source, output) => expect(run(source)).toBe(output));

  it.each([
    ['class Shader {};', /class is C\+\+.*glassbox exec --report/],
    ['template <typename T> T twice(T x);', /template is C\+\+.*glassbox exec --report/],
    ['struct V { void draw() {} };', /C\+\+ class.*glassbox exec --report/],
    ['glm::mat4 model;', /GLM.*glassbox exec --report/],
    ['void draw(const glm::mat4 &model) {}', /GLM/],
    ['Shader ours("a", "b");', /Shader is not a type.*glassbox exec --report/],
    ['glutInit(0, 0);', /stand-ins for .* GLFW/],
    ['void draw(); draw();', /prototype but no body/],
    ['int f(int n) { return f(n + 1); } f(0);', /nested 256 deep/],
    ['void f(int n) {} f();', /takes 1 argument \(n\)/],
    ['struct V { int x; } v, *p = &v; p.x = 1;', /use ->/],
    ['void f() { goto away; }', /no label away/],
    ['#ifdef X', /no #endif/],
    ['#if 1 +', /cannot be read/],
    ['#error too old', /too old/],
    ['glGenBuffer(1, 0);', /Did you mean glGenBuffers/],
    ['glEnable(GL_DEPTH_TST);', /not an OpenGL constant/],
    ['glBindBuffer(1);', /takes 2 arguments \(target, buffer\)/],
    ['GLuint b; glGenBuffers(1, b);', /& missing/],
    ['double v[4]; glUniform4fv(0, 1, v);', /takes const GLfloat\*/],
    ['GLuint b; glGenBuffers(2, &b);', /glGenBuffers: buffers is too short/],
    ['glFlush()\nglFinish();', /expected ';'/],
    ['int a[2] = {1, 2, 3};', /too many values/],
    ['int a[2]; a[2] = 1;', /outside a/],
    ['int *p = NULL; *p = 1;', /NULL/],
    ['int z = 0; z = 1 / z;', /by zero/],
    ['char big[1 << 30];', /256 MiB/],
    ['puts(“hi”);', /typographic/],
    ['/* open', /never ends/],
    ['{ glFlush();', /never closed/],
    ['const int N = 4; N = 5;', /is const/],
    ['[...]', /left out/],
    ['int a[2]; for (int i : a) {}', /range-based/],
    ['std::array<float, 3> a;', /std::array is not supported/],
    ['glGenBuffersARB(1, 0);', /Did you mean glGenBuffers/],
    ['char *p = malloc(4); free(p); *p = 1;', /been freed/],
    ['assert(glGetError());', /assertion failed/],
    [
      'GLuint b; glCreateBuffers(1, &b); glNamedBufferData(b, 4, 0, GL_STATIC_DRAW); char *p = glMapNamedBuffer(b, GL_WRITE_ONLY); glUnmapNamedBuffer(b); *p = 1;',
      /no longer mapped/,
    ],
    ['constructor(1);', /not declared/],
    [`int x = ${'('.repeat(20000)}`, /too deeply/],
  ])('is told the line of fault %#', (source, message) => {
    expect(() => run(`/* one\n two */ const char *s = R"(\n)";\n${source}`)).toThrow(
      expect.objectContaining({ line: 4, message: expect.stringMatching(message) }),
    );
  });

  it('computes sines and cosines in every quadrant', () => {
    for (let angle = -7; angle <= 7; angle += 0.5) {
      const results = run(`printf("%.17f %.17f %.17f", sin(${angle}), cos(${angle}), tanf(${angle}));`).split(' ');
      expect(results.map(Number)).toEqual([
        expect.closeTo(Math.sin(angle), 14),
        expect.closeTo(Math.cos(angle), 14),
        expect.closeTo(Math.tan(angle), 5),
      ]);
    }
  });

  it('refuses macros that grow or nest without bound', () => {
    const nested = (depth) => `${'D('.repeat(depth)}1${')'.repeat(depth)};`;
    expect(() => readSnippet(`#define D(x) x + x\n${nested(40)}`)).toThrow(/too long/);
    expect(() => readSnippet(`#define D(x) x\n${nested(500)}`)).toThrow(/too deeply/);
  });

  it('knows the types of every command', () => {
    for (const [name, [, , ...parameters]] of Object.entries(SIGNATURES))
      expect(readSnippet(`gl${name[0].toUpperCase()}${name.slice(1)}(${parameters.map(() => 0)});`)).toBeTypeOf(
        'function',
      );
  });

  it('is read, or refused with a line, whatever is cut from it', () => {
    const cut = fc.tuple(fc.nat(TRIANGLE.length), fc.nat(30));
    const property = fc.property(cut, ([at, length]) => {
      try {
        readSnippet(TRIANGLE.slice(0, at) + TRIANGLE.slice(at + length));
      } catch (error) {
        expect(error).toBeInstanceOf(SnippetError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it('is told from JavaScript', () => {
    expect(
      [TRIANGLE, 'glFlush();', '// glFlush();\ngl.flush();', "const a = 'glFlush()';"].map((source) =>
        looksLikeC(source),
      ),
    ).toEqual([true, true, false, false]);
  });
});
