import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readSnippet } from '../../src/tools/snippet/index.js';
import { MATH } from '../../src/tools/snippet/math.js';
import { openGl, pixelAt } from '../support/gl.js';

function run(source: string, frames?: number) {
  const result = { output: '', status: 0, gl: null as any, options: null as any };
  result.status = readSnippet(source)({
    get gl() {
      return (result.gl ??= openGl());
    },
    open: (options) => (result.gl = openGl((result.options = options))),
    frames,
    file: 'test.c',
    print: (text) => (result.output += text),
  });
  return result;
}

const windowed = (body: string, before = '') => `${before}
  int main(int argc, char **argv) {
    GLFWwindow *window = glfwCreateWindow(8, 4, "", NULL, NULL);
    glfwMakeContextCurrent(window);
    ${body}
  }`;

describe('a whole C program', () => {
  it.each([
    [
      'int fib(int n); int main() { cout << fib(10); } int fib(int n) { int a = n; return n < 2 ? n : fib(n - 1) + fib(a - 2); }',
      '55',
    ],
    ['int next(void) { static int n = 5; return n++; } next(); cout << next();', '6'],
    ['void swap(int &a, int *b) { int t = a; a = *b; *b = t; } int x = 1, y = 2; swap(x, &y); cout << x << y;', '21'],
    ['int n = 0; do n += 3; while (n < 7); while (1) { if (--n == 4) break; } cout << n;', '4'],
    [
      'for (int i = 0; i < 4; i++) switch (i) { case 0: continue; case 1: cout << "a"; default: cout << "b"; break; case 3: cout << "c"; }',
      'abbc',
    ],
    ['int f() { for (;;) { goto done; } cout << 1; done: return 2; } cout << f();', '2'],
    [
      'typedef struct { char c; double d; short s[3]; } S; cout << sizeof(S) << offsetof(S, s[1]) << (size_t)&((S *)0)->d;',
      '24188',
    ],
    [
      'struct V { float x, y; }; V add(V a, const V &b) { a.x += b.x; return {a.x, b.y}; } V v = {1, 2}; cout << add(v, V{3, 4}).x << v.x;',
      '41',
    ],
    [
      'struct P { int a[2]; const char *n; }; struct P p[] = {1, 2, "x", {.n = "y", .a[1] = 7}}, q = p[1]; cout << p[0].n << q.n << q.a[1] << sizeof p;',
      'xy732',
    ],
    [
      'struct I { int x, y; }; struct O { I i; int z; } o = {1, 2, 3}, p = {o.i, 4}; cout << o.z << p.i.y << ((I){5, 6}).y;',
      '326',
    ],
    [
      'union U { float f; unsigned u; } u = {1}; struct { union { int x; int r; }; } s; s.r = 3; printf("%x %d", u.u, s.x);',
      '3f800000 3',
    ],
    [
      'typedef struct N { struct N *next; int v; } N; N *a = calloc(1, sizeof *a), b = {a, 2}; a->v = 5; cout << b.next->v << !a->next;',
      '51',
    ],
    [
      'typedef float vec3[3]; typedef vec3 mat[3]; void set(mat m) { m[1][2] = 4; } mat m; set(m); cout << m[1][2] << sizeof m;',
      '436',
    ],
    [
      'int twice(int x) { return 2 * x; } typedef int (*F)(int); F table[] = {twice, &twice}; cout << table[0](2) << (*table[1])(3);',
      '46',
    ],
    [
      'typedef enum { A = 2, B } E; E e = B; using U = unsigned; auto f = 1.5f; U n(3); cout << e << f << n << sizeof(long double);',
      '31.538',
    ],
    [
      'int n = 3; char log[n * 2]; int a[] = {[4] = 1}; float *p = new float[n]; cout << sizeof log << sizeof a << &p[2] - p; delete[] p;',
      '6202',
    ],
    [
      "#define A 2\n#if defined(B) || A * 2 < 4\ndon't\n#elif !defined C\ncout << 1;\n#if 0\n#else\ncout << 2;\n#endif\n#else\n@\n#endif\n#undef A\n#ifndef A\ncout << 3;\n#endif",
      '123',
    ],
    [
      '#define S(x) #x\n#define J(a, b) a##b\n#define LOG(f, ...) printf(f, ##__VA_ARGS__)\nint J(n, 1) = __LINE__; LOG("%s%d", S(a  = f(1, "b");), n1); LOG("!");',
      'a = f(1, "b");4!',
    ],
    [
      'void say(const char *f, ...) { va_list l; va_start(l, f); vprintf(f, l); va_end(l); } say("%d%s", 1, __func__);',
      '1',
    ],
    [
      'int size(const std::string &s) { return s.size(); } std::string s = "ab"; s += "c" + std::to_string(1); cout << s << size("x") << s.c_str()[0] << (s == "abc1");',
      'abc11a1',
    ],
    ['extern int n; int get() { return n; } int n = 4; while (int m = n--) cout << m; cout << get();', '4321-1'],
    [
      'char s[9]; strcpy(s, "ab"); strcat(s, "cd"); cout << strstr(s, "c") << atoi("12") << abs(-1.5) << std::max(1, 2);',
      'cd121.52',
    ],
  ])('evaluates %s', (source, output) => expect(run(source).output).toBe(output));

  it('has the functions of math.h', () => {
    for (const name of ['atan', 'asin', 'acos', 'exp', 'log', 'log2', 'log10', 'atan2', 'pow', 'hypot'])
      for (const [x, y] of [
        [0.3, -2],
        [-0.9, 3],
        [7.5, 0.4],
        [1, -0.5],
      ]) {
        const wanted = Math[name](x, y);
        expect(MATH[name](x, y), `${name}(${x}, ${y})`).toEqual(
          Number.isNaN(wanted) ? NaN : expect.closeTo(wanted, 10),
        );
      }
  });

  it('draws in a window of its own size and profile', () => {
    const { gl, options, status } = run(readFileSync(new URL('../../examples/glfw-window.c', import.meta.url), 'utf8'));
    expect([status, options]).toMatchObject([0, { width: 480, height: 360, profile: 'core' }]);
    expect(pixelAt(gl, 236, 290)[2]).toBeGreaterThan(230);
  });

  it('gets the compatibility profile if it gives no hint', () => {
    const { gl } = run(
      windowed(
        'glColor3f(1, 0, 1); glBegin(GL_QUADS); glVertex2f(-1, -1); glVertex2i(1, -1); glVertex2d(1, 1); glVertex2f(-1, 1); glEnd();',
      ),
    );
    expect(pixelAt(gl)).toEqual([255, 0, 255, 255]);
  });

  it.each([
    [
      'while (!glfwWindowShouldClose(window)) { cout << glfwGetTime() * 60; glfwSwapBuffers(window); glfwPollEvents(); } cout << "!";',
      '0123!',
    ],
    ['do { cout << 1; glfwSwapBuffers(window); } while (glfwGetKey(window, GLFW_KEY_ESCAPE) != GLFW_PRESS);', '1111'],
    ['for (;;) { cout << 1; glfwSwapBuffers(window); }', '111111'],
    ['glfwSwapBuffers(window); while (!glfwWindowShouldClose(window)) glfwPollEvents(); cout << 1;', '1'],
    [
      'for (int n = 0; !glfwWindowShouldClose(window); glfwSwapBuffers(window)) { cout << n++; while (glfwGetTime() < n); }',
      '0123',
    ],
  ])('has its loop ended: %s', (loop, output) => expect(run(windowed(loop), 4).output).toBe(output));

  it('has loaders, which fail until a context is current', () => {
    const loads = 'cout << !gladLoadGLLoader((GLADloadproc)glfwGetProcAddress) << (glewInit() != GLEW_OK);';
    const { output } = run(
      windowed(
        `glewExperimental = GL_TRUE; ${loads} cout << GLEW_VERSION_3_3; glfwMakeContextCurrent(NULL); ${loads} glFlush();`,
      ),
    );
    expect(output).toMatch(/^00111glassbox: glFlush does nothing, because no context is current/);
  });

  it('has its debug callback called', () => {
    const callback =
      'void APIENTRY told(GLenum s, GLenum t, GLuint i, GLenum v, GLsizei n, const GLchar *m, const void *u) { puts(m); }';
    expect(run(windowed('glDebugMessageCallback(told, NULL); glEnable(1); glGetError();', callback)).output).toMatch(
      /^INVALID_ENUM in enable/,
    );
  });
});
