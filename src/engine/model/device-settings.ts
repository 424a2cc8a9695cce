import type { Shader } from '../ir/shader.js';
import type { Mailbox } from './errors.js';
import { defineRules, droppedWork } from './rule.js';

const rules = defineRules('shader', {
  runaway: droppedWork(
    '2.3.2',
    ({ stage, line, budget, elsewhere }: { stage: string; line: number; budget: number; elsewhere: boolean }) =>
      `${elsewhere ? 'in a context that shares objects with this one, ' : ''}the loop at line ${line} of the ${stage} shader was still running after the work of ${budget} short iterations, so its command was abandoned. If it does end, raise the loopBudget option of the context.`,
  ),
});

const drawRules = defineRules('draw', {
  overBudget: droppedWork(
    '2.3.2',
    ({ request, budget }: { request: string; budget: number }) =>
      `${request} is past the ${budget} that one command may run, so it was skipped. If the counts are right, raise the drawBudget option of the context.`,
  ),
  tooManyGroups: droppedWork(
    '19',
    ({ groups }: { groups: readonly number[] }) =>
      `the indirect buffer asks for ${groups.join('×')} work groups, which is past MAX_COMPUTE_WORK_GROUP_COUNT, so the dispatch was skipped.`,
  ),
});

/** What the device needs to know of a context. It does not lead back to it, as the device may keep it for long. */
export class DeviceSettings {
  constructor(
    readonly threads: number,
    readonly loopBudget: number,
    readonly drawBudget: number,
    private readonly mailbox: Mailbox,
    /** Those of every context in the share group. */
    private readonly groupMailboxes: Set<Mailbox>,
  ) {
    groupMailboxes.add(mailbox);
  }

  leaveGroup(): void {
    this.groupMailboxes.delete(this.mailbox);
  }

  onOverBudget(request: string): void {
    this.mailbox.post(drawRules.overBudget, { request, budget: this.drawBudget });
  }

  onTooManyGroups(groups: readonly number[]): void {
    this.mailbox.post(drawRules.tooManyGroups, { groups });
  }

  /** The draw was queued, so any context of the group may be the next to read what it left unfinished. */
  onRunaway({ stage }: Shader, line: number): void {
    for (const mailbox of this.groupMailboxes) {
      mailbox.post(rules.runaway, { stage, line, budget: this.loopBudget, elsewhere: mailbox !== this.mailbox });
    }
  }
}
