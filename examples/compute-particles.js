// A compute shader moves particles that live in a persistently mapped buffer. The program writes their start through
// the map, the GL draws straight from the buffer, and the program reads their end without ever unmapping it.
import { useNewProgram } from './program.js';

export const options = { width: 400, height: 400 };

const COUNT = 2048;
const GROUP_SIZE = 64;
const STEPS = 60;
/** A position and a velocity, each a vec2. */
const FLOATS_PER_PARTICLE = 4;

const PHYSICS = `#version 450
layout(local_size_x = ${GROUP_SIZE}) in;
struct Particle { vec2 position; vec2 velocity; };
layout(std430, binding = 0) buffer Particles { Particle particles[]; };
const float STEP = 1.0 / ${STEPS}.0;
void main() {
  Particle particle = particles[gl_GlobalInvocationID.x];
  particle.velocity.y -= 2.0 * STEP;
  particle.position += particle.velocity * STEP;
  if (particle.position.y < -0.9) {
    particle.position.y = -0.9;
    particle.velocity.y *= -0.6;
  }
  particles[gl_GlobalInvocationID.x] = particle;
}`;

const VERTEX = `#version 450
layout(location = 0) in vec4 particle;
out float speed;
void main() {
  speed = length(particle.zw);
  gl_Position = vec4(particle.xy, 0.0, 1.0);
}`;

const FRAGMENT = `#version 450
in float speed;
out vec4 color;
void main() {
  color = vec4(mix(vec3(0.3, 0.6, 1.0), vec3(1.0, 0.7, 0.2), min(speed, 1.0)), 1.0);
}`;

/** Returns the mapped particles. */
export default function computeParticles(gl) {
  const access = gl.MAP_READ_BIT | gl.MAP_WRITE_BIT | gl.MAP_PERSISTENT_BIT | gl.MAP_COHERENT_BIT;
  const size = COUNT * FLOATS_PER_PARTICLE * 4;
  const [buffer] = gl.createBuffers(1);
  gl.namedBufferStorage(buffer, size, null, access);
  const bytes = gl.mapNamedBufferRange(buffer, 0, size, access);
  const particles = new Float32Array(bytes.buffer, bytes.byteOffset, size / 4);
  for (let index = 0; index < COUNT; index++) {
    const [angle, speed] = [index * 2.39996, 0.9 * Math.sqrt(index / COUNT)];
    particles.set([0, -0.5, Math.cos(angle) * speed, 1.3 + Math.sin(angle) * speed], index * FLOATS_PER_PARTICLE);
  }

  useNewProgram(gl, { [gl.COMPUTE_SHADER]: PHYSICS });
  gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, 0, buffer);
  for (let step = 0; step < STEPS; step++) {
    gl.dispatchCompute(COUNT / GROUP_SIZE, 1, 1);
    gl.memoryBarrier(gl.SHADER_STORAGE_BARRIER_BIT | gl.VERTEX_ATTRIB_ARRAY_BARRIER_BIT);
  }

  useNewProgram(gl, { [gl.VERTEX_SHADER]: VERTEX, [gl.FRAGMENT_SHADER]: FRAGMENT });
  gl.bindVertexArray(gl.createVertexArrays(1)[0]);
  gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
  gl.vertexAttribPointer(0, FLOATS_PER_PARTICLE, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  gl.clearColor(0, 0, 0, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.pointSize(3);
  gl.drawArrays(gl.POINTS, 0, COUNT);

  // Even a coherent map shows the GL's writes only once a fence says that they are done.
  gl.clientWaitSync(gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0), gl.SYNC_FLUSH_COMMANDS_BIT, 1e9);
  return particles;
}
