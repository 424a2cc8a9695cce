// Checks the text of a program, and turns its instructions into GLSL statements.
import type { Limits } from '../../model/limits.js';
import { listOf } from '../limits.js';
import { INSTRUCTIONS, lookup, PLAIN_TARGETS, SHADOW_TARGETS } from './instructions.js';
import { ASSEMBLY_LIMITS } from './limits.js';
import { Registers, type Stage } from './registers.js';
import { AssemblyError, Tokens } from './tokens.js';

export interface Translation {
  readonly registers: Registers;
  /** It declares the temporaries, and the locals that `registers.results` names. */
  readonly body: string;
  /** Each unit's texture target. */
  readonly units: ReadonlyMap<number, string>;
  /** By the names in the queries, such as `TEMPORARIES` of `PROGRAM_TEMPORARIES_ARB`. */
  readonly usage: Readonly<Record<string, number>>;
}

const HEADERS = { vertex: '!!ARBvp1.0', fragment: '!!ARBfp1.0' };
const DECLARATIONS = ['ALIAS', 'ATTRIB', 'END', 'OPTION', 'OUTPUT', 'PARAM', 'TEMP', 'program', 'result', 'state'];
const OTHER_WORDS = {
  vertex: /^(ADDRESS|ARL|SWZ|vertex)$/,
  fragment: /^(KIL|fragment|texture|(SWZ|TEX|TXP|TXB)(_SAT)?)$/,
};

/** At most one of each group. */
const OPTIONS: Record<Stage, string[][]> = {
  vertex: [['ARB_position_invariant']],
  fragment: [
    ['ARB_fog_exp', 'ARB_fog_exp2', 'ARB_fog_linear'],
    ['ARB_precision_hint_fastest', 'ARB_precision_hint_nicest'],
    ['ARB_draw_buffers'],
    ['ATI_draw_buffers'],
    ['ARB_fragment_program_shadow'],
    ['ARB_fragment_coord_origin_upper_left'],
    ['ARB_fragment_coord_pixel_center_integer'],
  ],
};

