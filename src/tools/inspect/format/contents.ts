// Turns a stored recording into checked values.
import type { Store } from '../../../engine/memory/store.js';
import type { RecordingData } from '../recording-format.js';
import type { Codec, Reader } from './codec.js';
import { damaged, decode, expected, flag, list, nullable, RecordingError, whole } from './codec.js';
import { isFile, readFile, refuseVersion, type Stored } from './file.js';
import { firstVersion, log, logOfFirstVersion, moment } from './log-codec.js';
import type { Log, Moment } from './log.js';
import { origin, owner, work, type Origin, type Owner, type Work } from './work.js';

/** Stands for a store in recorded work. A player gives it memory. */
export class StoreName {
  constructor(
    readonly index: number,
    readonly byteLength: number,
  ) {}
}

export const indexOf = (store: Store): number => (store as unknown as StoreName).index;

export interface Contents {
  readonly log: Log;
  readonly stores: readonly Store[];
  /** By the index of the store. */
  readonly owners: ReadonlyMap<number, Owner>;
  readonly work: readonly Work[];
  readonly origins: readonly Origin[];
  readonly screen: Moment | null;
  readonly isWindow: boolean;
  readonly isCutShort: boolean;
}

function entryOf<Value>(values: readonly Value[] | undefined, index: unknown, what: string): Value {
  const isThere = Array.isArray(values) && Number.isInteger(index) && Number(index) in values;
  return isThere ? values[index as number] : expected(`the number of one of its ${what}`);
}

class StoredReader implements Reader {
  stores: readonly StoreName[] = [];
  private readonly decoded = new Map<Codec<never>, unknown[]>();

  constructor(private readonly stored: Pick<Stored, 'tables' | 'blobs'>) {}

  shared<Value>(table: string, index: unknown, codec: Codec<Value>): Value {
    const json = entryOf(this.stored.tables?.[table], index, table);
    const key = codec as unknown as Codec<never>;
    if (!this.decoded.has(key)) this.decoded.set(key, []);
    return (this.decoded.get(key)![index as number] ??= codec.read(json, this)) as Value;
  }

  bytesAt(index: unknown): Uint8Array {
    return entryOf(this.stored.blobs, index, 'blobs');
  }

  storeAt(index: unknown): object {
    return entryOf(this.stores, index, 'stores');
  }
}

export function contentsOf(stored: Stored): Contents {
  const reader = new StoredReader(stored);
  const read = <Value>(name: keyof Stored, codec: Codec<Value>): Value => decode(codec, stored[name], reader, name);
  reader.stores = read('stores', list(whole(0, 2 ** 32 - 1))).map((bytes, index) => new StoreName(index, bytes));
  const contents = {
    log: read('log', log),
    stores: reader.stores as unknown as Store[],
    owners: new Map(read('owners', list(owner)).map((each) => [indexOf(each.store), each])),
    work: read('work', list(work)),
    origins: read('origins', list(origin)),
    screen: read('screen', nullable(moment)),
    isWindow: read('isWindow', flag),
    isCutShort: read('isCutShort', flag),
  };
  const moments = [contents.screen, ...contents.log.pictures].filter((each) => each !== null && 'store' in each);
  if (!moments.every(({ store }) => contents.owners.get(store)?.surface)) damaged('a picture has no image');
  if (contents.origins.length !== contents.work.length) damaged('some work belongs to no call');
  return contents;
}

function notARecording(): never {
  throw new RecordingError('This is not a glassbox-gl recording.');
}

/** The JSON of the first version has calls and previews, and no work to replay. */
export function storedOfFirstVersion(json: unknown): Stored {
  const { format, version } = Object(json) as RecordingData;
  if (format !== 'glassbox-gl/recording') notARecording();
  if (version !== 1) refuseVersion(version);
  const empty = { stores: [], owners: [], tables: {}, work: [], origins: [], blobs: [] };
  const data = decode(firstVersion, json, new StoredReader(empty), 'recording');
  return { ...empty, log: logOfFirstVersion(data), screen: null, isWindow: false, isCutShort: false };
}

export function storedOf(source: Uint8Array | string): Stored {
  if (typeof source !== 'string' && isFile(source)) return readFile(source);
  let json: unknown;
  try {
    json = JSON.parse(typeof source === 'string' ? source : new TextDecoder().decode(source));
  } catch {
    notARecording();
  }
  return storedOfFirstVersion(json);
}
