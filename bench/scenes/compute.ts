import type { GLContext } from '../../src/doors/desktop/index.js';
import { newPass, newStripedTexture, screenOf } from './passes.js';
import { randomSequence, type Scene, useNewStages } from './scene.js';

function newStorage(gl: GLContext, binding: number, data: Float32Array | Uint32Array): void {
  gl.bindBufferBase(gl.SHADER_STORAGE_BUFFER, binding, gl.genBuffers(1)[0]);
  gl.bufferData(gl.SHADER_STORAGE_BUFFER, data.byteLength, data, gl.DYNAMIC_COPY);
}

const SIDE = 384;

const PRODUCT = `
layout(local_size_x = 16, local_size_y = 16) in;
layout(std430, binding = 0) readonly buffer Left { float left[]; };
layout(std430, binding = 1) readonly buffer Right { float right[]; };
layout(std430, binding = 2) writeonly buffer Product { float product[]; };
layout(location = 0) uniform uint side;
shared float leftTile[16][16], rightTile[16][16];
void main() {
  uvec2 local = gl_LocalInvocationID.xy, global = gl_GlobalInvocationID.xy;
  float sum = 0.0;
  for (uint start = 0; start < side; start += 16) {
    leftTile[local.y][local.x] = left[global.y * side + start + local.x];
    rightTile[local.y][local.x] = right[(start + local.y) * side + global.x];
    barrier();
    for (int k = 0; k < 16; k++) sum += leftTile[local.y][k] * rightTile[k][local.x];
    barrier();
  }
  product[global.y * side + global.x] = sum;
}`;

const SHOW_PRODUCT = `
layout(std430, binding = 2) readonly buffer Product { float product[]; };
void main() { color = vec4(vec3(product[int(uv.y * ${SIDE}) * ${SIDE} + int(uv.x * ${SIDE})] * 0.1 + 0.5), 1.0); }`;

export const matrices: Scene = {
  name: 'matrices',
  isFillBound: false,
  setup(gl) {
    const random = randomSequence();
    for (const binding of [0, 1, 2]) {
      newStorage(
        gl,
        binding,
        Float32Array.from({ length: SIDE * SIDE }, () => random() - 0.5),
      );
    }
    const program = useNewStages(gl, [gl.COMPUTE_SHADER, PRODUCT]);
    gl.uniform1ui(0, SIDE);
    const [show, screen] = [newPass(gl, SHOW_PRODUCT), screenOf(gl)];
    return () => {
      gl.useProgram(program);
      gl.dispatchCompute(SIDE / 16, SIDE / 16, 1);
      gl.memoryBarrier(gl.SHADER_STORAGE_BARRIER_BIT);
      show(screen, []);
    };
  },
};

const IMAGE_SIZE = 1024;

const HISTOGRAM = `
layout(local_size_x = 16, local_size_y = 16) in;
layout(binding = 0) uniform sampler2D image;
layout(std430, binding = 0) buffer Totals { uint brightness[256], colors[4096]; };
shared uint counts[256];
void main() {
  counts[gl_LocalInvocationIndex] = 0;
  barrier();
  uvec3 texel = uvec3(texelFetch(image, ivec2(gl_GlobalInvocationID.xy), 0).rgb * 255.0 + 0.5);
  atomicAdd(counts[(texel.r * 54 + texel.g * 183 + texel.b * 19) >> 8], 1);
  atomicAdd(colors[(texel.r >> 4) * 256 + (texel.g >> 4) * 16 + (texel.b >> 4)], 1);
  barrier();
  uint count = counts[gl_LocalInvocationIndex];
  if (count > 0) atomicAdd(brightness[gl_LocalInvocationIndex], count);
}`;

const SHOW_HISTOGRAM = `
layout(std430, binding = 0) readonly buffer Totals { uint brightness[256], colors[4096]; };
void main() {
  color = vec4(step(uv.y * 15000.0, brightness[int(uv.x * 256.0)]), colors[int(uv.x * 4096.0)] / 2000.0, 0.2, 1.0);
}`;

export const atomics: Scene = {
  name: 'atomics',
  isFillBound: false,
  setup(gl) {
    newStripedTexture(gl, IMAGE_SIZE);
    const zeros = new Uint32Array(256 + 4096);
    newStorage(gl, 0, zeros);
    const program = useNewStages(gl, [gl.COMPUTE_SHADER, HISTOGRAM]);
    const [show, screen] = [newPass(gl, SHOW_HISTOGRAM), screenOf(gl)];
    return () => {
      gl.bufferSubData(gl.SHADER_STORAGE_BUFFER, 0, zeros.byteLength, zeros);
      gl.useProgram(program);
      gl.dispatchCompute(IMAGE_SIZE / 16, IMAGE_SIZE / 16, 1);
      gl.memoryBarrier(gl.SHADER_STORAGE_BARRIER_BIT | gl.BUFFER_UPDATE_BARRIER_BIT);
      show(screen, []);
    };
  },
};
