// The variables of one program: what its names stand for, and the attributes and results that it binds.
import type { Limits } from '../../model/limits.js';
import { OLD_LIMITS } from '../limits.js';
import { ASSEMBLY_LIMITS } from './limits.js';
import { readParameters, type Parameter } from './parameters.js';
import type { Tokens } from './tokens.js';

export type Stage = 'vertex' | 'fragment';

/** `code` is GLSL. */
type Register =
  | { readonly kind: 'attribute' | 'temporary' | 'address' | 'result'; readonly code: string }
  | { readonly kind: 'parameter'; readonly parameter: Parameter }
  | { readonly kind: 'array'; readonly items: readonly Parameter[]; start?: number };

const LARGEST_FLOAT = 3.4028234e38;
const literal = (value: number): string => Math.max(-LARGEST_FLOAT, Math.min(value, LARGEST_FLOAT)).toExponential();

export class Registers {
  /** The uniform array `parameters`. */
  readonly loaded: Parameter[] = [];
  /** As GLSL, with the generic attribute that each of a vertex program's may alias. */
  readonly attributes = new Map<string, number>();
  /** The names of GLSL outputs. */
  readonly results = new Map<string, string>();
  readonly options = new Set<string>();
  readonly counts = { temporary: 0, address: 0 };
  private readonly boundKeys = new Set<string>();
  private readonly indexedKeys = new Set<string>();
  private indexedCount = 0;
  private readonly named = new Map<string, Register>();

  constructor(
    private readonly tokens: Tokens,
    private readonly stage: Stage,
    private readonly limits: Limits,
    private readonly isReserved: (word: string) => boolean,
  ) {}

  /** Each member of an array that is indexed at run time counts, and any other binding counts once. */
  get parameterCount(): number {
    return this.indexedCount + [...this.boundKeys].filter((key) => !this.indexedKeys.has(key)).length;
  }

  /** Gives `false` if `keyword` starts no declaration. */
  declare(keyword: string): boolean {
    const { tokens } = this;
    if (keyword === 'TEMP' || (keyword === 'ADDRESS' && this.stage === 'vertex')) {
      const kind = keyword === 'TEMP' ? 'temporary' : 'address';
      const limit = keyword === 'TEMP' ? ASSEMBLY_LIMITS.TEMPORARIES : ASSEMBLY_LIMITS.ADDRESS_REGISTERS;
      do {
        if (this.counts[kind] === limit) tokens.fail(`a program can have at most ${limit} ${kind} registers`);
        this.named.set(this.newName(), { kind, code: `${kind}${this.counts[kind]++}` });
      } while (tokens.accept(','));
      return true;
    }
    if (!['PARAM', 'ATTRIB', 'OUTPUT', 'ALIAS'].includes(keyword)) return false;
    const name = this.newName();
    if (keyword === 'PARAM' && tokens.accept('[')) this.named.set(name, this.array());
    else {
      tokens.expect('=');
      if (keyword === 'ALIAS') this.named.set(name, this.established());
      else if (keyword === 'PARAM') this.named.set(name, { kind: 'parameter', parameter: this.bind(false)[0] });
      else if (keyword === 'ATTRIB') this.named.set(name, { kind: 'attribute', code: this.attribute() });
      else this.named.set(name, { kind: 'result', code: this.result() });
    }
    return true;
  }

  source(): string {
    const { tokens } = this;
    if (tokens.next === this.stage) return this.attribute();
    if (['state', 'program', '{'].includes(tokens.next) || tokens.isAtNumber) return this.load(this.bind(false)[0]);
    const { position } = tokens;
    const register = this.established();
    if (register.kind === 'parameter') return this.load(register.parameter);
    if (register.kind === 'array') return this.element(register);
    if (register.kind === 'address' || register.kind === 'result')
      tokens.fail('this register cannot be read', position);
    return register.code;
  }

  destination(): string {
    if (this.tokens.next === 'result') return this.written(this.result());
    const { position } = this.tokens;
    const register = this.established();
    if (register.kind === 'result') return this.written(register.code);
    return register.kind === 'temporary'
      ? register.code
      : this.tokens.fail('this register cannot be written', position);
  }

  /** With its `.x`. */
  address(): string {
    const { position } = this.tokens;
    const register = this.established();
    if (register.kind !== 'address') return this.tokens.fail('this is not an address register', position);
    this.tokens.member('x');
    return register.code;
  }

  private newName(): string {
    const { tokens } = this;
    if (!/^[A-Za-z_$]/.test(tokens.next) || this.isReserved(tokens.next)) tokens.failExpecting('a new name');
    if (this.named.has(tokens.next)) tokens.fail(`${tokens.next} is already declared`);
    return tokens.take();
  }

  private established(): Register {
    const register = this.named.get(this.tokens.next) ?? this.tokens.failExpecting('a declared name');
    this.tokens.take();
    return register;
  }

  private bind(isList: boolean): Parameter[] {
    const parameters = readParameters(this.tokens, this.stage, isList);
    for (const { key } of parameters) this.boundKeys.add(key);
    return parameters;
  }

