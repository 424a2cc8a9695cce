// The runner must fail what is wrong, and know the commands that piglit's wider set of tests uses.
import { afterAll, describe, expect, it } from 'vitest';
import { createContext } from '../../src/doors/desktop/index.js';
import { createMesaContext, hasMesa } from '../support/mesa.js';
import { PiglitRunner } from './runner.js';

const shaderTest = (
  fragment: string,
  commands: string,
  more = '[vertex shader passthrough]',
  requirements = '',
): string =>
  `[require]\nGLSL >= 4.50\nSIZE 16 16\n${requirements}\n${more}\n[fragment shader]\nout vec4 color;\n${fragment}\n[test]\n${commands.replaceAll('; ', '\n')}`;
const shows = (expression: string, declarations = ''): string =>
  `${declarations}\nvoid main() { color = vec4(${expression}); }`;
const DRAW = 'draw rect -1 -1 2 2';
const GREEN = shows('0, 1, 0, 1');
const UV = 'gl_FragCoord.xy / 16';

const PASSING: Record<string, string> = {
  'orthographic and instanced rectangles': shaderTest(
    GREEN,
    'clear color 1 0 0 1; clear; draw rect ortho 0 0 8 16; probe rgb 7 0 0 1 0; probe rgb 8 0 1 0 0; draw instanced rect 2 0 -1 1 2; probe all rgb 0 1 0',
  ),
  'texture coordinates and mipmaps': shaderTest(
    shows('texture(image, uv)', 'in vec2 uv; uniform sampler2D image;'),
    'texture miptree 0; draw rect tex -1 -1 2 2 0 0 4 4; probe all rgb 0 1 0; texparameter 2D max_level 0; draw rect tex -1 -1 2 2 0 0 4 4; probe all rgb 1 0 0',
    '[vertex shader]\nin vec4 piglit_vertex; in vec2 piglit_texcoord; out vec2 uv; void main() { gl_Position = piglit_vertex; uv = piglit_texcoord; }',
  ),
  'integer, array and shadow textures': shaderTest(
    shows(
      `texelFetch(a, ivec2(1, 2), 0).yz / 8.0, texture(b, vec3(0, 0, 2)).b, texture(c, vec3(${UV}, 0.5))`,
      'uniform isampler2D a; uniform sampler2DArray b; uniform sampler2DShadow c;',
    ),
    `texture integer 0 (4, 4) (4, 0) GL_RGBA32I; texture rgbw 2DArray 1 (2, 2, 3); texture shadow2D 2 (8, 8); uniform int b 1; uniform int c 2; ${DRAW}; probe rgba 0 0 0.25 0.5 1 1; probe rgba 15 0 0.25 0.5 1 0`,
  ),
  'a fragment shader alone, with the old defaults': `[require]\nGLSL >= 1.10\nGL_EXT_texture_integer\n[fragment shader]
    uniform sampler2DShadow image; void main() { gl_FragColor = shadow2D(image, vec3(0, 0, 1)); }
    \n[test]\nclear color 0 0 1 0\nclear\ntexture shadow2D 0 (4, 4)\northo\ndraw rect 0 0 10 10\nprobe rgba 9 9 1 1 1 1\nprobe rgba 10 9 0 0 1 0`,
  'storage and slices': shaderTest(
    GREEN,
    `texture storage 0 2DArray GL_RGBA8 (2 8 8 3); fb tex slice 2DArray 0 1 2; ${DRAW}; fb draw winsys; blit color nearest; fb read winsys; probe all rgb 0 1 0`,
  ),
  depth: shaderTest(
    GREEN,
    `enable GL_DEPTH_TEST; clear depth 0.25; clear; ${DRAW}; probe depth 1 1 0.25; depthfunc GL_GREATER; ${DRAW}; probe depth 1 1 0.5`,
  ),
  subroutines: shaderTest(
    shows(
      'pick()',
      'subroutine float T(); subroutine(T) float a() { return 0.25; } subroutine(T) float b() { return 0.75; } subroutine uniform T pick;',
    ),
    `subuniform GL_FRAGMENT_SHADER pick b; ${DRAW}; probe all rgb 0.75 0.75 0.75; subuniform GL_FRAGMENT_SHADER pick a; ${DRAW}; probe all rgb 0.25 0.25 0.25`,
  ),
  'separate programs': shaderTest(
    shows('u, v, 0, 1', 'uniform float u; in float v;'),
    `active shader program GL_VERTEX_SHADER; uniform float u 0.25; active shader program GL_FRAGMENT_SHADER; uniform float u 0x3f000000; ${DRAW}; probe all rgb 0.5 0.25 0`,
    '[vertex shader]\nout gl_PerVertex { vec4 gl_Position; }; in vec4 piglit_vertex; uniform float u; out float v; void main() { gl_Position = piglit_vertex; v = u; }',
    'SSO ENABLED',
  ),
  'vertex data and transform feedback': shaderTest(
    GREEN,
    'xfb buffer object 0 8; vertex attrib float c 0.5; xfb draw arrays GL_POINTS 0 2; verify query_object GL_PRIMITIVES_GENERATED 2; probe xfb buffer float 0 1 -3.25',
    '[vertex shader]\nin mat2 m; in int i[2]; in float c; layout(xfb_offset = 0) out float x; void main() { x = m[1].y + i[1] + c; }\n[vertex data]\nm/half/mat2/1 i[1]/byte/int\n1 2 3\n4 1.25 -5',
  ),
  'counter and storage buffers': shaderTest(
    shows(
      'd = atomicCounterIncrement(c) * 0 + 0.1lf',
      'layout(binding = 1, offset = 4) uniform atomic_uint c; buffer B { double d; };',
    ),
    `atomic counter buffer 1 2; atomic counter 1 1 10; ssbo 0 8; ${DRAW}; probe atomic counter buffer 1 1 == 266; probe ssbo double 0 0 ~= 0.1`,
  ),
};

