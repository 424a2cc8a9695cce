// One description of a stored type both writes it and checks it on the way back in.

/** A file is not a recording, is damaged, or asks for more than can be replayed. */
export class RecordingError extends Error {
  override readonly name = 'RecordingError';
}

export function damaged(problem: string): never {
  throw new RecordingError(`The recording is damaged: ${problem}.`);
}

/** What values refer to by number. */
export interface Writer {
  /** Gives the index of `json` in a table that keeps each distinct entry once. */
  share(table: string, json: unknown): number;
  keepBytes(bytes: Uint8Array): number;
  numberOf(store: object): number;
}

export interface Reader {
  /** Every reference to one entry gives the same object. */
  shared<Value>(table: string, index: unknown, codec: Codec<Value>): Value;
  bytesAt(index: unknown): Uint8Array;
  storeAt(index: unknown): object;
}

/** These are properties and not methods, so that a codec which misses a case of its type does not compile. */
export interface Codec<Value> {
  readonly write: (value: Value, to: Writer) => unknown;
  readonly read: (json: unknown, from: Reader) => Value;
}

class Mismatch extends Error {
  readonly path: string[] = [];
}

export function expected(what: string): never {
  throw new Mismatch(what);
}

function inside<Value>(name: string, read: () => Value): Value {
  try {
    return read();
  } catch (thrown) {
    if (thrown instanceof Mismatch) thrown.path.unshift(name);
    throw thrown;
  }
}

export function decode<Value>(codec: Codec<Value>, json: unknown, from: Reader, name: string): Value {
  try {
    return codec.read(json, from);
  } catch (thrown) {
    if (!(thrown instanceof Mismatch)) throw thrown;
    return damaged(`${[name, ...thrown.path].join('.')} should be ${thrown.message}`);
  }
}

function plain<Value>(what: string, test: (json: unknown) => boolean): Codec<Value> {
  return { write: (value) => value, read: (json) => (test(json) ? (json as Value) : expected(what)) };
}

export const text = plain<string>('text', (json) => typeof json === 'string');
export const flag = plain<boolean>('true or false', (json) => typeof json === 'boolean');

export function whole(least: number, most: number): Codec<number> {
  const isInRange = (json: unknown): boolean => Number.isInteger(json) && least <= Number(json) && Number(json) <= most;
  return plain(`a whole number from ${least} to ${most}`, isInRange);
}

export const count = whole(0, Number.MAX_SAFE_INTEGER);

/** JSON has no spelling for these. */
const ODD_NUMBERS: unknown[] = ['NaN', 'Infinity', '-Infinity', '-0'];

export const number: Codec<number> = {
  write: (value) => (Object.is(value, -0) ? '-0' : Number.isFinite(value) ? value : String(value)),
  read: (json) => (typeof json === 'number' || ODD_NUMBERS.includes(json) ? Number(json) : expected('a number')),
};

export function oneOf<const Value extends string | number>(...choices: Value[]): Codec<Value> {
  return plain(`one of ${choices.join(', ')}`, (json) => choices.includes(json as Value));
}

export function nullable<Value>(codec: Codec<Value>): Codec<Value | null> {
  return {
    write: (value, to) => (value === null || value === undefined ? null : codec.write(value, to)),
    read: (json, from) => (json === null ? null : codec.read(json, from)),
  };
}

export function optional<Value>(codec: Codec<Value>): Codec<Value | undefined> {
  return {
    write: (value, to) => (value === undefined ? undefined : codec.write(value, to)),
    read: (json, from) => (json === undefined ? undefined : codec.read(json, from)),
  };
}

export function list<Value>(codec: Codec<Value>, most = Infinity, least = 0): Codec<readonly Value[]> {
  const what = most === Infinity ? 'a list' : `a list of ${least === most ? '' : `${least} to `}${most}`;
  return {
    write: (values, to) => Array.from(values, (value) => codec.write(value, to)),
    read(json, from) {
      if (!Array.isArray(json) || json.length > most || json.length < least) expected(what);
      return json.map((item, index) => inside(String(index), () => codec.read(item, from)));
    },
  };
}

export function growingList<Value>(codec: Codec<Value>): Codec<Value[]> {
  return list(codec) as Codec<readonly Value[]> as unknown as Codec<Value[]>;
}

export function tuple<Values extends readonly unknown[]>(
  codec: Codec<Values[0]>,
  length: Values['length'],
): Codec<Values> {
  return list(codec, length, length) as unknown as Codec<Values>;
}

/** Every field of the type needs a codec, so state that is added to the engine cannot be left out of recordings. */
export function record<Value>(fields: { [Name in keyof Required<Value>]: Codec<Value[Name]> }): Codec<Value> {
  const entries = Object.entries(fields) as [keyof Value & string, Codec<unknown>][];
  return {
    write(value, to) {
      const json: Record<string, unknown> = {};
      for (const [name, codec] of entries) json[name] = codec.write(value[name], to);
      return json;
    },
    read(json, from) {
      if (typeof json !== 'object' || json === null) expected('an object');
      const value: Record<string, unknown> = {};
      for (const [name, codec] of entries) {
        const field = inside(name, () => codec.read((json as Record<string, unknown>)[name], from));
        if (field !== undefined) value[name] = field;
      }
      return value as Value;
    },
  };
}

export function mapped<Value, Stored>(
  codec: Codec<Stored>,
  store: (value: Value) => Stored,
  restore: (stored: Stored) => Value,
): Codec<Value> {
  return { write: (value, to) => codec.write(store(value), to), read: (json, from) => restore(codec.read(json, from)) };
}

export function checked<Value>(codec: Codec<Value>, what: string, test: (value: Value) => unknown): Codec<Value> {
  return mapped(
    codec,
    (value) => value,
    (value) => (test(value) ? value : expected(what)),
  );
}

/** Equal values are stored once, in the table of this name. */
export function shared<Value>(table: string, codec: Codec<Value>): Codec<Value> {
  return {
    write: (value, to) => to.share(table, codec.write(value, to)),
    read: (json, from) => from.shared(table, json, codec),
  };
}

/** For an object that never changes, and is costly to write. */
export function remembered<Value extends object>(codec: Codec<Value>): Codec<Value> {
  const written = new WeakMap<Writer, WeakMap<Value, unknown>>();
  return {
    read: codec.read,
    write(value, to) {
      if (!written.has(to)) written.set(to, new WeakMap());
      const known = written.get(to)!;
      if (!known.has(value)) known.set(value, codec.write(value, to));
      return known.get(value);
    },
  };
}

export const bytes: Codec<Uint8Array> = {
  write: (value, to) => to.keepBytes(value),
  read: (json, from) => from.bytesAt(json),
};

export const words: Codec<Int32Array> = mapped(
  checked(bytes, 'whole words', ({ length }) => length % 4 === 0),
  (value) => new Uint8Array(value.buffer, value.byteOffset, value.byteLength),
  (stored) => new Int32Array(stored.buffer, stored.byteOffset, stored.length / 4),
);
