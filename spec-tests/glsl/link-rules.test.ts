import { describe, expect, it } from 'vitest';
import { matchInterfaces } from '../../src/engine/glsl/index.js';
import { compile, link, linkProgram, webgl, type LinkOptions } from './building.js';

const READS_X = '{{ gl_FragDepth = float(x); }}';
const geometry = (output: string) => `geom 450: layout(points) in; layout(${output}, max_vertices = 2) out;`;

describe('link errors name their cause', () => {
  it.each<[string, string[], LinkOptions?]>([
    ['no shaders are attached', []],
    ['GLSL ES 3.00 shader cannot be linked with a GLSL 3.30', ['vert 300 es: ', 'frag 330: ']],
    ['cannot be linked with any other kind', ['vert 450: ', 'comp 450: ']],
    ['needs a vertex shader too', ['geom 450: ']],
    ["'layout(triangles) in;'", ['vert 450: ', 'geom 450: ']],
    ['main() is defined in two vertex shaders', ['vert 450: ', 'vert 450: ']],
    ['f(int) is called but never defined', ['vert 450: void f(int x); {{ f(1); }}']],
    ["input 'x' of the fragment shader has no matching output", ['vert 450: ', `frag 450: in float x; ${READS_X}`]],
    ['one is vec2 and the other float', ['vert 450: out vec2 x;', 'frag 450: in float x;']],
    [
      'give both the same location',
      ['vert 450: layout(location = 1) out float x;', `frag 450: in float x; ${READS_X}`],
    ],
    ['interpolation is flat in one and smooth', ['vert 330: flat out float x;', 'frag 330: in float x;']],
    ["member 1 is 'a' in one and 'b'", ['vert 450: out B { float a; };', 'frag 450: in B { float b; };']],
    ["two declarations of uniform 'x' differ", ['vert 450: uniform int x;', 'frag 450: uniform float x;']],
    ['two initialisers', ['vert 450: uniform int x = 1;', 'frag 450: uniform int x = 2;']],
    ['precision is highp in one and mediump', ['vert 300 es: uniform int x;', 'frag 300 es: uniform int x;']],
    ['takes location 3', ['vert 450: layout(location = 2) uniform int x[2]; layout(location = 3) uniform int y;']],
    ['overlap at location 1', ['vert 450: layout(location = 0) out mat2 x; layout(location = 1) out float y;']],
    ['both at offset 0 of binding 0', ['vert 450: layout(binding = 0, offset = 0) uniform atomic_uint x, y;']],
    ['does not fit in the 16 vertex attributes', ['vert 450: in mat4 x[5]; {{ x[0]; }}']],
    ['samplers in the vertex shader is 33', ['vert 450: uniform sampler2D s[33]; {{ s[0]; }}']],
    [
      'input components in the fragment shader is 132',
      ['vert 450: out vec4 x[33];', 'frag 450: in vec4 x[33]; {{ x[0]; }}'],
    ],
    ["'y' is not an output", ['vert 450: out float x;'], { feedbackVaryings: ['y'] }],
    ['capture the same value', ['vert 450: out float x[2];'], { feedbackVaryings: ['x', 'x[1]'] }],
    ['stream 1 needs an output of points', ['vert 450: ', `${geometry('line_strip')} {{ EmitStreamVertex(1); }}`]],
    ['there is no vertex stream 4', ['vert 450: ', `${geometry('points')} {{ EndStreamPrimitive(4); }}`]],
    [
      'only stream 0 is rasterized',
      ['vert 450: ', `${geometry('points')} layout(stream = 1) out float x;`, `frag 450: in float x; ${READS_X}`],
    ],
    ['calls itself', ['vert 120: void a(); void b() { a(); }', 'vert 120: void b(); void a() { b(); } // {{}}']],
    ['only one has a location', ['vert 450: layout(location = 0) out B { float x; };', 'frag 450: in B { float x; };']],
    [
      "member 'y' has another location",
      [
        'vert 450: layout(location = 0) out B { float x, y; };',
        'frag 450: layout(location = 0) in B { float x; layout(location = 2) float y; };',
      ],
    ],
    [
      'must then redeclare it too',
      ['vert 450: out gl_PerVertex { vec4 gl_Position; };', `${geometry('points')} {{ gl_in[0].gl_Position; }}`],
    ],
    [
      'must redeclare the gl_PerVertex',
      ['vert 450: ', `${geometry('points')} {{ gl_in[0].gl_Position; }}`],
      { separable: true },
    ],
    ['never written', ['vert 120: varying float x;', `frag 120: varying float x; ${READS_X}`]],
    ['its outputs reach byte 16', ['vert 450: layout(xfb_offset = 0, xfb_stride = 8) out vec4 x;']],
  ])('%s', (cause, shaders, options) => {
    const { program, log } = link(shaders, options);
    expect(program).toBeNull();
    expect(log).toContain(cause);
  });

  it('points into the shader at fault', () => {
    const [diagnostic] = link(['vert 450: uniform int x;', 'frag 450:\n\n  uniform float x;']).diagnostics;
    expect(diagnostic).toMatchObject({ shader: 1, position: { line: 3, column: 17 } });
  });
});

