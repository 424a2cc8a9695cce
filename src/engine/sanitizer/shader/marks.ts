/** The probes: they mark, in the IR, each value that can be undefined, with its site. `shadows.ts` follows the marks. */
import { expressionText } from '../../glsl/lower/expression-text.js';
import { dot } from '../../glsl/lower/operators.js';
import type { Assignment, ProbedStage, Probes } from '../../glsl/lower/probes.js';
import type { StageInput } from '../../glsl/lower/resources.js';
import { lowerWithProbes } from '../../glsl/lower/stage.js';
import { isAccess, rootVariable, type Expression, type Unit, type UserFunction } from '../../glsl/tree.js';
import type { Base } from '../../glsl/types.js';
import type { Variable } from '../../glsl/variable.js';
import { isConstant, type Value } from '../../ir/ir.js';
import { defineOperation } from '../../ir/operations.js';
import type { ShaderBuilder } from '../../ir/shader-builder.js';
import type { Shader } from '../../ir/shader.js';
import { findings, type Finding } from '../rules.js';
import { conversionDomain, FUNCTION_DOMAINS, operatorDomain, WHOLE_DOMAINS, type Domain } from './domains.js';
import { ERROR_OF_SINE, gainOf, halfRoundingError, isMedium, LARGEST_HALF } from './precision.js';
import { Sites } from './sites.js';

/** Each gives its first argument unchanged, and has a site as its `immediate`. */
export const MARK = {
  /** The value is undefined where the second argument holds. */
  taint: defineOperation('taint', 'pure', true),
  /** Blame that would go to the site in `data` goes to this one: from a declaration to the line that reads it. */
  relabel: defineOperation('relabel', 'pure', true),
  /** The value must be dynamically uniform. */
  uniform: defineOperation('uniform', 'reads'),
};

export interface Source {
  readonly line: number;
  readonly what: string;
}

export interface MarkedStage {
  readonly shader: Shader;
  readonly sites: Sites;
  readonly input: StageInput;
  /** The expression or assignment that an operation came from; `null` in the compatibility profile's own code. */
  sourceOf(value: Value): Source | null;
}

/** Values of these operations can hold what a variable had before it was set. */
const MAY_BE_UNSET = /^(taint|phi|select|and|andNot|or|load)$/;
const GROWING_OPERATORS = ['+', '-', '*', '/', '<<'];
const GROWING_FUNCTIONS =
  /^(pow|exp2?|dot|cross|fma|sinh|cosh|determinant|outerProduct|matrixCompMult|texture.*|texel.*)$/;
const PERIODS: Record<string, number | undefined> = { fract: 1, sin: 2 * Math.PI, cos: 2 * Math.PI, tan: Math.PI };
/** Past this, a GPU that reduces an angle in single precision is left with next to nothing of it. */
const LARGEST_ANGLE = 2 ** 22;

const LEAST_SENTINEL = 1e9;

const component = (values: Value[], index: number): Value => values[values.length > 1 ? index : 0];

class Marks implements Probes {
  readonly spans: { end: number; unit: Unit | null; at: number; target: Expression | string }[] = [];
  private readonly b: ShaderBuilder;
  private readonly latest = new Map<Expression, Value[]>();
  private readonly declarations = new Map<Variable, number>();
  private readonly sines = new Set<Value>();
  private readonly fitsHalf = new Set<Value>();

  constructor(
    private readonly stage: ProbedStage,
    private readonly sites: Sites,
  ) {
    this.b = stage.b;
  }

  /** The program's own shader that is being lowered. */
  private get unit(): Unit | null {
    const unit = this.stage.unit();
    return unit?.language.options.generated ? null : unit;
  }

  private site(rule: Finding, expression: Expression, detail?: string): number {
    const { line } = this.unit!.source.position(expression.at);
    return this.sites.add({ rule, line, what: expressionText(expression), detail });
  }

  private taint(value: Value, condition: Value | null, site: () => number): Value {
    const { b } = this;
    if (!condition || (isConstant(condition) && condition.immediate === 0)) return value;
    if (value.type === 'double') return b.pair(this.taint(value.args[0], condition, site), value.args[1]);
    return b.emit(MARK.taint, 'lane', [value, condition], site());
  }

  private lineOfDeclaration(owner: Variable | UserFunction): number | null {
    const { merged, globalOf } = this.stage.input;
    const isGlobal = 'storage' in owner && owner.storage !== 'local' && owner.storage !== 'parameter';
    const declares = (unit: Unit): boolean => unit.globals.some((each) => globalOf.get(each) === owner);
    let unit = isGlobal ? merged.units.find(declares) : this.stage.unit();
    if ('key' in owner) unit = merged.definitions.get(owner.key)!.unit;
    if (!unit || unit.language.options.generated) return null;
    return 'builtin' in owner && owner.builtin ? 0 : unit.source.position(owner.at).line;
  }

