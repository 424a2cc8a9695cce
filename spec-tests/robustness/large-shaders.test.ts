// Code is generated at the first draw, so a shader that links must also run, however large it is.
import { describe, expect, it } from 'vitest';
import { bindNewBuffer, COVER, GREEN, openGl, pixelAt, readBuffer, useNewProgram } from '../support/gl.js';

const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
const fragmentWith = (body) => `#version 450
  uniform int zero; buffer Words { float words[]; }; out vec4 color;
  void main() { int key = int(gl_FragCoord.x) + zero; float x = zero; ${body}\n color = vec4(x / 255.0); }`;

describe('a huge shader', () => {
  it.each([
    ['50,000 case labels', `switch (key) { ${repeat(50_000, (index) => `case ${index}:`)} x = 7.0; }`],
    ['4,000 branches in a row', repeat(4000, (index) => `if (key == ${index}) x = ${index + 7}.0;`)],
    [
      '190 nested loops',
      `${repeat(190, (index) => `for (int i${index} = 0; i${index} <= zero; i${index}++)`)} x += 7.0;`,
    ],
    [
      '1 MiB of arrays',
      `${repeat(4, (index) => `float a${index}[65536]; a${index}[65535 - key] = 1.75; x += a${index}[65535 + zero];`)}`,
    ],
  ])('runs with %s', (_, body) => {
    const gl = openGl({ debug: false });
    useNewProgram(gl, { vertex: COVER, fragment: fragmentWith(body) });
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    expect(pixelAt(gl)).toEqual([7, 7, 7, 7]);
  });

  const variables = (count, between) =>
    repeat(count, (index) => `float v${index} = x * ${index}.0;`) +
    between +
    repeat(count, (index) => `x += v${index};`);

  it.each([
    [
      'with all its calls inlined',
      variables(800, `for (;;) { ${repeat(800, (index) => `if (++v${index} > x) break;`)} }`),
    ],
    [
      "size of the shader's code",
      'ivec4 whole = key + ivec4(0, 1, 2, 3); ivec4 by = whole + 1;' +
        'whole /= by;'.repeat(6500) +
        'x = length(vec4(whole));',
    ],
    ['number of branches', repeat(1300, () => 'words[key] = words[key + 1] = words[key + 2] = words[key + 3] = x;')],
    ['scalars in use at one time', 'float a[21000]; a[key] = 1.0; float b[21000] = a; b[zero]++; x = b[key];'],
  ])('fails to link when past the limit of "%s"', (limit, body) => {
    const gl = openGl();
    const program = gl.createShaderProgramv(gl.FRAGMENT_SHADER, 1, [fragmentWith(body)]);
    expect(gl.getProgramiv(program, gl.LINK_STATUS)).toEqual([0]);
    expect(gl.getProgramInfoLog(program)).toMatch(new RegExp(`${limit}.* exceeds the limit of \\d+`));
  });
});

describe('the largest outputs', () => {
  const vertex = 'out vec4 a[31]; void main() { for (int i = 0; i < 31; i++) a[i] = vec4(i); }';
  const tessControl = `layout(vertices = 32) out; in vec4 a[][31]; out vec4 b[][31];
    void main() {
      b[gl_InvocationID] = a[gl_InvocationID];
      gl_TessLevelOuter = float[](64, 64, 64, 64); gl_TessLevelInner = float[](64, 64);
    }`;
  // It reaches past the near and far planes, so clipping makes more records.
  const tessEvaluation = `layout(quads) in; in vec4 b[][31]; out vec4 c[31];
    void main() { c = b[31]; gl_Position = vec4(gl_TessCoord.xy * 4.0 - 2.0, gl_TessCoord.x * 3.0 - 1.5, 1); }`;
  const geometry = `layout(triangles) in; layout(triangle_strip, max_vertices = 8) out;
    in vec4 c[][31]; out vec4 d[31];
    void main() { for (int n = 0; n < 3; n++) { d = c[n]; gl_Position = gl_in[n].gl_Position; EmitVertex(); } }`;
  const summing = (name) =>
    `in vec4 ${name}[31]; out vec4 color; void main() { for (int i = 0; i < 31; i++) color += ${name}[i] / 465.0; }`;

  it.each([
    ['tessellation', { vertex, tessControl, tessEvaluation, fragment: summing('c') }],
    ['tessellation into a geometry shader', { vertex, tessControl, tessEvaluation, geometry, fragment: summing('d') }],
  ])('fit through %s', (_, sources) => {
    const gl = openGl({ width: 70, height: 70, threads: 2 });
    useNewProgram(gl, sources);
    gl.patchParameteri(gl.PATCH_VERTICES, 32);
    gl.drawArrays(gl.PATCHES, 0, 32 * 2);
    expect(new Set(gl.readPixels(0, 0, 70, 70, gl.RGBA, gl.UNSIGNED_BYTE))).toEqual(new Set([255]));
  });

  it('fit through a geometry shader with the most vertices and invocations', () => {
    const gl = openGl({ threads: 2 });
    const most = `layout(points, invocations = 32) in; layout(points, max_vertices = 256) out;
      void main() { for (int n = 0; n < 300; n++) { gl_Position = vec4(0.1, 0.1, 0, 1); EmitVertex(); } }`;
    useNewProgram(gl, { vertex: COVER, geometry: most, fragment: GREEN });
    const [query] = gl.genQueries(1);
    gl.beginQuery(gl.SAMPLES_PASSED, query);
    gl.drawArrays(gl.POINTS, 0, 40);
    gl.endQuery(gl.SAMPLES_PASSED);
    expect(gl.getQueryObjectuiv(query, gl.QUERY_RESULT)).toEqual([40 * 32 * 256]);
  });

  it('fit in a full work group with large arrays and a barrier', () => {
    const gl = openGl();
    const compute = `layout(local_size_x = 1024) in; layout(std430) buffer Words { uint words[]; }; shared uint all[8192];
      void main() {
        uint own[2000], me = gl_LocalInvocationIndex;
        own[1999u - me] = all[8191u - me] = me;
        barrier();
        words[me] = own[1999u - me] + all[7168u + me];
      }`;
    useNewProgram(gl, { compute });
    const buffer = bindNewBuffer(gl, gl.SHADER_STORAGE_BUFFER, 4096);
    gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 0, buffer);
    gl.dispatchCompute(1, 1, 1);
    expect(new Set(readBuffer(gl, buffer, Uint32Array))).toEqual(new Set([1023]));
  });
});
