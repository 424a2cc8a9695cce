// Runs recorded work on the device, in memory of its own.
import { getDevice } from '../../../engine/device/index.js';
import type { DrawCall, DrawState, Settings } from '../../../engine/device/types.js';
import { OutOfMemory, type Store } from '../../../engine/memory/store.js';
import { inputsOf, wholeOf, type Access } from '../format/accesses.js';
import { RecordingError } from '../format/codec.js';
import { indexOf, StoreName, type Contents } from '../format/contents.js';
import type { Draw, Work } from '../format/work.js';
import { computeProgramOf, executableOf } from './linker.js';
import { Planner } from './planner.js';

/** A draw as the device takes it. */
export interface LiveDraw {
  readonly state: DrawState;
  readonly call: DrawCall;
}

/** Well past the default `drawBudget`. A few bytes of a file could otherwise ask for years of work. */
const MOST_OF_ONE_COMMAND = 2 ** 32;

function requireFeasible(count: number, noun: string): void {
  if (count > MOST_OF_ONE_COMMAND)
    throw new RecordingError(
      `The recording has a command of ${count} ${noun}, and at most ${MOST_OF_ONE_COMMAND} are replayed.`,
    );
}

export function settingsOf(loopBudget = 0): Settings {
  return { threads: 0, loopBudget, onRunaway: () => {} };
}

export class Player {
  readonly device = getDevice();
  readonly planner: Planner;
  /** The index in `work` of each draw. */
  readonly draws: readonly number[];
  private readonly live = new Map<number, Store>();

  constructor(readonly contents: Contents) {
    this.planner = new Planner(contents.work);
    this.draws = contents.work.flatMap(({ kind }, index) => (kind === 'draw' ? [index] : []));
  }

  drawAt(draw: number): Draw {
    if (!Number.isInteger(draw) || !(draw in this.draws))
      throw new RangeError(`There is no draw ${draw}: the recording has ${this.draws.length}, counted from 0.`);
    return this.contents.work[this.draws[draw]] as Draw;
  }

  allocate(byteLength: number): Store {
    const store = this.device.allocate(byteLength);
    if (!store) throw new RecordingError(`There is no room for the ${byteLength} bytes that the recording needs next.`);
    return store;
  }

  /** Runs `use` with zeroed memory. */
  withScratch<Result>(byteLength: number, use: (store: Store) => Result): Result {
    const store = this.allocate(byteLength);
    try {
      return use(store);
    } finally {
      store.free();
    }
  }

  /** A copy of a recorded value, with memory in the place of each store's name. */
  bind<Value>(value: Value): Value {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
    if (value instanceof StoreName) {
      if (!this.live.has(value.index)) this.live.set(value.index, this.allocate(value.byteLength));
      return this.live.get(value.index) as Value;
    }
    if (Array.isArray(value)) return value.map((each) => this.bind(each)) as Value;
    const copy = { ...value };
    for (const name in copy) if (name !== 'layout') copy[name] = this.bind(copy[name]);
    return copy;
  }

  liveDraw(draw: Draw): LiveDraw {
    requireFeasible(draw.call.count * draw.call.instances, 'vertices');
    const own = { settings: settingsOf(draw.loopBudget), executable: executableOf(draw), counters: null };
    return { state: { ...this.bind(draw.state), ...own }, call: { ...this.bind(draw.call), continuesCommand: false } };
  }

  /** Brings what is wanted to where it was when so much work had been done. Other stores may be left anywhere. */
  seek(done: number, wanted: readonly Access[]): void {
    const { planner, contents } = this;
    const kept = new Set(wanted.map(({ store }) => indexOf(store)));
    for (const index of planner.plan(done, wanted)) {
      this.run(contents.work[index]);
      planner.noteRun(index);
      for (const { store } of planner.accesses[index]) {
        const name = indexOf(store);
        if (planner.lastUses[name] === index && !kept.has(name) && !contents.owners.get(name)?.surface) this.free(name);
      }
    }
  }

  /** The bytes of a recorded store, when so much work had been done. They last until the next seek. */
  bytesOf(store: Store, done: number): Uint8Array {
    this.seek(done, [wholeOf(store, 'read')[0]]);
    return this.bind(store).read();
  }

  /** Gives a draw with its inputs ready, and with its framebuffer too if that is asked for. */
  before(index: number, withTarget = false): LiveDraw {
    const draw = this.contents.work[index] as Draw;
    this.seek(index, withTarget ? this.planner.accesses[index] : inputsOf(draw));
    return this.liveDraw(draw);
  }

  private run(work: Work): void {
    const { device } = this;
    switch (work.kind) {
      case 'draw': {
        const { state, call } = this.liveDraw(work);
        return device.draw(state, call);
      }
      case 'dispatch': {
        const [settings, resources] = [settingsOf(work.loopBudget), this.bind(work.resources)];
        const program = computeProgramOf(work);
        requireFeasible(
          [...work.groups, ...program.shader.compute!.localSize].reduce((product, size) => product * size),
          'invocations',
        );
        return device.dispatch({ settings, program, resources, groups: work.groups, counters: null });
      }
      case 'clear':
        return device.clear(settingsOf(), this.bind(work.surface), work.area, work.texel, work.mask);
      case 'blit':
        return device.blit({ ...this.bind(work), settings: settingsOf() });
      case 'write': {
        const isNew = !this.live.has(indexOf(work.store));
        const bytes = this.bind(work.store).write();
        if (work.isWhole && !isNew) bytes.fill(0);
        for (const run of work.runs) bytes.set(run.bytes, run.offset);
      }
    }
  }

  private free(name: number): void {
    this.live.get(name)?.free();
    this.live.delete(name);
    this.planner.forget(name);
  }

  /** Gives all its memory back. It can still be used. */
  release(): void {
    for (const name of [...this.live.keys()]) this.free(name);
  }

  /** The checks of a file cannot foresee every way in which it can make no sense. */
  guarded<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (thrown) {
      this.release();
      if (thrown instanceof RecordingError || thrown instanceof RangeError) throw thrown;
      const reason = thrown instanceof OutOfMemory ? 'there is no room for it' : String((thrown as Error)?.message);
      throw new RecordingError(`The recording cannot be replayed: ${reason}`, { cause: thrown });
    }
  }
}
