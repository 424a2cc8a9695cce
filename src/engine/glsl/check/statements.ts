/** §6.2 to §6.4. */
import { quote, reject } from '../diagnostics.js';
import type { Expression, Statement } from '../tree.js';
import { BOOL, sameType, VOID } from '../types.js';
import type { Checker } from './checker.js';
import { convertTo, requireValue } from './nodes.js';

export function checkCondition(checker: Checker, condition: Expression, keyword: string): Expression {
  if (condition.type !== BOOL)
    reject(condition.at, `the condition of '${keyword}' must be bool, not ${condition.type.name}`);
  return requireValue(checker, condition);
}

export function checkCaseLabel(
  checker: Checker,
  selector: Expression,
  value: Expression | null,
  seen: boolean,
  at: number,
): void {
  if (seen) reject(at, value ? 'this case label repeats an earlier one' : 'a switch can have only one default label');
  if (value && value.type !== selector.type && !checker.language.has('gpuShader5')) {
    reject(value.at, `this case label is ${value.type.name}, but the switch is on ${selector.type.name}`);
  }
}

export function checkJump(checker: Checker, kind: 'break' | 'continue' | 'discard', at: number): Statement {
  const { inLoop, inSwitch } = checker.flow;
  if (kind === 'discard' && checker.language.stage !== 'fragment') reject(at, "only a fragment shader can 'discard'");
  if (kind === 'continue' && !inLoop) reject(at, "'continue' must be inside a loop");
  if (kind === 'break' && !inLoop && !inSwitch) reject(at, "'break' must be inside a loop or a switch");
  return { kind };
}

export function checkReturn(checker: Checker, value: Expression | null, at: number): Statement {
  const { name, returnType } = checker.flow.function!;
  checker.flow.function!.returns++;
  if (!value) {
    if (returnType !== VOID) reject(at, `${quote(name)} must return ${returnType.name}`);
    return { kind: 'return', value };
  }
  if (returnType === VOID) reject(at, `${quote(name)} is void, so it cannot return a value`);
  if (!sameType(value.type, returnType) && !checker.language.has('pack420')) {
    reject(value.at, `${quote(name)} must return ${returnType.name}, not ${value.type.name}`);
  }
  return { kind: 'return', value: convertTo(checker, value, returnType, `as the result of ${quote(name)}`) };
}
