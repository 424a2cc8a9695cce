// Each rule is shown by an illegal shader, what its log must say, and where it helps the nearest legal shader.
import { describe, expect, it } from 'vitest';
import { compile, webgl, type CompileOptions } from './building.js';

type Rule = [illegal: string, cause: string, legal?: string];

function check(rules: Rule[], options?: CompileOptions): void {
  it.each(rules)('%s', (illegal, cause, legal) => {
    const { ok, log } = compile(illegal, options);
    expect(ok).toBe(false);
    expect(log).toContain(cause);
    if (legal) expect(compile(legal, options).log).not.toContain('ERROR');
  });
}

/** The same text is illegal under the first heading and legal under the second. */
const gained = (before: string, after: string, text: string, cause: string): Rule => [
  `${before}: ${text}`,
  cause,
  `${after}: ${text}`,
];

describe('versions and extensions', () => {
  check([
    gained('vert 110', 'vert 120', 'float x = 1;', 'GLSL 1.10 has no implicit conversions'),
    gained('vert 300 es', 'vert 330', '{{ 1.0 * 2; }}', 'GLSL ES 3.00 has no implicit conversions'),
    gained('vert 110', 'vert 120', 'float x = 1.0f;', "the suffix 'f' needs GLSL 1.20"),
    gained('vert 110', 'vert 120', 'mat2x3 m;', "'mat2x3' needs GLSL 1.20"),
    gained('vert 120', 'vert 130', 'int x = 5 % 2;', "'%' needs GLSL 1.30"),
    gained('vert 120', 'vert 130', '{{ switch (1) { default: break; } }}', "'switch' needs GLSL 1.30"),
    gained(
      'vert 130',
      'vert 130 +uniform_buffer_object',
      'uniform B { float x; };',
      '#extension GL_ARB_uniform_buffer_object',
    ),
    gained('vert 150', 'vert 330', 'layout(location = 1) in float x;', 'needs GLSL 3.30'),
    gained('vert 130', 'vert 130 +MESA_shader_integer_functions', 'uint x = bitCount(3);', 'GLSL 4.00'),
    gained('frag 130', 'frag 130 +AMD_conservative_depth', 'layout(depth_less) out float gl_FragDepth;', 'GLSL 1.40'),
    [
      'frag 330 +EXT_shader_framebuffer_fetch_non_coherent: inout vec4 color;',
      'without layout(noncoherent)',
      'frag 330 +EXT_shader_framebuffer_fetch_non_coherent: layout(noncoherent) inout vec4 color;',
    ],
    gained('vert 150', 'vert 150 +AMD_vertex_shader_layer', 'out gl_PerVertex { int gl_Layer; };', 'has no member'),
    ['geom 430: in gl_PerVertex { vec4 gl_Position; } gl_in[][2];', 'must be redeclared as gl_in[]'],
    gained('vert 300 es', 'vert 310 es', 'float image2DArrayShadow;', 'reserved'),
    gained('vert 330', 'vert 400', 'uint x = 1;', 'cannot use int to initialise'),
    gained('vert 330', 'vert 330 +gpu_shader_fp64', 'dvec2 x;', 'GL_ARB_gpu_shader_fp64'),
    gained(
      'vert 330',
      'vert 400',
      'uniform sampler2D s[2]; {{ texture(s[gl_VertexID], vec2(0)); }}',
      'array of samplers',
    ),
    gained('vert 330', 'vert 400', 'void f(float a, int b); void f(float a, float b); {{ f(1, 1); }}', 'ambiguous'),
    gained('vert 410', 'vert 420', 'float x[] = {1, 2};', 'an initialiser list needs GLSL 4.20'),
    gained('vert 410', 'vert 420', 'out flat int x;', "'flat' must come before 'out'"),
    gained('vert 420', 'vert 430', 'float x[2][3];', 'an array of arrays needs GLSL 4.30'),
    gained('vert 430', 'vert 440', 'const int n = 1; layout(location = n) in float x;', 'needs GLSL 4.40'),
    gained('vert 450', 'vert 460', '{{ gl_DrawID; }}', 'gl_DrawID needs GLSL 4.60'),
    gained('frag 420', 'frag 410', '{{ gl_FragColor = vec4(1); }}', "declare an output, such as 'out vec4 color;'"),
    gained('vert 300 es', 'vert 100', 'attribute float x;', "has 'in' and 'out' in place of 'attribute'"),
    gained('frag 100', 'frag 100 +OES_standard_derivatives', '{{ dFdx(1.0); }}', 'GL_OES_standard_derivatives'),
    gained('frag 300 es', 'vert 300 es', 'float x;', "add 'precision highp float;'"),
    gained('comp 300 es', 'comp 310 es', 'layout(local_size_x = 1) in;', 'a compute shader needs GLSL ES 3.10'),
    gained('vert 300 es', 'vert 330', 'float sin(int x);', 'built-in function'),
    gained('vert 400', 'vert 330', 'float sample;', "found the keyword 'sample'"),
    ['vert 300: ', "version '300' is not supported"],
    ['vert 330 +EXT_unheard_of: ', "extension 'GL_EXT_unheard_of' is not supported"],
  ]);
  check([['vert 400: ', 'GLSL 4.00 needs an OpenGL 4.0 context', 'vert 330: ']], { maxVersion: 330 });
});

