import { convertNumber, sizeOf, type CType, type NumberType } from './types.js';

/**
 * A number, a pointer into a variable, a function, or something opaque such as a sync. A pointer that is a number is null
 * or a buffer offset. The value of an array or a struct is a pointer to it.
 */
export type Value = number | Pointer | object;

/** A fault at run time, which the statement that was running gives a place. */
export class Fault extends Error {}

export const LARGEST_BLOCK = 256 << 20;
export const MAPPED_RANGE = 'the mapped range';

/** One variable, string literal, allocation or mapped range. Pointers that are stored in it are kept beside its bytes. */
export class Block {
  readonly pointers = new Map<number, Value>();
  isFreed = false;
  private readonly views = new Map<NumberType, InstanceType<NumberType['View']>>();

  constructor(
    readonly name: string,
    readonly bytes: Uint8Array,
  ) {}

  view(type: NumberType): InstanceType<NumberType['View']> {
    const { buffer, byteOffset, length } = this.bytes;
    if (!this.views.has(type))
      this.views.set(type, new type.View(buffer as ArrayBuffer, byteOffset, Math.floor(length / type.size)));
    return this.views.get(type)!;
  }
}

export class Pointer {
  constructor(
    readonly block: Block,
    readonly offset = 0,
  ) {}

  plus(bytes: number): Pointer {
    return new Pointer(this.block, this.offset + bytes);
  }

  /** The next `count` bytes, or all the rest. */
  bytes(count?: number): Uint8Array {
    this.check(count ?? 0, 1);
    return this.block.bytes.subarray(this.offset, count === undefined ? undefined : this.offset + count);
  }

  check(size: number, alignment = size): void {
    const { name, bytes, isFreed } = this.block;
    if (isFreed) throw new Fault('this pointer is to memory that has been freed');
    if (bytes.buffer.byteLength === 0 && name === MAPPED_RANGE)
      throw new Fault('this pointer is to a buffer that is no longer mapped');
    if (this.offset < 0 || size < 0 || this.offset + size > bytes.length)
      throw new Fault(`bytes ${this.offset} to ${this.offset + size} are outside ${name}, which has ${bytes.length}`);
    if ((bytes.byteOffset + this.offset) % alignment !== 0)
      throw new Fault(`this address in ${name} is not a multiple of ${alignment}`);
  }

  load(type: CType): Value {
    if (type.kind === 'array' || type.kind === 'struct') return this;
    this.check(sizeOf(type));
    if (type.kind !== 'number') return this.block.pointers.get(this.offset) ?? 0;
    return Number(this.block.view(type)[this.offset / type.size]);
  }

  /** Pointers that are stored in the bytes go with them. */
  copyFrom(source: Pointer, size: number): void {
    this.bytes(size).set(source.bytes(size));
    const moved = [...source.block.pointers].filter(([at]) => at >= source.offset && at < source.offset + size);
    this.forgetPointers(size);
    for (const [at, value] of moved) this.block.pointers.set(at - source.offset + this.offset, value);
  }

  forgetPointers(size: number): void {
    const { pointers } = this.block;
    for (const at of pointers.keys()) if (at >= this.offset && at < this.offset + size) pointers.delete(at);
  }

  store(type: CType, value: Value): Value {
    if (type.kind === 'struct') {
      this.copyFrom(requirePointer(value), type.size);
      return this;
    }
    this.check(sizeOf(type));
    if (type.kind !== 'number') {
      this.block.pointers.set(this.offset, value);
      return value;
    }
    const number = convertNumber(value as number, type);
    this.block.view(type)[this.offset / type.size] = type.isInteger && type.size === 8 ? BigInt(number) : number;
    return number;
  }

  /** Up to the first NUL. */
  textBytes(): Uint8Array {
    const bytes = this.bytes();
    return bytes.slice(0, bytes.includes(0) ? bytes.indexOf(0) : undefined);
  }

  text(): string {
    return new TextDecoder().decode(this.textBytes());
  }
}

export function allocate(name: string, size: number): Pointer {
  if (!(size >= 0 && size <= LARGEST_BLOCK)) throw new Fault('an allocation may take from 0 to 256 MiB');
  return new Pointer(new Block(name, new Uint8Array(size)));
}

/** A copy of a value, in memory of its own. */
export function holding(name: string, type: CType, value: Value): Pointer {
  const pointer = allocate(name, sizeOf(type));
  pointer.store(type, value);
  return pointer;
}

/** `bytes` has one code unit for each byte. */
export function stringPointer(bytes: string): Pointer {
  return new Pointer(
    new Block(
      'the string',
      Uint8Array.from(`${bytes}\0`, (character) => character.charCodeAt(0)),
    ),
  );
}

export function requirePointer(value: Value): Pointer {
  if (value instanceof Pointer) return value;
  throw new Fault(value === 0 ? 'this pointer is NULL' : 'this pointer does not point at any variable');
}
