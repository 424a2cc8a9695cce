/** WebGL 1.0 §4.3 makes the minimum of GLSL ES 1.00's Appendix A the maximum too. */
import { quote, reject } from '../diagnostics.js';
import { type Expression, type Loop, rootVariable, someExpression, type Statement } from '../tree.js';
import { FLOAT, INT } from '../types.js';
import type { Variable } from '../variable.js';
import type { Checker } from './checker.js';

export function rejectWebGLLoop(checker: Checker, keyword: string, at: number): void {
  if (checker.restricted)
    reject(at, `WebGL does not allow '${keyword}' loops in GLSL ES 1.00; use a counted 'for' loop`);
}

export function checkWebGLLoopHeader(checker: Checker, start: Statement, { at, condition, step }: Loop): void {
  if (!checker.restricted) return;
  const need = (what: string, place = at): never =>
    reject(place, `WebGL requires a GLSL ES 1.00 'for' loop to ${what}`);
  if (
    start.kind !== 'declare' ||
    (start.variable.type !== INT && start.variable.type !== FLOAT) ||
    !start.initializer?.constant
  ) {
    return need('declare one int or float index, initialised with a constant');
  }
  const index = start.variable;
  const isIndex = (operand: Expression): boolean => operand.kind === 'variable' && operand.variable === index;
  const againstConstant = ({ operands }: Expression): boolean => isIndex(operands[0]) && operands[1].constant;
  const compares =
    condition?.kind === 'binary' && /^([<>]=?|[=!]=)$/.test(condition.operator) && againstConstant(condition);
  if (!compares) need(`compare ${quote(index.name)} with a constant`, condition?.at);
  const adds = step?.kind === 'assign' && (step.operator === '+' || step.operator === '-') && againstConstant(step);
  if (!adds && !(step?.kind === 'increment' && isIndex(step.operands[0]))) {
    need(`step ${quote(index.name)} by ++, --, or += or -= a constant`, step?.at);
  }
  checker.flow = { ...checker.flow, loopIndices: [...checker.flow.loopIndices, index] };
}

function onlyMentions(expression: Expression, allowed: (variable: Variable) => boolean): boolean {
  return (
    expression.pure &&
    !someExpression(expression, (part) => {
      if (part.kind === 'call' || part.type.base === 'sampler') return true;
      return part.kind === 'variable' && !part.constant && !allowed(part.variable);
    })
  );
}

export function checkWebGLIndex(checker: Checker, base: Expression, index: Expression): void {
  const root = rootVariable(base);
  if (root?.name === 'gl_FragData' && !checker.language.has('drawBuffersEXT')) {
    reject(index.at, 'gl_FragData can only be indexed by the constant 0 without GL_EXT_draw_buffers');
  }
  if (checker.language.stage === 'vertex' && root?.storage === 'uniform' && !base.type.innermost.shape) return;
  if (!onlyMentions(index, (variable) => checker.flow.loopIndices.includes(variable))) {
    reject(index.at, 'WebGL requires this index to be made of constants and loop indices in GLSL ES 1.00');
  }
}

/** WebGL lets a GLSL ES 1.00 global start from uniforms and other globals. */
export function isWebGLGlobalInitializer(checker: Checker, initializer: Expression): boolean {
  const allowed = ({ storage, builtin }: Variable): boolean =>
    !builtin && (storage === 'global' || storage === 'uniform');
  return checker.restricted && onlyMentions(initializer, allowed);
}
