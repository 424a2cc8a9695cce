// The scripts that the browser keeps, each as plain text under a key of its own.

/** `own`, `script-2` and so on, or `lesson-5` for the edits to that lesson. */
export type DraftName = string;

export const OWN: DraftName = 'own';
const OWN_KEY = 'glassbox-gl.draft.v1';

const keyOf = (name: DraftName): string => (name === OWN ? OWN_KEY : `${OWN_KEY}.${name}`);

export class Drafts {
  /** What storage refused, because it is full or forbidden. It lasts as long as the page. */
  private readonly unsaved = new Map<string, string>();

  constructor(private readonly storage: () => Storage) {}

  get hasUnsaved(): boolean {
    return this.unsaved.size > 0;
  }

  private inStorage<Result>(act: (storage: Storage) => Result, otherwise: Result): Result {
    try {
      return act(this.storage());
    } catch {
      return otherwise;
    }
  }

  read(name: DraftName): string | null {
    return this.unsaved.get(keyOf(name)) ?? this.inStorage((storage) => storage.getItem(keyOf(name)), null);
  }

  write(name: DraftName, text: string): void {
    const key = keyOf(name);
    this.unsaved.set(key, text);
    this.inStorage((storage) => {
      storage.setItem(key, text);
      this.unsaved.delete(key);
    }, undefined);
  }

  remove(name: DraftName): void {
    this.unsaved.delete(keyOf(name));
    this.inStorage((storage) => storage.removeItem(keyOf(name)), undefined);
  }

  /** The scripts besides the first, in order. */
  others(): DraftName[] {
    const keys = new Set([...this.inStorage(Object.keys, []), ...this.unsaved.keys()]);
    const prefix = keyOf('script-');
    const numbers = [...keys].filter((key) => key.startsWith(prefix)).map((key) => Number(key.slice(prefix.length)));
    return numbers.sort((left, right) => left - right).map((number) => `script-${number}`);
  }

  /** Keeps a text where it replaces nothing. */
  add(text: string): DraftName {
    let name = OWN;
    for (let number = 2; this.read(name) !== null; number++) name = `script-${number}`;
    this.write(name, text);
    return name;
  }
}
