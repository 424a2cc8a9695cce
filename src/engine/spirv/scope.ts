// What each id of a module stands for, as GLSL.
import { invalid, type Module } from './module.js';
import { vectorName, type Definitions, type Scalar, type Type } from './types.js';

/** A pointer is the expression for what it points at, with that type. */
export interface Value {
  readonly code: string;
  readonly type: Type;
  /** Of an integer constant. */
  readonly integer?: number;
  /** Of a pointer. */
  readonly storage?: number;
  /** The members' names, where they are not those of the type. They are global if `code` is empty. */
  readonly memberNames?: readonly string[];
  /** What follows the first subscript, for a built-in that GLSL keeps in an array of blocks. */
  readonly suffix?: string;
  /** For a pointer to a texel: the arguments that name it. */
  readonly texel?: string;
}

const MOST_CHARACTERS = 4_000_000;

export class Scope implements Definitions {
  readonly types = new Map<number, Type>();
  readonly values = new Map<number, Value>();
  /** The ids that the entry point's code mentions. */
  readonly used = new Set<number>();
  private characters = 0;

  constructor(readonly module: Module) {}

  type(id: number): Type {
    return this.types.get(id) ?? invalid(`id ${id} is used as a type before it is one`);
  }

  value(id: number): Value {
    this.used.add(id);
    return this.values.get(id) ?? invalid(`id ${id} is used as a value before it is one`);
  }

  length(id: number): [code: string, value: number] {
    const { code, integer } = this.value(id);
    return [integer === undefined ? code : String(integer), integer ?? 0];
  }

  /** Counts text towards the limit, since a small module can stand for a great deal of it. */
  spend(text: string): string {
    this.characters += text.length + 1;
    return this.characters > MOST_CHARACTERS
      ? invalid(`the module comes to over ${MOST_CHARACTERS} characters of GLSL`)
      : text;
  }
}

/** An operation says whether its integers are signed, whatever their types say. They keep their width. */
export function cast({ code, type }: Value, wanted: Scalar): string {
  const scalar = type.scalar?.endsWith('64_t') && wanted.endsWith('int') ? (`${wanted}64_t` as Scalar) : wanted;
  return type.scalar === scalar ? code : `${vectorName(scalar, type.count)}(${code})`;
}

export function part(
  { code, type, memberNames, suffix = '', storage }: Value,
  index: Pick<Value, 'code' | 'integer'>,
): Value {
  if (!type.members) {
    const element = type.element ?? invalid('a subscript is applied to a scalar');
    return { code: `${code}[${index.integer ?? index.code}]${suffix}`, type: element, memberNames, storage };
  }
  const member = type.members[index.integer!] ?? invalid(`a structure has no member ${index.code}`);
  return { code: `${code}${code && '.'}${memberNames?.[index.integer!] ?? member.name}`, type: member.type, storage };
}

export const partAt = (value: Value, indices: readonly number[]): Value =>
  indices.reduce((whole, integer) => part(whole, { code: String(integer), integer }), value);
