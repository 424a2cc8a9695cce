import type { CallSite } from './call-site.js';
import type { Context } from './context.js';
import type { ForeignProgram } from './foreign.js';
import { journal } from './journal.js';
import { NamePool, type NameReuse } from './name-pool.js';
import { kindInWords, type GLObject, type ObjectKind } from './object.js';
import { Holder, Reference } from './reference.js';
import { fail } from './rule.js';
import { requireNonNegative } from './rules/common.js';
import { nameRules } from './rules/names.js';

const MAX_NAMES = 1 << 20;
const REMEMBERED_DELETIONS = 4096;

interface Deletion {
  label: string;
  command: string;
  site: CallSite | null;
}

/** The holder of one name's reference. */
export class Name<Target extends GLObject = GLObject> extends Holder {
  readonly reference: Reference<Target> = new Reference(this, 'name');
  /** A shader or program that is flagged for deletion: the name still finds it, but no longer keeps it alive. */
  flagged: Target | null = null;
  /** Where a native program asked for the name, which may be long before it binds it. */
  generatedAt: CallSite | null = null;

  override changed(): void {}

  override releasesOnDeleteIn(): boolean {
    return false;
  }

  override toString(): string {
    return 'its name';
  }
}

export type Factory<Target> = (context: Context, name: number) => Target;

/** §2.6.1: the names of one kind of object. A name is unused, reserved by `gen*`, or holds an object. */
export class NameSpace<Target extends GLObject> {
  private readonly names = new Map<number, Name<Target>>();
  private readonly deletions = new Map<number, Deletion>();
  private readonly pool: NamePool;
  private endOfRuns = 1;

  constructor(
    readonly kind: ObjectKind,
    reuse: NameReuse,
    private readonly foreignProgram: ForeignProgram | null,
  ) {
    this.pool = new NamePool(reuse);
  }

  /** `gen*`: reserves names without making objects. */
  generate(count: number): number[] {
    requireNonNegative('n', count);
    if (this.names.size + count > MAX_NAMES) {
      fail(nameRules.tooMany, { count, kind: kindInWords(this.kind), limit: MAX_NAMES });
    }
    const generated: number[] = [];
    while (generated.length < count) {
      const name = this.pool.take();
      if (this.names.has(name)) continue;
      const entry = new Name<Target>();
      entry.generatedAt = this.foreignProgram?.site() ?? null;
      this.names.set(name, entry);
      this.deletions.delete(name);
      generated.push(name);
      journal.reader?.name(this, name);
    }
    return generated;
  }

  /** `genLists`: reserves consecutive names, and gives the first. */
  generateRun(count: number): number {
    if (this.names.size + count > MAX_NAMES)
      fail(nameRules.tooMany, { count, kind: kindInWords(this.kind), limit: MAX_NAMES });
    let first = this.endOfRuns;
    for (let name = first; name < first + count; name++) if (this.names.has(name)) first = name + 1;
    for (let name = first; name < first + count; name++) this.claim(name);
    // Starting again long before names run out keeps them within 32 bits.
    this.endOfRuns = first + count < 2 ** 30 ? first + count : 1;
    return first;
  }

  /** Reserves a name that the program chose itself, unless it is 0 or in use. */
  claim(name: number): void {
    if (name === 0 || this.names.has(name)) return;
    if (this.names.size >= MAX_NAMES)
      fail(nameRules.tooMany, { count: 1, kind: kindInWords(this.kind), limit: MAX_NAMES });
    this.names.set(name, new Name<Target>());
    journal.reader?.name(this, name);
    this.deletions.delete(name);
  }

  /** `create*`: new names, each with its object. */
  create(context: Context, count: number, make: Factory<Target>): number[] {
    const created = this.generate(count);
    for (const name of created) this.obtain(context, name, make);
    return created;
  }

  /** The object that has this name now, if any. `is*` asks this. */
  find(name: number): Target | null {
    journal.reader?.name(this, name);
    const entry = this.names.get(name);
    return entry === undefined ? null : (entry.reference.target ?? entry.flagged);
  }

  /** Whether the name is reserved or holds an object. */
  isInUse(name: number): boolean {
    return this.names.has(name);
  }

  reservedNames(): number[] {
    return [...this.names.keys()].filter((name) => this.find(name) === null);
  }

  /** Every name that the program has yet to delete, whether or not it has an object. */
  undeleted(): { name: number; object: Target | null; generatedAt: CallSite | null }[] {
    return [...this.names]
      .filter(([, { flagged }]) => flagged === null)
      .map(([name, { reference, generatedAt }]) => ({ name, object: reference.target, generatedAt }));
  }