  private array(): Register {
    const { tokens } = this;
    const size = tokens.next === ']' ? null : tokens.integerBelow(ASSEMBLY_LIMITS.PARAMETERS + 1);
    for (const token of [']', '=', '{']) tokens.expect(token);
    const items: Parameter[] = [];
    do items.push(...this.bind(true));
    while (items.length <= ASSEMBLY_LIMITS.PARAMETERS && tokens.accept(','));
    if (items.length > ASSEMBLY_LIMITS.PARAMETERS)
      tokens.fail(`an array can have at most ${ASSEMBLY_LIMITS.PARAMETERS} parameters`);
    if (size !== null && size !== items.length)
      tokens.fail(`the array's size is ${size}, but it lists ${items.length}`);
    tokens.expect('}');
    return { kind: 'array', items };
  }

  private load(parameter: Parameter): string {
    if (parameter.constant) return `vec4(${parameter.constant.map(literal).join(', ')})`;
    const known = this.loaded.findIndex(({ key }) => key === parameter.key);
    return `parameters[${known < 0 ? this.loaded.push(parameter) - 1 : known}]`;
  }

  private element(array: Register & { kind: 'array' }): string {
    const { tokens } = this;
    const { items } = array;
    tokens.expect('[');
    let code: string;
    if (tokens.isAtNumber || this.stage === 'fragment') code = this.load(items[tokens.integerBelow(items.length)]);
    else {
      const address = this.address();
      const offset =
        tokens.next === ']' ? 0 : [1, -1][tokens.choose('+ -')] * tokens.integerBelow(ASSEMBLY_LIMITS.PARAMETERS);
      array.start ??= this.loadWhole(items);
      code = `parameters[${array.start} + clamp(${address} + ${offset}, 0, ${items.length - 1})]`;
    }
    tokens.expect(']');
    return code;
  }

  private loadWhole(items: readonly Parameter[]): number {
    for (const { key, constant } of items) {
      if (!constant && this.indexedKeys.has(key))
        this.tokens.fail('arrays that are indexed at run time cannot bind the same parameter twice');
      this.indexedKeys.add(key);
    }
    this.indexedCount += items.length;
    return this.loaded.push(...items) - items.length;
  }

  private attribute(): string {
    const { tokens } = this;
    const { position } = tokens;
    tokens.expect(this.stage);
    const [code, generic] = this.stage === 'vertex' ? this.vertexAttribute() : [this.fragmentAttribute(), -1];
    for (const [other, its] of this.attributes) {
      if (generic >= 0 && its === generic && other !== code)
        tokens.fail(`generic attribute ${generic} and the conventional one that it may alias are both bound`, position);
    }
    this.attributes.set(code, generic);
    return code;
  }

  private vertexAttribute(): [code: string, generic: number] {
    const { tokens } = this;
    const item = tokens.member('position normal color fogcoord texcoord attrib');
    if (item === 0) return ['gl_Vertex', 0];
    if (item === 1) return ['vec4(gl_Normal, 1)', 2];
    if (item === 2)
      return tokens.optionalMember('primary secondary') === 1 ? ['gl_SecondaryColor', 4] : ['gl_Color', 3];
    if (item === 3) return ['vec4(gl_FogCoord, 0, 0, 1)', 5];
    const index =
      item === 4
        ? tokens.optionalSubscript(OLD_LIMITS.MAX_TEXTURE_COORDS)
        : tokens.subscript(this.limits.MAX_VERTEX_ATTRIBS);
    if (item === 4) return [`gl_MultiTexCoord${index}`, 8 + index];
    return [index === 0 ? '(gl_Vertex)' : `generic${index}`, index];
  }

  private fragmentAttribute(): string {
    const { tokens } = this;
    const item = tokens.member('color texcoord fogcoord position');
    if (item === 0) return tokens.optionalMember('primary secondary') === 1 ? 'SecondaryColor' : 'Color';
    if (item === 1) return `coordinates${tokens.optionalSubscript(OLD_LIMITS.MAX_TEXTURE_COORDS)}`;
    return item === 2 ? 'vec4(gl_FogFragCoord, 0, 0, 1)' : 'gl_FragCoord';
  }

  private result(): string {
    const { tokens } = this;
    tokens.expect('result');
    if (this.stage === 'fragment') {
      if (tokens.member('color depth') === 1) return 'gl_FragDepth';
      if (!this.options.has('ARB_draw_buffers') && !this.options.has('ATI_draw_buffers')) return 'gl_FragColor';
      return `gl_FragData[${tokens.optionalSubscript(this.limits.MAX_DRAW_BUFFERS)}]`;
    }
    const item = tokens.member('position fogcoord pointsize texcoord color');
    if (item === 0 && this.options.has('ARB_position_invariant'))
      tokens.fail('a position-invariant program has no result.position');
    if (item < 3) return ['gl_Position', 'gl_FogFragCoord', 'gl_PointSize'][item];
    if (item === 3) return `gl_TexCoord[${tokens.optionalSubscript(OLD_LIMITS.MAX_TEXTURE_COORDS)}]`;
    const face = tokens.optionalMember('front back') === 1 ? 'Back' : 'Front';
    return `gl_${face}${tokens.optionalMember('primary secondary') === 1 ? 'Secondary' : ''}Color`;
  }

  /** A result is built up in a local, since some outputs are scalars and some are clamped. */
  private written(output: string): string {
    if (!this.results.has(output)) this.results.set(output, `result${this.results.size}`);
    return this.results.get(output)!;
  }
}