class Translator {
  private readonly registers: Registers;
  private readonly units = new Map<number, string>();
  private readonly statements: string[] = [];
  private lookups = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly stage: Stage,
    private readonly limits: Limits,
  ) {
    this.registers = new Registers(
      tokens,
      stage,
      limits,
      (word) =>
        DECLARATIONS.includes(word) || OTHER_WORDS[stage].test(word) || INSTRUCTIONS[stage].has(this.opcodeOf(word)),
    );
  }

  translate(): Translation {
    const { tokens, registers, statements } = this;
    while (tokens.accept('OPTION')) this.option();
    while (tokens.next !== 'END') {
      const { position } = tokens;
      if (!/^[A-Z]/.test(tokens.next)) tokens.failExpecting('an instruction, a declaration or END');
      const word = tokens.take();
      if (!registers.declare(word)) statements.push(`{ ${this.instruction(word, position)} }\n`);
      if (statements.length > ASSEMBLY_LIMITS.INSTRUCTIONS)
        tokens.fail(`a program can have at most ${ASSEMBLY_LIMITS.INSTRUCTIONS} instructions`, position);
      tokens.expect(';');
    }
    if (registers.parameterCount > ASSEMBLY_LIMITS.PARAMETERS)
      tokens.fail(`a program can bind at most ${ASSEMBLY_LIMITS.PARAMETERS} parameters`);
    const { temporary, address } = registers.counts;
    const locals = [
      ...listOf(temporary, (index) => `vec4 temporary${index} = vec4(0);\n`),
      ...listOf(address, (index) => `int address${index} = 0;\n`),
      ...[...registers.results.values()].map((name) => `vec4 ${name} = vec4(0, 0, 0, 1);\n`),
    ];
    const usage = {
      INSTRUCTIONS: statements.length,
      ALU_INSTRUCTIONS: statements.length - this.lookups,
      TEX_INSTRUCTIONS: this.lookups,
      // A lookup that depends on another costs nothing here, so the whole program is one phase.
      TEX_INDIRECTIONS: 1,
      TEMPORARIES: temporary,
      ADDRESS_REGISTERS: address,
      PARAMETERS: registers.parameterCount,
      ATTRIBS: registers.attributes.size,
    };
    return { registers, body: [...locals, ...statements].join(''), units: this.units, usage };
  }

  private option(): void {
    const { tokens, registers } = this;
    const group =
      OPTIONS[this.stage].find((names) => names.includes(tokens.next)) ?? tokens.failExpecting('a known option');
    const rival = group.find((name) => name !== tokens.next && registers.options.has(name));
    if (rival) tokens.fail(`this option cannot go with ${rival}`);
    registers.options.add(tokens.take());
    tokens.expect(';');
  }

  private opcodeOf(word: string): string {
    return this.stage === 'fragment' ? word.replace(/_SAT$/, '') : word;
  }

  private instruction(word: string, position: number): string {
    const { tokens, registers, stage } = this;
    const opcode = this.opcodeOf(word);
    const plain = INSTRUCTIONS[stage].get(opcode);
    if (!plain && !OTHER_WORDS[stage].test(word)) tokens.fail(`there is no instruction ${word.slice(0, 40)}`, position);
    if (word === 'ARL') return `${registers.address()} = int(floor(${this.laterOperand('s')}));`;
    if (word === 'KIL') {
      this.lookups++;
      return `if (any(lessThan(${this.operand('v')}, vec4(0)))) discard;`;
    }
    const destination = registers.destination();
    const mask = tokens.accept('.') ? this.components((parts) => /^x?y?z?w?$/.test(parts), 'a write mask') : 'xyzw';
    const operands = [...(plain?.operands ?? (opcode === 'SWZ' ? '' : 'v'))].map(
      (kind, index) => `${kind === 's' ? 'float' : 'vec4'} ${'abc'[index]} = ${this.laterOperand(kind)}; `,
    );
    const value = `vec4(${plain?.value ?? (opcode === 'SWZ' ? this.extendedSwizzle() : this.lookup(opcode))})`;
    return `${operands.join('')}${destination}.${mask} = ${word === opcode ? value : `clamp(${value}, 0.0, 1.0)`}.${mask};`;
  }

  /** In the letters x, y, z and w. */
  private components(fits: (parts: string) => boolean, what: string): string {
    const { tokens } = this;
    const isColor = this.stage === 'fragment' && /^[rgba]+$/.test(tokens.next);
    const parts = isColor ? tokens.next.replace(/./g, (letter) => 'xyzw'['rgba'.indexOf(letter)]) : tokens.next;
    if (!/^[xyzw]+$/.test(parts) || !fits(parts)) tokens.failExpecting(what);
    tokens.take();
    return parts;
  }

  private laterOperand(kind: string): string {
    this.tokens.expect(',');
    return this.operand(kind);
  }

  private operand(kind: string): string {
    const { tokens } = this;
    const source = `${tokens.sign() < 0 ? '-' : ''}${this.registers.source()}`;
    if (kind === 's') {
      tokens.expect('.');
      return `${source}.${this.components(({ length }) => length === 1, 'one component')}`;
    }
    if (!tokens.accept('.')) return source;
    const parts = this.components(({ length }) => length === 1 || length === 4, 'one component or four');
    return `${source}.${parts.padEnd(4, parts)}`;
  }

  private extendedSwizzle(): string {
    const { tokens } = this;
    tokens.expect(',');
    const source = this.registers.source();
    let letters = '';
    const parts = listOf(4, () => {
      tokens.expect(',');
      const sign = tokens.sign() < 0 ? '-' : '';
      if (tokens.next === '0' || tokens.next === '1') return `${sign}${tokens.take()}.0`;
      letters += tokens.next;
      const fits = ({ length }: string): boolean => length === 1 && /^([xyzw]+|[rgba]+)$/.test(letters);
      return `${sign}${source}.${this.components(fits, '0, 1 or a component')}`;
    });
    return parts.join(', ');
  }

  private lookup(opcode: string): string {
    const { tokens, units } = this;
    tokens.expect(',');
    tokens.expect('texture');
    const unit = tokens.optionalSubscript(this.limits.MAX_TEXTURE_IMAGE_UNITS);
    tokens.expect(',');
    const { next: target, position } = tokens;
    tokens.choose(
      this.registers.options.has('ARB_fragment_program_shadow') ? `${PLAIN_TARGETS} ${SHADOW_TARGETS}` : PLAIN_TARGETS,
    );
    if ((units.get(unit) ?? target) !== target)
      tokens.fail(`unit ${unit} is already read as ${units.get(unit)}`, position);
    units.set(unit, target);
    this.lookups++;
    return lookup(opcode, unit, target);
  }
}

/** Throws an `AssemblyError`. */
export function translate(text: string, stage: Stage, limits: Limits): Translation {
  const header = HEADERS[stage];
  if (!text.startsWith(header)) throw new AssemblyError(0, `a ${stage} program must start with ${header}`);
  return new Translator(new Tokens(text, header.length), stage, limits).translate();
}
