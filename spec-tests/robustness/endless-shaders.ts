// Programs that never end. The loop to blame is on the line marked ENDLESS.
import type { GLContext } from '../../src/doors/desktop/index.js';

const COVER = 'void main() { gl_Position = vec4(gl_VertexID % 3 == 1 ? 3 : -1, gl_VertexID % 3 == 2 ? 3 : -1, 0, 1); }';
const WHITE = 'out vec4 color; void main() { color = vec4(1); }';
const ENDLESS = '\nwhile (zero == 0) { // ENDLESS\n';
const COUNT = `${ENDLESS} x += 1.0; }`;
const shader = (head: string, loop: string, tail: string): string =>
  `#version 450\nuniform int zero; uniform sampler2D image; ${head}\nvoid main() { float x = 0.5; ${loop}\n${tail} }`;
const fragment = (loop: string) => ({
  vertex: COVER,
  fragment: shader('out vec4 color;', `x = gl_FragCoord.x; ${loop}`, 'color = vec4(x);'),
});
const compute = (size: number, loop: string) => ({
  compute: shader(
    `layout(local_size_x = ${size}) in; buffer Results { float results[]; };`,
    `x = gl_LocalInvocationIndex; ${loop}`,
    'results[0] = x;',
  ),
});
const evaluation = (loop: string): string =>
  shader('layout(triangles) in;', loop, 'gl_Position = vec4(gl_TessCoord, x);');
const control = (loop: string): string => shader('layout(vertices = 32) out;', loop, 'gl_TessLevelOuter[0] = x;');
const LOOKUPS = 'x += texture(image, vec2(x * 3.0, gl_FragCoord.y * 0.01)).x;';

export const ENDLESS_PROGRAMS: Record<string, Record<string, string>> = {
  'a vertex shader': { vertex: shader('', COUNT, 'gl_Position = vec4(x);'), fragment: WHITE },
  'a control shader': { vertex: COVER, tessControl: control(COUNT), tessEvaluation: evaluation(''), fragment: WHITE },
  'an evaluation shader': { vertex: COVER, tessEvaluation: evaluation(COUNT), fragment: WHITE },
  'a geometry shader that emits': {
    vertex: COVER,
    geometry: shader(
      'layout(triangles, invocations = 32) in; layout(points, max_vertices = 9) out;',
      `${ENDLESS} gl_Position = vec4(x++); EmitVertex(); }`,
      '',
    ),
    fragment: WHITE,
  },
  'a fragment shader': fragment(COUNT),
  'an empty loop': fragment('\nfor (;;) {} // ENDLESS'),
  'one pixel alone': fragment(`if (gl_FragCoord.xy == vec2(77.5)) ${COUNT}`),
  'the outer of two loops': fragment(`${ENDLESS} for (int i = zero; i < 100; i++) x = x * 0.5 + 1.0; }`),
  'the middle of three loops': fragment(
    `for (int i = zero; i < 9; i++) ${ENDLESS} for (int j = zero; j < 50; j++) x++; }`,
  ),
  'a long body': fragment(`${ENDLESS} ${'x = sin(x) + pow(x, 1.5);'.repeat(200)} }`),
  'a few texture lookups': fragment(`${ENDLESS} ${LOOKUPS.repeat(3)} }`),
  'many texture lookups': fragment(`${ENDLESS} ${LOOKUPS.repeat(60)} }`),
  'a loop that clears a large array': fragment(`${ENDLESS} float large[9000]; large[int(x)] = x; x += large[zero]; }`),
  'a compute shader': compute(1024, COUNT),
  'barriers in a small group': compute(4, `${ENDLESS} barrier(); x++; }`),
  'barriers in a large group': compute(1024, `${ENDLESS} barrier(); x++; }`),
  'work between barriers': compute(
    1024,
    `${ENDLESS} for (int i = zero; i < 300; i++) { x = sin(x) + sqrt(x); }\nbarrier(); }`,
  ),
};

export function endlessLine(sources: Record<string, string>): { stage: string; line: number } {
  const [stage, source] = Object.entries(sources).find(([, text]) => text.includes('ENDLESS'))!;
  return { stage, line: source.split('\n').findIndex((line) => line.includes('ENDLESS')) + 1 };
}

/** Runs the current program, many times over, with a mipmapped texture to sample. */
export function runMany(gl: GLContext, sources: Record<string, string>): void {
  gl.bindTexture(gl.TEXTURE_2D, gl.genTextures(1)[0]);
  gl.texStorage2D(gl.TEXTURE_2D, 7, gl.RGBA16F, 64, 64);
  gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 0, gl.genBuffers(1)[0]);
  gl.bufferData(gl.SHADER_STORAGE_BUFFER, 16, null, gl.DYNAMIC_COPY);
  if (sources.compute) gl.dispatchCompute(100, 100, 1);
  else gl.drawArraysInstanced(sources.tessEvaluation ? gl.PATCHES : gl.TRIANGLES, 0, 30, 300);
  gl.finish();
}
