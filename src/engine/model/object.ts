import type { CallSite } from './call-site.js';
import type { Context } from './context.js';
import { journal } from './journal.js';
import type { Limits } from './limits.js';
import { Holder, type Reference } from './reference.js';
import type { ShareGroup } from './share-group.js';

export type ObjectKind =
  | 'buffer'
  | 'texture'
  | 'sampler'
  | 'renderbuffer'
  | 'query'
  | 'sync'
  | 'shader'
  | 'program'
  | 'vertexArray'
  | 'framebuffer'
  | 'programPipeline'
  | 'transformFeedback'
  | 'displayList'
  | 'assemblyProgram'
  | 'registerShader'
  /** Texels that a texture shares with its views. It has no name. */
  | 'textureStorage';

const CONTAINERS: readonly ObjectKind[] = ['vertexArray', 'framebuffer', 'programPipeline', 'transformFeedback'];

/** `vertexArray` as `vertex array`. */
export function kindInWords(kind: ObjectKind): string {
  return kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

export abstract class GLObject extends Holder {
  readonly group: ShareGroup;
  /** Those of the context that made it. */
  readonly limits: Limits;
  /** The one context that can use the object, or `null` if the whole share group can. */
  readonly owner: Context | null;
  readonly createdAt: CallSite | null;
  deletedAt: CallSite | null = null;
  label = '';
  /** The program has deleted it. It lives on while anything holds it. */
  deleted = false;
  freed = false;
  /** Goes up whenever the object, or one that it holds, changes in a way that a draw can see. Key caches on it. */
  revision = 0;
  firstReference: Reference | null = null;

  /** Something must hold a new object at once; `NameSpace` does so for named ones. */
  constructor(
    context: Context,
    readonly kind: ObjectKind,
    /** 0 for a default object. */
    readonly name: number,
  ) {
    super();
    this.group = context.group;
    this.limits = context.limits;
    this.owner = name === 0 || kind === 'query' || CONTAINERS.includes(kind) ? context : null;
    this.createdAt = name === 0 ? null : context.callSite();
    this.group.objects.add(this);
    journal.reader?.object(this);
  }

  /** The device memory that this object itself owns. */
  get bytes(): number {
    return 0;
  }

  references(): Reference[] {
    const references: Reference[] = [];
    for (let reference = this.firstReference; reference !== null; reference = reference.next) {
      references.push(reference);
    }
    return references;
  }

  /** Call after changing the object: every holder, in every context, learns that what it cached is stale. */
  override changed(): void {
    this.revision++;
    journal.reader?.object(this);
    for (let reference = this.firstReference; reference !== null; reference = reference.next) {
      reference.holder.changed(reference.dirtyBits);
    }
  }

  isBoundIn(context: Holder): boolean {
    return this.references().some((reference) => reference.holder === context && reference.dirtyBits !== 0);
  }

  override releasesOnDeleteIn(context: Holder): boolean {
    return CONTAINERS.includes(this.kind) && this.isBoundIn(context);
  }

  /** §5.1.2: leaves the binding points of `context` and the containers bound to it. All other holds remain. */
  detachFrom(context: Context): void {
    for (const reference of this.references()) {
      if (reference.target === this && reference.holder.releasesOnDeleteIn(context)) reference.detach();
    }
  }

  /** Called by the last reference as it lets go. */
  free(): void {
    this.freed = true;
    this.group.objects.delete(this);
    journal.reader?.object(this);
    this.dispose();
    this.releaseHolds();
  }

  /** Gives back whatever the object owns besides its references. */
  protected dispose(): void {}

  override toString(): string {
    const kind = kindInWords(this.kind);
    if (this.name === 0) return `the default ${kind}`;
    return `${this.deleted ? 'deleted ' : ''}${kind} ${this.name}${this.label ? ` ${JSON.stringify(this.label)}` : ''}`;
  }
}
