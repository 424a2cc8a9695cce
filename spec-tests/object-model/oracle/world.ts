// A second account of GL's objects, written from the specification. It imports nothing from src/, spells enums as
// strings, and finds what is alive by tracing from the roots, where the product counts references.

const SHARED_KINDS = ['buffer', 'texture', 'sampler', 'renderbuffer', 'program', 'sync'] as const;
export const CONTAINER_KINDS = ['vertexArray', 'framebuffer', 'programPipeline', 'transformFeedback'] as const;
export const SPACES = [...SHARED_KINDS, ...CONTAINER_KINDS, 'query'] as const;
/** Shaders are named in the space of programs. */
export type Space = (typeof SPACES)[number];

export interface Hold {
  thing: Thing;
  /** State that came with the binding, such as a range. */
  details: number[];
}

export class Holder {
  readonly slots = new Map<string, Hold>();

  at(slot: string): Thing | undefined {
    return this.slots.get(slot)?.thing;
  }

  put(slot: string, thing: Thing | undefined, ...details: number[]): void {
    if (thing) this.slots.set(slot, { thing, details });
    else this.slots.delete(slot);
  }

  drop(thing: Thing): void {
    for (const [slot, hold] of this.slots) if (hold.thing === thing) this.slots.delete(slot);
  }
}

export class Thing extends Holder {
  deleted = false;
  label = '';
  /** Of a texture or query; the type of a shader. */
  target = '';
  /** A buffer's store, or the one color of a texture's storage. */
  data: Uint8Array = new Uint8Array(0);
  immutable = false;
  storageFlags: string[] = [];
  mapping: { offset: number; length: number; access: string[] } | null = null;
  /** A query or transform feedback object is running. */
  active = false;
  paused = false;
  recordsFrom: Thing | undefined;
  linked = false;
  separable = false;
  /** A program has an output to record. */
  records = true;
  /** The shader types of a program's last successful link. */
  stages: string[] = [];

  constructor(
    readonly kind: Space | 'shader' | 'textureStorage',
    readonly name: number,
  ) {
    super();
  }
}

/** A name maps to `undefined` while it is only reserved. */
type Names = Map<number, Thing | undefined>;

export class ContextModel extends Holder {
  readonly spaces = {} as Record<Space, Names>;
  readonly defaultFeedback = new Thing('transformFeedback', 0);
  activeUnit = 0;

  constructor(readonly world: World) {
    super();
    for (const space of SPACES) this.spaces[space] = world.shared.get(space) ?? new Map();
    this.put('default feedback', this.defaultFeedback);
    world.contexts.add(this);
    world.everyContext.push(this);
  }

  get feedback(): Thing {
    return this.at('TRANSFORM_FEEDBACK') ?? this.defaultFeedback;
  }

  get recording(): boolean {
    return this.feedback.active && !this.feedback.paused;
  }

  find(space: Space, name: number): Thing | undefined {
    return this.spaces[space].get(name);
  }

  /** ES lets a program choose names of these kinds for itself. */
  canBindOrMake(space: 'buffer' | 'texture' | 'renderbuffer' | 'framebuffer', name: number): boolean {
    return this.world.isEs || this.canBind(space, name);
  }

  canBind(space: Space, name: number): boolean {
    return name === 0 || this.spaces[space].has(name);
  }

  /** §2.6.1.1: the first bind of a reserved name makes its object. */
  materialize(space: Space, name: number): Thing | undefined {
    if (name !== 0 && !this.find(space, name)) this.spaces[space].set(name, new Thing(space, name));
    return this.find(space, name);
  }
}

export class World {
  /** The contexts follow OpenGL ES 3.2. */
  constructor(readonly isEs = false) {}

  readonly shared = new Map<Space, Names>(SHARED_KINDS.map((space) => [space, new Map()]));
  readonly contexts = new Set<ContextModel>();
  /** Destroyed ones too. */
  readonly everyContext: ContextModel[] = [];

  /** §5.1.3. It also ends the names of flagged shaders and programs that nothing uses any more. */
  living(): Set<Thing> {
    const alive = new Set<Thing>();
    const visit = (thing: Thing | undefined): void => {
      if (!thing || alive.has(thing)) return;
      alive.add(thing);
      for (const hold of thing.slots.values()) visit(hold.thing);
    };
    for (const context of this.contexts) {
      for (const hold of context.slots.values()) visit(hold.thing);
      for (const space of SPACES) for (const thing of context.spaces[space].values()) if (!thing?.deleted) visit(thing);
    }
    const programs = this.shared.get('program')!;
    for (const [name, thing] of programs) if (!alive.has(thing!)) programs.delete(name);
    return alive;
  }
}

/** The errors that a command has earned. When there are several, the specification lets GL report any of them. */
export class Verdict {
  readonly errors = new Set<string>();
  /** Errors that the specification permits without requiring them. */
  readonly permitted = new Set<string>();

  get failed(): boolean {
    return this.errors.size > 0;
  }

  private require(condition: unknown, error: string): boolean {
    if (!condition) this.errors.add(error);
    return Boolean(condition);
  }

  enum = (condition: unknown): boolean => this.require(condition, 'INVALID_ENUM');
  value = (condition: unknown): boolean => this.require(condition, 'INVALID_VALUE');
  operation = (condition: unknown): boolean => this.require(condition, 'INVALID_OPERATION');
}

/** One command. After the GL arguments comes what the implementation returned. */
export type Semantics = (context: ContextModel, must: Verdict, ...parameters: any[]) => void;