describe('the preprocessor', () => {
  check([
    ['vert 330: #error stop here', '#error stop here', 'vert 330: #if 0\n#error "\n#endif'],
    ['vert 330: #if 1', 'this conditional has no #endif'],
    ['vert 330: #else', '#else has no matching #if'],
    ['vert 330: #if 1 / 0\n#endif', 'division by zero', 'vert 330: #if 0 && 1 / 0\n#endif'],
    gained('vert 300 es', 'vert 330', '#if UNKNOWN\n#endif', "'UNKNOWN' is not a defined macro"),
    [
      'vert 330: #define A 1\n#define A 2',
      'already defined differently',
      'vert 330: #define A 1 + 1\n#define A 1  + 1',
    ],
    ['vert 330: #define GL_MINE', 'reserved'],
    [
      'vert 330: #define F(a) a\nint x = F(1, 2);',
      'takes 1 arguments, not 2',
      'vert 330: #define F(a) a\nint x = F((1, 2));',
    ],
    [
      'vert 330: #define P(a, b) a ## b\nint x = P(1, +);',
      'does not give one token',
      'vert 330: #define P(a, b) a ## b\nint P(x, 1) = P(, 2);',
    ],
    ['vert 330: #define A B\n#define B A\nint x = A;', "'A' is not declared", 'vert 330: #define x x\nint x;'],
    ['vert 330: #include "other.glsl"', "unknown directive '#include'"],
    ['vert 330: int x;\n#extension all : warn', 'before any declaration'],
    ['vert 330: /* open', 'this comment never ends', 'vert 330: /* ☃ \\ */ // ☃ \\\n still a comment'],
    ['vert 330: int ☃;', "'\\u2603' is not a character of GLSL"],
  ]);
});

describe('expressions and statements', () => {
  check([
    ['vert 450: {{ vec3 v; v.xg; }}', 'is not a swizzle'],
    ['vert 450: {{ vec2 v; v.z; }}', "vec2 has no component 'z'"],
    ['vert 450: {{ vec2 v; v.xx = v; }}', 'repeats a component'],
    [
      'vert 450: {{ mat3 m; m * vec2(0); }}',
      "'*' cannot be applied to mat3 and vec2",
      'vert 450: {{ mat2x3 m; m * vec2(0); }}',
    ],
    ['vert 450: {{ vec4(1, 2, 3); }}', 'needs 4 components'],
    ['vert 450: {{ vec2(1, 2, 3); }}', 'too many arguments', 'vert 450: {{ vec2(1, vec2(0)); }}'],
    ['vert 450: float a[2]; {{ a[2]; }}', 'index 2 is outside float[2]'],
    ['vert 450: float a[]; {{ a[gl_VertexID]; }}', 'only be indexed by constants'],
    ['vert 450: uniform int n; float a[n];', 'must be a constant expression', 'vert 450: float a[int(sqrt(4.0))];'],
    ['vert 450: uniform float u; {{ u = 1; }}', "cannot assign to 'u', which is a uniform"],
    ['vert 450: void f(out float x); {{ f(1.0); }}', 'only a variable'],
    ['vert 450: {{ mix(vec2(0), vec3(0), 0.5); }}', "no overload of 'mix' takes (vec2, vec3, float)"],
    ['vert 450: {{ if (1) {} }}', 'must be bool, not int'],
    ['vert 450: {{ discard; }}', 'only a fragment shader'],
    ['vert 450: {{ switch (1) { case 1: case 1: break; } }}', 'repeats an earlier one'],
    ['vert 450: {{ for (int i;;) { int i; } }}', 'already declared', 'vert 450: {{ for (int i;;) {{ int i; }} }}'],
    ['vert 450: int f() {}', 'has no return statement'],
    ['vert 450: void g(); void f() { g(); } void g() { f(); }', 'no recursion'],
    ['vert 450: {{ gl_ModelViewMatrix; }}', 'fixed-function state'],
    [
      'vert 450: uniform sampler2D s; {{ textureOffset(s, vec2(0), ivec2(gl_VertexID)); }}',
      'must be a constant expression',
    ],
  ]);
});

