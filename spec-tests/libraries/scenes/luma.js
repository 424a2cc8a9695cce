import { luma } from '@luma.gl/core';
import { CubeGeometry, Model } from '@luma.gl/engine';
import { webgl2Adapter } from '@luma.gl/webgl';

const vs = `#version 300 es
in vec3 positions; in vec3 normals; in vec2 texCoords;
out vec3 tint; out vec2 uv;
const mat3 TURN = mat3(0.8, 0.29, -0.53, 0.0, 0.88, 0.48, 0.6, -0.38, 0.7);
void main() {
  vec2 cell = vec2(gl_InstanceID % 7, gl_InstanceID / 7);
  vec3 eye = TURN * positions * 0.3 + vec3(cell - vec2(3.0, 1.5), -5.0);
  tint = vec3(cell / vec2(6.0, 3.0), 0.8) * (0.65 + 0.35 * dot(TURN * normals, vec3(0.36, 0.8, 0.48)));
  uv = texCoords;
  gl_Position = vec4(eye.x * 1.3, eye.y * 2.3, -eye.z - 2.0, -eye.z);
}`;

const fs = `#version 300 es
precision highp float;
uniform sampler2D pattern;
in vec3 tint; in vec2 uv;
out vec4 color;
void main() { color = vec4(tint * texture(pattern, uv).rgb, 1); }`;

export default async function cubes(canvas) {
  // Outside a browser, luma.gl ignores a canvas that it is given, but takes a context.
  const createCanvasContext = { width: canvas.width, height: canvas.height, autoResize: false, useDevicePixels: false };
  const device = await luma.attachDevice(canvas.getContext('webgl2'), {
    adapters: [webgl2Adapter],
    createCanvasContext,
  });
  const data = Uint8Array.of(255, 255, 255, 255, 120, 120, 120, 255, 120, 120, 120, 255, 255, 255, 255, 255);
  const pattern = device.createTexture({
    width: 2,
    height: 2,
    data,
    sampler: { magFilter: 'linear', minFilter: 'linear' },
  });
  const parameters = { depthWriteEnabled: true, depthCompare: 'less-equal' };
  const model = new Model(device, {
    vs,
    fs,
    geometry: new CubeGeometry(),
    bindings: { pattern },
    isInstanced: true,
    instanceCount: 28,
    parameters,
  });
  function frame() {
    const pass = device.beginRenderPass({ clearColor: [0.15, 0.18, 0.25, 1], clearDepth: 1 });
    model.draw(pass);
    pass.end();
  }
  // The program links in the background, and a draw before then is skipped.
  while (model.pipeline.linkStatus === 'pending') await new Promise((resolve) => setTimeout(resolve, 5));
  return { gl: device.gl, frame };
}
