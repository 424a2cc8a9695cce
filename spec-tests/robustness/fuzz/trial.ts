// One input: its random numbers, its record of calls, and the checks that hold for every target.
import { inspect } from 'node:util';
import { getDevice } from '../../../src/engine/device/index.js';
import type { Store } from '../../../src/engine/memory/store.js';
import { Random } from './random.js';

/** Small enough that what is merely slow stays far inside the time cap. */
export const OPTIONS = { memoryLimit: 1 << 23, loopBudget: 300, drawBudget: 600, threads: 1 };
const CANARY = 0xa5;

export class Trial {
  readonly random: Random;
  /** What the input got as far as: commands that raised no error, and events such as `linked`. */
  readonly reached = new Set<string>();
  private readonly canaries: Store[] = [];
  private readonly bytesBefore: number;

  constructor(
    readonly seed: number,
    readonly trace: ((line: string) => void) | null = null,
  ) {
    this.random = new Random(seed);
    this.bytesBefore = getDevice().allocatedBytes;
  }

  /** Calls a command. It may throw only an error about its arguments, which starts with its name. */
  call(receiver: any, command: string, ...values: unknown[]): any {
    this.trace?.(
      `${command}(${values.map((value) => inspect(value, { maxArrayLength: 8, breakLength: Infinity })).join(', ')})`,
    );
    if (/Storage|Data$|Image.D$/.test(command) && this.canaries.length < 64) this.addCanary();
    try {
      return receiver[command](...values);
    } catch (error: any) {
      const isAboutArguments = /^(Type|Range)Error$/.test(error?.name) && error.message.startsWith(`${command}: `);
      if (!isAboutArguments) throw error;
      return error;
    }
  }

  /** A context whose every command goes through `call`. */
  watched(gl: any): any {
    return new Proxy(gl, {
      get: (_, name: string) =>
        typeof gl[name] === 'function' ? (...values: unknown[]) => this.call(gl, name, ...values) : gl[name],
    });
  }

  /** Allocated just before the object that a command may make, and so just after the one before. */
  private addCanary(): void {
    const canary = getDevice().allocate(256)!;
    canary.write().fill(CANARY);
    this.canaries.push(canary);
  }

  /** After the target has destroyed its contexts. */
  finish(): void {
    getDevice().flush();
    const isIntact = this.canaries.every((canary) => canary.read().every((byte) => byte === CANARY));
    for (const canary of this.canaries) canary.free();
    if (!isIntact) throw new Error('Something wrote outside its own object.');
    const leaked = getDevice().allocatedBytes - this.bytesBefore;
    if (leaked > 0) throw new Error(`${leaked} bytes outlived their context.`);
  }
}