  unset(owner: Variable | UserFunction): Value {
    const { b, sites } = this;
    const line = this.lineOfDeclaration(owner);
    const isOutput = 'storage' in owner && owner.storage === 'out';
    // WebGL 1.0 §6 has browsers set variables to zero.
    const isZeroed = this.stage.input.merged.language.webgl && 'storage' in owner && !isOutput;
    if (line === null || isZeroed) return b.int(0);
    const rule = isOutput ? findings.unsetOutput : 'key' in owner ? findings.missingReturn : findings.unsetVariable;
    const site = sites.add({
      rule,
      line,
      what: owner.name || ('type' in owner ? owner.type.name : ''),
      detail: `${line}`,
    });
    if ('storage' in owner) this.declarations.set(owner, site);
    return this.taint(b.int(0), b.bool(true), () => site);
  }

  emitted(output: Variable, word: Value): Value {
    const line = this.lineOfDeclaration(output);
    if (line === null) return word;
    const what = output.name || output.type.name;
    return this.taint(word, this.b.bool(true), () => this.sites.add({ rule: findings.outputAfterEmit, line, what }));
  }

  assigned({ at, name }: Assignment): void {
    this.endSpan(at, name);
  }

  private endSpan(at: number, target: Expression | string): void {
    const end = this.b.nextId;
    if (end !== this.spans.at(-1)?.end) this.spans.push({ end, unit: this.unit, at, target });
  }

  subscript(expression: Expression, index: Value, count: number): Value {
    const { b } = this;
    if (!this.unit) return index;
    const { type } = expression;
    const range = count > 0 ? `0 to ${count - 1}` : 'the array';
    const isOutside = count > 0 ? b.ule(count, index) : b.slt(index, 0);
    const checked = this.taint(index, isOutside, () => this.site(findings.subscriptOutOfRange, expression, range));
    const isBlock = type.innermost.base === 'block' && !/^(in|out)$/.test(rootVariable(expression)?.storage ?? 'in');
    if (isConstant(index) || !(isBlock || type.innermost.shape || type.innermost.base === 'atomic')) return checked;
    return b.emit(MARK.uniform, 'lane', [checked], this.site(findings.nonUniformIndex, expression));
  }

  combined(assignment: Expression, left: Value[], right: Value[], result: Value[]): Value[] {
    if (!this.unit || assignment.kind !== 'assign') return result;
    const checked = this.operation(assignment, assignment.operator, assignment.type.base, [left, right], result);
    return GROWING_OPERATORS.includes(assignment.operator) ? this.fitHalf(assignment, checked) : checked;
  }

  evaluated(expression: Expression, values: Value[]): Value[] {
    this.endSpan(expression.at, expression);
    const marked = this.unit && values.length > 0 && this.b.reachable ? this.mark(expression, values) : values;
    this.latest.set(expression, marked);
    return marked;
  }

  private mark(expression: Expression, values: Value[]): Value[] {
    const { operands, type } = expression;
    const given = (): Value[][] => operands.map((operand) => this.latest.get(operand) ?? []);
    if (expression.kind === 'variable' || isAccess(expression))
      return this.fitHalf(expression, this.read(expression, values));
    if (expression.kind === 'builtin') return this.builtin(expression, expression.signature.name, given(), values);
    if (expression.kind === 'binary') {
      const { operator } = expression;
      const checked = this.operation(expression, operator, operands[0].type.base, given(), values);
      const grows = GROWING_OPERATORS.includes(operator) && !(operator === '-' && type.base === 'uint');
      return grows ? this.fitHalf(expression, checked) : checked;
    }
    if (expression.kind !== 'construct' || !type.isInteger) return values;
    const parts = given().flatMap((part, index) => part.map((value) => ({ value, kind: operands[index].type.base })));
    return values.map((value, index) => {
      const { value: source, kind } = parts[parts.length > 1 ? index : 0];
      const domain = conversionDomain(kind, type.base);
      if (!domain) return value;
      const site = (): number => this.site(findings.undefinedOperation, expression, domain[0]);
      return this.taint(value, domain[1](this.b, [source], kind), site);
    });
  }

  private read(expression: Expression, values: Value[]): Value[] {
    const variable = rootVariable(expression);
    const declaration = variable && this.declarations.get(this.stage.input.globalOf.get(variable) ?? variable);
    if (declaration === null || declaration === undefined) return values;
    const { line } = this.sites.list[declaration];
    return values.map((value) => {
      if (!MAY_BE_UNSET.test(value.operation.name)) return value;
      const detail = `${line || this.unit!.source.position(expression.at).line}`;
      return this.b.emit(
        MARK.relabel,
        'lane',
        [value],
        this.site(findings.unsetVariable, expression, detail),
        declaration,
      );
    });
  }

  private within(
    rule: Finding,
    expression: Expression,
    domain: Domain,
    kind: Base,
    given: Value[][],
    values: Value[],
  ): Value[] {
    return values.map((value, index) => {
      const isOutside = domain[1](
        this.b,
        given.map((operand) => component(operand, index)),
        kind,
      );
      return this.taint(value, isOutside, () => this.site(rule, expression, domain[0]));
    });
  }

