import { COVER, GREEN, useNewProgram } from '../support/gl.js';
import { drawInto, itFinds, shade, texture, type Pair } from './support.js';

const inShader = (message: RegExp, mistake: string, mended: string, declarations = ''): Pair => [
  message,
  (gl, pick) => shade(gl, pick(mistake, mended), declarations),
];

/** The mistake is undefined in the first column at least. */
const outside = (expression: string, mended: string): Pair =>
  inShader(
    /is undefined when .*\(line 4 of .*pixel \(0, 0\)/,
    `color.r = float(${expression});`,
    `color.r = float(${mended});`,
  );

const withVarying = (body: string): string => `out vec2 v; ${COVER.replace(/}$/, `${body} }`)}`;

function emit(gl, body: string, most = 3): void {
  const geometry = `layout(triangles) in; layout(triangle_strip, max_vertices = ${most}) out; in vec2 v[]; out float tint;
    void main() { ${body} }`;
  const fragment = 'in float tint; out vec4 color; void main() { color = vec4(tint); }';
  useNewProgram(gl, { vertex: withVarying('v.x = 1.0;'), geometry, fragment });
  gl.drawArrays(gl.TRIANGLES, 0, 3);
}
const eachCorner = (body: string): string =>
  `for (int i = 0; i < 3; i++) { ${body} gl_Position = gl_in[i].gl_Position; EmitVertex(); }`;

