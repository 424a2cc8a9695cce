// Many pages use a 2D canvas only to hold, copy and compare pixels. This is that much of one, and no more.
import { PNG } from 'pngjs';

function parseColor(style) {
  const names = { black: '#000', white: '#fff', red: '#f00', lime: '#0f0', blue: '#00f', green: '#008000' };
  const text = names[style] ?? style;
  if (text.startsWith('rgb')) {
    const [red, green, blue, alpha = 1] = text.match(/[\d.]+/g).map(Number);
    return [red, green, blue, Math.min(alpha, 1) * 255];
  }
  const digits = text.length <= 5 ? text.slice(1).replace(/./g, '$&$&') : text.slice(1);
  return `${digits}ff`
    .match(/../g)
    .slice(0, 4)
    .map((pair) => parseInt(pair, 16));
}

class PixelContext {
  fillStyle = '#000';
  #image = { width: 0, height: 0, data: new Uint8ClampedArray(0) };

  constructor(canvas, window) {
    Object.assign(this, { canvas, window });
  }

  get image() {
    const { width, height } = this.canvas;
    if (width !== this.#image.width || height !== this.#image.height)
      this.#image = { width, height, data: new Uint8ClampedArray(width * height * 4) };
    return this.#image;
  }

  /** Calls `visit` with the place in the rectangle and the bytes of each of its pixels that the canvas has. */
  #each(left, top, width, height, visit) {
    const { image } = this;
    for (let y = Math.max(0, Math.round(top)); y < Math.min(image.height, top + height); y++) {
      for (let x = Math.max(0, Math.round(left)); x < Math.min(image.width, left + width); x++) {
        const start = (y * image.width + x) * 4;
        visit(x - left, y - top, image.data.subarray(start, start + 4));
      }
    }
  }

  #blend(pixel, color) {
    const kept = (pixel[3] * (255 - color[3])) / 255;
    const alpha = color[3] + kept;
    for (let channel = 0; channel < 3; channel++)
      pixel[channel] = (color[channel] * color[3] + pixel[channel] * kept) / alpha;
    pixel[3] = alpha;
  }

  createImageData(width, height) {
    return new this.window.ImageData(width, height);
  }

  getImageData(left, top, width, height) {
    const result = this.createImageData(width, height);
    this.#each(left, top, width, height, (x, y, pixel) => result.data.set(pixel, (y * width + x) * 4));
    return result;
  }

  putImageData(source, left, top) {
    this.#each(left, top, source.width, source.height, (x, y, pixel) => pixel.set(pixelOf(source, x, y)));
  }

  clearRect(left, top, width, height) {
    this.#each(left, top, width, height, (_x, _y, pixel) => pixel.fill(0));
  }

  fillRect(left, top, width, height) {
    const color = parseColor(this.fillStyle);
    this.#each(left, top, width, height, (_x, _y, pixel) => this.#blend(pixel, color));
  }

  drawImage(canvas, ...numbers) {
    const source = contexts.get(canvas)?.image ?? PNG.sync.read(canvas.toBuffer());
    const [fromX, fromY, across, down] =
      numbers.length === 8 ? numbers.splice(0, 4) : [0, 0, source.width, source.height];
    const [left, top, width = across, height = down] = numbers;
    this.#each(left, top, width, height, (x, y, pixel) =>
      this.#blend(pixel, pixelOf(source, fromX + ((x + 0.5) * across) / width, fromY + ((y + 0.5) * down) / height)),
    );
  }
}

function pixelOf({ data, width }, x, y) {
  const start = (Math.floor(y) * width + Math.floor(x)) * 4;
  return data.subarray(start, start + 4);
}

const contexts = new WeakMap();

/** Call before `installGlobals`, which passes on to this whatever is not WebGL. */
export function installPixelContext(window) {
  const { prototype } = window.HTMLCanvasElement;
  prototype.getContext = function (kind) {
    if (kind === '2d' && !contexts.has(this)) contexts.set(this, new PixelContext(this, window));
    return kind === '2d' ? contexts.get(this) : null;
  };
  prototype.toDataURL = function () {
    const { width, height, data } = (contexts.get(this) ?? new PixelContext(this, window)).image;
    return `data:image/png;base64,${PNG.sync.write({ width, height, data: Buffer.from(data) }).toString('base64')}`;
  };
}
