// What the start-up benchmark runs in a new process. With --report it also times further contexts.
import { createContext } from 'glassbox-gl';

function drawTriangle(red) {
  const start = process.hrtime.bigint();
  const gl = createContext({ width: 64, height: 64 });
  const program = gl.createProgram();
  for (const [type, source] of [
    [
      gl.VERTEX_SHADER,
      `in vec2 at; out vec2 tint; void main() { tint = at; gl_Position = vec4(at, ${red} / 256.0, 1); }`,
    ],
    [gl.FRAGMENT_SHADER, `in vec2 tint; out vec4 color; void main() { color = vec4(${red} / 255.0, tint, 1); }`],
  ]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, 1, [`#version 330\n${source}`], null);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.bindVertexArray(gl.genVertexArrays(1)[0]);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.genBuffers(1)[0]);
  gl.bufferData(gl.ARRAY_BUFFER, 24, Float32Array.of(-1, -1, 1, -1, 0, 1), gl.STATIC_DRAW);
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  const pixels = gl.readPixels(0, 0, 64, 64, gl.RGBA, gl.UNSIGNED_BYTE);
  if (pixels[(32 * 64 + 32) * 4] !== red) throw new Error('The triangle was not drawn.');
  gl.destroy();
  return Number(process.hrtime.bigint() - start) / 1e6;
}

const first = drawTriangle(200);
if (process.argv.includes('--report')) {
  const megabytes = (await import('./peak-memory.js')).peakMegabytes();
  const middleOf = (reds) => reds.map(drawTriangle).sort((a, b) => a - b)[2];
  const further = middleOf([200, 200, 200, 200, 200]);
  console.log(JSON.stringify({ first, megabytes, further, furtherWithNewShaders: middleOf([1, 2, 3, 4, 5]) }));
}
