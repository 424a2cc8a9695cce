import type { Shader } from '../ir/shader.js';
import * as GL from '../registry/constants.js';
import type { Context } from './context.js';
import { defineRules, warning } from './rule.js';

const rules = defineRules('shader', {
  runaway: warning(
    '2.3.2',
    ({ stage, line, budget }: { stage: string; line: number; budget: number }) =>
      `the loop at line ${line} of the ${stage} shader was still running after ${budget} iterations, so its draw was abandoned. If it does end, raise the loopBudget option of createContext.`,
    GL.DEBUG_TYPE_ERROR,
    GL.DEBUG_SEVERITY_HIGH,
  ),
});

/** What the device needs to know of a context. It holds the context weakly, as the device may keep it for long. */
export class DeviceSettings {
  readonly threads: number;
  readonly loopBudget: number;
  private readonly context: WeakRef<Context>;

  constructor(context: Context) {
    this.threads = context.settings.threads;
    this.loopBudget = context.settings.loopBudget;
    this.context = new WeakRef(context);
  }

  onRunaway(shader: Shader, line: number): void {
    this.context.deref()?.announce(rules.runaway, { stage: shader.stage, line, budget: this.loopBudget });
  }
}
