import type { Value } from '../../ir/ir.js';
import type { Expression, Loop, Statement, SwitchCase } from '../tree.js';
import type { Variable } from '../variable.js';
import { discardValue, evaluate } from './expressions.js';
import type { Lowering } from './lowering.js';
import { store } from './places.js';

export function lowerStatements(lowering: Lowering, body: Statement[], end = body.length): void {
  for (let index = 0; index < end && lowering.b.reachable; index++) lowerStatement(lowering, body[index]);
}

function lowerStatement(lowering: Lowering, statement: Statement): void {
  const { b, targets } = lowering;
  lowering.spend(1);
  switch (statement.kind) {
    case 'block':
      return lowerStatements(lowering, statement.body);
    case 'expression':
      return discardValue(lowering, statement.expression);
    case 'declare':
      return declare(lowering, statement.variable, statement.initializer);
    case 'if': {
      const { then, otherwise } = statement;
      const [condition] = evaluate(lowering, statement.condition);
      return lowering.nested(() =>
        b.if(
          condition,
          () => lowerStatement(lowering, then),
          otherwise ? () => lowerStatement(lowering, otherwise) : undefined,
        ),
      );
    }
    case 'loop':
      return lowerLoop(lowering, statement);
    case 'switch':
      return lowerSwitch(lowering, statement.selector, statement.cases);
    case 'return':
      if (statement.value)
        evaluate(lowering, statement.value).forEach((value, index) => b.set(targets.result[index], value));
      return b.exit(targets.return!);
    case 'break':
    case 'continue':
      return b.exit(targets[statement.kind]!);
    case 'discard':
      return b.discard();
  }
}

function declare(lowering: Lowering, variable: Variable, initializer: Expression | null): void {
  const values = initializer && evaluate(lowering, initializer);
  if (variable.storage !== 'local' || lowering.hoisted.has(variable)) {
    if (values) store(lowering.b, lowering.placeOf(variable), values);
  } else if (values && !variable.written && !lowering.needsMemory(variable)) {
    lowering.places.set(variable, lowering.valuePlace(variable.type, values));
  } else {
    lowering.places.set(variable, lowering.allocate(variable, values));
  }
  if (values) lowering.assigned('initializer', variable, values);
}

function lowerLoop(lowering: Lowering, loop: Loop): void {
  const { b } = lowering;
  const { declaration, condition, step, body, testFirst } = loop;
  // `#line` can give any number, but line 0 marks the compiler's own loops and a report has 28 bits for it.
  const line = Math.min(Math.max(lowering.targets.unit!.source.position(loop.at).line, 1), 2 ** 28 - 1);
  b.loop((end) => {
    const test = (): void => {
      if (declaration) lowerStatement(lowering, declaration);
      if (condition && b.reachable) b.exitIf(b.not(evaluate(lowering, condition)[0]), end);
    };
    lowering.withTargets({ break: end, inLoop: true }, () => {
      if (testFirst) test();
      b.block((next) => lowering.withTargets({ continue: next }, () => lowerStatement(lowering, body)));
      if (step && b.reachable) discardValue(lowering, step);
      if (!testFirst) test();
    });
  }, line);
}

/** A variable declared in one case is in scope in the next, so its storage is made before them all. */
function hoistDeclarations(lowering: Lowering, body: Statement[]): void {
  for (const statement of body) {
    if (statement.kind === 'block') hoistDeclarations(lowering, statement.body);
    if (statement.kind !== 'declare') continue;
    lowering.hoisted.add(statement.variable);
    lowering.places.set(statement.variable, lowering.allocate(statement.variable, null));
  }
}

/** Each case runs for the invocations that match its label, and for those that fall through from the case before. */
function lowerSwitch(lowering: Lowering, selector: Expression, cases: SwitchCase[]): void {
  const { b } = lowering;
  const [value] = evaluate(lowering, selector);
  const matchesNone = (): Value =>
    cases.reduce((none, { label }) => (label === null ? none : b.and(none, b.ine(value, label))), b.bool(true));
  for (const { body } of cases) hoistDeclarations(lowering, body);
  b.block((end) =>
    lowering.withTargets({ break: end }, () => {
      let entered = b.bool(false);
      for (const { label, body } of cases) {
        let fallsThrough = true;
        entered = b.or(entered, label === null ? matchesNone() : b.ieq(value, label));
        if (body.length === 0) continue;
        b.if(entered, () => {
          lowerStatements(lowering, body);
          fallsThrough = b.reachable;
        });
        if (!fallsThrough) entered = b.bool(false);
      }
    }),
  );
}