  private operation(expression: Expression, operator: string, kind: Base, given: Value[][], values: Value[]): Value[] {
    const domain = operatorDomain(operator, kind);
    return domain ? this.within(findings.undefinedOperation, expression, domain, kind, given, values) : values;
  }

  private isMedium(expression: Expression): boolean {
    return this.unit!.language.es && isMedium(expression);
  }

  private fitHalf(expression: Expression, values: Value[]): Value[] {
    const { b, fitsHalf } = this;
    const { base } = expression.type;
    if (!(base === 'float' || base === 'int' || base === 'uint') || !this.isMedium(expression)) return values;
    const limit = { float: '65,504', int: '32,767', uint: '65,535' }[base];
    return values.map((value) => {
      // A huge constant stands for infinity, and works as one.
      const constant = b.numberOf(value, 'float');
      if (constant !== null && (expression.constant || (base === 'float' && Math.abs(constant) >= LEAST_SENTINEL)))
        return value;
      if (fitsHalf.has(value)) return value;
      const isTooLarge =
        base === 'float'
          ? b.flt(LARGEST_HALF, b.fabs(value))
          : b.ult(0xffff, base === 'int' ? b.iadd(value, 0x8000) : value);
      const marked = this.taint(value, isTooLarge, () => this.site(findings.mediumpOverflow, expression, limit));
      if (marked !== value) fitsHalf.add(marked);
      return marked;
    });
  }

  private builtin(expression: Expression, name: string, given: Value[][], results: Value[]): Value[] {
    const { b } = this;
    const kind = expression.operands[0]?.type.base;
    const [domain, whole] = [FUNCTION_DOMAINS[name], WHOLE_DOMAINS[name]];
    const taintAll = (condition: Value, rule: Finding, detail: string): Value[] =>
      values.map((value) => this.taint(value, condition, () => this.site(rule, expression, detail)));
    let values = domain ? this.within(findings.outsideDomain, expression, domain, kind, given, results) : results;
    if (whole) values = taintAll(whole[1](b, given[0], results), findings.outsideDomain, whole[0]);
    if (kind === 'float' && (name === 'mod' || PERIODS[name])) values = this.periodic(expression, name, given, values);
    if (/^(length|distance|normalize)$/.test(name) && given[0].length > 1 && this.isMedium(expression)) {
      const vector = name === 'distance' ? given[0].map((x, index) => b.fsub(x, given[1][index])) : given[0];
      const isTooLong = b.flt(LARGEST_HALF, dot(b, vector, vector));
      values = taintAll(isTooLong, findings.mediumpOverflow, '65,504 in the sum of its squares');
    }
    return GROWING_FUNCTIONS.test(name) ? this.fitHalf(expression, values) : values;
  }

  /** A function that repeats is lost once the error of its argument is a good part of its period. */
  private periodic(expression: Expression, name: string, [argument, divisor]: Value[][], values: Value[]): Value[] {
    const { b, sines } = this;
    const isAngle = name !== 'fract' && name !== 'mod';
    return values.map((result, index) => {
      const x = argument[index];
      const period = divisor ? b.fabs(component(divisor, index)) : b.float(PERIODS[name]!);
      const gain = gainOf(b, x, sines);
      const isNoise = gain && b.flt(b.fmul(period, 0.4), b.fmul(gain, ERROR_OF_SINE));
      let value = this.taint(result, isNoise, () => this.site(findings.magnifiedError, expression, 'sin or cos'));
      if (isAngle) {
        const site = (): number => this.site(findings.magnifiedError, expression, 'so large an angle');
        value = this.taint(value, b.flt(LARGEST_ANGLE, b.fabs(x)), site);
      }
      if (this.isMedium(expression)) {
        const isCoarse = b.flt(b.fmul(period, 1 / 8), halfRoundingError(b, x));
        value = this.taint(value, isCoarse, () => this.site(findings.mediumpPrecision, expression));
      }
      if (isAngle && !isConstant(value)) sines.add(value);
      return value;
    });
  }
}

function sourceIn(spans: Marks['spans'], { id }: Value): Source | null {
  let low = 0;
  for (let high = spans.length; low < high;) {
    const middle = (low + high) >> 1;
    if (spans[middle].end <= id) low = middle + 1;
    else high = middle;
  }
  if (!spans[low]?.unit) return null;
  const { unit, at, target } = spans[low];
  return { line: unit!.source.position(at).line, what: typeof target === 'string' ? target : expressionText(target) };
}

/** `null` for a shader that did not come from GLSL. */
export function markStage(original: Shader): MarkedStage | null {
  const sites = new Sites(original.stage);
  let marks!: Marks;
  let input!: StageInput;
  const shader = lowerWithProbes(original, (stage) => {
    input = stage.input;
    return (marks = new Marks(stage, sites));
  });
  const spans = marks?.spans;
  return shader && { shader, sites, input, sourceOf: (value) => sourceIn(spans, value) };
}
