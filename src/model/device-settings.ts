import type { Shader } from '../ir/shader.js';
import * as GL from '../registry/constants.js';
import type { Mailbox } from './errors.js';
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

/** What the device needs to know of a context. It does not lead back to it, as the device may keep it for long. */
export class DeviceSettings {
  constructor(
    readonly threads: number,
    readonly loopBudget: number,
    private readonly mailbox: Mailbox,
  ) {}

  onRunaway(shader: Shader, line: number): void {
    this.mailbox.post(rules.runaway, { stage: shader.stage, line, budget: this.loopBudget });
  }
}
