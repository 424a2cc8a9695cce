// An image at its own shape, in which a pixel can be picked with the pointer or by its coordinates.
import type { ReplayedPicture } from '../../../inspect/recording-types.js';
import { button, element } from '../dom.js';
import { colorChip } from './values.js';

const MOST_ZOOM = 64;
const MARGIN = 12;

export function paint(canvas: HTMLCanvasElement, { width, height, data }: ReplayedPicture, isOpaque: boolean): void {
  const pixels = Uint8ClampedArray.from(data);
  if (isOpaque) for (let alpha = 3; alpha < pixels.length; alpha += 4) pixels[alpha] = 255;
  Object.assign(canvas, { width, height });
  canvas.getContext('2d')!.putImageData(new ImageData(pixels, width, height), 0, 0);
}

export class PicturePane {
  readonly root: HTMLElement;
  readonly images = element('select', { 'aria-label': 'Image' });
  private picture: ReplayedPicture | null = null;
  private picked: [x: number, y: number] | null = null;
  /** `null` fits the pane. */
  private zoom: number | null = null;
  private readonly canvas = element('canvas', {
    role: 'img',
    'aria-label': 'The picture. Click a pixel for its history',
  });
  private readonly marker = element('i', { class: 'marker', hidden: '' });
  private readonly holder = element('div', { class: 'holder', hidden: '' }, this.canvas, this.marker);
  private readonly problem = element('div');
  private readonly stage = element('div', { class: 'stage' }, this.holder, this.problem);
  private readonly readout = element('span', { class: 'readout' });
  private readonly alpha = element('input', { type: 'checkbox' });
  private readonly fields = ['x', 'y'].map((axis) =>
    element('input', { type: 'number', min: '0', 'aria-label': `Pixel ${axis}`, placeholder: axis }),
  );

  constructor(private readonly onPick: (x: number, y: number) => void) {
    const tools = element(
      'div',
      { class: 'tools' },
      this.images,
      button({ 'aria-label': 'Zoom out' }, () => this.zoomBy(1 / 2), '−'),
      button({ 'aria-label': 'Zoom in' }, () => this.zoomBy(2), '+'),
    );
    const foot = element(
      'div',
      { class: 'tools foot' },
      ...this.fields,
      this.readout,
      element('label', {}, this.alpha, 'Alpha'),
    );
    this.root = element('section', { class: 'picture-pane', 'aria-label': 'Picture' }, tools, this.stage, foot);
    this.canvas.addEventListener('click', (event) => this.onPick(...this.pixelUnder(event)));
    this.canvas.addEventListener('pointermove', (event) => this.read(this.pixelUnder(event)));
    this.canvas.addEventListener('pointerleave', () => this.read(this.picked));
    this.alpha.addEventListener('change', () => this.picture && this.show(this.picture));
    for (const field of this.fields) field.addEventListener('change', () => this.pickTyped());
    new ResizeObserver(() => this.place()).observe(this.stage);
  }

  private clamped(x: number, y: number): [number, number] {
    const { width, height } = this.picture!;
    return [Math.max(0, Math.min(width - 1, Math.floor(x))), Math.max(0, Math.min(height - 1, Math.floor(y)))];
  }

  /** In GL's coordinates, with row 0 at the bottom. */
  private pixelUnder({ clientX, clientY }: MouseEvent): [number, number] {
    const { left, bottom } = this.canvas.getBoundingClientRect();
    return this.clamped((clientX + 0.5 - left) / this.scale, (bottom - clientY - 0.5) / this.scale);
  }

  private pickTyped(): void {
    const [x, y] = this.fields.map(({ valueAsNumber }) => valueAsNumber);
    if (this.picture && !Number.isNaN(x + y)) this.onPick(...this.clamped(x, y));
  }

  private read(pixel: [number, number] | null): void {
    if (!pixel || !this.picture)
      return this.readout.replaceChildren(this.picture ? `${this.picture.width}×${this.picture.height}` : '');
    const { width, height, data } = this.picture;
    const at = ((height - 1 - pixel[1]) * width + pixel[0]) * 4;
    const bytes = [...data.subarray(at, at + 4)];
    this.readout.replaceChildren(
      colorChip(bytes.map((byte) => byte / 255)),
      `${bytes.join(' ')} at ${pixel.join(', ')}`,
    );
  }

  private get fit(): number {
    const { offsetWidth, offsetHeight } = this.stage;
    const { width, height } = this.picture!;
    return Math.max(0.01, Math.min((offsetWidth - MARGIN) / width, (offsetHeight - MARGIN) / height));
  }

  private get scale(): number {
    return this.zoom ?? this.fit;
  }

  private zoomBy(factor: number): void {
    if (!this.picture) return;
    const zoom = Math.min(MOST_ZOOM, 2 ** Math.round(Math.log2(this.scale * factor)));
    this.zoom = zoom > this.fit ? zoom : null;
    this.place();
    const [x, y] = this.picked ?? [this.picture.width / 2, this.picture.height / 2];
    const { stage, scale } = this;
    stage.scrollTo(
      (x + 0.5) * scale - stage.clientWidth / 2,
      (this.picture.height - y - 0.5) * scale - stage.clientHeight / 2,
    );
  }

  private place(): void {
    const { picture, picked } = this;
    if (!picture) return;
    const { scale } = this;
    Object.assign(this.canvas.style, { width: `${picture.width * scale}px`, height: `${picture.height * scale}px` });
    this.canvas.style.imageRendering = scale >= 1 ? 'pixelated' : 'auto';
    this.marker.hidden = !picked;
    if (!picked) return;
    const size = `${Math.max(scale, 7)}px`;
    Object.assign(this.marker.style, {
      left: `${(picked[0] + 0.5) * scale}px`,
      bottom: `${(picked[1] + 0.5) * scale}px`,
      width: size,
      height: size,
    });
  }

  show(picture: ReplayedPicture): void {
    if (picture.width !== this.picture?.width || picture.height !== this.picture.height) this.zoom = null;
    this.picture = picture;
    this.holder.hidden = false;
    this.problem.replaceChildren();
    paint(this.canvas, picture, !this.alpha.checked);
    this.mark(this.picked);
  }

  /** Shows words in place of a picture. */
  say(words: HTMLElement): void {
    this.picture = null;
    this.holder.hidden = true;
    this.problem.replaceChildren(words);
    this.read(null);
  }

  mark(pixel: [number, number] | null): void {
    this.picked = pixel;
    this.fields.forEach((field, axis) => (field.value = pixel ? String(pixel[axis]) : ''));
    this.read(pixel);
    this.place();
  }
}
