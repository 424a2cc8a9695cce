/**
 * §6.3: writes through a mapping to bytes that a GPU could still be reading. Here a draw has run long before, so the
 * sanitizer remembers what each command read, until the program has waited for it.
 */
import * as GL from '../../../generated/constants.js';
import type { DrawCall, DrawState, StageProgram, StageResources } from '../../device/types.js';
import type { Store } from '../../memory/store.js';
import type { BufferObject } from '../../model/buffer.js';
import type { ProgramImage } from '../../model/program-image.js';
import type { Reporter } from '../reporter.js';
import { findings } from '../rules.js';
import { attributeRanges, indexRange, type ByteRange } from './ranges.js';

/** Older commands are taken to have finished. */
const COMMANDS_KEPT = 256;
const MOST_COPIED_BYTES = 16 << 20;

interface Command {
  readonly serial: number;
  readonly name: string;
  rangesIn(wanted: (store: Store) => boolean): ByteRange[];
}

/** What a command read from a persistent mapping, which the program can change without any call. */
interface Copy extends ByteRange {
  readonly command: Command;
  readonly revision: number;
  readonly bytes: Uint8Array;
}

const overlap = (a: ByteRange, b: ByteRange): boolean => a.store === b.store && a.start < b.end && b.start < a.end;

function firstDifference(a: Uint8Array, b: Uint8Array, start = 0, end = a.length): number {
  for (let index = start; index < end; index++) if (a[index] !== b[index]) return index;
  return -1;
}

export class Mappings {
  /** That of the latest command. */
  serial = 0;
  private commands: Command[] = [];
  private copies: Copy[] = [];
  private copiedBytes = 0;
  private readonly replacedAt = new WeakMap<Store, number>();
  private readonly usedBefore = new WeakSet<Store>();

  constructor(private readonly reporter: Reporter) {}

  /**
   * An array of no fixed size in a buffer that is bound whole may be a ring, whose part in use only the shader knows.
   * The first command to use such a buffer is taken to read its start.
   */
  private blockRanges(
    { shader, uniforms }: StageProgram,
    { buffers }: StageResources,
    wanted: (store: Store) => boolean,
  ): ByteRange[] {
    return shader.buffers.flatMap(({ kind, size, programIndex }, index) => {
      const range = buffers[index];
      if (!range || !wanted(range.store)) return [];
      const { store, offset } = range;
      const { storageBlocks, bufferVariables } = (uniforms as ProgramImage).linked;
      const members =
        kind === 'storageBlock' ? storageBlocks[programIndex].activeVariables.map((at) => bufferVariables[at]) : [];
      const isOpen = members.some(({ arraySize, topLevelArraySize }) => arraySize === 0 || topLevelArraySize === 0);
      const isRing = isOpen && range.size === store.byteLength;
      if (isRing && this.usedBefore.has(store)) return [];
      this.usedBefore.add(store);
      return { store, start: offset, end: offset + (isOpen && !isRing ? range.size : Math.min(size, range.size)) };
    });
  }

  noteDraw(name: string, state: DrawState, given: DrawCall): void {
    const call = { ...given };
    this.note(name, (wanted) => {
      const stages = Object.entries(state.resources) as [keyof DrawState['resources'], StageResources][];
      const blocks = stages.flatMap(([stage, resources]) =>
        this.blockRanges(state.executable[stage]!, resources, wanted),
      );
      if ((call.indices as { freed?: boolean } | null)?.freed) return blocks;
      const indices = call.indices && wanted(call.indices) ? [indexRange(call)!] : [];
      return [...blocks, ...indices, ...attributeRanges(state, call, wanted)];
    });
  }

  noteDispatch(name: string, program: StageProgram, resources: StageResources): void {
    this.note(name, (wanted) => this.blockRanges(program, resources, wanted));
  }

  noteRange(name: string, range: ByteRange): void {
    this.note(name, (wanted) => (wanted(range.store) ? [range] : []));
  }

  /** Whether any buffer has ever been mapped persistently, so that commands have to be looked at as they come. */
  watchesPersistent = false;

  private note(name: string, rangesIn: Command['rangesIn']): void {
    const command = { serial: ++this.serial, name, rangesIn };
    if (this.commands.push(command) > 2 * COMMANDS_KEPT) this.commands.splice(0, COMMANDS_KEPT);
    if (!this.watchesPersistent) return;
    for (const range of rangesIn((store) => store.exposed)) {
      const older = this.copies.filter((copy) => overlap(copy, range));
      older.forEach((copy) => this.compare(copy));
      // The new copy stands for any that it covers, and lasts longer.
      this.keep((copy) => !older.includes(copy) || copy.start < range.start || copy.end > range.end);
      const bytes = range.store.read().slice(range.start, range.end);
      this.copies.push({ ...range, command, revision: range.store.revision, bytes });
      this.copiedBytes += bytes.length;
      while (this.copies.length > COMMANDS_KEPT || (this.copiedBytes > MOST_COPIED_BYTES && this.copies.length > 1))
        this.copiedBytes -= this.copies.shift()!.bytes.length;
    }
  }

  private keep(test: (copy: Copy) => boolean): void {
    this.copies = this.copies.filter(test);
    this.copiedBytes = this.copies.reduce((sum, { bytes }) => sum + bytes.length, 0);
  }

  private compare({ store, start, end, revision, bytes, command }: Copy): void {
    // A command that writes the buffer is ordered after those that read it.
    if (store.revision !== revision || !store.exposed) return;
    const changed = firstDifference(bytes, store.read().subarray(start, end));
    if (changed >= 0) this.report(store, start + changed, command);
  }

  private report(store: Store, byte: number, command: Command): void {
    const owner = this.reporter.ownerOf(store);
    this.reporter.once(findings.writeWhileInUse, owner, {
      what: `byte ${byte} of ${owner}`,
      detail: `an earlier ${command.name}`,
    });
  }

  /** A shader has written the store, which is no doing of the program's. */
  forget(store: Store): void {
    if (this.copies.length > 0) this.keep((copy) => copy.store !== store);
  }

  /** The program has waited for the commands up to this one. What it wrote before that, it wrote too soon. */
  finished(serial = this.serial): void {
    this.check((copy) => copy.command.serial <= serial);
    this.keep((copy) => copy.command.serial > serial);
    this.commands = this.commands.filter((command) => command.serial > serial);
  }

  check(wanted: (copy: Copy) => boolean = () => true): void {
    for (const copy of this.copies) if (wanted(copy)) this.compare(copy);
  }

  /** Before the program's copy of an ordinary mapping goes back, in part or whole. */
  writingBack({ store, mapping }: BufferObject, start: number, end: number): void {
    const { access, offset, view } = mapping!;
    // Invalidating the buffer gives it new memory.
    if (!(access & GL.MAP_UNSYNCHRONIZED_BIT) || access & GL.MAP_INVALIDATE_BUFFER_BIT) return this.replaced(store!);
    const stored = store!.read().subarray(offset, offset + view.length);
    const since = this.replacedAt.get(store!) ?? 0;
    for (const command of this.commands.filter(({ serial }) => serial > since)) {
      for (const range of command.rangesIn((each) => each === store)) {
        const changed = firstDifference(
          stored,
          view,
          Math.max(range.start, start) - offset,
          Math.min(range.end, end) - offset,
        );
        if (changed >= 0) return this.report(store!, offset + changed, command);
      }
    }
  }

  /** The driver has seen to it that no earlier command reads what the store holds from now on. */
  replaced(store: Store): void {
    this.replacedAt.set(store, this.serial);
  }
}
