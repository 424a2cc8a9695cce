// `node bench/recording.js`, after a build: how a recording's size and time grow with ten times the calls.
// Times are of the processor, the best of five, and take in recording, saving, opening and replaying.
import { createContext } from 'glassbox-gl';
import { inspect, openRecording } from 'glassbox-gl/inspect';

function useProgram(gl) {
  const sources = [
    [
      gl.VERTEX_SHADER,
      'uniform vec2 at; void main() { gl_Position = vec4(at + vec2(gl_VertexID & 1, gl_VertexID / 2) / 9, 0, 1); }',
    ],
    [gl.FRAGMENT_SHADER, 'out vec4 color; void main() { color = gl_FragCoord / 256; }'],
  ];
  const program = gl.createProgram();
  for (const [type, source] of sources) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, 1, [`#version 450\n${source}`], null);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
}

/** Each makes five calls. */
const PROGRAMS = {
  'each call makes an object': (gl) => [0, 1, 2, 3, 4].forEach(() => gl.createBuffers(1)),
  'draws with new uniforms'(gl, turn) {
    gl.uniform2f(0, Math.sin(turn), Math.cos(turn * 7));
    gl.enable(gl.BLEND);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    gl.disable(gl.BLEND);
    gl.drawArrays(gl.POINTS, 0, 1);
  },
  'immediate mode'(gl, turn) {
    gl.begin(gl.TRIANGLES);
    for (const corner of [0, 1, 2]) gl.vertex2f(Math.sin(turn + corner / 9), Math.cos(turn * 7 + (corner & 1) / 9));
    gl.end();
  },
};

function measure(name, calls) {
  const isOld = name === 'immediate mode';
  const gl = createContext({
    width: 256,
    height: 256,
    threads: 1,
    profile: isOld ? 'compatibility' : 'core',
    throwOnError: true,
  });
  if (!isOld) useProgram(gl);
  const start = process.cpuUsage();
  const recording = inspect(gl).record({ maxSteps: Infinity });
  for (let turn = 0; turn < calls / 5; turn++) PROGRAMS[name](gl, turn);
  recording.stop();
  const file = recording.save();
  openRecording(file).picture();
  const { user, system } = process.cpuUsage(start);
  gl.destroy();
  return { bytes: file.length, time: (user + system) / 1000 };
}

for (const name of Object.keys(PROGRAMS)) {
  const [many, few] = [5000, 500].map((calls) =>
    Array.from({ length: 5 }, () => measure(name, calls)).reduce((best, each) => (each.time < best.time ? each : best)),
  );
  const ratio = (key) => (many[key] / few[key]).toFixed(1);
  console.log(
    `${name}: 5,000 calls take ${many.bytes} bytes and ${Math.round(many.time)} ms, ${ratio('bytes')}× and ${ratio('time')}× those of 500`,
  );
}
