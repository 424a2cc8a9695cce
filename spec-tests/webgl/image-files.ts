// The files of fixtures/images, and what Chromium uploads for each. Those named `bad-` cannot be decoded.
// `npx tsx spec-tests/webgl/image-files.ts` asks Chromium again, and rewrites its answers.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { brotliCompressSync, brotliDecompressSync } from 'node:zlib';

const FOLDER = new URL('../../fixtures/images/', import.meta.url);
const ANSWERS = new URL('../chromium-images.json.br', FOLDER);

export const FILES = readdirSync(FOLDER);
export const pathOf = (name: string) => fileURLToPath(new URL(name, FOLDER));

export const RESIZINGS = ['pixelated', 'low', 'medium', 'high', undefined].flatMap((resizeQuality) =>
  ['none', 'premultiply'].flatMap((premultiplyAlpha) =>
    [
      [41, 30],
      [20, 15],
      [5, 4],
      [40, 6],
    ].map(([resizeWidth, resizeHeight]) => ({ resizeQuality, premultiplyAlpha, resizeWidth, resizeHeight })),
  ),
);

export const chromiumAnswers = () => JSON.parse(brotliDecompressSync(readFileSync(ANSWERS)).toString());

const IN_THE_PAGE = `
  const gl = document.createElement('canvas').getContext('webgl2');
  async function upload(bytes, options) {
    const blob = new Blob([new Uint8Array(bytes)]);
    const image = await createImageBitmap(blob, { colorSpaceConversion: 'none', ...options }).catch(() => null);
    if (!image) return null;
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, image);
    gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    const data = new Uint8Array(image.width * image.height * 4);
    gl.readPixels(0, 0, image.width, image.height, gl.RGBA, gl.UNSIGNED_BYTE, data);
    return { width: image.width, data: [...data] };
  }
  export default async () => {
    const answers = { decoded: {}, resized: [] };
    for (const name in files) answers.decoded[name] = await upload(files[name], { premultiplyAlpha: 'none' });
    for (const options of resizings) answers.resized.push(await upload(files['alpha.png'], options));
    return answers;
  };`;

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { runInChromium } = await import('../support/chromium.js');
  const files = Object.fromEntries(FILES.map((name) => [name, [...readFileSync(pathOf(name))]]));
  const given = `const files = ${JSON.stringify(files)}, resizings = ${JSON.stringify(RESIZINGS)};`;
  writeFileSync(ANSWERS, brotliCompressSync(JSON.stringify(await runInChromium(given + IN_THE_PAGE))));
}
