type Part = Key | string | number | boolean | null | undefined;

/**
 * Stands for a sequence of values: equal sequences give the same object. A draw that changes state finds its kernels
 * by these, and following a few small maps is far quicker than joining and hashing a string.
 */
export class Key {
  static readonly empty = new Key();
  private longer: Map<Part, Key> | null = null;

  and(part: Part): Key {
    let key = this.longer?.get(part);
    if (!key) (this.longer ??= new Map()).set(part, (key = new Key()));
    return key;
  }
}
