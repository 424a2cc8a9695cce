/** The courtyard, lit in three ways. */
import { COURTYARD_INPUTS, COURTYARD_VERTEX, newCourtyard } from './courtyard.js';
import { drawTo, newPass, newStripedTexture, newTarget, screenOf } from './passes.js';
import { type Scene, useNewProgram } from './scene.js';

const SURFACES = `${COURTYARD_INPUTS}
layout(binding = 0) uniform sampler2D albedo;
layout(location = 0) out vec4 place;
layout(location = 1) out vec4 facing;
layout(location = 2) out vec4 paint;
void main() {
  place = vec4(world, 1.0);
  facing = vec4(normalize(normal), 0.0);
  paint = texture(albedo, uv);
}`;

const LIGHTS = `
layout(binding = 0) uniform sampler2D places;
layout(binding = 1) uniform sampler2D facings;
layout(binding = 2) uniform sampler2D paints;
layout(location = 1) uniform vec3 lights[8];
void main() {
  vec3 p = texture(places, uv).xyz, n = texture(facings, uv).xyz, paint = texture(paints, uv).rgb;
  vec3 view = normalize(vec3(0.0, 7.0, 9.5) - p), sum = paint * 0.1;
  for (int index = 0; index < 8; index++) {
    vec3 toLight = lights[index] - p, l = normalize(toLight);
    float shine = pow(max(dot(n, normalize(l + view)), 0.0), 16.0);
    sum += (paint * max(dot(n, l), 0.0) + shine * 0.4) / (1.0 + 0.15 * dot(toLight, toLight));
  }
  color = vec4(sum, 1.0);
}`;

export const deferred: Scene = {
  name: 'deferred',
  isFillBound: true,
  setup(gl) {
    const screen = screenOf(gl);
    const surfaces = newTarget(gl, screen.width, screen.height, [gl.RGBA32F, gl.RGBA16F, gl.RGBA16F], true);
    for (const texture of surfaces.textures) {
      for (const name of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
        gl.textureParameteri(texture, name, gl.NEAREST);
    }
    const [albedo, drawWorld] = [newStripedTexture(gl, 256), newCourtyard(gl)];
    const program = useNewProgram(gl, COURTYARD_VERTEX, SURFACES);
    const light = newPass(gl, LIGHTS);
    for (let index = 0; index < 8; index++) gl.uniform3f(1 + index, 7 * Math.cos(index), 3, 5 * Math.sin(index));
    return () => {
      drawTo(gl, surfaces, [albedo]);
      gl.useProgram(program);
      drawWorld();
      light(screen, surfaces.textures);
    };
  },
};

const SHADOWED = `${COURTYARD_INPUTS}
layout(binding = 0) uniform sampler2DShadow depths;
out vec4 color;
void main() {
  vec3 place = fromLight * 0.5 + vec3(0.5, 0.5, 0.497);
  vec2 texel = 1.0 / vec2(textureSize(depths, 0));
  float open = 0.0;
  for (int y = -1; y <= 1; y++) {
    for (int x = -1; x <= 1; x++) open += texture(depths, place + vec3(vec2(x, y) * texel, 0.0));
  }
  color = vec4(vec3(0.9, 0.8, 0.6) * (0.2 + open / 9.0 * max(dot(normalize(normal), sun), 0.0)), 1.0);
}`;

export const shadows: Scene = {
  name: 'shadows',
  isFillBound: true,
  setup(gl) {
    const screen = screenOf(gl);
    const depths = newTarget(gl, 1024, 1024, [], true);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
    for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T])
      gl.texParameteri(gl.TEXTURE_2D, axis, gl.CLAMP_TO_BORDER);
    gl.texParameterfv(gl.TEXTURE_2D, gl.TEXTURE_BORDER_COLOR, [1, 1, 1, 1]);
    const drawWorld = newCourtyard(gl);
    const caster = useNewProgram(gl, COURTYARD_VERTEX, 'void main() {}');
    gl.uniform1i(1, 1);
    const receiver = useNewProgram(gl, COURTYARD_VERTEX, SHADOWED);
    return () => {
      drawTo(gl, depths);
      gl.useProgram(caster);
      drawWorld();
      drawTo(gl, screen, depths.textures);
      gl.useProgram(receiver);
      drawWorld();
    };
  },
};

const TEXTURED = `${COURTYARD_INPUTS}
layout(binding = 0) uniform sampler2D albedo;
out vec4 color;
void main() { color = vec4(texture(albedo, uv).rgb * (0.2 + max(dot(normalize(normal), sun), 0.0)), 1.0); }`;

export const multisampling: Scene = {
  name: 'multisampling',
  isFillBound: true,
  setup(gl) {
    const { width, height } = screenOf(gl);
    const [framebuffer] = gl.createFramebuffers(1);
    for (const [format, attachment] of [
      [gl.RGBA8, gl.COLOR_ATTACHMENT0],
      [gl.DEPTH24_STENCIL8, gl.DEPTH_STENCIL_ATTACHMENT],
    ]) {
      const [renderbuffer] = gl.createRenderbuffers(1);
      gl.namedRenderbufferStorageMultisample(renderbuffer, 4, format, width, height);
      gl.namedFramebufferRenderbuffer(framebuffer, attachment, gl.RENDERBUFFER, renderbuffer);
    }
    newStripedTexture(gl, 256);
    const drawWorld = newCourtyard(gl);
    useNewProgram(gl, COURTYARD_VERTEX, TEXTURED);
    return () => {
      gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
      drawWorld();
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, 0);
      gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST);
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, 0);
    };
  },
};
