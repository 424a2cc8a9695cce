import { expect, it } from 'vitest';
import { SHADER_LIMITS, type ShaderLimits } from '../../src/engine/glsl/index.js';
import { compile, linkProgram } from './building.js';

function logUnder(limits: ShaderLimits, shorthands: string[]): string {
  const shaders = shorthands.map((shorthand) => compile(shorthand, { limits }));
  return shaders.find(({ ok }) => !ok)?.log ?? linkProgram(shaders, { limits }).log;
}

const SAMPLING = 'uniform sampler2D s[2]; {{ textureSize(s[1], 0); }}';
const COUNTERS = 'layout(binding = 0) uniform atomic_uint a; layout(binding = 1) uniform atomic_uint b;';

it.each<[Partial<ShaderLimits>, string[], string]>([
  [{ MAX_VERTEX_ATTRIBS: 2 }, ['vert 450: in mat3 m; {{ m; }}'], '2 vertex attributes'],
  [{ MAX_VERTEX_ATTRIBS: 2 }, ['vert 450: float a[gl_MaxVertexAttribs]; {{ a[2]; }}'], '2'],
  [{ MAX_DRAW_BUFFERS: 4 }, ['frag 130: {{ gl_FragData[4] = vec4(0); }}'], '4'],
  [{ MAX_CLIP_DISTANCES: 2 }, ['vert 450: {{ gl_ClipDistance[2] = 0; }}'], '2'],
  [{ MAX_COMPUTE_WORK_GROUP_SIZE: [8, 4, 2] }, ['comp 450: layout(local_size_y = 5) in;'], 'between 1 and 4'],
  [{ MAX_UNIFORM_BLOCK_SIZE: 16 }, ['vert 450: uniform B { vec4 a, b; };'], '16'],
  [{ MAX_COMBINED_TEXTURE_IMAGE_UNITS: 3 }, [`vert 450: ${SAMPLING}`, `frag 450: ${SAMPLING}`], 'in all stages'],
  [
    { MAX_FRAGMENT_ATOMIC_COUNTER_BUFFERS: 1 },
    [`frag 450: ${COUNTERS} {{ atomicCounter(a) + atomicCounter(b); }}`],
    'counter buffers',
  ],
  [
    { MAX_COMBINED_SHADER_OUTPUT_RESOURCES: 1 },
    ['frag 450: buffer B { vec4 a; }; out vec4 c; {{ c = a; }}'],
    'fragment outputs',
  ],
])('holds a program to %j, though it was built before under the defaults', (lowered, shorthands, message) => {
  expect(logUnder(SHADER_LIMITS, shorthands)).toBe('');
  expect(logUnder({ ...SHADER_LIMITS, ...lowered }, shorthands)).toContain(message);
  expect(logUnder(SHADER_LIMITS, shorthands)).toBe('');
});
