import { SEMANTICS } from '../oracle/index.js';
import { PLURALS } from '../oracle/names.js';
import { ContextModel, SPACES, Verdict, World, type Space, type Thing } from '../oracle/world.js';
import { COMMANDS, DESKTOP_ONLY, Dice, ES_SOURCES, SOURCES } from './arguments.js';
import type { Call } from './difference.js';
import { Prober } from './probes.js';

export const CONTEXT_SLOTS = 3;

const ERRORS = ['NO_ERROR', 'INVALID_ENUM', 'INVALID_VALUE', 'INVALID_OPERATION', 'INVALID_FRAMEBUFFER_OPERATION'];
const NAME_MAKERS = new Map<string, Space>([
  ...(Object.entries(PLURALS) as [Space, string][]).flatMap(([space, plural]) => [
    [`gen${plural}`, space] as const,
    [`create${plural}`, space] as const,
  ]),
  ['createShader', 'program'],
  ['createProgram', 'program'],
  ['createShaderProgramv', 'program'],
  ['fenceSync', 'sync'],
]);

/** A GL to hold to the model. */
export interface Implementation {
  isEs?: boolean;
  createContext(share: unknown): any;
  /** Says that a call is one on which this GL is known to leave the specification, so that it is not made. */
  withholds?(call: Call): boolean;
  /** Says that it would wrongly see a name of another context. */
  seesForeign?(context: ContextModel, space: Space, name: number): boolean;
  /** Checks what the API cannot show, after each step. */
  audit?(living: Set<Thing>): void;
}

export interface Tally {
  commands: number;
  failed: number;
  withheld: number;
  succeeded: Set<string>;
}

/** One implementation and one model, taken through the same steps. Contexts come and go, all in one share group. */
export class Session {
  readonly trace: string[] = [];
  private readonly world: World;
  private readonly contexts = new Map<number, { gl: any; model: ContextModel }>();
  private readonly issued = Object.fromEntries(SPACES.map((space) => [space, [] as number[]])) as Record<
    Space,
    number[]
  >;
  private readonly syncs: unknown[] = [null];

  constructor(
    private readonly implementation: Implementation,
    private readonly tally: Tally,
  ) {
    this.world = new World(implementation.isEs);
  }

  private open(slot: number): { gl: any; model: ContextModel } {
    if (!this.contexts.has(slot)) {
      const gl = this.implementation.createContext([...this.contexts.values()][0]?.gl);
      // Draws then read vertices without touching any texture that the model keeps track of.
      gl.enable(gl.RASTERIZER_DISCARD);
      this.contexts.set(slot, { gl, model: new ContextModel(this.world) });
    }
    return this.contexts.get(slot)!;
  }

  private toNative(gl: any, command: string, parameters: unknown[]): unknown[] {
    return parameters.map((value, position) => {
      if (position === 0 && /^(delete|wait)Sync$/.test(command)) return this.syncs[value as number];
      if (typeof value === 'string') return gl[value] ?? value;
      const isBitSet = Array.isArray(value) && value.every((bit) => /^[A-Z_]+$/.test(bit));
      return isBitSet ? value.reduce((bits, bit) => bits | gl[bit], 0) : value;
    });
  }

  private call(gl: any, command: string, parameters: any[]): unknown {
    const result = gl[command](...this.toNative(gl, command, parameters));
    if (command === 'fenceSync') return this.syncs.push(result) - 1;
    if (command === 'createShader' && result) {
      gl.shaderSource(result, 1, [(this.world.isEs ? ES_SOURCES : SOURCES)[parameters[0]]], null);
      gl.compileShader(result);
    }
    if (command === 'createProgram' && this.world.isEs)
      gl.transformFeedbackVaryings(result, 1, ['gl_Position'], gl.INTERLEAVED_ATTRIBS);
    return result;
  }

  step(slot: number, command: string, seed: number): void {
    if (this.world.isEs && DESKTOP_ONLY.test(command)) return;
    const { gl, model } = this.open(slot);
    const dice = new Dice(seed, model, this.issued);
    const parameters = COMMANDS[command][1](dice);
    if (this.implementation.withholds?.({ context: model, command, parameters, names: dice.names }))
      return void this.tally.withheld++;
    const shown = parameters.map((value) =>
      value instanceof Uint8Array || (command === 'createShaderProgramv' && Array.isArray(value))
        ? '…'
        : JSON.stringify(value),
    );
    const line = this.trace.push(`gl${slot}.${command}(${shown.join(', ')})`) - 1;
    const result = this.call(gl, command, parameters);
    const code = gl.getError();
    const error = ERRORS.find((name) => gl[name] === code) ?? String(code);
    const space = NAME_MAKERS.get(command);
    this.trace[line] += `${space ? ` = ${result}` : ''}${code ? ` // ${error}` : ''}`;
    const verdict = new Verdict();
    SEMANTICS[command](model, verdict, ...parameters, result);
    const expected = [...(verdict.failed ? verdict.errors : ['NO_ERROR']), ...verdict.permitted];
    if (!expected.includes(error))
      throw new Error(`${command} gave ${error}; the model expects ${expected.join(' or ')}`);
    if (space && !code) {
      const made = [result].flat() as number[];
      this.issued[space] = [...this.issued[space].filter((name) => !made.includes(name)), ...made];
    }
    // A deleted sync's address can come back as a new one, and is then no longer a stale handle.
    this.issued.sync = this.issued.sync.filter((name) => this.syncs.lastIndexOf(this.syncs[name]) === name);
    this.tally.commands++;
    if (code) this.tally.failed++;
    else this.tally.succeeded.add(command);
    this.compare([slot]);
  }

  /** §5.1.1. The last context is kept, so that the share group goes on. */
  destroy(slot: number, evenTheLast = false): void {
    const context = this.contexts.get(slot);
    if (!context || (this.contexts.size === 1 && !evenTheLast)) return;
    const call = { context: context.model, command: 'destroy', parameters: [], names: [] };
    if (this.implementation.withholds?.(call)) return void this.tally.withheld++;
    this.trace.push(`gl${slot}.destroy()`);
    context.gl.destroy();
    this.contexts.delete(slot);
    this.world.contexts.delete(context.model);
    this.compare([...this.contexts.keys()]);
  }

  private compare(slots: number[]): void {
    const living = this.world.living();
    for (const slot of slots) {
      const { gl, model } = this.contexts.get(slot)!;
      const prober = new Prober(gl, model);
      prober.bindings();
      prober.names((space) =>
        this.issued[space].slice(-6).filter((name) => !this.implementation.seesForeign?.(model, space, name)),
      );
      for (const name of this.issued.sync.slice(-3)) {
        prober.same(gl.isSync(this.syncs[name]), model.spaces.sync.has(name), 'isSync', name);
      }
      prober.same(gl.getError(), 0, 'the error after reading the state');
    }
    this.implementation.audit?.(living);
  }

  /** Looks at every context, then destroys them in the order given. */
  finish(order: number[]): void {
    this.compare([...this.contexts.keys()]);
    for (const slot of order) this.destroy(slot, true);
  }

  /** After a failure. */
  abandon(): void {
    for (const { gl } of this.contexts.values()) gl.destroy();
  }
}