itFinds('variables and outputs', {
  'unset-variable: a sum that starts from nothing': inShader(
    /sum is read before it is set \(line 5 of the fragment shader of program \d+\), and that reaches pixel \(0, 0\).*line 4.*§5.8/,
    'vec4 sum;\n for (int n = 0; n < 3; n++) sum += x;\n color = sum;',
    'vec4 sum = vec4(0); for (int n = 0; n < 3; n++) sum += x; color = sum;',
  ),
  'unset-variable: a variable set on one path': inShader(
    /pixel \(2, 0\)/,
    'float a; if (x < 2.0) a = one; color.r = a;',
    'float a; if (x < 2.0) a = one; if (i < 2) color.r = a;',
  ),
  'unset-variable: one component of a vector': inShader(
    /a.y is read/,
    'vec2 a; a.x = x; color.r = a.y;',
    'vec2 a; a.x = x; color.r = (a * 2.0).x;',
  ),
  'unset-variable: an element of a large array': inShader(
    /pixel \(3, 0\)/,
    'float a[40]; for (int n = 0; n < 3; n++) a[n] = x; color.r = a[i];',
    'float a[40]; for (int n = 0; n < 4; n++) a[n] = x; color.r = a[i];',
  ),
  'unset-variable: a global': inShader(
    /total is read/,
    'total += x; color.r = total;',
    'total = x; color.r = total;',
    'float total;',
  ),
  'unset-variable: an out parameter that is left alone': inShader(
    /before it is set/,
    'float a; find(x, a); color.r = a;',
    'float a; if (find(x, a)) color.r = a;',
    'bool find(float x, out float at) { if (x > 1.0) return false; at = x; return true; }',
  ),
  'unset-variable: a condition that decides a discard': inShader(
    /hit is read/,
    'bool hit; if (hit) discard;',
    'bool hit; if (x > 9.0 && hit) discard;',
  ),
  'unset-variable: the bound of a loop': inShader(
    /count is read/,
    'int count; for (int n = 0; n < count; n++) color *= 0.5;',
    'int count; float unused = x; for (int n = 0; n < count; n++) unused *= 0.5;',
  ),
  'unset-variable: a value that is weighted by more than zero': inShader(
    /a is read/,
    'float a; color.r = mix(x, a, one);',
    'float a; color.r = mix(x, a, one - 1.0);',
  ),
  'missing-return: a function that falls off its end': inShader(
    /half_of\(\) ends without a return.*pixel \(2, 0\)/,
    'color.r = half_of(x);',
    'color.r = half_of(min(x, 1.0));',
    'float half_of(float x) { if (x < 2.0) return x / 2.0; }',
  ),
  'unset-output: a depth written on one path': [
    /gl_FragDepth.*pixel \(1, 0\)/,
    (gl, pick) => {
      gl.enable(gl.DEPTH_TEST);
      shade(gl, `if (x < 1.0) gl_FragDepth = 0.0; ${pick('', 'else gl_FragDepth = 0.5;')}`);
    },
  ],
  'unset-output: an alpha that the mask lets through': [
    /the output color/,
    (gl, pick) => {
      useNewProgram(gl, { vertex: COVER, fragment: 'out vec4 color; void main() { color.rgb = vec3(1); }' });
      gl.colorMask(true, true, true, pick(true, false));
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    },
  ],
  'unset-output: a varying that one vertex leaves out': [
    /the output v .*vertex shader.*reaches pixel/,
    (gl, pick) =>
      shade(
        gl,
        `color.r = v.${pick('y', 'x')};`,
        'in vec2 v;',
        withVarying('v.x = 1.0; if (gl_VertexID > 0) v.y = 1.0;'),
      ),
  ],
  'unset-output: a varying on its way through a geometry shader': [
    /the output v /,
    (gl, pick) => emit(gl, eachCorner(`tint = v[i].${pick('y', 'x')};`)),
  ],
  'unset-input: a varying that is only declared': [
    /the input v is undefined/,
    (gl, pick) => shade(gl, 'color.rg = v;', 'in vec2 v;', withVarying(pick('', 'v = vec2(1);'))),
  ],
  'output-after-emit: an output set once for three vertices': [
    /tint is not set again/,
    (gl, pick) => emit(gl, pick(`tint = 1.0; ${eachCorner('')}`, eachCorner('tint = 1.0;'))),
  ],
  'too-many-vertices: more vertices than were declared': [
    /max_vertices of 2/,
    (gl, pick) => emit(gl, eachCorner('tint = 1.0;'), pick(2, 3)),
  ],
  'unwritten-draw-buffer: two draw buffers and one output': [
    /what COLOR_ATTACHMENT1 of framebuffer 1 receives is undefined/,
    (gl, pick) => {
      drawInto(gl, texture(gl, true), texture(gl, true));
      pick(
        () => {},
        () => gl.colorMaski(1, false, false, false, false),
      )();
      shade(gl, '');
    },
  ],
  'unwritten-alpha: blending by the alpha of a vec3': [
    /color has no alpha/,
    (gl, pick) => {
      useNewProgram(gl, { vertex: COVER, fragment: 'out vec3 color; void main() { color = vec3(1); }' });
      gl.enable(gl.BLEND);
      gl.blendFunc(pick(gl.SRC_ALPHA, gl.ONE), gl.ONE);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    },
  ],
  'output-type-mismatch: floats written to integers': [
    /vec4 color goes to COLOR_ATTACHMENT0.*RGBA8UI/,
    (gl, pick) => {
      drawInto(gl, texture(gl, false, 1, pick(gl.RGBA8UI, gl.RGBA8)));
      shade(gl, '');
    },
  ],
  'unwritten-builtin: a clip distance that is enabled and not written': [
    /gl_ClipDistance\[1\].*at vertex 0/,
    (gl, pick) => {
      gl.enable(pick(gl.CLIP_DISTANCE1, gl.CLIP_DISTANCE0));
      shade(gl, '', '', withVarying('gl_ClipDistance[0] = 1.0;'));
    },
  ],
  'undefined-point-size: PROGRAM_POINT_SIZE with no size': [
    /gl_PointSize is never written/,
    (gl, pick) => {
      useNewProgram(gl, { vertex: COVER, fragment: GREEN });
      gl[pick('enable', 'disable')](gl.PROGRAM_POINT_SIZE);
      gl.drawArrays(gl.POINTS, 0, 1);
    },
  ],
  'not-a-number: a uniform that is NaN': [
    /color is NaN/,
    (gl, pick) => {
      gl.uniform1f(gl.getUniformLocation(shade(gl, 'color.r = one;'), 'one'), pick(NaN, 0));
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    },
  ],
});

itFinds('subscripts', {
  'subscript-out-of-range: reading past a uniform array': inShader(
    /weights\[i\] is out of range, outside 0 to 2.*pixel \(3, 0\)/,
    'color.r = weights[i];',
    'color.r = i < 3 ? weights[i] : 0.0;',
    'uniform float weights[3];',
  ),
  'subscript-out-of-range: writing before a local array': inShader(
    /a\[i - 1\]/,
    'float a[4] = float[](0, 0, 0, 0); a[i - 1] = 1.0; color.r = a[0];',
    'float a[4] = float[](0, 0, 0, 0); a[i] = 1.0; color.r = a[0];',
  ),
  'subscript-out-of-range: a component of a vector': inShader(
    /outside 0 to 1/,
    'color.r = vec2(x, one)[i];',
    'color.r = vec2(x, one)[i & 1];',
  ),
});

