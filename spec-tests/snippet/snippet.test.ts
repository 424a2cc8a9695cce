import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SIGNATURES } from '../../src/registry/signatures.js';
import { readSnippet, SnippetError } from '../../src/snippet/index.js';
import { looksLikeC } from '../../src/snippet/language.js';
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
  ])('evaluates %s', (source, output) => expect(run(source)).toBe(output));

  it.each([
    ['while (1) {}', /while is not supported/],
    ['struct V { float x; };', /struct is not supported/],
    ['void draw() {}', /functions other than main/],
    ['glfwInit();', /remove the window/],
    ['GLFWwindow* window = 0;', /GLFWwindow is not a type/],
    ['glm::mat4 model;', /C\+\+/],
    ['#ifdef X', /#ifdef is not supported/],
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
    ['constructor(1);', /not supported/],
    [`int x = ${'('.repeat(20000)}`, /too deeply/],
  ])('is told the line of fault %#', (source, message) => {
    expect(() => run(`/* one\n two */ const char *s = R"(\n)";\n${source}`)).toThrow(
      expect.objectContaining({ line: 4, message: expect.stringMatching(message) }),
    );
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
