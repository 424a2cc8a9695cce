import type { Store } from '../memory/store.js';
import { BufferObject } from '../model/buffer.js';
import type { Context } from '../model/context.js';
import type { Image } from '../model/pixels/image.js';
import { RenderbufferObject } from '../model/pixels/renderbuffer.js';
import { TextureObject } from '../model/pixels/texture.js';
import { type Evidence, type Finding, whyUnknown } from './rules.js';

const holds = (image: Image | undefined, store: Store): boolean => image?.texels.stored?.store === store;

/** Sends each finding to the context's debug output, once. */
export class Reporter {
  /** The ids of rules. */
  readonly suppressed: readonly string[];
  private isNews = false;
  private readonly told = new Set<string>();

  constructor(private readonly context: Context) {
    this.suppressed = context.settings.sanitize!.suppress;
    const problem = whyUnknown(this.suppressed);
    if (problem) throw new RangeError(`sanitize: ${problem}`);
  }

  /** `identity` tells apart the findings of one rule. */
  once(rule: Finding, identity: string, evidence: Evidence): void {
    if (this.hasTold(rule, identity)) return;
    this.told.add(`${rule.key} ${identity}`);
    this.isNews = true;
    this.context.report(rule, evidence);
  }

  hasTold(rule: Finding, identity: string): boolean {
    return this.told.has(`${rule.key} ${identity}`) || this.suppressed.includes(rule.id);
  }

  /** Whether anything has been reported since this was last asked. */
  hasNews(): boolean {
    const { isNews } = this;
    this.isNews = false;
    return isNews;
  }

  isWindow(store: Store): boolean {
    const { default: draw, defaultRead: read } = this.context.framebuffers;
    return [draw.surface, read.surface].some(
      (each) => each && [each.back, each.front, each.depthStencil].some((image) => holds(image, store)),
    );
  }

  /** The object whose memory this is, in words. */
  ownerOf(store: Store): string {
    if (this.isWindow(store)) return 'the default framebuffer';
    for (const object of this.context.group.objects) {
      if (object instanceof BufferObject && object.store === store) return `${object}`;
      if (object instanceof RenderbufferObject && holds(object.image, store)) return `${object}`;
      if (!(object instanceof TextureObject)) continue;
      for (let level = 0; level <= object.highestLevel; level++) {
        if (holds(object.image(level, 0), store)) return level > 0 ? `level ${level} of ${object}` : `${object}`;
      }
    }
    return 'an object that has since been deleted';
  }
}
