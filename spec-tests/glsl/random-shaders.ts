// Random GLSL whose result the specification defines exactly, and in which neighbouring invocations go different ways.

/** A seeded generator of numbers from 0 up to a bound. */
export function randomSource(seed: number): (bound: number) => number {
  let state = seed;
  return (bound) => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) % bound;
  };
}

interface Place {
  depth: number;
  /** Loop counters in scope, which are read but never assigned. */
  counters: string[];
  inLoop: boolean;
  inSwitch: boolean;
}

const LOCALS = `uint b = a * 3u + 1u, c = a >> 2; uvec3 v = uvec3(a, b, 5u); float f = float(a & 15u);
  uint few[4] = uint[](1u, a, 3u, b); Pair pairs[2] = Pair[](Pair(a, uvec2(1, 2)), Pair(b, uvec2(3, 4)));`;
const DIGEST =
  'a ^ b * 3u ^ c * 5u ^ v.x ^ v.y * 7u ^ v.z * 11u ^ uint(f) ^ few[0] ^ few[1] * 3u ^ few[2] ^ few[3] * 9u ^ pairs[0].y.x ^ pairs[1].x ^ pairs[1].y.y';

class Generator {
  private readonly below: (bound: number) => number;
  private functions = 0;
  private names = 0;

  constructor(
    seed: number,
    private readonly mayDiscard: boolean,
  ) {
    this.below = randomSource(seed);
  }

  private pick<T>(...options: T[]): T {
    return options[this.below(options.length)];
  }

  private target(place: Place, depth = 1): string {
    const index = (count: number): string => `${this.value(place, depth - 1)} % ${count}u`;
    if (depth <= 0) return this.pick('a', 'b', 'c', 'v.y', 'few[2]', 'shared_');
    return this.pick(
      () => this.target(place, 0),
      () => this.target(place, 0),
      () => `${this.pick('v', 'v.zxy')}[${index(3)}]`,
      () => `few[${index(4)}]`,
      () => `many[${index(40)}]`,
      () => `pairs[${index(2)}].${this.pick('x', `y[${index(2)}]`)}`,
    )();
  }

  /** Has no side effects, so the order of evaluation cannot matter. */
  private value(place: Place, depth = 2): string {
    const inner = (): string => this.value(place, depth - 1);
    if (depth <= 0)
      return this.pick(this.target(place, 0), this.pick('a', ...place.counters), `${this.below(9)}u`, 'uint(f)');
    return this.pick(
      () => this.target(place, depth),
      () => `(${inner()} ${this.pick('+', '-', '*', '^', '&', '|')} ${inner()})`,
      () => `(${inner()} ${this.pick('<<', '>>')} (${inner()} & 15u))`,
      () => `(${inner()} ${this.pick('/', '%')} ((${inner()} & 255u) + 1u))`,
      () => `(${this.condition(place, depth - 1)} ? ${inner()} : ${inner()})`,
      () => `${this.pick('min', 'max')}(${inner()}, ${inner()})`,
      () => `uint(int(${inner()}) >> 3)`,
      () => `TABLE[${inner()} % 7u]`,
    )();
  }

  private condition(place: Place, depth = 1): string {
    const value = (): string => this.value(place, depth);
    if (depth > 0 && this.below(4) === 0) {
      return `(${this.condition(place, depth - 1)} ${this.pick('&&', '||', '^^')} ${this.condition(place, depth - 1)})`;
    }
    return this.pick(
      `((${value()} & 3u) ${this.pick('==', '!=', '<', '>=')} ${this.below(3) + 1}u)`,
      `(int(${value()}) < int(${value()}))`,
      `(f > ${this.below(16)}.5)`,
    );
  }

  private block(place: Place, changes: Partial<Place> = {}): string {
    const inner = { ...place, ...changes, depth: place.depth - 1 };
    return Array.from({ length: 1 + this.below(3) }, () => this.statement(inner)).join('\n');
  }

