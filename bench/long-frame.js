// Draws one frame of as many small draws as the argument says, and prints the process's peak memory in megabytes.
import { createContext } from 'glassbox-gl';
import { useNewProgram } from '../examples/program.js';
import { peakMegabytes } from './peak-memory.js';

const gl = createContext({ width: 1280, height: 720, throwOnError: true });
const program = useNewProgram(gl, {
  [gl.VERTEX_SHADER]: `#version 330
    uniform vec2 at;
    void main() { gl_Position = vec4(at + 0.01 * vec2(gl_VertexID & 1, gl_VertexID >> 1), 0, 1); }`,
  [gl.FRAGMENT_SHADER]: '#version 330\nout vec4 color; void main() { color = vec4(1); }',
});
const at = gl.getUniformLocation(program, 'at');
gl.bindVertexArray(gl.genVertexArrays(1)[0]);
for (let draw = Number(process.argv[2]); draw > 0; draw--) {
  gl.uniform2f(at, (draw % 199) / 100 - 1, (draw % 197) / 100 - 1);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
}
gl.finish();
console.log(Math.round(peakMegabytes()));