describe.each(['glassbox', ...(hasMesa() ? ['Mesa'] : [])])('on %s', (name) => {
  const runner = new PiglitRunner(name === 'Mesa' ? createMesaContext : createContext);

  it.each(Object.entries(PASSING))('runs %s', (_, text) => expect(runner.run('a.shader_test', text)).toBeNull());
});

describe('failures', () => {
  const runner = new PiglitRunner(createContext);
  const compileTest = (expected: string, source: string, more = ''): string =>
    `// [config]\n// expect_result: ${expected}\n// glsl_version: 1.10\n${more}// [end config]\n${source}`;
  afterAll(() => runner.destroy());

  it.each([
    ['unknown command', 'a.shader_test', shaderTest(GREEN, 'summon dragons')],
    ['observed 0 1 0 1 at (0, 0)', 'a.shader_test', shaderTest(GREEN, `${DRAW}; probe all rgb 0 0.98 0`)],
    ['the program linked', 'a.shader_test', shaderTest(GREEN, 'link error')],
    ['does not link', 'a.shader_test', shaderTest(shows('x', 'in float x;'), '')],
    ['no such active uniform', 'a.shader_test', shaderTest(GREEN, 'uniform int absent 1')],
    ['INVALID_ENUM', 'a.shader_test', shaderTest(GREEN, 'enable GL_RGBA')],
    ['GL_XYZ_absent is not met', 'a.shader_test', shaderTest(GREEN, '', '', 'GL_XYZ_absent')],
    ['an illegal shader was accepted', 'a.vert', compileTest('fail', 'void main() {}')],
    ['is not declared', 'a.vert', compileTest('pass', 'int x = y;')],
    ['no main function', 'a.vert', compileTest('pass', 'int x;', '// check_link: true\n')],
  ])('%s', (reason, path, text) => expect(runner.run(path, text)).toContain(reason));
});