it.each([
  ['stream 0 with any output', ['vert 450: ', `${geometry('line_strip')} {{ EmitStreamVertex(0); }}`]],
  ['an unwritten output from GLSL 1.30 on', ['vert 130: out float x;', `frag 130: in float x; ${READS_X}`]],
  [
    'a block located as a whole to one located by its members',
    [
      'vert 450: layout(location = 1) out B { float x, y; };',
      'frag 450: in B { layout(location = 1) float x; layout(location = 2) float y; };',
    ],
  ],
  [
    'blocks that differ only in name',
    [
      'vert 450: layout(location = 1) out A { float x; };',
      `frag 450: layout(location = 1) in B { float x; }; ${READS_X}`,
    ],
  ],
])('links %s', (_, shaders) => expect(link(shaders).log).toBe(''));

it('packs a storage block without a layout tightly, and a uniform block as std140', () => {
  const { program } = link(['vert 450: buffer B { uint b[]; }; uniform U { uint u[2]; }; {{ b[0] = u[0]; }}']);
  expect([program!.bufferVariables[0].arrayStride, program!.uniforms[0].arrayStride]).toEqual([4, 16]);
});

it('refuses to make every output of a fragment shader invariant before GLSL 4.60', () => {
  const results = [450, 460].map((version) => compile(`frag ${version}: #pragma STDGL invariant(all)`).ok);
  expect(results).toEqual([false, true]);
});

describe('WebGL', () => {
  const varyings = (declarations: string): string[] => {
    const uses = declarations.match(/\w(?=\[)/g)!.map((name) => `${name}[0];`);
    return [`vert 100: ${declarations}`, `frag 100: precision lowp float; ${declarations} {{ ${uses.join('')} }}`];
  };

  it('packs varyings by Appendix A', () => {
    expect(link(varyings('varying vec3 a[32]; varying float b[32];'), {}, webgl(1)).log).toBe('');
    expect(link(varyings('varying float a[33];'), {}, webgl(1)).log).toContain('do not pack into 32 vectors');
    expect(link(varyings('varying vec3 a[20]; varying vec2 b[13];'), {}, webgl(1)).log).toContain('do not pack');
  });

  it('forbids aliased attributes, which the desktop allows', () => {
    const shaders = ['vert 100: attribute float a, b; {{ a + b; }}', 'frag 100: '];
    const options = { attributeBindings: new Map(Object.entries({ a: 2, b: 2 })) };
    expect(link(shaders, options, webgl(1)).log).toContain('both take location 2');
    expect(link(shaders, options).log).toBe('');
  });
});

it('leaves a compiled shader fit to be linked again', () => {
  const shared = compile('vert 450: uniform float a[]; in float b; {{ a[1] + b; }}');
  const first = linkProgram([shared, compile('frag 450: uniform float a[7];')], {
    attributeBindings: new Map([['b', 5]]),
  }).program!;
  const second = linkProgram([shared]).program!;
  expect([first, second].map(({ uniforms, inputs }) => [uniforms[0].arraySize, inputs[0].location])).toEqual([
    [7, 5],
    [2, 0],
  ]);
});

it('matches separate programs by location, and explains a mismatch', () => {
  const stage = (shorthand: string) => Object.values(link([shorthand], { separable: true }).program!.stages)[0];
  const producer = stage(
    'vert 450: layout(location = 3) out float a; layout(location = 1) out vec2 b; {{ a = b.x = 1; }}',
  );
  const matching = matchInterfaces(producer, stage('frag 450: layout(location = 1) in vec2 x; {{ x; }}'));
  const mistyped = matchInterfaces(producer, stage('frag 450: layout(location = 3) in vec2 x; {{ x; }}'));
  const [a, b] = producer.outputs.varyings.map(({ slot }) => slot);
  expect([...matching.inputSources.slice(-2), matching.mismatch]).toEqual([b, b + 1, null]);
  expect([...mistyped.inputSources.slice(-2)]).toEqual([a, -1]);
  expect(mistyped.mismatch).toContain('one is float and the other vec2');
});

it('lets signed and unsigned integers share a location, except as colors', () => {
  const pair = (storage) =>
    `layout(location = 0) ${storage} int a; layout(location = 0, component = 1) ${storage} uint b;`;
  expect(link([`vert 450: ${pair('flat out')}`, `frag 450: ${pair('flat in')}`]).log).toBe('');
  expect(link(['vert 450: ', `frag 450: ${pair('out')}`]).log).toContain('differ in type');
});
