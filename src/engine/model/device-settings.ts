import type { Shader } from '../ir/shader.js';
import * as GL from '../../generated/constants.js';
import type { Mailbox } from './errors.js';
import { defineRules, warning } from './rule.js';

const rules = defineRules('shader', {
  runaway: warning(
    '2.3.2',
    ({ stage, line, budget }: { stage: string; line: number; budget: number }) =>
      `the loop at line ${line} of the ${stage} shader was still running after the work of ${budget} short iterations, so its draw was abandoned. If it does end, raise the loopBudget option of createContext.`,
    GL.DEBUG_TYPE_ERROR,
    GL.DEBUG_SEVERITY_HIGH,
  ),
});

const drawRules = defineRules('draw', {
  overBudget: warning(
    '2.3.2',
    ({ request, budget }: { request: string; budget: number }) =>
      `${request} is past the ${budget} that one command may run, so it was skipped. If the counts are right, raise the drawBudget option of createContext.`,
    GL.DEBUG_TYPE_ERROR,
    GL.DEBUG_SEVERITY_HIGH,
  ),
});

/** What the device needs to know of a context. It does not lead back to it, as the device may keep it for long. */
export class DeviceSettings {
  constructor(
    readonly threads: number,
    readonly loopBudget: number,
    readonly drawBudget: number,
    private readonly mailbox: Mailbox,
  ) {}

  /** Like a runaway, this is reported whether or not the context warns: work has been dropped. */
  onOverBudget(request: string): void {
    this.mailbox.post(drawRules.overBudget, { request, budget: this.drawBudget });
  }

  onRunaway(shader: Shader, line: number): void {
    this.mailbox.post(rules.runaway, { stage: shader.stage, line, budget: this.loopBudget });
  }
}