itFinds('domains', {
  'outside-domain: the root of a negative': outside('sqrt(x - 1.0)', 'x >= 1.0 ? sqrt(x - 1.0) : 0.0'),
  'outside-domain: the square of a negative by pow': outside('pow(x - 1.0, 2.0)', 'pow(abs(x - 1.0), 2.0)'),
  'outside-domain: zero to the power of zero': outside('pow(x, one - 1.0)', 'pow(x, one)'),
  'outside-domain: the logarithm of zero': outside('log(x)', 'log(x + 1.0)'),
  'outside-domain: an arc cosine past one': outside('acos(x - 1.5)', 'acos(clamp(x - 1.5, -1.0, 1.0))'),
  'outside-domain: the angle of the origin': outside('atan(x, x)', 'atan(x, one)'),
  'outside-domain: a zero vector normalized': outside('normalize(vec2(x)).x', 'normalize(vec2(x, one)).x'),
  'outside-domain: smoothstep backwards': outside('smoothstep(2.0, 1.0, x)', '1.0 - smoothstep(1.0, 2.0, x)'),
  'outside-domain: clamp between crossed bounds': outside('clamp(0.5, one, x)', 'clamp(x, 0.0, one)'),
  'outside-domain: the inverse of a singular matrix': outside('inverse(mat2(x))[0][0]', 'inverse(mat2(x + 1.0))[0][0]'),
  'outside-domain: a field past the end of the word': outside(
    'bitfieldExtract(i, 30 + i, 4)',
    'bitfieldExtract(i, 25 + i, 4)',
  ),
  'undefined-operation: an integer divided by zero': outside('6 / i', 'i > 0 ? 6 / i : 0'),
  'undefined-operation: the remainder of a negative': outside('(i - 1) % 4', '(i + 3) % 4'),
  'undefined-operation: a shift by 32': outside('1u << (32 - i)', '1u << (31 - i)'),
  'undefined-operation: zero over zero': outside('x / x', 'min(one / x, 1.0)'),
  'undefined-operation: a negative float made unsigned': outside('uint(x - 2.0)', 'uint(int(x - 2.0))'),
  'magnified-error: noise from a sine': inShader(
    /fract\(sin\(x\) \* 50000.0\) magnifies the error of sin.*every driver/,
    'color.r = fract(sin(x) * 50000.0);',
    'color.r = fract(sin(x) * 4.0 + x * 50000.0);',
  ),
  'magnified-error: the sine of a clock': inShader(
    /so large an angle/,
    'color.r = sin(one * 1.7e9);',
    'color.r = sin(one * 1700.0);',
  ),
});

function withMipmaps(message: RegExp, mistake: string, mended: string): Pair {
  const scene = (gl, pick): void => {
    gl.generateTextureMipmap(texture(gl, true, 3));
    shade(
      gl,
      `vec2 uv = gl_FragCoord.xy / 4.0; ${pick(mistake, mended)}`,
      'uniform sampler2D picture; uniform sampler2D pictures[2];',
    );
  };
  return [message, scene];
}

itFinds('control flow', {
  'non-uniform-derivative: a mipmapped lookup in a branch': withMipmaps(
    /texture\(picture, uv\) needs derivatives/,
    'if (x > 0.0) color = texture(picture, uv);',
    'if (x > 0.0) color = textureLod(picture, uv, 0.0); if (one > 0.0) color += texture(picture, uv);',
  ),
  'non-uniform-derivative: dFdx after a return': inShader(
    /dFdx\(x\)/,
    'if (x < 1.0) return; color.r = dFdx(x);',
    'float d = dFdx(x); if (x < 1.0) return; color.r = d;',
  ),
  'derivative-after-discard: a mipmapped lookup after a discard': withMipmaps(
    /once a neighbouring fragment has been discarded/,
    'if (x < 1.0) discard; color = texture(picture, uv);',
    'color = texture(picture, uv); if (x < 1.0) discard;',
  ),
  'non-uniform-index: a sampler chosen by each fragment': withMipmaps(
    /pictures\[i \/ 2\] must be dynamically uniform/,
    'color = textureLod(pictures[i / 2], uv, 0.0);',
    'for (int n = 0; n < 2; n++) color += textureLod(pictures[n], uv, 0.0) + textureLod(pictures[int(one)], uv, 0.0);',
  ),
});

const withInt64 = (message: RegExp, mistake: string, mended: string): Pair => [
  message,
  (gl, pick) => {
    const fragment = `#extension GL_ARB_gpu_shader_int64 : require
      out vec4 color; void main() { int64_t n = int64_t(gl_FragCoord.x); color = vec4(${pick(mistake, mended)}); }`;
    useNewProgram(gl, { vertex: COVER, fragment });
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  },
];

itFinds('64-bit integers', {
  'undefined-operation: a division by zero': withInt64(/divides by zero/, '8 / n', '8 / (n + 1 << 32)'),
  'undefined-operation: a long shift': withInt64(/64 or more/, 'n << n + 62', 'n << n + 60'),
  'undefined-operation: a large conversion': withInt64(
    /too large/,
    'uint64_t(2e19 * float(n))',
    'uint64_t(2e18 * float(n))',
  ),
});