describe('interfaces and layouts', () => {
  check([
    ['frag 450: in int x;', "must be 'flat'", 'frag 450: flat in int x;'],
    ['vert 450: out bool x;', 'cannot be or hold a bool'],
    ['frag 450: out mat2 x;', 'cannot be mat2'],
    ['vert 450: sampler2D s;', 'only be a uniform or a parameter'],
    ['vert 450: layout(binding = 1) uniform float x;', "'binding' cannot be applied to a uniform of type float"],
    ['vert 450: layout(location = 0, component = 2) out vec3 x;', 'does not fit in a location'],
    ['vert 450: layout(std140) uniform B { float a; layout(offset = 4) vec2 b; };', 'not a multiple of 8'],
    ['vert 450: layout(std430) uniform B { float a; };', 'only to storage blocks'],
    ['vert 450: layout(xfb_offset = 4) out double x;', 'not a multiple of 8'],
    ['vert 450: readonly buffer B { int x; }; {{ x = 1; }}', 'readonly'],
    ['vert 450: writeonly buffer B { int x; }; {{ x++; }}', 'cannot be read'],
    ['vert 450: uniform image2D image;', 'needs a format', 'vert 450: writeonly uniform image2D image;'],
    ['vert 450: uniform atomic_uint counter;', 'needs a binding'],
    [
      'vert 450: out gl_PerVertex { vec4 gl_Position; }; {{ gl_PointSize = 1; }}',
      'left out when gl_PerVertex was redeclared',
    ],
    ['geom 450: in float x;', 'must be an array'],
    ['geom 450: in float x[2]; layout(triangles) in;', 'there are 3 vertices'],
    [
      'tesc 450: out float x[]; {{ x[0] = 1; }}',
      'gl_InvocationID',
      'tesc 450: out float x[]; {{ x[gl_InvocationID] = 1; }}',
    ],
    ['tesc 450: {{ if (true) barrier(); }}', 'outside control flow'],
    ['comp 450: layout(local_size_x = 1024, local_size_y = 2) in;', 'the size of a work group is 2048'],
    ['frag 450: void f() { gl_FragCoord; } layout(origin_upper_left) in vec4 gl_FragCoord;', 'before it is used'],
    ['vert 450: subroutine void T(); subroutine(T) void f(int x) {}', "does not have the signature of 'T'"],
  ]);
});

describe('WebGL 1', () => {
  const nested = (depth: number): string =>
    `vert 100: struct S0 { float x; }; ${Array.from({ length: depth - 1 }, (_, level) => `struct S${level + 1} { S${level} x; };`).join(' ')}`;
  check(
    [
      ['vert 100: {{ while (false) {} }}', "does not allow 'while' loops"],
      [
        'vert 100: uniform int n; {{ for (int i = 0; i < n; i++) {} }}',
        "compare 'i' with a constant",
        'vert 100: {{ for (float f = 0.0; f < 1.0; f += 0.25) {} }}',
      ],
      ['vert 100: {{ for (int i = 0; i < 2; i++) i = 1; }}', 'change its index'],
      gained('frag 100', 'vert 100', 'uniform int n, a[2]; {{ a[n]; }}', 'constants and loop indices'),
      ['vert 100: float webgl_x;', 'WebGL reserves'],
      [`vert 100: float ${'x'.repeat(257)};`, 'exceeds the limit of 256', `vert 100: float ${'x'.repeat(256)};`],
      [nested(5), 'nest 4 deep at most', nested(4)],
      [
        'vert 100: attribute float a; float x = a;',
        'constant expression',
        'vert 100: uniform float u; float x = sin(u);',
      ],
      [
        'frag 100: {{ gl_FragData[1] = vec4(0); }}',
        'outside vec4[1]',
        'frag 100 +EXT_draw_buffers: {{ gl_FragData[1] = vec4(0); }}',
      ],
      ['frag 100 +EXT_frag_depth: ', 'must first be enabled with getExtension'],
      ['vert 300 es: ', 'this context accepts 100'],
    ],
    webgl(1, 'WEBGL_draw_buffers'),
  );
});

describe('WebGL 2', () => {
  check(
    [
      [
        'vert 300 es: layout(packed) uniform B { float x; };',
        "only the 'std140' layout",
        'vert 300 es: uniform B { float x; };',
      ],
      ['vert 300 es: {{ float a[1]; true ? a : a; }}', "does not allow '?:' on float[1]"],
      ['frag 300 es: out lowp vec4 a, b;', 'needs a location'],
      gained('vert 300 es', 'vert 300 es +ANGLE_multi_draw', '{{ gl_DrawID; }}', 'GL_ANGLE_multi_draw'),
    ],
    webgl(2, 'WEBGL_multi_draw'),
  );
});

it.each(['vert 110: float x = 1.0f;', 'geom 150: varying float x;'])('%s is only a warning if lenient', (shader) => {
  expect(compile(shader).ok).toBe(false);
  expect(compile(shader, { lenient: true })).toMatchObject({ ok: true, log: expect.stringContaining('Mesa lets') });
});
