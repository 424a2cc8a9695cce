// `FontFace` and `document.fonts`.
import { createHash } from 'node:crypto';
import { bytesOf } from '../../../../engine/model/values.js';
import { nameClass } from '../../element.js';
import { failureReporter } from '../../failed-assets.js';
import { Emitter } from '../events.js';
import { familyKey, pageFonts } from './fonts.js';
import { skia } from './skia.js';

export class PageFontFace {
  static {
    nameClass(this, 'FontFace');
  }

  status: FontFaceLoadStatus = 'unloaded';
  style = 'normal';
  weight = 'normal';
  stretch = 'normal';
  readonly #source: unknown;
  #loading: Promise<this> | undefined;

  constructor(
    public family: string,
    source: unknown,
    descriptors: FontFaceDescriptors = {},
  ) {
    Object.assign(this, descriptors);
    this.#source = source;
    if (typeof source !== 'string') this.load().catch(() => {});
  }

  get loaded(): Promise<this> {
    return this.load();
  }

  load(): Promise<this> {
    return (this.#loading ??= this.#register());
  }

  async #register(): Promise<this> {
    const report = failureReporter();
    const url = typeof this.#source === 'string' ? /url\(\s*(["']?)(.*?)\1\s*\)/.exec(this.#source)?.[2] : undefined;
    this.status = 'loading';
    const response = url === undefined ? null : await fetch(url).catch(() => null);
    const bytes = bytesOf(response?.ok ? await response.arrayBuffer() : this.#source);
    const { family, style, weight, stretch } = this;
    // The library's fonts outlive a test file, and another file may give this family other faces.
    const alias = pageFonts.get(familyKey(family)) ?? (bytes && createHash('sha1').update(bytes).digest('hex'));
    if (
      !bytes ||
      !alias ||
      !skia().GlobalFonts.register(Buffer.from(bytes), alias, { style: style as 'normal', weight, stretch })
    ) {
      const message = `Cannot load the font ${url ?? family}`;
      this.status = 'error';
      report(url ?? family, message);
      throw new DOMException(message, 'NetworkError');
    }
    pageFonts.set(familyKey(family), alias);
    this.status = 'loaded';
    return this;
  }
}

class FontSet extends Set<PageFontFace> {
  readonly #events = new Emitter();
  readonly addEventListener = this.#events.addEventListener.bind(this.#events);
  readonly removeEventListener = this.#events.removeEventListener.bind(this.#events);
  readonly #rules = new WeakSet<object>();

  constructor(private readonly document?: Document) {
    super();
  }

  /** Those that a CSS font names, among the added faces and those of `@font-face` rules. */
  #facesOf(font: string): PageFontFace[] {
    const rules = [...(this.document?.styleSheets ?? [])].flatMap(({ cssRules }) => [...cssRules]);
    for (const rule of rules.filter((rule) => rule.type === 5 && !this.#rules.has(rule))) {
      const read = (name: string): string => (rule as CSSFontFaceRule).style.getPropertyValue(name) || 'normal';
      this.#rules.add(rule);
      this.add(
        new PageFontFace(read('font-family'), read('src'), { weight: read('font-weight'), style: read('font-style') }),
      );
    }
    return [...this].filter(({ family }) => font.toLowerCase().includes(familyKey(family)));
  }

  get status(): FontFaceSetLoadStatus {
    return [...this].some(({ status }) => status === 'loading') ? 'loading' : 'loaded';
  }

  get ready(): Promise<this> {
    const loading = [...this].filter(({ status }) => status === 'loading');
    return Promise.allSettled(loading.map((face) => face.load())).then(() => this);
  }

  check(font: string): boolean {
    return this.#facesOf(font).every(({ status }) => status === 'loaded');
  }

  load(font: string): Promise<PageFontFace[]> {
    return Promise.all(this.#facesOf(font).map((face) => face.load()));
  }
}

export const fontSetOf = (document?: Document): object => new FontSet(document);
