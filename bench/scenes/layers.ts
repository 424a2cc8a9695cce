import { type Scene, useNewProgram, useNewSquare } from './scene.js';

const SIZE = 512;
const LAYERS = 6;

const VERTEX = `
layout(location = 0) in vec2 position;
uniform mat2 transform;
out vec2 uv;
void main() {
  uv = transform * position;
  gl_Position = vec4(position, 0.0, 1.0);
}`;

const FRAGMENT = `
in vec2 uv;
uniform sampler2D image;
uniform vec4 tint;
out vec4 color;
void main() { color = texture(image, uv) * tint; }`;

export const layers: Scene = {
  name: 'layers',
  isFillBound: true,
  setup(gl) {
    useNewSquare(gl);
    const program = useNewProgram(gl, VERTEX, FRAGMENT);
    const [transform, tint] = ['transform', 'tint'].map((name) => gl.getUniformLocation(program, name));
    const textures = gl.genTextures(LAYERS);
    textures.forEach((texture, layer) => {
      const texels = Uint8Array.from({ length: SIZE * SIZE * 4 }, (_, index) => {
        const [channel, x, y] = [index % 4, (index >> 2) % SIZE, Math.floor(index / 4 / SIZE)];
        return (
          128 + 127 * Math.sin((2 * Math.PI * (x * (channel + 2 * layer + 1) + y * (9 - 4 * channel + layer))) / SIZE)
        );
      });
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, SIZE, SIZE, 0, gl.RGBA, gl.UNSIGNED_BYTE, texels);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    });
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    return () => {
      gl.clear(gl.COLOR_BUFFER_BIT);
      textures.forEach((texture, layer) => {
        const [cosine, sine] = [Math.cos(layer * 0.4), Math.sin(layer * 0.4)];
        gl.bindTexture(gl.TEXTURE_2D, texture);
        gl.uniformMatrix2fv(transform, 1, false, [cosine, sine, -0.56 * sine, 0.56 * cosine]);
        gl.uniform4f(tint, 1, 0.9, 0.8, 0.6);
        gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
      });
    };
  },
};