  private simple(place: Place): string {
    const call =
      this.functions > 0
        ? `step${this.below(this.functions)}(${this.value(place, 1)}, ${this.pick('c', 'v.z', 'few[a % 4u]')})`
        : 'c++';
    return this.pick(
      () => `${this.target(place)} ${this.pick('=', '+=', '^=', '*=')} ${this.value(place)};`,
      () => `${this.target(place)} += ${this.value(place)};`,
      () => `v.${this.pick('zx', 'xy')} = v.${this.pick('yx', 'xz')} + ${this.value(place, 1)};`,
      () => `f = mod(f * 3.0 + float(${this.value(place, 1)} & 7u), 16.0);`,
      () => `pairs[${this.value(place, 0)} % 2u] = pairs[${this.value(place, 0)} % 2u];`,
      () => `b = ${call};`,
      () => `if (${this.condition(place, 0)} ${this.pick('&&', '||')} (${call} & 1u) == 0u) b += 7u;`,
      () => `b = ${this.condition(place, 0)} ? ${call} : ++c;`,
    )();
  }

  private jump(place: Place): string {
    const jumps = [
      `return ${this.value(place, 1)};`,
      ...(place.inLoop ? ['continue;', 'continue;', 'break;'] : []),
      ...(place.inSwitch ? ['break;'] : []),
    ];
    if (this.mayDiscard && this.below(8) === 0) return `if (${this.value(place, 1)} % 13u == 5u) discard;`;
    return `if (${this.condition(place)}) { ${this.simple(place)} ${this.pick(...jumps)} }`;
  }

  private loop(place: Place): string {
    const counter = `i${this.names++}`;
    const limit = this.below(3) ? `(${this.value(place, 1)} & 3u)` : `${this.below(4) + 1}u`;
    const body = this.block(place, { inLoop: true, counters: [...place.counters, counter] });
    return this.pick(
      `for (uint ${counter} = 0u; ${counter} < ${limit}; ${counter}++) {\n${body}\n}`,
      `{ uint ${counter} = 0u; while (${counter}++ < ${limit}) {\n${body}\n} }`,
      `{ uint ${counter} = 0u; do {\n${body}\n} while (++${counter} < ${limit}); }`,
      `for (uint ${counter} = 0u; ; ${counter}++) { if (${counter} >= ${limit}) break;\n${body}\n}`,
    );
  }

  private switch(place: Place): string {
    const labels = ['case 0u:', 'case 1u:', 'case 2u: case 5u:'];
    if (this.below(3)) labels.splice(this.below(4), 0, 'default:');
    const cases = labels.map(
      (label) => `${label} ${this.block(place, { inSwitch: true })} ${this.below(3) ? 'break;' : ''}`,
    );
    return `switch (${this.value(place, 1)} % 6u) {\n${cases.join('\n')}\n}`;
  }

  private statement(place: Place): string {
    if (place.depth <= 0) return this.below(4) ? this.simple(place) : this.jump(place);
    return this.pick(
      () => this.simple(place),
      () => this.jump(place),
      () =>
        `if (${this.condition(place)}) {\n${this.block(place)}\n}${this.below(2) ? ` else {\n${this.block(place)}\n}` : ''}`,
      () => this.loop(place),
      () => (this.below(2) ? this.loop(place) : this.switch(place)),
    )();
  }

  function(depth: number): string {
    const body = this.block({ depth, counters: [], inLoop: false, inSwitch: false });
    const more = this.loop({ depth: depth - 1, counters: [], inLoop: false, inSwitch: false });
    return `uint step${this.functions++}(uint a, inout uint carried) {\n${LOCALS}\ncarried += a;\n${more}\n${body}\ncarried ^= b;\nreturn ${DIGEST};\n}`;
  }
}

/** Declarations that end in `uvec4 result(uint id)`. */
export function randomProgram(seed: number, mayDiscard: boolean): string {
  const generator = new Generator(seed, mayDiscard);
  return `struct Pair { uint x; uvec2 y; };
const uint TABLE[7] = uint[](3u, 1u, 4u, 15u, 9u, 26u, 5u);
uint shared_, many[40];
${[1, 2, 3].map((depth) => generator.function(depth)).join('\n')}
uvec4 result(uint id) {
  shared_ = id;
  for (uint index = 0u; index < 40u; index++) many[index] = index * id;
  uint carried = 1u, digest = 0u, value = step2(id * 2654435761u >> 8, carried);
  for (int index = 0; index < 40; index++) digest = digest * 31u + many[index];
  return uvec4(value, carried, shared_, digest);
}`;
}
