import * as GL from '../../../generated/constants.js';
import type { Context } from '../context.js';
import { defineRules, fail, narrowed, rule, type Rule } from '../rule.js';

const rules = defineRules('profile', {
  undefinedInDesktop: narrowed(
    rule(GL.INVALID_OPERATION, 'WebGL, Differences from OpenGL ES', ({ text }: { text: string; id: string }) => text),
    ({ id }) => id,
  ),
});

/** Whether `reportUndefined` could have any effect. Check it before doing work that only the report needs. */
export function checksUndefined(context: Context): boolean {
  return context.warns || context.behaviors.forbidsUndefined;
}

/** For what desktop GL leaves undefined and WebGL forbids: a warning in the one and an error in the other. */
export function reportUndefined<Values>(context: Context, warning: Rule<Values>, values: NoInfer<Values>): void {
  if (context.behaviors.forbidsUndefined)
    fail(rules.undefinedInDesktop, { text: warning.describe(values), id: warning.id });
  context.warn(warning, values);
}
