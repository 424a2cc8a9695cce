import * as GL from '../../../generated/constants.js';
import type { Context } from '../context.js';
import { fail, warning, type AnyRule, type Rule } from '../rule.js';

const twins = new Map<AnyRule, AnyRule>();

/** The same rule, under the same id and section, as a warning. */
function asPortabilityWarning<Values>(broken: Rule<Values>): Rule<Values> {
  if (!twins.has(broken)) {
    const describe = (values: Values): string =>
      `${broken.describe(values)} Mesa lets this pass, but other drivers need not.`;
    const twin = warning(broken.section, describe, GL.DEBUG_TYPE_PORTABILITY);
    twins.set(broken, Object.assign(twin, { subject: broken.subject, key: broken.key }));
  }
  return twins.get(broken) as Rule<Values>;
}

/** For what the specification forbids and programs get away with on Mesa: an error, unless the context is lenient. */
export function tolerate<Values>(context: Context, broken: Rule<Values>, values: NoInfer<Values>): void {
  if (!context.settings.lenient) fail(broken, values);
  context.warn(asPortabilityWarning(broken), values);
}