  /** The object of a DSA command or multi-bind, which must exist already; `INVALID_OPERATION` otherwise. */
  require(name: number): Target {
    return this.find(name) ?? this.failMissing(name);
  }

  /** As `require`, for the commands that answer `INVALID_VALUE`. */
  requireValue(name: number): Target {
    return this.find(name) ?? fail(nameRules.notAnObject, { explanation: this.explain(name) });
  }

  /** The object of a bind, which is made now if the name was only reserved. Validate everything else first. */
  obtain(context: Context, name: number, make: Factory<Target>): Target {
    const { reference } = this.names.get(name) ?? this.failMissing(name);
    journal.reader?.name(this, name);
    if (reference.target === null) reference.set(make(context, name));
    return reference.target!;
  }

  /** `delete*` (§5.1.2, §5.1.3). Unused names and 0 are ignored. `prepare` sees each object before it is unbound. */
  delete(context: Context, count: number, names: ArrayLike<number>, prepare?: (object: Target) => void): void {
    requireNonNegative('n', count);
    context.beforeDeletion?.(this.kind);
    for (let index = 0; index < count; index++) {
      const name = names[index] >>> 0;
      const object = this.find(name);
      if (object !== null) {
        prepare?.(object);
        object.deleted = true;
        object.deletedAt = context.callSite();
        journal.reader?.object(object);
        object.detachFrom(context);
      }
      this.release(name, context.command, object ? object.deletedAt : context.callSite());
    }
  }

  /** `deleteShader` and `deleteProgram` (§5.1.3). The object must `release` its name when it is freed. */
  flag(context: Context, object: Target): void {
    if (object.deleted) return;
    context.beforeDeletion?.(this.kind);
    const entry = this.names.get(object.name)!;
    object.deleted = true;
    object.deletedAt = context.callSite();
    entry.flagged = object;
    entry.reference.set(null);
  }

  /** Makes the name unused and drops its hold. */
  release(name: number, command: string, site: CallSite | null): void {
    const entry = this.names.get(name);
    if (entry === undefined) return;
    this.names.delete(name);
    journal.reader?.name(this, name);
    this.pool.giveBack(name);
    if (this.deletions.size >= REMEMBERED_DELETIONS) this.deletions.clear();
    this.deletions.set(name, { label: (entry.reference.target ?? entry.flagged)?.label ?? '', command, site });
    entry.reference.set(null);
  }

  /** Drops every name, when the context or share group ends. */
  clear(): void {
    const entries = [...this.names.values()];
    this.names.clear();
    for (const entry of entries) entry.reference.set(null);
  }

  /** Says why `name` has no object, and what to do about it. */
  explain(name: number): string {
    const noun = this.kind === 'program' ? 'shader or program' : kindInWords(this.kind);
    const plural = `${this.kind[0].toUpperCase()}${this.kind.slice(1)}s`.replace('Querys', 'Queries');
    if (this.kind === 'displayList') return `there is no display list ${name}. Make one with genLists or newList.`;
    if (name === 0) return `0 is not the name of a ${noun} object.`;
    if (this.names.has(name)) {
      const firstUse = this.kind === 'query' ? 'Begin it once' : 'Bind it once';
      return `${noun} ${name} is only a name reserved by gen${plural}, with no object yet. ${firstUse} first, or make it with create${plural}.`;
    }
    if (name > this.pool.highest) {
      const source = this.kind === 'program' ? 'createShader or createProgram' : `gen${plural} or create${plural}`;
      const unshared = /Array|frame|Pipeline|Feedback|query/.test(this.kind) ? ' Contexts never share this kind.' : '';
      return `${noun} ${name} was never generated. Names come from ${source}.${unshared}`;
    }
    const deletion = this.deletions.get(name);
    const label = deletion?.label ? ` ${JSON.stringify(deletion.label)}` : '';
    const where = deletion ? ` by ${deletion.command}${deletion.site ? ` at ${deletion.site}` : ''}` : '';
    return `${noun} ${name}${label} was deleted${where}, so the name is no longer valid.`;
  }

  failMissing(name: number): never {
    const values = { explanation: this.explain(name) };
    if (this.names.has(name)) fail(nameRules.onlyReserved, values);
    fail(name === 0 || name > this.pool.highest ? nameRules.neverGenerated : nameRules.deleted, values);
  }
}
